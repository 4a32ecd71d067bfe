// SPDX-License-Identifier: GPL-2.0-only

#include "shortening.h"

#include "rerouter.h"

#include "ns3/optinet-ranges.h"

#include <array>

namespace ns3::optinet::rwa
{

namespace
{

/// A move gives a path a shorter route, and reroutes a chain of paths that it then conflicts with.
/// It is undone if a conflict remains or the mean length has grown.
class RouteShortening
{
  public:
    RouteShortening(const Model& model,
                    Assignment& paths,
                    uint32_t wavelengths,
                    const Effort& effort,
                    Random random)
        : m_model(model),
          m_paths(paths),
          m_effort(effort),
          m_random(random),
          m_table(model, paths, wavelengths, ConflictTable::MAX_COST),
          m_coarse(model, model.graph.lengths),
          m_fine(model, model.graph.lengths, FINE_UNIT),
          m_fastest(model.pairs.size()),
          m_meanMbps(SumBy(model.requests, &Model::Request::mbps) /
                     static_cast<double>(model.requests.size()))
    {
        const Costs& lengths = model.graph.lengths;
        RouteSetFinder finder(model.graph);
        model.ForEachCheapest(finder, lengths, [&](PairId id, RouteSetFinder::Result result) {
            const Pair& pair = model.pairs[id];
            RouteSet& fastest = m_fastest[id] = result.routeSet.value_or(model.pairs[id].shortest);
            // The least sum of two routes may do without the shortest one.
            if (fastest.size() > 1 &&
                Measure(fastest[0], fastest[1]) >
                    NO_GAIN + finder.GetDistance(pair.target) +
                        BACKUP_WEIGHT *
                            std::max(SumOver(fastest[0], lengths), SumOver(fastest[1], lengths)))
            {
                const RouteSet other =
                    finder
                        .Complete(pair,
                                  finder.FindSingle(pair, lengths).value_or(fastest[0]),
                                  lengths)
                        .value_or(fastest);
                fastest =
                    Measure(other[0], other[1]) < Measure(fastest[0], fastest[1]) ? other : fastest;
            }
        });
    }

    void Run()
    {
        // At the first cost no path accepts a conflict; at the last almost any gain is worth one.
        constexpr int HOP = RouteSubgraphs::HOP;
        constexpr int NEVER = ConflictTable::MAX_COST;
        constexpr std::array CONFLICT_COSTS{NEVER, 2 * HOP, HOP, HOP / 2, HOP / 4, HOP / 16};
        constexpr size_t MAX_IDLE_PASSES = 3 * CONFLICT_COSTS.size();
        size_t idlePasses = 0;
        for (size_t pass = 0; idlePasses < MAX_IDLE_PASSES && !m_effort.IsSpent(); ++pass)
        {
            m_conflictCost = CONFLICT_COSTS[pass % CONFLICT_COSTS.size()];
            m_table.SetConflictCost(m_conflictCost);
            m_effort.Spend(0.1 * static_cast<double>(m_table.CountChannels()));
            idlePasses = Pass() ? 0 : idlePasses + 1;
        }
    }

  private:
    static constexpr double NO_GAIN = 1e-9;
    static constexpr double FINE_UNIT = 16 * RouteSubgraphs::HOP;

    bool Pass()
    {
        bool hasGained = false;
        for (const RequestId request : m_random.Permutation(m_model.requests.size()))
        {
            if (m_paths[m_model.GetFirstPath(request)].wavelength != BLOCKED && IsSlow(request) &&
                !m_effort.IsSpent())
            {
                hasGained = Try(request) || hasGained;
            }
            m_effort.Spend(2 + m_coarse.TakeWork() + m_fine.TakeWork());
        }
        return hasGained;
    }

    /// Without protection, both are the same route.
    double Measure(const Path& first, const Path& last) const
    {
        const double a = SumOver(first, m_model.graph.lengths);
        const double b = &first == &last ? a : SumOver(last, m_model.graph.lengths);
        return std::min(a, b) + BACKUP_WEIGHT * std::max(a, b);
    }

    double Measure(RequestId request) const
    {
        return Measure(m_paths[m_model.GetFirstPath(request)].links,
                       m_paths[m_model.GetFirstPath(request + 1) - 1].links);
    }

    double Weigh(RequestId request) const
    {
        return m_model.requests[request].mbps / m_meanMbps * Measure(request);
    }

    bool IsSlow(RequestId request) const
    {
        const RouteSet& fastest = m_fastest[m_model.requests[request].pair];
        return Measure(request) > Measure(fastest.front(), fastest.back()) + NO_GAIN;
    }

    void Remove(PathId id)
    {
        m_table.Remove(id, m_paths[id]);
        m_undo.resize(std::max(m_undo.size(), m_changes + 1));
        m_undo[m_changes].first = id;
        m_undo[m_changes++].second = m_paths[id];
    }

