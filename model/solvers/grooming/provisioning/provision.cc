// SPDX-License-Identifier: GPL-2.0-only

#include "provision.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

/// Packs each pool's pieces into its lightpaths by next fit, splitting a piece where one is full.
/// In a duplex plan, a route's lightpath `2 i + 1` is the reverse of `wanted[i]`.
class LightpathPacker
{
  public:
    LightpathPacker(const VirtualTopology& topology, const Routing& routing)
        : m_topology(topology),
          m_routing(routing),
          m_sides(topology.plan.duplex ? 2 : 1),
          m_residue(topology.plan.granularityMbps ? 0 : ROUNDING_UNITS),
          m_fillings(routing.arcOf.size()),
          m_wantedIn(routing.arcOf.size() / m_sides)
    {
        ChooseModes();
        for (DemandId demand = 0; demand < routing.pieces.size(); ++demand)
        {
            Units packed = 0;
            m_packedMbps = 0;
            for (const Piece& piece : routing.pieces[demand])
            {
                for (const Units end = packed + piece.units; packed < end;)
                {
                    packed += Pack(demand, piece, packed, end - packed);
                }
            }
        }
    }

    std::vector<Lightpath> wanted;
    std::vector<Route> routes;

  private:
    static constexpr Units ROUNDING_UNITS = 32;

    struct Filling
    {
        size_t lit = 0;
        Units spare = 0;
    };

    /// Gives each pool the cheapest mix of modes that holds its load, and each class's.
    void ChooseModes()
    {
        if (m_topology.plan.modes.size() < 2 || !m_routing.lightpathOf.empty() ||
            !m_routing.wantedOf.empty())
        {
            return;
        }
        std::vector<ClassLimit> limits = m_topology.shares;
        limits.emplace_back();
        std::vector<Units> needed(m_wantedIn.size());
        for (const ClassLimit& limit : limits)
        {
            const std::vector<Units> loads = SumLoads(limit);
            for (PoolId pool = 0; pool < loads.size(); ++pool)
            {
                needed[pool / m_sides] =
                    std::max(needed[pool / m_sides], WidenToShare(loads[pool], limit.share));
            }
        }
        for (size_t pair = 0; pair < needed.size(); ++pair)
        {
            m_modesIn.push_back(m_topology.GetTariff(m_routing.arcOf[pair * m_sides])
                                    .ListModes(needed[pair], m_topology.poolsCapacity));
        }
    }

    /// By pool, of the classes that the limit covers.
    std::vector<Units> SumLoads(const ClassLimit& limit) const
    {
        std::vector<Units> loads(m_routing.arcOf.size());
        for (DemandId demand = 0; demand < m_routing.pieces.size(); ++demand)
        {
            const bool isCovered = limit.Covers(m_topology.requests[demand].trafficClass);
            for (const Piece& piece : m_routing.pieces[demand])
            {
                for (const PoolId pool : piece.pools)
                {
                    loads[pool] += isCovered ? piece.units : 0;
                }
            }
        }
        return loads;
    }

    /// The pool's lightpath of that number.
    Lightpath GetLightpath(PoolId pool, size_t number) const
    {
        if (!m_routing.lightpathOf.empty() || !m_routing.wantedOf.empty())
        {
            return m_routing.wantedOf.empty() ? m_routing.lightpathOf[pool]
                                              : m_routing.wantedOf[pool];
        }
        Lightpath lightpath = m_topology.routes[m_routing.arcOf[pool]];
        if (!m_modesIn.empty() && number < m_modesIn[pool / m_sides].size())
        {
            lightpath.mode = m_modesIn[pool / m_sides][number];
        }
        return lightpath;
    }

    /// A last slot may be partly empty. Without slots, a mode's units stand for its exact rate.
    double ToMbps(DemandId demand, Units before, Units units) const
    {
        const Plan& plan = m_topology.plan;
        const PriceList& prices = m_topology.prices;
        if (before + units == m_topology.requests[demand].units)
        {
            return plan.demands[demand].mbps - m_packedMbps;
        }
        for (size_t mode = 0; !plan.granularityMbps && mode < plan.modes.size(); ++mode)
        {
            if (units == prices.capacities[mode])
            {
                return Usable(plan, plan.modes[mode].mbps);
            }
        }
        return static_cast<double>(units) * prices.unitMbps;
    }

