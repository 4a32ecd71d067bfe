// SPDX-License-Identifier: GPL-2.0-only

#include "measure.h"

#include "outputs.h"
#include "parsers.h"
#include "steps.h"

#include "ns3/optinet-experiment-report.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-service-levels-table.h"
#include "ns3/optinet-simulate.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::optinet
{

namespace
{

namespace fs = std::filesystem;

/// A limit that is typed wins over a preset that is as general.
void
ApplyPresets(const Request& request, Scenario& scenario)
{
    std::optional<double> loss = request.maxLoss;
    const auto fill = [](std::string_view text,
                         std::optional<double>& mean,
                         std::optional<double>& jitter,
                         std::optional<double>& lost) {
        const ServiceLevel preset = GetY1541Level(ParseCount(text));
        mean = mean ? mean : preset.meanDelaySeconds;
        jitter = jitter ? jitter : preset.jitterSeconds;
        lost = lost ? lost : preset.loss;
    };
    try
    {
        std::optional<std::string_view> forAll;
        std::set<TrafficClass> named;
        if (request.y1541)
        {
            ForAllOrEachClass(
                *request.y1541,
                [&](std::string_view text) { forAll = text; },
                [&](TrafficClass own, std::string_view text) {
                    ServiceLevel& level = scenario.classLevels[own];
                    fill(text, level.meanDelaySeconds, level.jitterSeconds, level.loss);
                    named.insert(own);
                });
        }
        if (forAll && !named.empty())
        {
            throw std::invalid_argument(
                "give one class of Y.1541 for all, or one for each class that has limits");
        }
        if (forAll)
        {
            fill(*forAll, scenario.maxMeanDelaySeconds, scenario.maxJitterSeconds, loss);
        }
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(std::string("--y1541: ") + error.what());
    }
    scenario.maxLoss = loss.value_or(scenario.maxLoss);
}

/// A folder stands for its files, in the order of their names.
std::vector<fs::path>
ListMatrices(const std::vector<std::string>& paths)
{
    std::vector<fs::path> files;
    for (const std::string& path : paths)
    {
        const std::set<fs::path> inside = fs::is_directory(path)
                                              ? std::set<fs::path>(fs::directory_iterator(path), {})
                                              : std::set<fs::path>{path};
        if (inside.empty())
        {
            throw std::invalid_argument("--replay: " + path + " is an empty folder");
        }
        files.insert(files.end(), inside.begin(), inside.end());
    }
    return files;
}

} // namespace

std::string
QuoteForShell(const std::string& word)
{
    const auto isPlain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 ||
               std::string_view("%+,-./:=@_").find(static_cast<char>(letter)) !=
                   std::string_view::npos;
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), isPlain))
    {
        return word;
    }
    const bool isText = IsPlainText(word);
    std::string quoted = isText ? "'" : "$'";
    for (const char letter : word)
    {
        if (isText)
        {
            quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
            continue;
        }
        quoted += fmt::format("\\x{:02x}", static_cast<unsigned char>(letter));
    }
    return quoted + "'";
}

std::string
FormatCommand(const std::vector<std::string>& arguments)
{
    std::string command = "optinet";
    for (auto word = arguments.begin(); word < arguments.end(); ++word)
    {
        if (*word == "-o" || *word == "--output" || *word == "--threads")
        {
            word += word + 1 != arguments.end() ? 1 : 0;
        }
        else if (word->rfind("-o", 0) != 0 && word->rfind("--output=", 0) != 0 &&
                 word->rfind("--threads=", 0) != 0)
        {
            command += " " + QuoteForShell(*word);
        }
    }
    return command;
}

