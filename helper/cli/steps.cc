// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "progress-bar.h"

#include "ns3/global-value.h"
#include "ns3/optinet-capture-helper.h"
#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"
#include "ns3/string.h"

#include <fmt/core.h>

#include <iostream>

namespace ns3::optinet
{

namespace
{

/// An estimate has no use for more than two digits.
std::string
FormatEstimate(double count)
{
    return FormatCount(static_cast<uint64_t>(ParseNumber(fmt::format("{:.1e}", count))));
}

/// The option that set a value which the plan turns out not to accept.
std::optional<std::string>
OptionAt(const std::string& pointer)
{
    const std::map<std::string, std::string> options{{"/capacity_mbps", "--capacity"},
                                                     {"/headroom", "--headroom"},
                                                     {"/wavelengths", "--wavelengths"},
                                                     {"/minimizes", "--objective"},
                                                     {"/max_splits", "--max-splits"},
                                                     {"/protection", "--protection"},
                                                     {"/disjoint", "--disjoint"},
                                                     {"/ring_rule", "--ring-rule"},
                                                     {"/max_sites", "--max-sites"},
                                                     {"/reach_km", "--reach"},
                                                     {"/granularity_mbps", "--granularity"},
                                                     {"/max_hops", "--max-hops"},
                                                     {"/duplex", "--duplex"},
                                                     {"/prices", "--prices"},
                                                     {"/share", "--shares"},
                                                     {"/hop_allowance_ms", "--hop-allowance"},
                                                     {"/weight", "--weights"}};
    const auto found = options.find(
        pointer.rfind("/classes/", 0) == 0 ? pointer.substr(pointer.rfind('/')) : pointer);
    return found != options.end() ? std::optional(found->second) : std::nullopt;
}

} // namespace

void
Print(const Facts& facts)
{
    std::cout << FormatFacts(facts) << std::flush;
}

std::string
DescribeGraph(const PartitionedGraph& graph)
{
    const size_t vertices = graph.partOf.size();
    return fmt::format("{} {} in {}, {}",
                       FormatCount(vertices),
                       vertices == 1 ? "vertex" : "vertices",
                       Plural(graph.CountParts(), "part"),
                       Plural(graph.edges.size(), "edge"));
}

Instance
ReadAsRequested(const Request& request)
{
    return ReadInstance(request.networkPath,
                        request.demandsPath,
                        request.nodesPath,
                        request.readOptions);
}

Instance
ReadRequested(const Request& request)
{
    Instance instance = ReadAsRequested(request);
    if (instance.network.links.empty() && request.problem != Problem::RING)
    {
        throw InputError(request.networkPath,
                         1,
                         fmt::format("this file has no links, and {} needs them; give the links as "
                                     "NETWORK and the demands as --demands",
                                     NameOf(request.problem)));
    }
    if (instance.demands.empty())
    {
        throw InputError(request.demandsPath.value_or(request.networkPath),
                         1,
                         request.demandsPath
                             ? "this file has no demand above 0 between two nodes"
                             : "this file has no demands; give them with --demands FILE, or make "
                               "them with --demands uniform:RATE or gravity:TOTAL");
    }
    if (request.namedCapacity && !request.solveOptions.lineRate)
    {
        instance.assumptions.push_back(
            fmt::format("{} is its payload rate of {}, as an ideal pipe that divides at any rate",
                        *request.namedCapacity,
                        FormatRate(*request.solveOptions.capacityMbps, 8)));
    }
    return instance;
}

std::invalid_argument
NameOption(const MalformedPlan& error)
{
    return std::invalid_argument(OptionAt(error.pointer).value_or(error.pointer) + ": " +
                                 error.cause);
}

bool
Holds(const Results& results)
{
    return results.verdict.holds &&
           (results.verdict.limitLoad ||
            std::all_of(results.loads.begin(), results.loads.end(), [](const LoadPoint& point) {
                return point.holds == true;
            }));
}

Plan
SolveRequested(Problem problem, const Instance& instance, const SolveOptions& options)
{
    try
    {
        const InterruptCatcher catcher;
        Plan plan = Solve(problem, instance, options);
        if (IsInterrupted())
        {
            plan.assumptions.emplace_back(INTERRUPTION);
        }
        return plan;
    }
    catch (const MalformedPlan& error)
    {
        throw NameOption(error);
    }
}

bool
PrintCheckedPlan(const Plan& plan, size_t mostViolations)
{
    const CheckResult check = Check(plan);
    Print(DescribeAssumptions(plan.assumptions));
    Print(DescribePlan(plan, check, mostViolations));
    Print(DescribeViolations(check, mostViolations));
    return check.violations.empty();
}

std::optional<DemandId>
FindShownDemand(const Request& request,
                Problem problem,
                const Network& network,
                const std::vector<Demand>& demands)
{
    if (!request.shownDemand)
    {
        return std::nullopt;
    }
    if (!HasLightpaths(problem))
    {
        throw std::invalid_argument("--show-demand does not apply to " + NameOf(problem));
    }
    for (DemandId id = 0; id < demands.size(); ++id)
    {
        if (request.shownDemand == std::to_string(id) ||
            request.shownDemand == network.nodes[demands[id].source].name + "-" +
                                       network.nodes[demands[id].target].name)
        {
            return id;
        }
    }
    throw std::invalid_argument(fmt::format(
        "--show-demand: {} is none of the {}; give its number, counted from 0, or its ends as A-B",
        Quote(*request.shownDemand),
        Plural(demands.size(), "demand")));
}

void
UseFastScheduler()
{
    GlobalValue::Bind("SchedulerType", StringValue("ns3::optinet::WheelScheduler"));
}

void
PrintSettings(const Results& results)
{
    Print(DescribeAssumptions(results.assumptions));
    Print(DescribeScenario(results.scenario, results.plan));
}

Results
SimulateAloud(const Plan& plan, const Scenario& scenario, bool captures, FileSet& files)
{
    UseFastScheduler();
    std::optional<ProgressBar> bar;
    std::optional<CaptureHelper> capture;
    SimulationObserver observer;
    observer.onStart = [&](const InstalledPlan& network) {
        Print(DescribeAssumptions(network.GetAssumptions()));
        Facts facts = DescribeScenario(network.GetScenario(), plan);
        facts.back().text +=
            fmt::format(": about {} packets", FormatEstimate(network.EstimatePackets()));
        const uint32_t thinning = network.GetScenario().thinning.value_or(1);
        facts.back().text += thinning > 1 ? ", thinned by " + FormatCount(thinning) : "";
        Print(facts);
        bar.emplace();
        if (captures)
        {
            capture.emplace(network);
        }
    };
    observer.onProgress = [&](double done) { bar->Show(done); };
    Results results = Simulate(plan, scenario, observer);
    bar.reset();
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

} // namespace ns3::optinet