    void ImproveAndAdd(PathId id, Rerouter::Scope scope)
    {
        Rerouter& rerouter = scope == Rerouter::Scope::ANY ? m_fine : m_coarse;
        rerouter.Improve(m_paths, id, m_table, scope, m_random);
        m_table.Add(id, m_paths[id]);
        m_effort.Spend(25);
    }

    /// Returns whether it gained.
    bool Try(RequestId request)
    {
        constexpr size_t MAX_CHANGES = 40;
        m_changes = 0;
        double gain = Weigh(request);
        const PathId first = m_model.GetFirstPath(request);
        const PathId end = m_model.GetFirstPath(request + 1);
        for (PathId id = first; id < end; ++id)
        {
            Remove(id);
        }
        const bool mayConflict = m_conflictCost < ConflictTable::MAX_COST;
        if ((end - first > 1 || m_model.pairs[m_model.GetPair(first)].IsLimited()) &&
            m_random.Below(2) == 0)
        {
            m_model.Assign(m_paths, request, m_fastest[m_model.requests[request].pair], BLOCKED);
        }
        for (PathId id = first; id < end; ++id)
        {
            ImproveAndAdd(id, mayConflict ? Rerouter::Scope::NEAR : Rerouter::Scope::ANY);
        }
        gain -= Weigh(request);
        for (PathId latest = first; m_table.HasConflict() && m_changes < MAX_CHANGES;)
        {
            latest = m_table.PickConflicting(m_random, latest);
            m_table.RaiseHistory(m_paths[latest], RouteSubgraphs::HOP / 2);
            gain += Weigh(m_model.GetRequest(latest));
            Remove(latest);
            ImproveAndAdd(latest, Rerouter::Scope::NEAR);
            gain -= Weigh(m_model.GetRequest(latest));
        }
        m_table.DecayHistory(0, m_random);
        if (!m_table.HasConflict() && gain > -NO_GAIN)
        {
            return gain > NO_GAIN;
        }
        while (m_changes > 0)
        {
            const auto& [id, path] = m_undo[--m_changes];
            m_table.Remove(id, m_paths[id]);
            m_paths[id] = path;
            m_table.Add(id, path);
        }
        return false;
    }

    const Model& m_model;
    Assignment& m_paths;
    Effort m_effort;
    Random m_random;
    ConflictTable m_table;
    Rerouter m_coarse;
    Rerouter m_fine;                 ///< For the moves that take only free channels.
    std::vector<RouteSet> m_fastest; ///< By pair.
    double m_meanMbps;
    int m_conflictCost = 0;

    // Of the current move.
    std::vector<std::pair<PathId, OpticalPath>> m_undo;
    size_t m_changes = 0;
};

void
AdmitBlocked(const Model& model,
             Assignment& paths,
             uint32_t wavelengths,
             Effort effort,
             Random random)
{
    if (!ConflictTable::CanHold(model, wavelengths))
    {
        return;
    }
    ConflictTable table(model, paths, wavelengths, ConflictTable::MAX_COST);
    Rerouter rerouter(model, model.graph.routingCosts);
    std::vector<RequestId> order = random.Permutation(model.requests.size());
    SortBy(order, [&](RequestId request) {
        return SumOver(model.pairs[model.requests[request].pair].shortest,
                       model.graph.routingCosts);
    });
    std::vector<bool> isFull(model.pairs.size());
    for (const RequestId request : order)
    {
        const PathId first = model.GetFirstPath(request);
        const PathId end = model.GetFirstPath(request + 1);
        if (paths[first].wavelength != BLOCKED || isFull[model.GetPair(first)] || effort.IsSpent())
        {
            continue;
        }
        for (PathId id = first; id < end; ++id)
        {
            rerouter.Improve(paths, id, table, Rerouter::Scope::ANY, random);
            table.Add(id, paths[id]);
        }
        isFull[model.GetPair(first)] = table.HasConflict();
        for (PathId id = first; id < end && isFull[model.GetPair(first)]; ++id)
        {
            table.Remove(id, paths[id]);
            paths[id].wavelength = BLOCKED;
        }
        effort.Spend(rerouter.TakeWork());
    }
}

} // namespace

void
Polish(const Model& model,
       const SolveOptions& options,
       const Effort& effort,
       Assignment& paths,
       uint32_t wavelengths)
{
    const double work = 1e4 * static_cast<double>(paths.size());
    const Random random(options.budget.seed, UINT64_MAX);
    const uint32_t used = std::max(wavelengths, model.CountUsed(paths));
    if (const Effort stage = effort.Chore(0.8, std::max(std::min(10 * work, 5e7), work / 4));
        !options.keepsRoutes && !paths.empty() && used > 0 && ConflictTable::CanHold(model, used) &&
        !stage.IsSpent())
    {
        RouteShortening(model, paths, used, stage, random).Run();
    }
    if (model.CountBlocked(paths) > 0)
    {
        const Effort stage = effort.Chore(1, 1e8 + work);
        AdmitBlocked(model, paths, options.wavelengths.value(), stage, random);
    }
}

} // namespace ns3::optinet::rwa
