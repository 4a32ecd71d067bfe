// SPDX-License-Identifier: GPL-2.0-only

#include "helper/report/text/brief.h"
#include "in-memory.h"
#include "model/formats/documents/routes-table.h"
#include "outputs.h"
#include "steps.h"

#include "ns3/optinet-capture-helper.h"
#include "ns3/optinet-comparison.h"
#include "ns3/optinet-experiment-report.h"
#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-report.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-stopwatch.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

std::string
FormatProgressBar(double done, double elapsedSeconds)
{
    constexpr size_t WIDTH = 30;
    const std::string left =
        done > 0 && elapsedSeconds > 0.5
            ? fmt::format(", about {:.0f} s left", std::ceil(elapsedSeconds * (1 - done) / done))
            : "";
    return fmt::format("         [{:<{}}] {:3.0f}%{}",
                       std::string(static_cast<size_t>(done * WIDTH), '#'),
                       WIDTH,
                       100 * done,
                       left);
}

/// An estimate has no use for more than two digits.
std::string
FormatEstimate(double count)
{
    return FormatCount(static_cast<uint64_t>(ParseNumber(fmt::format("{:.1e}", count))));
}

/// Under every load that was swept and in every period, too.
bool
Holds(const Results& results)
{
    const auto holds = [](const RunFigures& row) { return row.holds == true; };
    return results.verdict.holds && (results.verdict.limitLoad || AllOf(results.loads, holds)) &&
           AllOf(results.periods, holds);
}

Scenario
CompleteAloud(const Request& request, const Network& network, const std::vector<Demand>& demands)
{
    return CompleteScenario(request, network, demands, [&](const std::string& assumption) {
        PrintAssumptions(request, {assumption});
    });
}

/// Prints the settings and the estimate first, and shows progress on a terminal.
Results
SimulateAloud(const Plan& plan, const Scenario& scenario, const Request& request, FileSet& files)
{
    UseFastScheduler();
    std::optional<Stopwatch> watch;
    std::optional<CaptureHelper> capture;
    SimulationObserver observer;
    observer.onStart = [&](const InstalledPlan& network) {
        PrintAssumptions(request, network.GetAssumptions());
        Facts facts = DescribeScenario(network.GetScenario(), plan);
        facts.back().text +=
            fmt::format(": about {} packets", FormatEstimate(network.EstimatePackets()));
        const uint32_t thinning = network.GetScenario().thinning.value_or(1);
        facts.back().text += thinning > 1 ? ", thinned by " + FormatCount(thinning) : "";
        Print(request.verbose ? facts : Facts{facts.back()});
        watch.emplace();
        if (request.captures)
        {
            capture.emplace(network);
        }
    };
    observer.onProgress = [&](double done) {
        ShowProgress(FormatProgressBar(done, watch->GetSeconds()));
    };
    Results results = Simulate(plan, scenario, observer);
    if (capture && capture->CountSkipped() > 0)
    {
        results.assumptions.push_back(
            fmt::format("the captures are full, and lack {}; a shorter --duration has them all",
                        Plural(capture->CountSkipped(), "later frame")));
        Print(DescribeAssumptions({results.assumptions.back()}));
    }
    files.merge(capture ? InFolder("pcap", capture->TakeFiles()) : FileSet());
    return results;
}

/// Once or in an experiment. Adds any captures to `files`.
Experiment
Measure(const Plan& plan, const Scenario& scenario, const Request& request, FileSet& files)
{
    std::optional<Experiment> experiment =
        RunExperiment(plan, scenario, request, MakeReplication(request));
    if (!experiment)
    {
        return {SimulateAloud(plan, scenario, request, files)};
    }
    PrintSettings(request, experiment->results);
    return std::move(*experiment);
}

