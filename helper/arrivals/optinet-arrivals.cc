// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-arrivals.h"

#include "arrival-run.h"
#include "model/arrivals/arrival-options.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-sample.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-units.h"
#include "ns3/optinet-workers.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace ns3::optinet
{

// A run comes back from its process as MessagePack.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LoggedRequest,
                                   request,
                                   startSeconds,
                                   endSeconds,
                                   source,
                                   target,
                                   mbps,
                                   links,
                                   firstSlot,
                                   slots)

namespace
{

std::string
PackRun(const ArrivalRun& run)
{
    const auto pack = [](const std::vector<BlockedShare>& shares) {
        return std::pair(Transform(shares, &BlockedShare::requests),
                         Transform(shares, &BlockedShare::blocked));
    };
    std::string bytes;
    nlohmann::json::to_msgpack(
        nlohmann::json::array({run.figures, pack(run.byPair), pack(run.bySize), run.log}),
        bytes);
    return bytes;
}

/// The blocking of each pair, or of each size, over runs.
class SharePool
{
  public:
    void Add(const nlohmann::json& packed)
    {
        m_shares.resize(packed[0].size());
        m_samples.resize(m_shares.size());
        for (size_t index = 0; index < m_shares.size(); ++index)
        {
            const uint64_t requests = packed[0][index];
            const uint64_t blocked = packed[1][index];
            m_shares[index].requests += requests;
            m_shares[index].blocked += blocked;
            if (const auto weight = static_cast<double>(requests); requests > 0)
            {
                m_samples[index].Add(static_cast<double>(blocked) / weight, weight);
            }
        }
    }

    std::vector<BlockedShare> Finish() &&
    {
        for (size_t index = 0; index < m_shares.size(); ++index)
        {
            BlockedShare& share = m_shares[index];
            share.ci95 = m_samples[index].GetHalfWidth();
            share.ci95 =
                share.ci95 && share.blocked == 0 ? BoundUnseenShare(share.requests) : share.ci95;
        }
        return std::move(m_shares);
    }

  private:
    std::vector<BlockedShare> m_shares;
    std::vector<Sample95> m_samples;
};

class ArrivalExperiment
{
  public:
    ArrivalExperiment(const Instance& instance,
                      const ArrivalScenario& scenario,
                      std::function<void(const ArrivalPoint&)> onPoint)
        : m_onPoint(std::move(onPoint))
    {
        std::tie(m_results, m_pairWeights) = SettleArrivals(instance, scenario);
    }

    ArrivalResults Run() &&
    {
        const ArrivalScenario& scenario = m_results.scenario;
        for (const std::string& method : scenario.methods)
        {
            m_points.clear();
            for (const double erlangs : scenario.erlangs)
            {
                Measure(method, erlangs);
            }
            if (scenario.targetBlocking)
            {
                m_results.loads.push_back({method, FindLoad(method, *scenario.targetBlocking)});
            }
            for (auto& [erlangs, point] : m_points)
            {
                m_results.points.push_back(std::move(point));
            }
        }
        return std::move(m_results);
    }

  private:
    void Warn(const std::string& text)
    {
        if (!IsAmong("warning: " + text, m_results.assumptions))
        {
            m_results.assumptions.push_back("warning: " + text);
        }
    }

    const RouteTable& GetTable(bool isForBest)
    {
        const auto [entry, isNew] = m_tables.try_emplace(isForBest,
                                                         m_results.network,
                                                         m_results.pairs,
                                                         m_results.scenario,
                                                         isForBest);
        const ArrivalScenario& scenario = m_results.scenario;
        const uint32_t band = scenario.slots.value_or(1);
        const size_t largest = MaxBy(scenario.sizes, &RequestSize::mbps) - scenario.sizes.begin();
        std::vector<std::string> unserved;
        size_t unjoined = 0;
        for (uint32_t pair = 0; isNew && pair < m_results.pairs.size(); ++pair)
        {
            const std::vector<const CandidateRoute*>& routes = entry->second.GetRoutes(pair);
            unjoined += routes.empty() ? 1 : 0;
            if (AllOf(routes, [&](const CandidateRoute* route) {
                    return route->slotsBySize[largest] > band;
                }))
            {
                unserved.push_back(DescribeEnds(m_results.network,
                                                m_results.pairs[pair].first,
                                                m_results.pairs[pair].second));
            }
        }
        const std::string needed = fmt::format(
            "route within reach{}{}{}",
            isForBest ? "" : " among those that " + OptionName("routes") + " takes in",
            scenario.duplex ? " in both directions" : "",
            scenario.protection == Protection::ONE_PLUS_ONE ? ", with a disjoint backup" : "");
        if (unjoined == m_results.pairs.size())
        {
            throw std::invalid_argument("no pair of nodes has a " + needed);
        }
        if (!unserved.empty())
        {
            Warn(fmt::format("requests are blocked at any load between {}, which have no {} on "
                             "which they all fit the band: {}",
                             Plural(unserved.size(), "pair"),
                             needed,
                             ListSome(unserved, 3)));
        }
        return entry->second;
    }

