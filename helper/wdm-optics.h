// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-wavelength-switch.h"

namespace ns3::optinet
{

/// The fibers and wavelength switches of an installation, whatever electronics its nodes have.
class WdmOptics
{
  public:
    /// Adds a switch to each node, and a span for each fiber.
    explicit WdmOptics(Installation& installation);

    /// Adds the hop of the plan's next lightpath, which leads from `transmitter` to `receiver`. It
    /// is blocked if its wavelength is not free.
    InstalledHop& AddLightpath(Ptr<Transmitter> transmitter, Ptr<FrameSink> receiver);

    /// Once the hops have their planned rates.
    void Finish();

  private:
    uint64_t CountWavelengths();
    void LayFibers();
    std::optional<std::string> FindObstacle(const OpticalPath& lightpath,
                                            const InstalledHop& hop) const;
    Ptr<Transceiver> MakeTransceiver(uint32_t wavelength, Ptr<FrameSink> client) const;

    /// Sets the switches along a path that has no obstacle, and returns where they lead.
    Ptr<Bearer> Light(const OpticalPath& path,
                      Ptr<Transceiver> sender,
                      Ptr<FrameSink> receiver) const;

    Installation& m_net;
    const Plan& m_plan;
    const std::vector<Link>& m_links;
    std::optional<ChannelGrid> m_grid;
    uint64_t m_darkBackups = 0;
    std::string m_firstDarkBackup;
    std::vector<Ptr<Fiber>> m_fibers;
    std::vector<Ptr<WavelengthSwitch>> m_switches;
};

} // namespace ns3::optinet
