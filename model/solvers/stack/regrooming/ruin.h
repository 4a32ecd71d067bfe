// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "placement.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::stack
{

/// The ways in which a step of the search takes demands off their routes.
class Ruin
{
  public:
    /// Where a demand that was removed goes next.
    enum class Intent : uint8_t
    {
        RETURN, ///< Home, before any other.
        STAY,   ///< Home, where it was.
        DRIFT,  ///< Home, if that takes no lightpath back into the plan.
        LEAVE
    };

    struct Removal
    {
        DemandId demand = 0;
        Intent intent = Intent::STAY;
    };

    /// The arguments outlive it.
    Ruin(Placement& placement, Random& random);

    /// Forgets the demands that were removed.
    void Start();

    void Remove(DemandId demand, std::optional<Intent> intent = {});

    /// A poorly used one of those that the plan could do without, if one is found.
    std::optional<LightpathId> PickPoorLightpath();

    /// Removes the demands on the lightpath or, with `isPartial`, enough of them for a slower mode.
    void Empty(LightpathId id, bool isPartial);

    /// Removes demands until one that is away has room at home, and those that are away from the
    /// lightpaths that this relieves.
    void MakeRoomAtHome(DemandId demand);

    /// Removes a demand that is incomplete, and what holds a wavelength on some of its
    /// fibers. Returns whether that tears down an installed lightpath.
    bool MakeRoomOnFibers(DemandId demand, const Path& fibers);

    /// Removes demands that use a lightpath at an end of a removed one. With `evicts`, they leave.
    void RemoveRelated(uint32_t count, bool evicts);

    /// The demands that were removed, and that move unless they go home.
    size_t CountLeaving() const;

    std::vector<Removal> removed;

  private:
    bool IsAtHome(DemandId demand) const;
    void RemoveUser(LightpathId id, std::optional<Intent> intent);
    void RecallOne(LightpathId id);

    Placement& m_placement;
    const Layers& m_layers;
    Random& m_random;
    std::vector<bool> m_isRemoved; ///< By demand.
};

} // namespace ns3::optinet::stack
