// SPDX-License-Identifier: GPL-2.0-only

#include "design.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

#include <cmath>
#include <set>

namespace ns3::optinet::rwa
{

size_t
Rank::FindDifference(const Rank& other) const
{
    constexpr double ROUNDING = 1e-10;
    size_t at = 0;
    while (at < terms.size() &&
           std::abs(terms[at] - other.terms[at]) <= ROUNDING * (1e-3 + std::abs(terms[at])))
    {
        ++at;
    }
    return at;
}

void
Design::Sums::Add(const Sums& other, double sign)
{
    for (double Sums::*term : {&Sums::darkened,
                               &Sums::missing,
                               &Sums::price,
                               &Sums::delay,
                               &Sums::length,
                               &Sums::lightpaths})
    {
        this->*term += sign * other.*term;
    }
}

size_t
Design::CountStuckMoves() const
{
    std::set<DemandId> waiting(m_moved.ids.begin(), m_moved.ids.end());
    const auto waits = [&](DemandId demand) {
        const auto isHeldUp = [&](const OpticalPath& path) {
            return AnyOf(path.links, [&](LinkId link) {
                const DemandId former = m_former->GetHolder(link, path.wavelength).demand;
                return former != demand && waiting.count(former) > 0;
            });
        };
        return AnyOf(m_chains[demand],
                     [&](const Chain& chain) { return AnyOf(chain.paths, isHeldUp); });
    };
    for (size_t before = SIZE_MAX; waiting.size() < before;)
    {
        before = waiting.size();
        for (auto at = waiting.begin(); at != waiting.end();)
        {
            at = waits(*at) ? std::next(at) : waiting.erase(at);
        }
    }
    return waiting.size();
}

// Equal fills leave each chain the same headroom. For the least delay, the faster ones fill first.
std::vector<double>
Design::Share(DemandId demand) const
{
    const std::vector<Chain>& chains = m_chains[demand];
    const bool fillsFastest = m_problem->goal == DesignProblem::Goal::DELAY;
    double leftMbps = m_problem->mbps[demand];
    if (!m_problem->regenerates && !fillsFastest)
    {
        const double count =
            std::max<double>(chains.size(), ContainersFor(leftMbps, m_problem->classes[0].mbps));
        return Transform(chains, [&](const Chain& /*chain*/) { return leftMbps / count; });
    }
    const auto place = [&](uint32_t index) {
        return fillsFastest ? static_cast<float>(chains[index].ms) : 0;
    };
    const std::vector<uint32_t> order = OrderBy(chains.size(), place);
    std::vector<double> sharesMbps(chains.size());
    for (size_t first = 0, end = 0; first < order.size(); first = end)
    {
        double capacityMbps = 0;
        for (; end < order.size() && place(order[end]) == place(order[first]); ++end)
        {
            capacityMbps += chains[order[end]].mbps;
        }
        const double takenMbps = Fits(leftMbps, capacityMbps) ? leftMbps : capacityMbps;
        for (size_t at = first; at < end; ++at)
        {
            sharesMbps[order[at]] = takenMbps * (chains[order[at]].mbps / capacityMbps);
        }
        leftMbps -= takenMbps;
    }
    return sharesMbps;
}

void
Design::Refresh()
{
    for (const DemandId demand : m_stale)
    {
        DemandState& state = m_demands[demand];
        Sums sums;
        const std::vector<double> sharesMbps = Share(demand);
        for (size_t index = 0; index < sharesMbps.size(); ++index)
        {
            const Chain& chain = m_chains[demand][index];
            sums.price += chain.price;
            sums.delay += sharesMbps[index] * chain.ms;
            sums.length += sharesMbps[index] * chain.length;
            sums.lightpaths += static_cast<double>(chain.modes.size());
        }
        if (IsShort(demand))
        {
            const double mbps = m_problem->mbps[demand];
            sums.darkened = state.kept < state.staying ? 1 : 0;
            sums.missing = m_problem->regenerates
                               ? mbps - state.capacityMbps
                               : ContainersFor(mbps, m_problem->classes[0].mbps) - sums.lightpaths;
        }
        m_sums.Add(std::exchange(state.sums, sums), -1);
        m_sums.Add(sums, 1);
        state.isStale = false;
    }
    m_stale.clear();
    m_sums.missing = m_short.ids.empty() ? 0 : m_sums.missing;
}

double
Design::SelectValue(const Sums& sums, double sharedCost) const
{
    if (m_problem->goal == DesignProblem::Goal::DELAY)
    {
        return sums.delay;
    }
    return m_problem->isPriced || m_problem->regenerates ? sums.price + sharedCost : sums.length;
}

double
Design::GetValue()
{
    Refresh();
    return SelectValue(m_sums, m_sharedCost);
}

double
Design::GetValue(DemandId demand)
{
    Refresh();
    return SelectValue(m_demands[demand].sums, 0);
}

// Without a number of moves to spend, only carrying more justifies one. Moves that cannot be made
// one by one interrupt traffic, which a wavelength is worth, and a lower cost or delay is not.
Rank
Design::GetRank()
{
    const double value = GetValue();
    const auto moves = static_cast<double>(m_moved.ids.size());
    const double forced = m_problem->plan.maxMoves ? 0 : moves;
    const double stuck = moves > 1 ? static_cast<double>(CountStuckMoves()) : 0;
    const Sums& sums = m_sums;
    if (m_problem->goal == DesignProblem::Goal::WAVELENGTHS)
    {
        const double used = m_channels.CountUsed();
        return {{sums.darkened,
                 sums.missing,
                 forced,
                 used,
                 stuck,
                 moves,
                 value,
                 sums.length,
                 sums.lightpaths},
                6};
    }
    const double cost = sums.price + m_sharedCost;
    return {{sums.darkened,
             sums.missing,
             forced,
             stuck,
             value,
             moves,
             cost,
             sums.length,
             sums.lightpaths},
            4};
}

} // namespace ns3::optinet::rwa