/// Adds the results and the points to `files`, writes all, and prints the measurements.
void
StoreExperiment(Experiment& experiment, const Request& request, FileSet files)
{
    Results& results = experiment.results;
    results.provenance.command = request.command;
    for (auto& [name, point] : experiment.points)
    {
        point.provenance.command = request.command;
        FileSet own = FormatResults(point);
        if (!results.comparison.empty() || !results.rounds.empty() || NameSeries(request))
        {
            own["plan.json"] = FormatPlan(point.plan);
            own["routes.csv"] = FormatRoutesTable(point.plan);
            own.merge(FormatIgpTables(point.plan));
        }
        files.merge(InFolder(std::filesystem::path("points") / name, std::move(own)));
    }
    files.merge(FormatResults(results));
    files["routes.csv"] = FormatRoutesTable(results.plan);
    files.merge(FormatIgpTables(results.plan));
    files.merge(FormatLatexTables(results));
    ReplaceResults(request, std::move(files));
    PrintFindings(request, results);
}

/// One that makes several plans, if the request asks for any.
std::optional<Experiment>
PlanAndMeasureSeveral(const Request& request, const Instance& instance, const Scenario& scenario)
{
    if (NameSeries(request))
    {
        return RunSeries(request, instance, scenario);
    }
    if (request.replans)
    {
        const auto catcher = CatchInterrupts();
        Experiment experiment = PlanUntilHolds(request.problem,
                                               instance,
                                               request.solveOptions,
                                               scenario,
                                               request.mostRounds.value_or(12),
                                               MakeReplication(request),
                                               GetFailureSweep(request));
        if (IsInterrupted())
        {
            experiment.results.plan.assumptions.emplace_back(INTERRUPTION);
        }
        return experiment;
    }
    const std::vector<std::string> methods = ListMethods(request);
    if (methods.size() == 1)
    {
        return std::nullopt;
    }
    std::vector<std::pair<std::string, Plan>> plans;
    SolveOptions options = WithCommonObjective(request, request.solveOptions);
    for (const std::string& method : methods)
    {
        options.method = method;
        plans.emplace_back(method, SolveRequested(request.problem, instance, options));
        if (IsInterrupted())
        {
            Experiment unmeasured;
            unmeasured.results.plan =
                std::min_element(plans.begin(), plans.end(), [](const auto& a, const auto& b) {
                    return IsBetter(a.second, b.second);
                })->second;
            return unmeasured;
        }
    }
    return ComparePlans(plans, scenario, request.findsLimit, MakeReplication(request));
}

/// It takes no place of an earlier plan, whose results would no longer match it.
ExitStatus
StoreInterrupted(const Request& request, const Plan& plan)
{
    const std::filesystem::path folder = request.outputPath;
    const bool isInUse = exists(folder / "plan.json") || exists(folder / "results.json");
    const std::filesystem::path path = folder / (isInUse ? "plan-interrupted.json" : "plan.json");
    RequireSafeOutput(request, path);
    WriteFiles({{path, FormatPlan(plan)}});
    Print({{"Wrote", path.string() + ", which was not simulated"}});
    return INTERRUPTED;
}

/// A plan that came through a pipe cannot be read again.
std::string
TextOfPlan(const std::string& path, const Plan& plan)
{
    return std::filesystem::is_regular_file(path) ? ReadFile(path) : FormatPlan(plan);
}

} // namespace

void
RequireReportable(const Request& request)
{
    const std::filesystem::path folder = request.outputPath;
    RequireSafeResultsFolder(request);
    RequireSafeOutput(request, folder / "plan.json");
    RequireSafeOutput(request, folder / "report.html");
    RequireGnuplot();
}

Measured
RunAsRequested(const Request& request, const Instance& instance)
{
    FindShownDemand(request, request.problem, instance.network, instance.demands);
    const Scenario scenario = CompleteAloud(request, instance.network, instance.demands);
    std::optional<Experiment> experiment = PlanAndMeasureSeveral(request, instance, scenario);
    const Plan plan = experiment ? experiment->results.plan
                                 : SolveRequested(request.problem, instance, request.solveOptions);
    Measured measured{{}, {{"plan.json", FormatPlan(plan)}}, PrintCheckedPlan(request, plan)};
    if (IsInterrupted())
    {
        measured.experiment.results.plan = plan;
    }
    else if (experiment)
    {
        PrintSettings(request, experiment->results);
        measured.experiment = std::move(*experiment);
    }
    else
    {
        measured.experiment = Measure(plan, scenario, request, measured.files);
    }
    return measured;
}

