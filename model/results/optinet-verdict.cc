// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-verdict.h"

#include "advice.h"
#include "service-limits.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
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

    Verdict Run() &&
    {
        JudgeBlocking();
        JudgeCuts();
        m_isOverloaded = JudgeOfferedLoad();
        if (JudgeLimit(LossLimit(m_results.scenario)) && !m_isOverloaded)
        {
            m_verdict.advice.push_back(AdviseOnLoss(m_results));
        }
        m_hasSlowRoutes = JudgeFastestPackets();
        if (JudgeLimit(DelayLimit()) && !m_isOverloaded)
        {
            m_verdict.advice.push_back(AdviseOnDelay(m_results, false));
        }
        if (m_hasSlowRoutes)
        {
            m_verdict.advice.push_back(AdviseOnDelay(m_results, true));
        }
        JudgeCertainty();
        return std::move(m_verdict);
    }

  private:
    void JudgeCertainty()
    {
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
            if (IsAlwaysLate(flow))
            {
                reasons.push_back(
                    fmt::format("{} has a delay of {} before any waiting, and a limit of {}",
                                DescribeFlow(flow),
                                FormatTime(*flow.delayIdleSeconds),
                                FormatTime(*flow.delayLimitSeconds)));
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
                slowRoutes.push_back(DescribeMiss(limit, flow, tally->GetShare()) + "; " + *cause);
            }
            else if (limit.IsSurelyBroken(*tally))
            {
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
            m_verdict.reasons.push_back(
                fmt::format("class {} misses its {} limit: {} of its packets are {}, and {} may be",
                            NameOf(trafficClass),
                            limit.name,
                            FormatPercent(tally.GetShare()),
                            limit.badWord,
                            FormatPercent(limit.share)));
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
            m_doubts.push_back(
                fmt::format("class {} has {}, and it takes {} to judge {}",
                            NameOf(trafficClass),
                            Plural(static_cast<uint64_t>(tally.all), "packet"),
                            FormatCount(static_cast<uint64_t>(limit.GetEnoughPackets())),
                            limit.name));
        }
        return broken;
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
            reason += culprit != nullptr ? "; its worst queue is " + DescribeQueue(*culprit) : "";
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
};

} // namespace

Verdict
Judge(const Results& results)
{
    return Judgment(results).Run();
}

} // namespace ns3::optinet
