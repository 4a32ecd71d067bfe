// SPDX-License-Identifier: GPL-2.0-only

#include "rsa-problem.h"

#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-effort.h"
#include "ns3/optinet-k-shortest-paths.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-sorting.h"

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// Carries each demand on its cheapest lightpaths, as if spectrum needed no continuity.
class SlotPricer
{
  public:
    explicit SlotPricer(const RsaProblem& problem)
        : m_problem(problem),
          m_search(problem.byKm),
          m_reachesKm(Transform(
              problem.modes,
              [&](const TransceiverMode& mode) { return problem.gsnr.BoundReachKm(mode).second; })),
          m_paths(problem.modes.size())
    {
    }

    /// Returns their least cost, and adds their slots to `loads` and their paths to `routes`.
    double Carry(DemandId demand,
                 const Costs& prices,
                 std::vector<double>& loads,
                 std::vector<Path>& routes)
    {
        const Demand& own = m_problem.plan.demands[demand];
        if (std::exchange(m_source, own.source) != own.source)
        {
            m_tree.GrowFrom(m_problem.byKm, own.source, prices);
            m_treeWork += m_problem.byKm.GetTreeWork();
        }
        const Path cheapest = m_tree.GetPathTo(m_problem.byKm, own.target);
        std::vector<double> slotPrices;
        for (size_t mode = 0; mode < m_paths.size(); ++mode)
        {
            const PathQuery query{own.source, own.target, 0, m_reachesKm[mode] * (1 + 1e-9)};
            m_paths[mode] = query.Allows(m_problem.byKm, cheapest)
                                ? cheapest
                                : m_search.FindFirst(query, prices).value_or(Path());
            slotPrices.push_back(m_paths[mode].empty() ? UNUSABLE : SumOver(m_paths[mode], prices));
        }
        const rwa::Cover cover = m_problem.BoundCost(demand, slotPrices);
        bool hasGuard = false;
        for (size_t id = 0; id < m_paths.size(); ++id)
        {
            if (const TransceiverMode& mode = m_problem.modes[id]; cover.counts[id] > 0)
            {
                const double guards = !mode.bitsPerHz
                                          ? cover.counts[id]
                                          : static_cast<double>(!std::exchange(hasGuard, true));
                for (const LinkId link : m_paths[id])
                {
                    loads[link] += cover.counts[id] * CountCarrierSlots(mode) +
                                   guards * m_problem.plan.guardSlots;
                }
                Remember(m_paths[id], routes);
            }
        }
        m_treeWork += 60;
        return cover.leastCost == UNUSABLE ? 0 : cover.leastCost;
    }

    /// Before the prices change.
    void Forget()
    {
        m_source.reset();
    }

    double GetWork() const
    {
        return m_treeWork + m_search.GetWork();
    }

  private:
    static void Remember(const Path& path, std::vector<Path>& routes)
    {
        constexpr size_t MOST_ROUTES = 8;
        EraseIf(routes, [&](const Path& known) { return known == path; });
        routes.insert(routes.begin(), path);
        routes.resize(std::min(routes.size(), MOST_ROUTES));
    }

    const RsaProblem& m_problem;
    KShortestPaths m_search;
    std::vector<double> m_reachesKm; ///< By mode.
    std::vector<Path> m_paths;       ///< By mode.
    ShortestPathTree m_tree;
    std::optional<NodeId> m_source; ///< Of the tree.
    double m_treeWork = 0;
};

} // namespace

RsaRelaxation
Relax(const RsaProblem& problem, const std::vector<DemandId>& demands, const Effort& effort)
{
    constexpr int MOST_ROUNDS = 1000;
    constexpr double MOST_WORK = 1e8;
    constexpr size_t MOST_IN_A_CUT = 16;
    const size_t fibers = problem.byKm.CountLinks();
    RsaRelaxation best{0,
                       Costs(fibers, 1),
                       std::vector<std::vector<Path>>(problem.plan.demands.size())};
    std::vector<DemandId> bySource = demands;
    SortBy(bySource, [&](DemandId id) { return problem.plan.demands[id].source; });
    SlotPricer pricer(problem);
    Costs prices = best.prices;
    std::vector<double> meanLoads(fibers);
    for (int round = 0; round < MOST_ROUNDS && !demands.empty(); ++round)
    {
        std::vector<double> loads(fibers);
        pricer.Forget();
        const double cost = SumBy(bySource, [&](DemandId id) {
            return pricer.Carry(id, prices, loads, best.routes[id]);
        });
        if (cost / static_cast<double>(fibers) > best.bound)
        {
            best.bound = cost / static_cast<double>(fibers);
            best.prices = prices;
        }
        if (cost == 0 || pricer.GetWork() > MOST_WORK || effort.IsOverdue())
        {
            break;
        }
        for (size_t fiber = 0; fiber < fibers; ++fiber)
        {
            meanLoads[fiber] += (loads[fiber] - meanLoads[fiber]) * 2 / (round + 2);
        }
        const double highest = *std::max_element(meanLoads.begin(), meanLoads.end());
        const double sharpness = 3 * std::sqrt(round + 1);
        prices = Transform(meanLoads, [&](double load) {
            return 1e-6 + std::exp(sharpness * (load / highest - 1));
        });
        const double mean =
            SumBy(prices, [](double price) { return price; }) / static_cast<double>(fibers);
        prices = Transform(prices, [&](double price) { return price / mean; });
    }
    // The fullest fibers are often a cut, which smoothed prices take very long to single out.
    Costs ofCut(fibers, 1e-6);
    const std::vector<uint32_t> fullestFirst =
        OrderBy(fibers, [&](uint32_t fiber) { return -meanLoads[fiber]; });
    for (size_t rank = 0; rank < std::min(fibers, MOST_IN_A_CUT) && !effort.IsOverdue(); ++rank)
    {
        ofCut[fullestFirst[rank]] = 1;
        std::vector<double> loads(fibers);
        std::vector<Path> routes;
        pricer.Forget();
        const double cost =
            SumBy(bySource, [&](DemandId id) { return pricer.Carry(id, ofCut, loads, routes); });
        best.bound = std::max(best.bound, cost / SumBy(ofCut, [](double price) { return price; }));
    }
    best.bound = std::ceil(best.bound * (1 - 1e-9));
    return best;
}

} // namespace ns3::optinet
