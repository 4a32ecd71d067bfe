// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-rwa-methods.h"
#include "ns3/optinet-spectrum.h"

namespace ns3::optinet
{

inline double
TransceiversPerLightpath(const Plan& plan)
{
    return plan.protection == Protection::ONE_PLUS_ONE ? 4 : 2;
}

/// A plan's fibers, with the wavelengths that are taken and the rules that lightpaths keep. In a
/// duplex plan, a lightpath stands for its way back too.
class OpticalLayer
{
  public:
    /// The plan outlives it. `keepFree` wavelengths of each fiber are never handed out.
    explicit OpticalLayer(const Plan& plan, uint32_t keepFree = 0);

    /// It is within reach, and has a way back if it needs one.
    bool IsUsable(const Path& route) const;

    bool IsUsable(LinkId fiber) const
    {
        return m_isUsable[fiber];
    }

    uint32_t CountFree(LinkId fiber) const
    {
        return m_spectrum.CountFree(fiber);
    }

    std::optional<LinkId> GetWayBack(LinkId fiber) const
    {
        return m_waysBack[fiber];
    }

    Lightpath Reverse(Lightpath lightpath) const;

    /// The way with the lowest wavelengths that are free. Without a backup, it takes parallel
    /// fibers where it has to.
    std::optional<Lightpath> Fit(const Lightpath& way) const;

    /// The route of fewest hops that has a wavelength free from end to end.
    std::optional<Lightpath> FindDetour(NodeId from, NodeId to) const;

    void Take(const Lightpath& lightpath);
    void Release(const Lightpath& lightpath);

    /// Takes a lightpath on the route, with a backup if the plan has those.
    std::optional<Lightpath> TakeWhole(const Path& route);

    /// Takes lightpaths that follow each other along the route, each as long as the reach and the
    /// wavelengths allow. None if a fiber is full.
    std::vector<Lightpath> TakeAlong(const Path& route, bool mayBypass);

  private:
    std::optional<Path> FindBackup(const Path& working) const;
    std::vector<OpticalPath> ListPaths(const Lightpath& lightpath) const;

    const Plan& m_plan;
    std::vector<std::optional<LinkId>> m_waysBack;
    std::vector<bool> m_isUsable;
    Spectrum m_spectrum;
};

/// Takes the lightpaths that nothing rides out of a solution. In a duplex plan, each even one is
/// followed by its way back, and they stay or go together.
void DropIdleLightpaths(const Plan& plan, Solution& solution);

} // namespace ns3::optinet
