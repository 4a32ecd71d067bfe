// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-verdict.h"

#include "advice.h"
#include "service-limits.h"
#include "warnings.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace ns3::optinet
{

namespace
{

constexpr size_t REASONS_SHOWN = 5;

class Judgment
{
  public:
    explicit Judgment(const Results& results)
        : m_results(results),
          m_queues(results.GetQueues())
    {
        for (const ClassUsage& row : results.linkClasses)
        {
            m_classQueues[{row.link, row.trafficClass}] = &row;
        }
    }

    struct Miss
    {
        std::vector<std::string> limits;
        std::optional<uint32_t> culprit;
    };

    Verdict Run()
    {
        JudgeBlocking();
        JudgeCuts();
        m_verdict.failsWhenIdle = !m_verdict.holds;
        m_isOverloaded = JudgeOfferedLoad();
        if (JudgeLoss() && !m_isOverloaded)
        {
            m_verdict.advice.push_back(AdviseOnLoss(m_results));
        }
        m_hasSlowRoutes = JudgeFastestPackets();
        m_verdict.failsWhenIdle = m_verdict.failsWhenIdle || m_hasSlowRoutes;
        bool waitsTooLong = JudgeLimit(DelayLimit());
        for (const FigureLimit& limit : FIGURE_LIMITS)
        {
            waitsTooLong = JudgeFigure(limit) || waitsTooLong;
        }
        if (waitsTooLong && !m_isOverloaded)
        {
            m_verdict.advice.push_back(AdviseOnDelay(m_results, false));
        }
        if (m_hasSlowRoutes)
        {
            m_verdict.advice.push_back(AdviseOnDelay(m_results, true));
        }
        JudgeCertainty(JudgeGoodput());
        m_verdict.culprits.assign(m_culprits.begin(), m_culprits.end());
        m_verdict.warnings = ListWarnings(m_results);
        return std::move(m_verdict);
    }

    std::map<const FlowResult*, Miss> misses;

  private:
    void NoteMiss(const FlowResult& flow,
                  const std::string& limit,
                  const Usage* culprit,
                  bool isOfLoad = true)
    {
        Miss& miss = misses[&flow];
        miss.limits.push_back(limit);
        if (culprit != nullptr)
        {
            miss.culprit = miss.culprit.value_or(culprit->id);
        }
        if (culprit != nullptr && isOfLoad)
        {
            m_culprits.insert(culprit->id);
        }
    }

    bool JudgeLoss()
    {
        std::set<double> limits;
        for (const FlowResult& flow : m_results.flows)
        {
            limits.insert(flow.lossLimit.value_or(m_results.scenario.maxLoss));
        }
        limits.erase(1);
        bool isBroken = false;
        for (const double share : limits)
        {
            isBroken = JudgeLimit(LossLimit(m_results.scenario, share)) || isBroken;
        }
        return isBroken;
    }

    bool JudgeFigure(const FigureLimit& limit)
    {
        std::vector<std::string> reasons;
        std::map<TrafficClass, uint64_t> packets;
        for (const FlowResult& flow : m_results.flows)
        {
            if (!(flow.*limit.limit) || flow.blocked || IsAlwaysLate(flow) || flow.offeredMbps == 0)
            {
                continue;
            }
            packets[flow.trafficClass] += flow.received;
            if (flow.*limit.figure > flow.*limit.limit)
            {
                const Usage* culprit = FindCulprit(DelayLimit(), flow);
                NoteMiss(flow, limit.name, culprit);
                reasons.push_back(fmt::format("{} has a {} of {}, and a limit of {}{}",
                                              DescribeFlow(flow),
                                              limit.name,
                                              FormatTime(*(flow.*limit.figure)),
                                              FormatTime(*(flow.*limit.limit)),
                                              Blame(culprit)));
            }
        }
        for (const auto& [trafficClass, count] : packets)
        {
            if (count < limit.enoughPackets)
            {
                DoubtFew(trafficClass, count, limit.enoughPackets, limit.name);
            }
        }
        return Fail(std::move(reasons),
                    fmt::format("flows miss their {} limit", limit.name),
                    m_isOverloaded ? 1 : REASONS_SHOWN);
    }

    /// TCP backs off where other traffic would be lost.
    bool JudgeGoodput()
    {
        const double seconds = m_results.scenario.durationSeconds.value_or(0) *
                               static_cast<double>(m_results.CountRuns());
        std::vector<std::string> reasons;
        for (const FlowResult& flow : m_results.flows)
        {
            if (!flow.goodputMbps || flow.blocked || flow.cutOffBy || flow.lostBeforeProtection > 0)
            {
                continue;
            }
            const double bytes =
                ListPacketSizes(m_results.scenario, flow.trafficClass).front().bytes;
            const double chance = 4 / std::sqrt(flow.offeredMbps * 1e6 * seconds / (8 * bytes));
            if (*flow.goodputMbps < (0.95 - chance) * flow.offeredMbps)
            {
                const Usage* culprit = FindCulprit(LossLimit(m_results.scenario, 0), flow);
                culprit = culprit != nullptr ? culprit : FindCulprit(DelayLimit(), flow);
                NoteMiss(flow, "goodput", culprit);
                reasons.push_back(fmt::format("TCP gets {} of the {} of {} through{}",
                                              FormatRate(*flow.goodputMbps, 3),
                                              FormatRate(flow.offeredMbps, 3),
                                              DescribeFlow(flow),
                                              Blame(culprit)));
            }
        }
        return Fail(std::move(reasons), "flows get less than 95% through");
    }

    static std::string Blame(const Usage* culprit)
    {
        return culprit != nullptr ? "; its worst queue is " + DescribeQueue(*culprit) : "";
    }

    void DoubtFew(TrafficClass trafficClass,
                  uint64_t packets,
                  uint64_t enough,
                  std::string_view limit)
    {
        m_doubts.push_back(fmt::format("class {} has {}, and it takes {} to judge {}",
                                       NameOf(trafficClass),
                                       Plural(packets, "packet"),
                                       FormatCount(enough),
                                       limit));
    }

    void JudgeCertainty(bool lacksGoodput)
    {
        if (const CloseCalls calls = FindCloseCalls(m_results);
            calls.flows > 0 && !calls.hasClearMiss && !m_isOverloaded && !m_verdict.failsWhenIdle &&
            !lacksGoodput)
        {
            m_surelyFails = false;
            m_doubts.push_back(
                fmt::format("a limit lies within the 95% interval of {}; more --runs narrow that",
                            Plural(calls.flows, "flow")));
        }
        if (!m_surelyFails && !m_doubts.empty())
        {
            m_verdict.conclusive = false;
            m_verdict.reasons.insert(m_verdict.reasons.end(), m_doubts.begin(), m_doubts.end());
            m_verdict.advice.emplace_back(m_results.totals.inFlight > 0
                                              ? "a longer --duration sends more packets, and a "
                                                "longer --warmup gives the last ones time to arrive"
                                              : "a longer --duration sends more packets");
        }
        if (const std::optional<double>& needed = m_results.warmupNeededSeconds)
        {
            m_verdict.conclusive = m_surelyFails;
            m_verdict.reasons.emplace_back(
                "queues were still filling in the measured time, so loss and delay read too low");
            m_verdict.advice.push_back(
                fmt::format("--warmup {} lets the queues settle", FormatNumber(*needed)));
        }
    }

    /// Takes the first few reasons of one kind; the tables have the rest.
    bool Fail(std::vector<std::string> reasons,
              std::string_view othersAre,
              size_t shown = REASONS_SHOWN)
    {
        if (reasons.size() > shown + 1)
        {
            const size_t others = reasons.size() - shown;
            reasons.resize(shown);
            reasons.push_back(fmt::format("{} more {}", FormatCount(others), othersAre));
        }
        m_verdict.reasons.insert(m_verdict.reasons.end(), reasons.begin(), reasons.end());
        m_verdict.holds = m_verdict.holds && reasons.empty();
        m_surelyFails = m_surelyFails || !reasons.empty();
        return !reasons.empty();
    }

    void JudgeBlocking()
    {
        std::vector<std::string> reasons;
        std::optional<DemandId> previous;
        for (const FlowResult& flow : m_results.flows)
        {
            if (flow.blocked && flow.demand != previous)
            {
                reasons.push_back(DescribeFlow(flow) + " is blocked: " + *flow.blocked);
                previous = flow.demand;
            }
        }
        if (Fail(std::move(reasons), "demands are blocked"))
        {
            m_verdict.advice.push_back(AdviseOnBlocking(m_results.plan));
        }
    }

    void JudgeCuts()
    {
        std::vector<std::string> reasons;
        for (const FlowResult& flow : m_results.flows)
        {
            if (flow.cutOffBy && !flow.blocked)
            {
                reasons.push_back(fmt::format("{} has no way left when {} is cut",
                                              DescribeFlow(flow),
                                              *flow.cutOffBy));
            }
        }
        if (Fail(std::move(reasons), "flows have no way left"))
        {
            m_verdict.advice.push_back(AdviseOnCuts(m_results.plan, m_results.scenario));
        }
        const Scenario& scenario = m_results.scenario;
        const double lagSeconds =
            ProtectionSeconds(scenario, m_results.plan.protection).value_or(0);
        for (const Failure& failure : scenario.failures)
        {
            if (std::min(failure.atSeconds + lagSeconds,
                         failure.repairSeconds.value_or(MAX_SIMULATED_SECONDS)) >=
                scenario.durationSeconds.value())
            {
                m_doubts.push_back(
                    fmt::format("the measured time ends before protection acts on the cut of {}",
                                failure.where));
            }
        }
    }

    bool JudgeOfferedLoad()
    {
        std::vector<const Usage*> queues;
        for (const Usage& queue : m_queues)
        {
            if (!queue.blocked && queue.offeredUtilization > 0)
            {
                queues.push_back(&queue);
            }
        }
        if (queues.empty())
        {
            return false;
        }
        std::stable_sort(queues.begin(), queues.end(), [](const Usage* a, const Usage* b) {
            return a->GetHighestOffered() > b->GetHighestOffered();
        });
        // What policers let through is not in proportion to the load.
        if (!m_results.scenario.police)
        {
            m_verdict.saturationLoad =
                m_results.scenario.load.value() / queues.front()->GetHighestOffered();
        }
        std::vector<std::string> reasons;
        for (const Usage* queue : queues)
        {
            if (queue->GetHighestOffered() >= 1 - 1e-12)
            {
                m_culprits.insert(queue->id);
                reasons.push_back(
                    fmt::format("{} is offered {} of its {}, framing included{}",
                                DescribeQueue(*queue),
                                FormatPercent(queue->GetHighestOffered()),
                                FormatRate(queue->capacityMbps),
                                queue->peakCause ? ", when " + *queue->peakCause + " is cut" : ""));
            }
        }
        if (!Fail(std::move(reasons), "queues are offered 100% or more"))
        {
            return false;
        }
        const std::vector<std::string> advice = AdviseOnOverload(m_results, *queues.front());
        m_verdict.advice.insert(m_verdict.advice.end(), advice.begin(), advice.end());
        return true;
    }

    /// A route that is too long needs no statistics.
    bool JudgeFastestPackets()
    {
        std::vector<std::string> reasons;
        for (const FlowResult& flow : m_results.flows)
        {
            if (const std::optional<double> limit = FindHopelessLimit(flow))
            {
                const auto longest =
                    std::max_element(flow.queues.begin(),
                                     flow.queues.end(),
                                     [this](uint32_t a, uint32_t b) {
                                         return m_queues[a].delayMs < m_queues[b].delayMs;
                                     });
                const Usage* hop = longest != flow.queues.end() ? &m_queues[*longest] : nullptr;
                NoteMiss(flow,
                         limit == flow.delayLimitSeconds ? "p99 delay" : "mean delay",
                         hop,
                         false);
                reasons.push_back(fmt::format(
                    "{} has a delay of {} before any waiting, and a limit of {}{}",
                    DescribeFlow(flow),
                    FormatTime(*flow.delayIdleSeconds),
                    FormatTime(*limit),
                    hop != nullptr ? "; its longest hop is " + DescribeQueue(*hop) : ""));
            }
        }
        return Fail(std::move(reasons), "flows are late before any waiting");
    }

    /// Returns whether queues have broken the limit.
    bool JudgeLimit(const Limit& limit)
    {
        struct Pool
        {
            Tally tally;
            bool hasSmallFlows = false;
        };

        std::map<TrafficClass, Pool> pools;
        std::vector<std::pair<double, const FlowResult*>> failed;
        std::vector<std::string> slowRoutes;
        uint64_t unsettled = 0;
        for (const FlowResult& flow : m_results.flows)
        {
            const std::optional<Tally> tally = limit.tally(flow);
            if (!tally)
            {
                continue;
            }
            Pool& pool = pools[flow.trafficClass];
            pool.tally.bad += tally->bad;
            pool.tally.all += tally->all;
            pool.tally.undecided += tally->undecided;
            pool.hasSmallFlows = pool.hasSmallFlows || tally->all < limit.GetEnoughPackets();
            if (const auto cause = limit.otherCause(flow); cause && limit.IsSurelyBroken(*tally))
            {
                NoteMiss(flow, limit.name, nullptr);
                slowRoutes.push_back(DescribeMiss(limit, flow, tally->GetShare()) + "; " + *cause);
            }
            else if (limit.IsSurelyBroken(*tally))
            {
                NoteMiss(flow, limit.name, FindCulprit(limit, flow));
                failed.emplace_back(tally->GetShare(), &flow);
            }
            else if (limit.IsSurelyBroken({tally->bad + tally->undecided, tally->all}))
            {
                ++unsettled;
            }
        }
        const bool hasSlowRoutes =
            Fail(std::move(slowRoutes), "flows have a route that is too slow");
        m_hasSlowRoutes = m_hasSlowRoutes || hasSlowRoutes;
        // What follows from an overload needs only its worst case.
        if (Fail(ExplainFailures(limit, std::move(failed)),
                 fmt::format("queues are on routes that miss their {} limit", limit.name),
                 m_isOverloaded ? 1 : REASONS_SHOWN))
        {
            return true;
        }
        if (hasSlowRoutes)
        {
            return false;
        }
        if (unsettled > 0)
        {
            m_doubts.push_back(
                fmt::format("{} had too many packets in flight at the end to judge {}",
                            Plural(unsettled, "flow"),
                            limit.name));
        }
        bool broken = false;
        for (const auto& [trafficClass, pool] : pools)
        {
            broken = (pool.hasSmallFlows && JudgePool(limit, trafficClass, pool.tally)) || broken;
        }
        return broken;
    }

    bool JudgePool(const Limit& limit, TrafficClass trafficClass, const Tally& tally)
    {
        const bool broken = tally.GetShare() > limit.share;
        if (broken)
        {
            m_verdict.holds = false;
            m_verdict.reasons.push_back(fmt::format(
                "class {} misses its {} limit: {} of its packets are {}, and {} may be{}",
                NameOf(trafficClass),
                limit.name,
                FormatPercent(tally.GetShare()),
                limit.badWord,
                FormatPercent(limit.share),
                Blame(NoteClassMiss(limit, trafficClass))));
        }
        if (limit.IsSurelyBroken(tally))
        {
            m_surelyFails = true;
        }
        else if (limit.IsSurelyBroken({tally.bad + tally.undecided, tally.all}))
        {
            m_doubts.push_back(
                fmt::format("class {} had too many packets in flight at the end to judge {}",
                            NameOf(trafficClass),
                            limit.name));
        }
        else if (tally.all < limit.GetEnoughPackets())
        {
            DoubtFew(trafficClass,
                     static_cast<uint64_t>(tally.all),
                     static_cast<uint64_t>(limit.GetEnoughPackets()),
                     limit.name);
        }
        return broken;
    }

    /// Returns the queue that is to blame for most of the class's bad packets.
    const Usage* NoteClassMiss(const Limit& limit, TrafficClass trafficClass)
    {
        std::map<const Usage*, double> bad;
        for (const FlowResult& flow : m_results.flows)
        {
            if (const Tally tally = limit.tally(flow).value_or(Tally{});
                flow.trafficClass == trafficClass && tally.bad > 0)
            {
                bad[FindCulprit(limit, flow)] += tally.bad;
            }
        }
        const Usage* culprit =
            std::max_element(bad.begin(), bad.end(), [](const auto& a, const auto& b) {
                return a.second < b.second;
            })->first;
        if (culprit != nullptr)
        {
            m_culprits.insert(culprit->id);
        }
        return culprit;
    }

    static std::string DescribeMiss(const Limit& limit, const FlowResult& flow, double share)
    {
        return fmt::format("{} misses its {} limit: {} of its packets are {}, and {} may be",
                           DescribeFlow(flow),
                           limit.name,
                           FormatPercent(share),
                           limit.badWord,
                           FormatPercent(limit.share));
    }

    /// The queue on the flow's routes that is most to blame, if any is.
    const Usage* FindCulprit(const Limit& limit, const FlowResult& flow) const
    {
        const Usage* culprit = nullptr;
        double most = 0;
        for (const uint32_t id : flow.queues)
        {
            const auto own = m_classQueues.find({id, flow.trafficClass});
            const double blame =
                own != m_classQueues.end()
                    ? limit.blame(own->second->dropped, own->second->waitMeanSeconds)
                    : limit.blame(m_queues[id].dropped, m_queues[id].waitMeanSeconds);
            if (blame > most)
            {
                most = blame;
                culprit = &m_queues[id];
            }
        }
        return culprit;
    }

    /// One reason for each queue to blame, with the flow that it hurts most.
    std::vector<std::string> ExplainFailures(
        const Limit& limit,
        std::vector<std::pair<double, const FlowResult*>> failed) const
    {
        std::stable_sort(failed.begin(), failed.end(), [](const auto& a, const auto& b) {
            return a.first > b.first;
        });
        std::map<const Usage*, uint64_t> flowsHurt;
        for (const auto& [share, flow] : failed)
        {
            ++flowsHurt[FindCulprit(limit, *flow)];
        }
        std::vector<std::string> reasons;
        for (const auto& [share, flow] : failed)
        {
            const Usage* culprit = FindCulprit(limit, *flow);
            const uint64_t flows = std::exchange(flowsHurt[culprit], 0);
            if (flows == 0)
            {
                continue;
            }
            std::string reason = DescribeMiss(limit, *flow, share);
            reason += Blame(culprit);
            reason += flows > 1 ? fmt::format(", as for {}", Plural(flows - 1, "other flow")) : "";
            reasons.push_back(std::move(reason));
        }
        return reasons;
    }

    const Results& m_results;
    const std::vector<Usage>& m_queues;
    std::map<std::pair<uint32_t, TrafficClass>, const ClassUsage*> m_classQueues;
    Verdict m_verdict;
    bool m_surelyFails = false;
    bool m_isOverloaded = false;
    bool m_hasSlowRoutes = false;
    std::vector<std::string> m_doubts;
    std::set<uint32_t> m_culprits;
};

} // namespace

Verdict
Judge(const Results& results)
{
    return Judgment(results).Run();
}

void
JudgeInPlace(Results& results)
{
    Judgment judgment(results);
    results.verdict = judgment.Run();
    for (FlowResult& flow : results.flows)
    {
        const auto miss = judgment.misses.find(&flow);
        const bool misses = miss != judgment.misses.end();
        flow.misses = misses ? std::optional(Join(miss->second.limits, ", ")) : std::nullopt;
        flow.culprit = misses ? miss->second.culprit : std::nullopt;
    }
}

} // namespace ns3::optinet