    const ArrivalPoint& Measure(const std::string& method, double erlangs)
    {
        const ArrivalScenario& scenario = m_results.scenario;
        const RouteTable& table = GetTable(method == "best");
        const bool logs = scenario.logs && m_results.points.empty() && m_points.empty();
        const auto simulate = [&](size_t run) {
            return PackRun(SimulateArrivalRun({m_results,
                                               m_pairWeights,
                                               table,
                                               method,
                                               erlangs,
                                               scenario.seed + run,
                                               logs && run == 0}));
        };
        std::vector<ArrivalFigures> runs;
        SharePool byPair;
        SharePool bySize;
        const auto take = [&](size_t run, const std::string& bytes) {
            const nlohmann::json packed = nlohmann::json::from_msgpack(bytes);
            runs.push_back(packed[0]);
            byPair.Add(packed[1]);
            bySize.Add(packed[2]);
            if (logs && run == 0)
            {
                packed[3].get_to(m_results.log);
            }
            return true;
        };
        RunInWorkers(scenario.runs, scenario.processes, simulate, take, AtInterrupt::END);
        if (!scenario.failures.empty() &&
            AnyOf(runs, [](const ArrivalFigures& run) { return run.at("late_cuts") > 0; }))
        {
            Warn("some runs end before a cut; a run lasts its requests times the holding time over "
                 "its Erlangs");
        }
        ArrivalPoint& point = m_points[erlangs] =
            PoolArrivalRuns(method, erlangs, runs, m_baseline[erlangs]);
        point.byPair = std::move(byPair).Finish();
        point.bySize = std::move(bySize).Finish();
        if (method == scenario.methods.front())
        {
            m_baseline[erlangs] = std::move(runs);
        }
        if (m_onPoint)
        {
            m_onPoint(point);
        }
        return point;
    }

    /// The highest load below the least that blocks the target or more, and that one. Null if none.
    std::pair<const ArrivalPoint*, const ArrivalPoint*> Bracket(double target) const
    {
        const auto above = std::find_if(m_points.begin(), m_points.end(), [&](const auto& each) {
            return each.second.blocking->mean >= target;
        });
        return {above != m_points.begin() ? &std::prev(above)->second : nullptr,
                above != m_points.end() ? &above->second : nullptr};
    }

    /// Brackets the target within 4% of load, and interpolates between the logarithms.
    std::optional<Estimate> FindLoad(const std::string& method, double target)
    {
        const double start =
            m_results.scenario.slots.value_or(m_results.scenario.wavelengths.value_or(1));
        while (true)
        {
            const auto [below, above] = Bracket(target);
            double next = 0;
            if (below == nullptr || above == nullptr)
            {
                next = below != nullptr ? 2 * below->erlangs
                                        : (above != nullptr ? above->erlangs / 4 : start);
            }
            else if (above->erlangs > 1.04 * below->erlangs)
            {
                next = std::sqrt(below->erlangs * above->erlangs);
            }
            else
            {
                return Interpolate(*below, *above, target);
            }
            next = std::clamp(ParseNumber(FormatNumber(next, 3)), LEAST_ERLANGS, MOST_ERLANGS);
            if (m_points.count(next) > 0)
            {
                return std::nullopt;
            }
            Measure(method, next);
        }
    }

    Estimate Interpolate(const ArrivalPoint& below, const ArrivalPoint& above, double target) const
    {
        const auto slopeBetween = [](const ArrivalPoint& a, const ArrivalPoint& b) {
            return std::log(b.blocking->mean /
                            std::max(a.blocking->mean, 0.5 / static_cast<double>(a.requests))) /
                   std::log(b.erlangs / a.erlangs);
        };
        Estimate load{above.erlangs *
                      std::pow(target / above.blocking->mean, 1 / slopeBetween(below, above))};
        // The slope between such near loads is too noisy for the interval, so a farther one serves.
        const ArrivalPoint* farther = Bracket(4 * target).second;
        farther = farther != nullptr ? farther : &m_points.rbegin()->second;
        if (const double slope = slopeBetween(below, *farther); above.blocking->ci95 && slope > 0)
        {
            load.ci95 = load.mean * *above.blocking->ci95 / above.blocking->mean / slope;
        }
        return load;
    }

    std::function<void(const ArrivalPoint&)> m_onPoint;
    ArrivalResults m_results;
    std::vector<double> m_pairWeights;
    std::map<bool, RouteTable> m_tables;
    std::map<double, ArrivalPoint> m_points;                  ///< Of the current method.
    std::map<double, std::vector<ArrivalFigures>> m_baseline; ///< The first method's runs.
};

} // namespace

ArrivalResults
SimulateArrivals(const Instance& instance,
                 const ArrivalScenario& scenario,
                 const std::function<void(const ArrivalPoint&)>& onPoint)
{
    return ArrivalExperiment(instance, scenario, onPoint).Run();
}

} // namespace ns3::optinet
