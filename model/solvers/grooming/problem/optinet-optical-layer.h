// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-rwa-methods.h"
#include "ns3/optinet-spectrum.h"

namespace ns3::optinet
{

/// One at each end, and under 1+1 as many again for the backup.
inline double
TransceiversPerLightpath(const Plan& plan)
{
    return plan.protection == Protection::ONE_PLUS_ONE ? 4 : 2;
}

/// How far a lightpath may run in that mode, or in any; nothing if there is no limit.
std::optional<double> FindLightpathReachKm(const Plan& plan, std::optional<uint32_t> mode = {});

/// A plan's fibers, with the wavelengths that are taken and the rules that lightpaths keep. In a
/// duplex plan, taking or releasing a lightpath does the same to its reverse.
class OpticalLayer
{
  public:
    /// The plan outlives the layer. `keepFree` wavelengths of each fiber are never handed out.
    explicit OpticalLayer(const Plan& plan, uint32_t keepFree = 0);

    /// Whether the route is within reach, and in a duplex plan has a reverse that is too.
    /// Without a mode, the reach is the longest of any.
    bool IsUsable(const Path& route, std::optional<uint32_t> mode = {}) const;

    /// The longest of its route, its backup and, in a duplex plan, their reverses.
    double MeasureKm(const Lightpath& lightpath) const;

    /// Whether a backup of `working` must not take the fiber.
    bool SharesRisk(const Path& working, LinkId fiber) const;

    /// The shortest route that can back up `working`, on fibers that are not full.
    std::optional<Path> FindBackup(const Path& working) const;

    bool IsFree(LinkId fiber, uint32_t wavelength) const
    {
        return m_spectrum.IsFree(fiber, wavelength);
    }

    bool IsUsable(LinkId fiber) const
    {
        return m_isUsable[fiber];
    }

    /// The fiber's wavelengths that are not taken.
    uint32_t CountFree(LinkId fiber) const
    {
        return m_spectrum.CountFree(fiber);
    }

    /// The fiber in the opposite direction, if there is one.
    std::optional<LinkId> GetReverse(LinkId fiber) const
    {
        return m_reverseOf[fiber];
    }

    /// The same fibers and wavelengths in the opposite direction, which each fiber must have.
    Lightpath Reverse(Lightpath lightpath) const;

    /// The lightpath on the lowest wavelengths that are free, if any are; they are not taken. One
    /// without a backup moves to parallel fibers where it has to.
    std::optional<Lightpath> Fit(const Lightpath& wanted) const;

    /// The route of fewest hops that has a wavelength free from end to end.
    std::optional<Lightpath> FindDetour(NodeId from, NodeId to) const;

    void Take(const Lightpath& lightpath);
    void Release(const Lightpath& lightpath);

    /// Takes one lightpath along the whole route, with a backup under 1+1, if that is possible.
    std::optional<Lightpath> TakeWhole(const Path& route, std::optional<uint32_t> mode = {});

    /// Takes consecutive lightpaths along the route, each as long as the reach and the wavelengths
    /// allow, or of one fiber unless `mayBypass`. Takes none if a fiber is full.
    std::vector<Lightpath> TakeAlong(const Path& route,
                                     bool mayBypass,
                                     std::optional<uint32_t> mode = {});

  private:
    /// Infinite in a duplex plan if a fiber has no reverse.
    double MeasureKm(const Path& route) const;
    std::vector<OpticalPath> ListPaths(const Lightpath& lightpath) const;

    const Plan& m_plan;
    double m_reachKm; ///< In any mode.
    std::vector<std::optional<LinkId>> m_reverseOf;
    std::vector<bool> m_isUsable;
    Spectrum m_spectrum;
};

/// The plan's objective for a solution's lightpaths and routes or LSPs: transceivers, ms or money.
double MeasureGroomingObjective(const Plan& plan, const Solution& solution);

/// The propagation delay of a solution's routes or LSPs, in the mean by rate.
double MeasureGroomedDelayMs(const Plan& plan, const Solution& solution);

/// Removes the lightpaths that carry nothing from a solution, and updates its objective. In a
/// duplex plan, each even one is followed by its reverse, and the two stay or go together.
void DropIdleLightpaths(const Plan& plan, Solution& solution);

} // namespace ns3::optinet
