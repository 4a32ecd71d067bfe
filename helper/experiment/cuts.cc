// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-experiments.h"
#include "results-bytes.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-igp-plan.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"
#include "ns3/optinet-workers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

/// A cut, and its `Failure::where` names.
struct NamedCut
{
    std::string name;
    std::vector<std::string> targets;
    std::string kind = "cut";
};

bool
IsReadAs(const Network& network, const Cut& cut)
{
    try
    {
        return FindCutLinks(network, cut.name) == cut.links;
    }
    catch (const std::invalid_argument&)
    {
        return false;
    }
}

std::vector<NamedCut>
ListCuts(const Results& uncut)
{
    const Plan& plan = uncut.plan;
    std::vector<NamedCut> cuts;
    if (LayerOf(plan.problem) == Layer::SONET)
    {
        const size_t spans = uncut.links.size() / (plan.protection == Protection::NONE ? 1 : 2);
        for (size_t id = 0; id < spans; ++id)
        {
            const std::string target = fmt::format("link:{}", id);
            cuts.push_back(
                {fmt::format("{} ({} - {})", target, uncut.links[id].from, uncut.links[id].to),
                 {target}});
        }
        return cuts;
    }
    for (const Cut& cut : SingleCuts(plan.network))
    {
        cuts.push_back({cut.name, {cut.name}});
        // Names with hyphens of their own can be read in two ways.
        if (!IsReadAs(plan.network, cut))
        {
            cuts.back().targets =
                Transform(cut.links, [](LinkId link) { return fmt::format("link:{}", link); });
        }
    }
    return cuts;
}

/// Of the nodes that have a link or a span.
std::vector<NamedCut>
ListNodeFailures(const Results& uncut)
{
    std::set<std::string> linked;
    for (const Usage& span : uncut.links)
    {
        linked.insert({span.from, span.to});
    }
    std::vector<NamedCut> failures;
    for (const Site& node : uncut.plan.network.nodes)
    {
        if (linked.count(node.name) > 0)
        {
            failures.push_back({"node:" + node.name, {"node:" + node.name}, "node"});
        }
    }
    return failures;
}

std::vector<NamedCut>
PairUp(const std::vector<NamedCut>& cuts)
{
    std::vector<NamedCut> pairs;
    for (size_t first = 0; first < cuts.size(); ++first)
    {
        for (size_t second = first + 1; second < cuts.size(); ++second)
        {
            pairs.push_back(
                {cuts[first].name + " and " + cuts[second].name, cuts[first].targets, "pair"});
            Append(pairs.back().targets, cuts[second].targets);
        }
    }
    return pairs;
}

Scenario
WithCut(Scenario scenario,
        const NamedCut& cut,
        double atSeconds,
        std::optional<double> repairSeconds)
{
    for (const std::string& target : cut.targets)
    {
        scenario.failures.push_back({target, atSeconds, repairSeconds});
    }
    return scenario;
}

struct Assessment
{
    CutRow row;
    NamedCut cut;
    std::optional<std::string> fault; ///< Why the plan fails under it, whatever the packets do.
    double longestDelaySeconds = 0;

    auto Rank() const
    {
        return std::tuple(fault.has_value(), row.lostMbps, row.worstOffered, longestDelaySeconds);
    }
};

std::optional<std::string>
FindFault(const FlowResult& flow)
{
    if (flow.cutOffBy)
    {
        return DescribeFlow(flow) + " has no path left";
    }
    for (const std::optional<double>& limit : {flow.delayLimitSeconds, flow.meanDelayLimitSeconds})
    {
        if (limit && flow.predicted.loss < 1 && flow.delayIdleMaxSeconds > limit)
        {
            return DescribeFlow(flow) + " has a path that is too slow before any waiting";
        }
    }
    return std::nullopt;
}

Assessment
Assess(const NamedCut& cut, const Results& uncut, const Results& after)
{
    Assessment assessment{{}, cut, {}};
    CutRow& row = assessment.row;
    row.cut = cut.name;
    row.kind = cut.kind;
    for (const Usage& span : after.ListSpans())
    {
        row.spans.insert(row.spans.end(), span.wasCut ? 1 : 0, span.id);
    }
    std::set<DemandId> lost;
    for (size_t index = 0; index < after.flows.size(); ++index)
    {
        const FlowResult& flow = after.flows[index];
        if (flow.failedEnd)
        {
            row.failedEndMbps += flow.offeredMbps;
            continue;
        }
        const double more =
            flow.predicted.loss.value_or(0) - uncut.flows[index].predicted.loss.value_or(0);
        row.lostMbps += more > 1e-6 ? more * flow.offeredMbps : 0;
        assessment.fault = assessment.fault ? assessment.fault : FindFault(flow);
        assessment.longestDelaySeconds =
            std::max(assessment.longestDelaySeconds, flow.delayIdleMaxSeconds.value_or(0));
        if (flow.predicted.loss == 1 && more > 0)
        {
            lost.insert(flow.demand);
        }
    }
    row.lostDemands.assign(lost.begin(), lost.end());
    for (const Usage& queue : after.GetQueues())
    {
        if (!queue.blocked && queue.GetHighestOffered() > row.worstOffered)
        {
            row.worstOffered = queue.GetHighestOffered();
            row.worstQueue = DescribeQueue(queue);
        }
    }
    const std::vector<Usage>& queues = after.GetQueues();
    for (const uint32_t id :
         OrderBy(queues.size(), [&](uint32_t each) { return -queues[each].GetHighestOffered(); }))
    {
        if (!queues[id].blocked && queues[id].GetHighestOffered() >= 1)
        {
            row.overloadedQueues.push_back(id);
            row.overloadedOffered.push_back(queues[id].GetHighestOffered());
        }
    }
    if (row.worstOffered >= 1 && !assessment.fault)
    {
        assessment.fault = row.worstQueue + " is offered " + FormatPercent(row.worstOffered);
    }
    return assessment;
}