    /// Makes a route for as much as fits, and returns that. A rounding residue causes no split.
    Units Pack(DemandId demand, const Piece& piece, Units before, Units left)
    {
        Units units = left;
        Route route{demand, 0, {}};
        for (const PoolId pool : piece.pools)
        {
            Filling& filling = m_fillings[pool];
            std::vector<LightpathId>& lit = m_wantedIn[pool / m_sides];
            if (filling.lit == 0 ||
                (filling.spare <= m_residue && left > filling.spare + m_residue))
            {
                if (filling.lit == lit.size())
                {
                    wanted.push_back(GetLightpath(pool - pool % m_sides, lit.size()));
                    lit.push_back(static_cast<LightpathId>(wanted.size() - 1));
                }
                const std::optional<uint32_t> mode = wanted[lit[filling.lit++]].mode;
                filling.spare += m_topology.prices.capacities[mode.value_or(0)];
            }
            route.lightpaths.push_back(m_sides * lit[filling.lit - 1] + pool % m_sides);
            units = left > filling.spare + m_residue ? std::min(units, filling.spare) : units;
        }
        for (const PoolId pool : piece.pools)
        {
            m_fillings[pool].spare -= units;
        }
        route.mbps = ToMbps(demand, before, units);
        m_packedMbps += route.mbps;
        routes.push_back(std::move(route));
        return units;
    }

    const VirtualTopology& m_topology;
    const Routing& m_routing;
    uint32_t m_sides;
    Units m_residue;
    std::vector<Filling> m_fillings;
    std::vector<std::vector<LightpathId>> m_wantedIn; ///< By pool, or by duplex pair of pools.
    std::vector<std::vector<uint32_t>> m_modesIn;     ///< Likewise, if there is a choice.
    double m_packedMbps = 0;                          ///< Of the demand that is being packed.
};

/// By wanted lightpath, the most delay at which its routes keep their limits. The lightpaths of a
/// route share its slack evenly. Empty if there are no limits.
std::vector<double>
ShareSlacks(const VirtualTopology& topology, const LightpathPacker& packer)
{
    const Plan& plan = topology.plan;
    const bool isFixed = plan.minimizes == Objective::DELAY;
    if (!isFixed && !plan.maxStretch && !HasDelayBounds(plan))
    {
        return {};
    }
    const size_t sides = plan.duplex ? 2 : 1;
    const std::vector<double> delaysMs = Transform(packer.wanted, [&](const Lightpath& each) {
        return PathDelayMs(plan.network, each.links);
    });
    std::vector<double> limitsMs(delaysMs.size(), UNUSABLE);
    for (const Route& route : packer.routes)
    {
        const Request& request = topology.requests[route.demand];
        const auto hops = static_cast<double>(route.lightpaths.size());
        const double slackMs =
            std::min(request.maxDelayMs - hops * request.allowanceMs, request.maxPropagationMs) -
            SumBy(route.lightpaths, [&](LightpathId id) { return delaysMs[id / sides]; });
        for (const LightpathId id : route.lightpaths)
        {
            const double moreMs = isFixed ? 0 : std::max(0.0, slackMs / hops);
            limitsMs[id / sides] = std::min(limitsMs[id / sides], delaysMs[id / sides] + moreMs);
        }
    }
    return limitsMs;
}

/// Adds the chains' lightpaths to the solution. Returns, for each packed lightpath, their ids.
std::vector<Path>
AddLightpaths(const Plan& plan, const std::vector<Chain>& chains, Solution& solution)
{
    const OpticalLayer optics(plan);
    std::vector<Path> idsOf;
    for (const Chain& chain : chains)
    {
        Path forth;
        Path back;
        for (const Lightpath& lightpath : chain)
        {
            forth.push_back(static_cast<LightpathId>(solution.lightpaths.size()));
            solution.lightpaths.push_back(lightpath);
            if (plan.duplex)
            {
                back.insert(back.begin(), forth.back() + 1);
                solution.lightpaths.push_back(optics.Reverse(lightpath));
            }
        }
        idsOf.push_back(std::move(forth));
        if (plan.duplex)
        {
            idsOf.push_back(std::move(back));
        }
    }
    return idsOf;
}