void
RequireOneExperiment(const Request& request)
{
    RequireValid(request.scenario);
    const bool compares = request.solveOptions.method.find(',') != std::string::npos;
    std::vector<std::string> asked;
    for (const auto& [isAsked, name] :
         {std::pair(!request.loads.empty(), "a sweep of --load"),
          std::pair(request.findsLimit && !compares, "--find-limit"),
          std::pair(request.simulatedCuts.has_value(), "--fail each"),
          std::pair(compares, "several of --method"),
          std::pair(request.replans, "--until-holds"),
          std::pair(request.sweep.has_value(), "a sweep of --lightpaths"),
          std::pair(request.captures, "--pcap")})
    {
        if (isAsked)
        {
            asked.emplace_back(name);
        }
    }
    if (request.captures && (request.runs > 1U || request.precision))
    {
        asked.emplace_back("several runs");
    }
    if (asked.size() > 1)
    {
        throw std::invalid_argument(asked[0] + " does not go with " + asked[1]);
    }
    if (request.mostRounds && !request.replans)
    {
        throw std::invalid_argument("--max-rounds goes with --until-holds");
    }
}

Scenario
CompleteScenario(const Request& request, const Network& network, const std::vector<Demand>& demands)
{
    Scenario scenario = request.scenario;
    ApplyPresets(request, scenario);
    if (request.levelsPath)
    {
        scenario.demandLevels = ReadServiceLevels(*request.levelsPath, network, demands);
    }
    std::set<std::string> said;
    for (const fs::path& path : ListMatrices(request.replayPaths))
    {
        const std::string name = path.filename();
        Instance matrix = ReadDemandsBetween(network, path, request.readOptions);
        scenario.replay.push_back(
            {IsPlainText(name) ? name : Quote(name), std::move(matrix.demands)});
        for (const std::string& assumption : matrix.assumptions)
        {
            if (said.insert(assumption).second && assumption.rfind("left out", 0) != 0)
            {
                Print(DescribeAssumptions({"--replay: " + assumption}));
            }
        }
    }
    scenario.thinning = request.captures ? scenario.thinning.value_or(1) : scenario.thinning;
    RequireValid(scenario);
    return scenario;
}

Replication
MakeReplication(const Request& request)
{
    UseFastScheduler();
    return {
        request.runs,
        request.precision,
        request.solveOptions.budget.threads,
        [isFirst = true](const std::string& step, const Results& results) mutable {
            Print({{std::exchange(isFirst, false) ? "Tried" : "", DescribeStep(step, results)}});
        }};
}

Experiment
Measure(const Plan& plan, const Scenario& scenario, const Request& request, FileSet& files)
{
    const Replication replication = MakeReplication(request);
    Experiment experiment;
    if (!request.loads.empty())
    {
        experiment = SweepLoad(plan, scenario, request.loads, replication);
    }
    else if (request.findsLimit)
    {
        experiment = FindLimit(plan, scenario, replication);
    }
    else if (request.simulatedCuts)
    {
        experiment = FailEach(plan, scenario, *request.simulatedCuts, replication);
    }
    else if (request.runs > 1U || request.precision)
    {
        experiment.results = SimulateRuns(plan, scenario, replication);
    }
    else
    {
        return {SimulateAloud(plan, scenario, request.captures, files)};
    }
    PrintSettings(experiment.results);
    return experiment;
}

void
StoreExperiment(Experiment& experiment, const Request& request, FileSet files)
{
    Results& results = experiment.results;
    results.provenance.command = request.command;
    for (auto& [name, point] : experiment.points)
    {
        point.provenance.command = request.command;
        FileSet own = FormatResults(point);
        if (!results.comparison.empty() || !results.rounds.empty() || !results.sweep.empty())
        {
            own["plan.json"] = FormatPlan(point.plan);
        }
        files.merge(InFolder(fs::path("points") / name, std::move(own)));
    }
    files.merge(FormatResults(results));
    files.merge(FormatLatexTables(results));
    ReplaceResults(request, std::move(files));
    Print(DescribeMeasurements(results));
    Print(DescribeExperiment(results));
}

} // namespace ns3::optinet