/// A simulated cut lasts for a part of the time, and can miss the rates that break the plan.
void
AddFault(const Assessment& assessment, Verdict& verdict)
{
    if (assessment.fault && verdict.holds)
    {
        verdict.holds = false;
        verdict.conclusive = true;
        verdict.saturationLoad.reset();
        verdict.reasons = {fmt::format("if {} for the whole time, {}",
                                       DescribeCuts(assessment.row.cut),
                                       *assessment.fault)};
    }
}

void
NoteWorstLoads(const Results& after,
               const std::optional<std::string>& cut,
               std::vector<WorstLoad>& loads)
{
    for (size_t index = 0; index < after.links.size(); ++index)
    {
        const Usage& link = after.links[index];
        if (!cut)
        {
            loads.push_back({NameOf(link.layer),
                             link.id,
                             link.from,
                             link.to,
                             link.GetHighestOffered(),
                             0,
                             {},
                             0,
                             {}});
        }
        WorstLoad& worst = loads[index];
        if (link.GetHighestOffered() > worst.worstOffered * (1 + 1e-9))
        {
            worst.worstOffered = link.GetHighestOffered();
            worst.worstOfferedCut = cut;
        }
        if (link.predicted.utilization > worst.worstCarried * (1 + 1e-5))
        {
            worst.worstCarried = link.predicted.utilization.value();
            worst.worstCarriedCut = cut;
        }
    }
}

/// Ranks failures by the steady state that the forecast gives each.
struct CutRanker
{
    /// The worst first.
    std::vector<Assessment> Rank(const std::vector<NamedCut>& cuts)
    {
        // Protection that acts at once leaves its steady state for the whole time.
        Scenario steady = scenario;
        steady.switchSeconds = 0;
        // TI-LFA can load a link more than what follows it, so it gets a moment.
        steady.convergenceSeconds = UsesTiLfa(plan) ? 1e-7 * *uncut.scenario.durationSeconds : 0;
        const Scenario usual;
        steady.helloSeconds.reset();
        steady.helloMisses = usual.helloMisses;
        steady.signaling = false;
        steady.processingSeconds = usual.processingSeconds;
        steady.waitToRestoreSeconds = usual.waitToRestoreSeconds;
        steady.durationSeconds = uncut.scenario.durationSeconds;
        loads.clear();
        NoteWorstLoads(uncut, std::nullopt, loads);
        std::vector<Assessment> ranking;
        const auto predict = [&](size_t index) {
            return PackResults(Predict(plan, WithCut(steady, cuts[index], 0, {}), false));
        };
        RunInWorkers(cuts.size(), processes, predict, [&](size_t index, const std::string& bytes) {
            const Results after = UnpackResults(bytes, plan, steady);
            ranking.push_back(Assess(cuts[index], uncut, after));
            NoteWorstLoads(after, cuts[index].name, loads);
            return true;
        });
        std::stable_sort(ranking.begin(), ranking.end(), [](const auto& a, const auto& b) {
            return a.Rank() > b.Rank();
        });
        return ranking;
    }

    std::vector<NamedCut> List(const FailureSweep& sweep)
    {
        constexpr size_t MOST_PAIRED = 100;
        std::vector<NamedCut> cuts = ListCuts(uncut);
        std::vector<NamedCut> all = sweep.cuts ? cuts : std::vector<NamedCut>();
        Append(all, sweep.nodes ? ListNodeFailures(uncut) : std::vector<NamedCut>());
        if (sweep.pairs && cuts.size() > MOST_PAIRED)
        {
            warnings.push_back(
                fmt::format("the pairs are those of the {} worst of {}; others may be worse",
                            MOST_PAIRED,
                            Plural(cuts.size(), "single cut")));
            cuts = Transform(Rank(cuts), &Assessment::cut);
            cuts.resize(MOST_PAIRED);
        }
        Append(all, sweep.pairs ? PairUp(cuts) : std::vector<NamedCut>());
        return all;
    }