/// Adds the routes to the solution, but for those that meet a blocked lightpath or a limit.
void
AddRoutes(const VirtualTopology& topology,
          std::vector<Route> routes,
          const std::vector<Path>& idsOf,
          Solution& solution)
{
    const Plan& plan = topology.plan;
    const auto getDelayMs = [&](LightpathId id) {
        return PathDelayMs(plan.network, solution.lightpaths[id].links);
    };
    for (Route& route : routes)
    {
        bool isLit = true;
        for (const LightpathId packed : std::exchange(route.lightpaths, {}))
        {
            const Path& lit = idsOf[packed];
            isLit = isLit && !lit.empty();
            route.lightpaths.insert(route.lightpaths.end(), lit.begin(), lit.end());
        }
        const size_t hops = route.lightpaths.size();
        if (!isLit || hops > plan.maxHops.value_or(UINT32_MAX))
        {
            continue;
        }
        const Request& request = topology.requests[route.demand];
        const double delayMs = SumBy(route.lightpaths, getDelayMs);
        // The request lacks the demand's bound if that is left to the feedback.
        const bool isInTime = VirtualTopology::IsInTime(request, delayMs, hops) &&
                              Fits(delayMs + request.allowanceMs * static_cast<double>(hops),
                                   plan.demands[route.demand].maxDelayMs.value_or(UNUSABLE));
        if (isInTime || HasLsps(plan.problem))
        {
            solution.score.overloadMbps += isInTime ? 0 : route.mbps;
            solution.routes.push_back(std::move(route));
        }
    }
}

void
Evaluate(const VirtualTopology& topology, Solution& solution)
{
    const Plan& plan = topology.plan;
    std::vector<double> carriedMbps(plan.demands.size());
    for (const Route& route : solution.routes)
    {
        carriedMbps[route.demand] += route.mbps;
    }
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        if (const double mbps = plan.demands[id].mbps;
            carriedMbps[id] < mbps * (1 - CARRIED_TOLERANCE))
        {
            const auto reason = topology.unroutable.find(id);
            solution.LeaveUnrouted(id,
                                   mbps - carriedMbps[id],
                                   reason != topology.unroutable.end() ? reason->second
                                                                       : ExplainNoRoom(plan));
        }
    }
    if (plan.minimizes == Objective::MIN_MAX)
    {
        std::map<NodePair, uint64_t> parallel;
        uint64_t& most = solution.figures.mostParallel.emplace();
        for (const Lightpath& lightpath : solution.lightpaths)
        {
            const MplsLink ends = GetEndsAndDelay(plan.network, lightpath);
            most = std::max(most, ++parallel[{ends.from, ends.to}]);
        }
    }
}

} // namespace

Solution
Provision(const Task& task,
          const VirtualTopology& topology,
          const Routing& routing,
          bool areReserved)
{
    LightpathPacker packer(topology, routing);
    std::vector<Chain> chains;
    if (routing.lightpathOf.empty())
    {
        chains = AssignWavelengths(task, packer.wanted, areReserved, ShareSlacks(topology, packer));
    }
    else
    {
        for (const Lightpath& lightpath : packer.wanted)
        {
            chains.push_back({lightpath});
        }
    }
    Solution solution;
    const std::vector<Path> idsOf = AddLightpaths(task.blank, chains, solution);
    AddRoutes(topology, std::move(packer.routes), idsOf, solution);
    DropIdleLightpaths(task.blank, solution);
    Evaluate(topology, solution);
    solution.figures.meanDelayMs = MeasureGroomedDelayMs(task.blank, solution);
    return solution;
}

std::string
ExplainNoRoom(const Plan& plan)
{
    return plan.wavelengths
               ? fmt::format("no way with room for it was found, with {} on each fiber",
                             Plural(*plan.wavelengths, "wavelength"))
               : "no way with room for it was found within its limits";
}

void
Remeasure(const Plan& plan, Solution& solution)
{
    solution.score.objective = MeasureGroomingObjective(plan, solution);
    solution.figures.meanDelayMs = MeasureGroomedDelayMs(plan, solution);
}

double
BoundRoutable(const Task& task, const VirtualTopology& topology)
{
    if (topology.unroutable.empty())
    {
        return task.lowerBound;
    }
    Plan plan = task.blank;
    for (const auto& [demand, reason] : topology.unroutable)
    {
        plan.demands[demand].mbps = 0;
    }
    return GroomingLowerBound(plan, task.options.lightpaths, task.options.budget);
}

bool
IsBetterGrooming(const Solution& a, const Solution& b)
{
    // Sums of the same rates in another order differ in their last bits.
    const auto rank = [](const Solution& solution) {
        return std::tuple(static_cast<float>(solution.score.unroutedMbps),
                          static_cast<float>(solution.score.overloadMbps),
                          solution.figures.mostParallel,
                          static_cast<float>(solution.score.objective),
                          solution.lightpaths.size(),
                          solution.figures.meanDelayMs);
    };
    return rank(a) < rank(b);
}

} // namespace ns3::optinet::grooming
