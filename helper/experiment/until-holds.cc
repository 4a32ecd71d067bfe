// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-experiments.h"
#include "replanner.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet
{

namespace
{

Round
MakeRound(uint32_t number, std::string change, const Results& results)
{
    const Plan& plan = results.plan;
    const CheckResult check = Check(plan);
    Round round{results.GetFigures(),
                number,
                std::move(change),
                check.feasible,
                check.objective,
                {},
                {}};
    for (LinkId link = 0; plan.problem == Problem::MPLS && link < plan.network.links.size(); ++link)
    {
        round.capacityMbps = round.capacityMbps.value_or(0) + LinkCapacityMbps(plan, link);
    }
    for (const Purchase& purchase : plan.purchases)
    {
        round.cost = round.cost.value_or(0) + purchase.cost;
    }
    round.cost = plan.prices.empty() ? round.cost : SumEquipment(ListEquipment(plan)).cost;
    return round;
}

/// With all that does not shape a simulation taken out.
std::string
Fingerprint(Plan plan)
{
    plan.summary = {};
    plan.assumptions.clear();
    for (Link& link : plan.network.links)
    {
        link.headroom = 0;
    }
    return FormatPlan(plan);
}

/// The plan that has come nearest to holding, by gains of a twentieth in loss, waiting or delay.
class Nearest
{
  public:
    void Offer(const Results& results)
    {
        const RunFigures own = results.GetFigures();
        const auto gains = [&](std::optional<double> RunFigures::*figure) {
            const bool isGain =
                !(m_least.*figure) || (own.*figure).value_or(0) < 0.95 * *(m_least.*figure);
            m_least.*figure = isGain ? (own.*figure).value_or(0) : m_least.*figure;
            return isGain;
        };
        const std::array all{gains(&RunFigures::loss),
                             gains(&RunFigures::waitMeanSeconds),
                             gains(&RunFigures::delayP99Seconds),
                             results.verdict.holds};
        m_staleRounds = std::count(all.begin(), all.end(), true) > 0 ? 0 : m_staleRounds + 1;
    }

    bool IsNew() const
    {
        return m_staleRounds == 0;
    }

    bool IsStuck() const
    {
        return m_staleRounds >= 4;
    }

  private:
    RunFigures m_least;
    int m_staleRounds = 0;
};

std::string
SuggestOptions(const Plan& plan, const SolveOptions& options)
{
    if (plan.problem == Problem::MPLS && options.onOverload != OverloadPolicy::ADD_CAPACITY)
    {
        return "; --on-overload add-capacity may help";
    }
    return IsGroomed(plan.problem) && plan.maxSplits ? "; more --max-splits or --capacity may help"
                                                     : "";
}

/// Why the search ends at this plan, if it does.
std::optional<std::string>
FindDeadEnd(const Plan& plan, bool isNew, bool isCramped)
{
    const bool isMpls = plan.problem == Problem::MPLS;
    const bool isInfeasible =
        plan.summary.feasible != true && (!isNew || !isMpls || !plan.unrouted.empty());
    if (!isInfeasible && !(isCramped && !isNew))
    {
        return std::nullopt;
    }
    return isMpls ? "with the links' capacities; --on-overload add-capacity buys more"
                  : "within the limits and the --capacity";
}

} // namespace

Experiment
PlanUntilHolds(Problem problem,
               const Instance& instance,
               const SolveOptions& options,
               const Scenario& scenario,
               uint32_t mostRounds,
               const Replication& replication)
{
    RequireOption("--max-rounds", mostRounds, 1, 1000);
    Replanner replanner(problem, instance, options);
    Experiment experiment;
    std::vector<Round> rounds;
    Scenario fresh = scenario;
    const auto measure = [&](const Plan& plan,
                             const Scenario& conditions,
                             const Replication& how,
                             uint32_t number,
                             const std::string& change,
                             const char* ending) {
        experiment.results = SimulateRuns(plan, conditions, how);
        rounds.push_back(MakeRound(number, change, experiment.results));
        replication.Announce(fmt::format("round {}, {}", number, change), experiment.results);
        experiment.points[fmt::format("round-{}{}", number, ending)] = experiment.results;
        return experiment.results.verdict.holds;
    };
    std::optional<std::string> change = "the first plan";
    std::string last;
    Nearest nearest;
    std::pair<uint32_t, Results> kept;
    std::string obstacle = fmt::format("in {}", Plural(mostRounds, "round"));
    for (uint32_t number = 1; number <= mostRounds; ++number)
    {
        Plan plan = replanner.MakePlan();
        if (!plan.unrouted.empty() && replanner.DropAllowances())
        {
            plan = replanner.MakePlan();
            *change += ", but no path kept those";
        }
        const std::string before = std::exchange(last, Fingerprint(plan));
        const bool isNew = before != last;
        if (const auto deadEnd =
                number > 1 ? FindDeadEnd(plan, isNew, replanner.IsCramped()) : std::nullopt)
        {
            obstacle = *deadEnd;
            break;
        }
        const bool holds = measure(plan, scenario, replication, number, *change, "");
        nearest.Offer(experiment.results);
        if (holds)
        {
            // A plan that was tuned on some packets has to hold on others, which no round has seen.
            Replication confirmation = replication;
            confirmation.runs = replication.precision ? replication.runs
                                                      : std::max(3U, replication.runs.value_or(1));
            fresh.seed = experiment.results.scenario.seed.value() + uint64_t{1'000'000} * number;
            if (measure(plan,
                        fresh,
                        confirmation,
                        number,
                        "the same plan on fresh seeds",
                        "-fresh"))
            {
                obstacle.clear();
                break;
            }
        }
        kept = nearest.IsNew() ? std::pair(number, experiment.results) : kept;
        if (change = replanner.Learn(experiment.results); !change || nearest.IsStuck())
        {
            obstacle = "by giving single queues more room" + SuggestOptions(plan, options);
            break;
        }
    }
    if (!obstacle.empty())
    {
        experiment.results = std::move(kept.second);
        rounds.push_back(MakeRound(kept.first,
                                   "the last plan that gained anything is kept",
                                   experiment.results));
        experiment.results.verdict.reasons.push_back("no plan that holds was found " + obstacle);
    }
    experiment.results.rounds = std::move(rounds);
    return experiment;
}

} // namespace ns3::optinet