Measured
SimulateAsRequested(const Request& request, const Plan& plan)
{
    const Scenario scenario = CompleteAloud(request, plan.network, plan.demands);
    Measured measured{{}, {}, PrintCheckedPlan(request, plan)};
    measured.experiment = Measure(plan, scenario, request, measured.files);
    return measured;
}

Results
PredictAsRequested(const Request& request, const Plan& plan)
{
    if (!request.loads.empty() || request.simulatedCuts)
    {
        throw std::invalid_argument("check --predict takes one load, and cuts by name");
    }
    Results results = Predict(plan, CompleteAloud(request, plan.network, plan.demands));
    PrintSettings(request, results);
    const Facts facts = DescribePrediction(results);
    Print(request.verbose ? facts : AbridgePrediction(facts, results));
    return results;
}

void
WriteRun(const Request& request, Measured& measured)
{
    const Plan& plan = measured.experiment.results.plan;
    const std::optional<DemandId> shown =
        FindShownDemand(request, plan.problem, plan.network, plan.demands);
    if (measured.files.count("plan.json") == 0)
    {
        measured.files["plan.json"] = FormatPlan(plan);
    }
    StoreExperiment(measured.experiment, request, measured.files);
    // From the file, so that `optinet report` makes the very same page.
    WriteReport(ReadResults(request.outputPath),
                request.outputPath,
                shown,
                request.figures == "pdf");
}

ExitStatus
RunCommand(const Request& request)
{
    const std::filesystem::path folder = request.outputPath;
    RequireOneExperiment(request);
    RequireReportable(request);
    Measured measured = RunAsRequested(request, ReadRequested(request));
    const Results& results = measured.experiment.results;
    if (IsInterrupted())
    {
        return StoreInterrupted(request, results.plan);
    }
    WriteRun(request, measured);
    PrintWritten(
        request,
        {{"Wrote",
          (folder / "report.html").string() + ", with plan.json and results.json beside it"}});
    PrintVerdict(request, results);
    return measured.passes && AllOf(results.periods, &Period::feasible) &&
                   (Holds(results) || !request.strict)
               ? DONE
               : WANTING;
}

ExitStatus
SimulateCommand(const Request& request)
{
    RequireOneExperiment(request);
    RequireSafeResultsFolder(request);
    const Plan plan = ReadPlan(request.planPath);
    auto [experiment, files, passes] = SimulateAsRequested(request, plan);
    StoreExperiment(experiment, request, std::move(files));
    const Results& results = experiment.results;
    const std::filesystem::path folder = request.outputPath;
    PrintWritten(request, {{"Wrote", folder / "results.json"}});
    const std::filesystem::path beside = folder / "plan.json";
    if (std::filesystem::is_regular_file(beside) &&
        ReadFile(beside) != TextOfPlan(request.planPath, plan))
    {
        Print({{"Note",
                beside.string() +
                    " is another plan; results.json holds the one that was simulated"}});
    }
    PrintVerdict(request, results);
    return request.strict && !Holds(results) ? WANTING : DONE;
}

ExitStatus
CheckCommand(const Request& request)
{
    const Plan plan = ReadPlan(request.planPath);
    const bool passes = PrintCheckedPlan(request, plan);
    if (request.predicts)
    {
        PredictAsRequested(request, plan);
    }
    Print(request.verbose ? Facts() : Facts{{"More", "--verbose prints more"}});
    Print({{"Check", passes ? "The plan passes." : "The plan fails."}});
    return passes ? DONE : WANTING;
}

} // namespace ns3::optinet