    const Plan& plan;
    const Scenario& scenario;
    const Results& uncut;
    unsigned processes;
    std::vector<WorstLoad> loads{}; ///< Under the failures that were last ranked.
    std::vector<std::string> warnings{};
};

} // namespace

Experiment
FailEach(const Plan& plan,
         const Scenario& scenario,
         uint32_t simulated,
         const Replication& replication)
{
    return FailEach(plan, scenario, FailureSweep{true, false, false, simulated}, replication);
}

Experiment
FailEach(const Plan& plan,
         const Scenario& scenario,
         const FailureSweep& sweep,
         const Replication& replication)
{
    if (!scenario.failures.empty() || sweep.simulated == 0)
    {
        throw std::invalid_argument(OptionName("fail", "each") + " goes with no other " +
                                    OptionName("fail") + ", and simulates at least one cut");
    }
    const Results uncut = Predict(plan, scenario, false);
    CutRanker ranker{plan, scenario, uncut, replication.processes};
    std::vector<Assessment> ranking = ranker.Rank(ranker.List(sweep));
    if (ranking.empty())
    {
        throw std::invalid_argument(OptionName("fail", "each") + ": the plan has no link to cut");
    }

    const double duration = uncut.scenario.durationSeconds.value();
    const double lag = ProtectionSeconds(uncut.scenario, GetRecovery(plan)).value_or(0);
    double at = duration / 4;
    for (size_t flow = 0; !scenario.durationSeconds && flow < uncut.flows.size(); ++flow)
    {
        // The packets that are in flight then have to be measured ones.
        at = std::max(at, std::ceil(200 * uncut.flows[flow].delayIdleMaxSeconds.value_or(0)) / 100);
    }
    const double repair =
        at + (scenario.durationSeconds ? duration / 2 : std::max(duration / 2, 4 * lag));
    if (at + lag >= repair)
    {
        throw std::invalid_argument(fmt::format(
            "{}: a cut lasts for half of the {}, and protection takes {}; simulate more than {}",
            OptionName("fail", "each"),
            OptionName("duration"),
            FormatTime(lag),
            FormatTime(2 * lag)));
    }
    std::vector<SimulationJob> jobs;
    for (size_t rank = 0; rank < std::min<size_t>(sweep.simulated, ranking.size()); ++rank)
    {
        jobs.push_back({&plan, WithCut(scenario, ranking[rank].cut, at, repair)});
    }
    std::vector<Results> all = RunJobs(std::move(jobs), replication);
    for (size_t rank = 0; rank < all.size(); ++rank)
    {
        AddFault(ranking[rank], all[rank].verdict);
    }
    // A cut that fails in its simulation is worse than one that holds, whatever was predicted.
    auto worst = std::find_if(all.begin(), all.end(), [](const Results& results) {
        return !results.verdict.holds;
    });
    // With signaling the interruption depends on the cut, and only a simulation knows it.
    const bool isSignaled = IsSignaled(uncut.scenario, GetRecovery(plan));
    if (worst == all.end())
    {
        worst = std::max_element(all.begin(), all.end(), [&](const Results& a, const Results& b) {
            return isSignaled && a.totals.interruptionSeconds < b.totals.interruptionSeconds;
        });
    }
    const auto ranked = ranking.begin() + (worst - all.begin());
    std::rotate(ranking.begin(), ranked, ranked + 1);
    std::rotate(all.begin(), worst, worst + 1);
    if (isSignaled && all.size() < ranking.size())
    {
        ranker.warnings.push_back(
            "a cut that was not simulated may interrupt service for longer; " +
            OptionName("fail", "each:all") + " simulates all");
    }
    Experiment experiment{all.front()};
    experiment.results.worstLoads = std::move(ranker.loads);
    Append(experiment.results.verdict.warnings, ranker.warnings);
    if (scenario.demandError > 0 || (!plan.trunks.empty() && scenario.hoseMix == HoseMix::WORST))
    {
        experiment.results.verdict.warnings.emplace_back(
            "the ranking and the worst loads are for one draw of the errors and one mix of the "
            "hoses; others can load a link more");
    }
    for (size_t rank = 0; rank < ranking.size(); ++rank)
    {
        CutRow& row = experiment.results.cuts.emplace_back(std::move(ranking[rank].row));
        if (rank < all.size())
        {
            replication.Announce("cut " + row.cut, all[rank]);
            static_cast<RunFigures&>(row) = all[rank].GetFigures();
            row.outageSeconds = all[rank].totals.outageSeconds;
            row.interruptionSeconds = all[rank].totals.interruptionSeconds;
            experiment.points[fmt::format("cut-{}", rank + 1)] = std::move(all[rank]);
        }
    }
    return experiment;
}

} // namespace ns3::optinet
