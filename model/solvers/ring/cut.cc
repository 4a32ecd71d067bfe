// SPDX-License-Identifier: GPL-2.0-only

#include "circuits.h"
#include "optinet-ring-methods.h"

#include "ns3/optinet-random.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::optinet
{

namespace
{

struct Assignment
{
    Score score;
    std::vector<uint32_t> ringOf; ///< By site. A ring is named after one of its sites.
};

/// Starts with a ring for each site, and merges rings for as long as any two fit together.
class RingMerger
{
  public:
    RingMerger(size_t sites, const std::vector<PairTraffic>& circuits, double capacityMbps)
        : m_capacityMbps(capacityMbps),
          m_ringOf(sites),
          m_loadMbps(sites),
          m_joinTo(sites, NONE)
    {
        std::iota(m_ringOf.begin(), m_ringOf.end(), 0);
        m_joins.reserve(circuits.size());
        for (const PairTraffic& circuit : circuits)
        {
            m_loadMbps[circuit.first] += circuit.mbps;
            m_loadMbps[circuit.second] += circuit.mbps;
            m_joins.push_back({circuit, circuit.mbps});
        }
    }

    /// Lets each circuit count for up to `strength` times more or less in the choice of a merge.
    void Disturb(Random& random, double strength)
    {
        for (Join& join : m_joins)
        {
            join.pull *= 1 + strength * (2 * random.Uniform() - 1);
        }
    }

    Assignment Run() &&
    {
        while (const Join* join = StrongestJoinThatFits())
        {
            Merge(join->traffic);
        }
        MergeUnrelatedRings();
        return {Evaluate(), std::move(m_ringOf)};
    }

  private:
    static constexpr size_t NONE = SIZE_MAX;

    struct Join
    {
        PairTraffic traffic; ///< Between two rings.
        double pull = 0;     ///< That traffic, as the choice of a merge sees it.
    };

    bool FitTogether(const PairTraffic& rings) const
    {
        return Fits(m_loadMbps[rings.first] + m_loadMbps[rings.second] - rings.mbps,
                    m_capacityMbps);
    }

    const Join* StrongestJoinThatFits() const
    {
        const Join* strongest = nullptr;
        for (const Join& join : m_joins)
        {
            if ((strongest == nullptr || join.pull > strongest->pull) && FitTogether(join.traffic))
            {
                strongest = &join;
            }
        }
        return strongest;
    }

    void Merge(PairTraffic rings)
    {
        const uint32_t kept = rings.first;
        const uint32_t gone = rings.second;
        m_loadMbps[kept] += m_loadMbps[gone] - rings.mbps;
        std::replace(m_ringOf.begin(), m_ringOf.end(), gone, kept);

        // Joins from the two rings to one same third ring become one join.
        std::fill(m_joinTo.begin(), m_joinTo.end(), NONE);
        size_t count = 0;
        for (Join join : m_joins)
        {
            const uint32_t first = m_ringOf[join.traffic.first];
            const uint32_t second = m_ringOf[join.traffic.second];
            if (first == second)
            {
                continue;
            }
            if (first == kept || second == kept)
            {
                size_t& twin = m_joinTo[first == kept ? second : first];
                if (twin != NONE)
                {
                    m_joins[twin].traffic.mbps += join.traffic.mbps;
                    m_joins[twin].pull += join.pull;
                    continue;
                }
                twin = count;
            }
            m_joins[count++] = {{first, second, join.traffic.mbps}, join.pull};
        }
        m_joins.resize(count);
    }

    /// What still fits together has no traffic between it. Packing the fullest first wastes least.
    void MergeUnrelatedRings()
    {
        std::vector<uint32_t> rings;
        for (uint32_t site = 0; site < m_ringOf.size(); ++site)
        {
            if (m_ringOf[site] == site)
            {
                rings.push_back(site);
            }
        }
        std::sort(rings.begin(), rings.end(), [&](uint32_t a, uint32_t b) {
            return std::tie(m_loadMbps[b], a) < std::tie(m_loadMbps[a], b);
        });
        for (size_t full = 0; full < rings.size(); ++full)
        {
            for (size_t light = full + 1;
                 light < rings.size() && m_ringOf[rings[full]] == rings[full];
                 ++light)
            {
                const PairTraffic pair{rings[full], rings[light], 0};
                if (m_ringOf[pair.second] == pair.second && FitTogether(pair))
                {
                    Merge(pair);
                }
            }
        }
    }

    Score Evaluate() const
    {
        const auto overload = [&](double mbps) {
            return Fits(mbps, m_capacityMbps) ? 0 : mbps - m_capacityMbps;
        };
        double federalMbps = 0;
        for (const Join& join : m_joins)
        {
            federalMbps += join.traffic.mbps;
        }
        Score score;
        score.overloadMbps = overload(federalMbps);
        for (uint32_t site = 0; site < m_ringOf.size(); ++site)
        {
            if (m_ringOf[site] == site)
            {
                score.overloadMbps += overload(m_loadMbps[site]);
                ++score.objective;
            }
        }
        return score;
    }

    double m_capacityMbps;
    std::vector<uint32_t> m_ringOf;
    std::vector<double> m_loadMbps; ///< By ring.
    std::vector<Join> m_joins;
    std::vector<size_t> m_joinTo; ///< Scratch space of Merge.
};

/// Takes out the circuits that no ring could carry, and lists their demands.
void
SetAsideOversized(const Plan& plan,
                  double capacityMbps,
                  std::vector<PairTraffic>& circuits,
                  Solution& solution)
{
    const auto firstOversized =
        std::stable_partition(circuits.begin(), circuits.end(), [&](const PairTraffic& circuit) {
            return Fits(circuit.mbps, capacityMbps);
        });
    std::set<std::pair<NodeId, NodeId>> oversized;
    for (auto circuit = firstOversized; circuit != circuits.end(); ++circuit)
    {
        oversized.insert(std::minmax(circuit->first, circuit->second));
    }
    circuits.erase(firstOversized, circuits.end());
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        const Demand& demand = plan.demands[id];
        if (oversized.count(std::minmax(demand.source, demand.target)) > 0)
        {
            solution.LeaveUnrouted(
                id,
                demand.mbps,
                fmt::format("its circuit is wider than the {} that a ring can carry",
                            FormatRate(capacityMbps)));
        }
    }
}

Solution
SolveInPasses(const Task& task, uint64_t passes)
{
    const Plan& plan = task.blank;
    const size_t sites = plan.network.nodes.size();
    const double capacityMbps = Usable(plan, *plan.capacityMbps);
    Solution solution;
    std::vector<PairTraffic> circuits = CircuitsOf(plan);
    SetAsideOversized(plan, capacityMbps, circuits, solution);

    const Assignment best =
        BestOfAttempts(task.options.budget, passes, task.lowerBound, [&](uint64_t pass) {
            RingMerger merger(sites, circuits, capacityMbps);
            if (pass > 0)
            {
                Random random(task.options.budget.seed, pass);
                merger.Disturb(random, random.Uniform());
            }
            return std::move(merger).Run();
        });

    std::vector<std::optional<size_t>> positionOf(sites);
    for (NodeId site = 0; site < sites; ++site)
    {
        std::optional<size_t>& position = positionOf[best.ringOf[site]];
        if (!position)
        {
            position = solution.rings.size();
            solution.rings.emplace_back();
        }
        solution.rings[*position].sites.push_back(site);
    }
    solution.score.overloadMbps = best.score.overloadMbps;
    solution.score.objective = best.score.objective;
    return solution;
}

} // namespace

Solution
SolveRingsByCut(const Task& task)
{
    return SolveInPasses(task, 1);
}

Solution
SolveRingsByRestarts(const Task& task)
{
    const Budget& budget = task.options.budget;
    // A pass makes about one merge for each site, and each merge looks at every circuit.
    constexpr uint64_t WORK = 1'000'000'000;
    const uint64_t sites = task.blank.network.nodes.size();
    const uint64_t counted = WORK / (500 + sites * (sites + task.blank.demands.size()));
    return SolveInPasses(task, budget.iterations.value_or(budget.seconds ? UINT64_MAX : counted));
}

} // namespace ns3::optinet
