// SPDX-License-Identifier: GPL-2.0-only

#include "exchange-race.h"

#include "arc-exchange.h"

#include "ns3/optinet-race.h"
#include "ns3/optinet-ranges.h"

#include <functional>
#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

// Shares of a race, which add up to 1.
constexpr double OPENING_SHARE = 0.1;
constexpr double AUDITION_SHARE = 0.25;
constexpr double EXCHANGE_SHARE = 0.45;
constexpr double SHORTENING_SHARE = 0.2;

/// A layout knows of no limits on lightpaths or routes, and of no price but their number.
bool
SuitsLayouts(const VirtualTopology& topology, const LightpathLimits& limits)
{
    const Plan& plan = topology.plan;
    const auto isLimited = [](const Request& request) {
        return std::min(request.maxDelayMs, request.maxPropagationMs) < UNUSABLE;
    };
    // Bypass tunnels need a topology with room to spare.
    if (plan.minimizes != Objective::TOTAL || plan.maxHops || plan.protection == Protection::FRR ||
        !limits.most.empty() || !topology.shares.empty() || AnyOf(topology.requests, isLimited))
    {
        return false;
    }
    // What fits in fractions also fits in whole demands only if those are small.
    constexpr double MAX_WHOLE_AMOUNT = 0.15; // In the mean over all traffic.
    const auto getAmount = [&](const Request& request) {
        return static_cast<double>(request.units) / static_cast<double>(topology.capacity);
    };
    return topology.poolsCapacity || SumBy(topology.requests, [&](const Request& each) {
                                         return getAmount(each) * getAmount(each);
                                     }) <= MAX_WHOLE_AMOUNT * SumBy(topology.requests, getAmount);
}

/// Hands out a race's time or work in shares.
class RaceStages
{
  public:
    explicit RaceStages(const RaceTerms& terms)
        : m_terms(terms),
          m_clock(terms.clock.Share(terms.timeShare))
    {
    }

    /// A budget's iterations are all for the first stage of `RuinAndRecreate`.
    void Run(double share, std::vector<RuinAndRecreate>& lanes)
    {
        if (m_left == 1 || !m_terms.budget.iterations)
        {
            const double timeShare = m_terms.budget.iterations ? 1 : share / m_left;
            RunRace(m_terms.budget, m_clock.Stage(timeShare, share * m_terms.work), lanes);
        }
        m_left -= share;
    }

    void Run(double share, std::vector<ArcExchange>& lanes, bool fillsTime)
    {
        constexpr double WORK_PER_ITERATION = 200; // About that of a move of `RuinAndRecreate`.
        Budget budget = m_terms.budget;
        double work = budget.seconds && fillsTime ? UNUSABLE : m_terms.work;
        if (const std::optional<uint64_t> iterations = std::exchange(budget.iterations, {}))
        {
            work = WORK_PER_ITERATION * static_cast<double>(*iterations);
        }
        RunRace(budget, m_clock.Chore(std::min(1.0, share / m_left), share * work), lanes);
        m_left -= share;
    }

    bool IsOverdue() const
    {
        return m_clock.IsOverdue();
    }

  private:
    const RaceTerms& m_terms;
    Effort m_clock;
    double m_left = 1;
};

} // namespace

void
RaceWithExchanges(const VirtualTopology& topology,
                  const LightpathLimits& limits,
                  const RaceTerms& terms,
                  std::vector<RuinAndRecreate>& lanes)
{
    RaceStages stages(terms);
    if (!SuitsLayouts(topology, limits))
    {
        stages.Run(1, lanes);
        return;
    }
    stages.Run(OPENING_SHARE, lanes);
    if (lanes.front().IsDone() || stages.IsOverdue())
    {
        return;
    }
    RuinAndRecreate leader = *MinBy(lanes, &RuinAndRecreate::GetRank);
    const std::optional<LayoutProblem> problem =
        LayoutProblem::Make(topology, leader.Finish(terms.clock.Chore(0, 0)));
    if (!problem)
    {
        stages.Run(1 - OPENING_SHARE, lanes);
        return;
    }
    std::vector<ArcExchange> exchanges;
    for (uint64_t lane = 0; lane < lanes.size(); ++lane)
    {
        exchanges.emplace_back(*problem,
                               Random(terms.budget.seed, lanes.size() + lane),
                               terms.goal);
    }
    stages.Run(AUDITION_SHARE, exchanges, true);
    if (exchanges.front().GetScore() < problem->start.CountLightpaths())
    {
        stages.Run(EXCHANGE_SHARE, exchanges, true);
    }
    else
    {
        stages.Run(EXCHANGE_SHARE, lanes);
    }
    const bool isDone = exchanges.front().IsDone();
    if (lanes.front().GetScore() + 0.5 < exchanges.front().GetScore())
    {
        stages.Run(SHORTENING_SHARE, lanes);
        return;
    }
    std::for_each(exchanges.begin(), exchanges.end(), std::mem_fn(&ArcExchange::TurnToLength));
    stages.Run(SHORTENING_SHARE, exchanges, !isDone);
    if (const std::optional<Routing>& routing = exchanges.front().GetRouting())
    {
        lanes.front().StartFrom(*routing, topology);
    }
}

} // namespace ns3::optinet::grooming
