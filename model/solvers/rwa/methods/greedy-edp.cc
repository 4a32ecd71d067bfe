// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-best-of-runs.h"

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

size_t
CountHops(const RouteSet& routeSet)
{
    return std::max(routeSet.front().size(), routeSet.back().size());
}

/// The hop limit of each pair: by default max(sqrt(two-way fibers), the most that any pair needs),
/// and never less than the pair itself needs.
std::vector<size_t>
LimitHops(const Job& job)
{
    const Model& model = job.model;
    auto usual = static_cast<size_t>(std::sqrt(model.graph.CountLinks() / 2.0));
    for (const Model::Commodity& pair : model.pairs)
    {
        usual = std::max(usual, CountHops(pair.shortest));
    }
    std::vector<size_t> limits;
    for (const Model::Commodity& pair : model.pairs)
    {
        limits.push_back(
            std::max<size_t>(job.options.maxHops.value_or(usual), CountHops(pair.shortest)));
    }
    return limits;
}

/// Greedy edge-disjoint paths (Manohar, Manjunath and Shevgaonkar, 2002). It fills one wavelength
/// after another: each waiting request, in a random order, takes its shortest route over the fibers
/// that are still free, if that keeps the hop limit.
class Pass
{
  public:
    Pass(const Job& job, Random& random)
        : m_model(job.model),
          m_limits(LimitHops(job)),
          m_finder(m_model.graph),
          m_paths(m_model.MakeAllBlocked()),
          m_waiting(random.Permutation(m_model.requests.size())),
          m_hops(m_model.graph.CountLinks())
    {
        // Noise below 1/4 on a whole route breaks ties between equal hops differently in each pass.
        const FiberGraph& graph = m_model.graph;
        for (LinkId link = 0; link < m_hops.size(); ++link)
        {
            m_hops[link] = graph.routesByHops ? 1 + random.Uniform() / (4.0 * graph.CountNodes())
                                              : graph.routingCosts[link];
        }
    }

    Assignment Run(uint32_t wavelengths, Effort& effort) &&
    {
        for (uint32_t wavelength = 0; wavelength < wavelengths && !m_waiting.empty(); ++wavelength)
        {
            Fill(wavelength);
        }
        effort.Spend(m_finder.GetWork() + 20.0 * static_cast<double>(m_paths.size()));
        return std::move(m_paths);
    }

  private:
    void Fill(uint32_t wavelength)
    {
        m_free = m_hops;
        m_isHopeless.assign(m_model.pairs.size(), false);
        size_t kept = 0;
        for (const RequestId request : m_waiting)
        {
            const PairId pair = m_model.requests[request].pair;
            const std::optional<RouteSet> routeSet =
                m_isHopeless[pair] ? std::nullopt : FindRoutes(pair);
            if (!routeSet)
            {
                m_waiting[kept++] = request;
                continue;
            }
            m_model.Assign(m_paths, request, *routeSet, wavelength);
            ForEachLink(*routeSet, [&](LinkId link) { m_free[link] = UNUSABLE; });
        }
        m_waiting.resize(kept);
    }

    std::optional<RouteSet> FindRoutes(PairId id)
    {
        const Model::Commodity& pair = m_model.pairs[id];
        m_finder.StartAt(pair.source, m_free);
        RuleOutNeighbors(id);
        std::optional<RouteSet> routeSet =
            m_isHopeless[id] ? std::nullopt
                             : m_finder.Find(pair, RouteSetFinder::Depth::CHEAP).routeSet;
        if (routeSet && CountHops(*routeSet) <= m_limits[id])
        {
            return routeSet;
        }
        // This lets each wavelength take at least one, even where disjoint routes are hard to find.
        if (SumOver(pair.shortest, m_free) != UNUSABLE)
        {
            return pair.shortest;
        }
        m_isHopeless[id] = true;
        return std::nullopt;
    }

    /// A wavelength only fills up, so one search rules out all targets too far from its source.
    void RuleOutNeighbors(PairId id)
    {
        while (!m_model.StartsSource(id))
        {
            --id;
        }
        do
        {
            const double distance = m_finder.GetDistance(m_model.pairs[id].target);
            if (m_model.graph.routesByHops ? distance > static_cast<double>(m_limits[id]) + 0.5
                                           : distance == UNUSABLE)
            {
                m_isHopeless[id] = true;
            }
        } while (++id < m_model.pairs.size() && !m_model.StartsSource(id));
    }

    const Model& m_model;
    std::vector<size_t> m_limits;
    RouteSetFinder m_finder;
    Assignment m_paths;
    std::vector<RequestId> m_waiting;
    Costs m_hops;
    Costs m_free;
    std::vector<bool> m_isHopeless; ///< By pair, on this wavelength.
};

Outcome
AssignGreedyEdp(const Job& job)
{
    const Budget& budget = job.options.budget;
    const auto run = [&](uint64_t number, Effort& effort) {
        Random random(budget.seed, number + 1);
        Outcome outcome = Evaluate(
            job.model,
            PassGreedily(job, job.options.wavelengths.value_or(UINT32_MAX), random, effort));
        if (outcome.score.IsFeasible())
        {
            budget.Announce(outcome.score.objective);
        }
        return outcome;
    };
    const auto requests = static_cast<double>(job.model.requests.size());
    return BestOfRuns(budget, job.effort, job.GetGoal(), std::min(2e6 * requests, 5e8), run);
}

const Solver BY_EDP = MakeSolver(AssignGreedyEdp);
const Registration GREEDY_EDP(Problem::RWA, "greedy-edp", 30, BY_EDP, {{"max-hops"}});

} // namespace

Assignment
PassGreedily(const Job& job, uint32_t wavelengths, Random& random, Effort& effort)
{
    return Pass(job, random).Run(wavelengths, effort);
}

} // namespace ns3::optinet::rwa
