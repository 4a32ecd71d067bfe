// SPDX-License-Identifier: GPL-2.0-only

#include "options.h"

#include "commands.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <set>

namespace ns3::optinet
{

namespace
{

using Presence = Options::Presence;

uint32_t
ParseSmallCount(std::string_view text)
{
    const uint64_t count = ParseCount(text);
    if (count > INT32_MAX)
    {
        throw std::invalid_argument(Quote(text) + " is too large");
    }
    return static_cast<uint32_t>(count);
}

template <typename Parse>
auto
AboveZero(Parse parse)
{
    return [parse](std::string_view text) {
        const auto value = parse(text);
        if (value <= 0)
        {
            throw std::invalid_argument(Quote(text) + " is not above 0");
        }
        return value;
    };
}

std::string
AsText(std::string_view text)
{
    return std::string(text);
}

double
ParseKm(std::string_view text)
{
    const bool hasUnit = text.size() > 2 && Lowercase(text.substr(text.size() - 2)) == "km";
    return ParseNumber(Trim(text.substr(0, text.size() - (hasUnit ? 2 : 0))));
}

/// Reads "EF=0.3,AF1=0.5", and hands each class its value.
void
ForEachClassValue(std::string_view text,
                  const std::function<void(TrafficClass, std::string_view)>& take)
{
    std::set<TrafficClass> seen;
    for (const std::string_view item : Split(text, ','))
    {
        const size_t equals = item.find('=');
        if (equals == std::string_view::npos)
        {
            throw std::invalid_argument(Quote(item) + " is not of the form CLASS=VALUE");
        }
        const auto trafficClass = ParseName<TrafficClass>(Trim(item.substr(0, equals)));
        if (!seen.insert(trafficClass).second)
        {
            throw std::invalid_argument(NameOf(trafficClass) + " is named twice");
        }
        take(trafficClass, Trim(item.substr(equals + 1)));
    }
}

void
AddClassOptions(const Options& options, SolveOptions& solve)
{
    const auto perClass = [&solve](std::optional<double> ClassPolicy::*member) {
        return [&solve, member](const std::string& text) {
            ForEachClassValue(text, [&](TrafficClass trafficClass, std::string_view value) {
                solve.classes[trafficClass].*member = ParseNumber(value);
            });
        };
    };
    const auto storeAllowances = [&solve](const std::string& text) {
        const auto store = [&](TrafficClass trafficClass, std::string_view value) {
            solve.classes[trafficClass].hopAllowanceMs = 1000 * ParseTime(value);
        };
        if (text.find('=') != std::string::npos)
        {
            ForEachClassValue(text, store);
            return;
        }
        for (const TrafficClass trafficClass : ALL_CLASSES)
        {
            store(trafficClass, text);
        }
    };
    options.AddStore("--shares",
                     "LIST",
                     perClass(&ClassPolicy::share),
                     "of each link that a class may reserve: EF=0.3,AF1=0.6 [all of it]");
    options.Add("--share-model",
                "NAME",
                solve.shareModel,
                ParseName<ShareModel>,
                "mam: a share is for its class alone; rdm: for those above it too [mam]");
    options.AddStore("--hop-allowance",
                     "LIST",
                     storeAllowances,
                     "planned delay that each hop adds: 1ms, or EF=50us,AF1=1ms [0]");
    options.AddStore("--weights",
                     "LIST",
                     perClass(&ClassPolicy::weight),
                     "in fair queueing: AF1=3,BE=1 [by each link's reservations]");
}

void
AddMplsOptions(const Options& options, SolveOptions& solve)
{
    options.Add("--max-splits",
                "N",
                solve.maxSplits,
                AboveZero(ParseSmallCount),
                "most LSPs per pipe, for the method best [1]");
    AddClassOptions(options, solve);

    options.Add("--on-overload",
                "NAME",
                solve.onOverload,
                ParseName<OverloadPolicy>,
                "report, reject (the lowest class first) or add-capacity [report]");

    options.Add("--rounds", "N", solve.rounds, ParseSmallCount, "of grasp-vns [15]");
}

void
AddTabuOptions(const Options& options, SolveOptions& solve)
{
    options.Add("--tenure",
                "N",
                solve.tenure,
                ParseSmallCount,
                "ts-pcp: a move stays tabu for a random 0 to N moves, and more by --alpha [10]");
    options.Add(
        "--patience",
        "F",
        solve.patience,
        ParseNumber,
        "ls-pcp gives up after F tries [1], ts-pcp after F x vertices x colors\nmoves [10]");
}

void
AddRingOptions(const Options& options, SolveOptions& solve)
{
    options.Add("--ring-rule",
                "NAME",
                solve.ringRule,
                ParseName<RingRule>,
                "a ring counts the demands with an end on it (incident), or with both\n(internal) "
                "[incident]");
    options.Add("--max-sites",
                "N",
                solve.maxSites,
                ParseSmallCount,
                "on a local ring [no limit; 15 on a BLSR]");
    options.Add("--choices",
                "N",
                solve.choices,
                ParseSmallCount,
                "grasp and grasp-pr draw each from the best N [5]");
    options.Add("--pool", "N", solve.pool, ParseSmallCount, "elite solutions of grasp-pr [5]");
    options.Add("--period",
                "N",
                solve.period,
                ParseSmallCount,
                "its iterations for each number of rings [50]");
}

void
AddRwaOptions(const Options& options, SolveOptions& solve)
{
    options.Add("--reach", "KM", solve.reachKm, ParseKm, "no lightpath is longer [no limit]");
    options.Add("--disjoint",
                "NAME",
                solve.disjoint,
                ParseName<Disjointness>,
                "link or node: what a 1+1 backup avoids, beside risk groups [link]");
    options.AddFlag("--keep-routes", solve.keepsRoutes, "do not shorten the method's routes");
    options.Add("--max-hops",
                "N",
                solve.maxHops,
                AboveZero(ParseSmallCount),
                "of greedy-edp [the diameter, or the root of the fibers if more]");
    options.Add("--routes",
                "K",
                solve.routes,
                AboveZero(ParseSmallCount),
                "color the K shortest routes [those of two passes of greedy-edp]");
    AddTabuOptions(options, solve);
}

void
AddSearchOptions(const Options& options, SolveOptions& solve)
{
    options.Add("--time",
                "T",
                solve.budget.seconds,
                AboveZero(ParseTime),
                "stop searching after this time: 2, 500ms");
    options.Add("--iterations",
                "N",
                solve.budget.iterations,
                AboveZero(ParseCount),
                "stop searching after N tries [work worth a few seconds]");
    options.Add("--target",
                "V",
                solve.budget.target,
                ParseNumber,
                "stop searching at a feasible plan with this objective");
    options.Add("--threads",
                "N",
                solve.budget.threads,
                AboveZero(ParseSmallCount),
                "without --time, the plan does not depend on it [all cores]");
}

void
AddMplsSimulateOptions(const Options& options, Scenario& scenario)
{
    const auto storeMix = [&scenario](const std::string& text) {
        const size_t colon = text.find(':');
        scenario.hoseMix = ParseName<HoseMix>(text.substr(0, colon));
        scenario.worstLink =
            colon != std::string::npos ? std::optional(text.substr(colon + 1)) : std::nullopt;
    };
    options.Add("--queueing",
                "NAME",
                scenario.queueing,
                ParseName<Queueing>,
                "diffserv, or fifo for one queue for all classes [diffserv]");
    options.AddFlag("--police",
                    scenario.police,
                    "hold each demand and trunk to its rate, at the ingress");
    options.Add("--police-burst",
                "N",
                scenario.policeBurstPackets,
                ParseSmallCount,
                "packets that a token bucket holds [100]");
    options.AddStore(
        "--hose-mix",
        "NAME",
        storeMix,
        "proportional, random, worst:A-B for that link, or worst for the\nfullest [proportional]");
    options.Add("--mix-interval",
                "T",
                scenario.mixIntervalSeconds,
                ParseTime,
                "how long a random mix lasts [a twentieth of the duration]");

    options.Add("--convergence-time",
                "T",
                scenario.convergenceSeconds,
                ParseTime,
                "from a cut until reroute acts [200ms]");
}

} // namespace

void
AddSeedAndOutput(const Options& options,
                 Request& request,
                 const std::string& kind,
                 const std::string& help)
{
    options.Add("-o,--output", kind, request.outputPath, AsText, help, Presence::REQUIRED);
    options.Add("--seed",
                "N",
                request.solveOptions.budget.seed,
                ParseCount,
                "of all that is random [1]");
}

void
AddPlanOptions(const Options& command, Request& request)
{
    const Options arguments = command.Under("Positionals");
    arguments.Add("PROBLEM",
                  "",
                  request.problem,
                  ParseName<Problem>,
                  Join(NamesOf(Problem{}), ", "),
                  Presence::REQUIRED);
    arguments.Add("NETWORK",
                  "",
                  request.networkPath,
                  AsText,
                  "links table, SNDlib, REPETITA or .net file; for ring, demands will do",
                  Presence::REQUIRED);

    const Options options = command.Under("Planning");
    SolveOptions& solve = request.solveOptions;
    const auto parseCapacity = [&request](const std::string& text) {
        request.namedCapacity = FindSonetRate(text) ? std::optional(text) : std::nullopt;
        return ParseRate(text);
    };
    options.Add("--demands",
                "FILE",
                request.demandsPath,
                AsText,
                "table, matrix, trunks, REPETITA demands or .trf file");
    options.Add("--nodes",
                "FILE",
                request.nodesPath,
                AsText,
                "table of name,longitude,latitude or name,x_km,y_km");
    options.Add("--capacity",
                "RATE",
                solve.capacityMbps,
                parseCapacity,
                "of a ring, a wavelength, or a link that has none: 155, 10Gbps, OC-48\n[a standard "
                "rate that suits the demands]");
    options.Add("--headroom",
                "F",
                solve.headroom,
                ParseNumber,
                "share of every queue's rate to keep free [0; 0.05 with add-capacity]");
    options.Add("--method",
                "NAME",
                solve.method,
                AsText,
                "ring: edge, cut, node, relative-neighborhood, grasp, grasp-pr, exact\n"
                "rwa: first-fit, greedy-edp, onestep-cd, ls-pcp, ts-pcp, exact\n"
                "groom: shortest\n"
                "mpls: shortest, cspf, ecmp, nd, grasp-vnd, grasp-vns, exact [best]");
    options.Add("--objective",
                "NAME",
                solve.objective,
                ParseName<Objective>,
                "mpls: min-max or mean; groom: total [the first; mean for nd and grasp-*]");
    options.Add("--wavelengths", "N", solve.wavelengths, ParseSmallCount, "per fiber [no limit]");
    options.AddFlag("--opaque", solve.opaque, "groom without optical bypass");
    options.Add("--lightpaths",
                "N",
                solve.lightpaths,
                ParseSmallCount,
                "groom with at most N node pairs as candidate bypasses [no limit]");
    options.Add("--protection",
                "NAME",
                solve.protection,
                ParseName<Protection>,
                "ring: upsr or blsr; rwa: 1+1; mpls: frr or reroute [none]");
    AddSearchOptions(options, solve);
    options.Add("--alpha",
                "F",
                solve.alpha,
                ParseNumber,
                "share of the trunks that grasp-vnd and grasp-vns draw from [0.3]; tenure\nof "
                "ts-pcp for each part in conflict [0.6]");
    options.Add("--solver",
                "NAME",
                solve.solver,
                AsText,
                "for the method exact: cbc or highs [highs if it is installed]");
    AddRingOptions(command.Under("Planning rings"), solve);
    AddRwaOptions(command.Under("Planning RWA"), solve);
    AddMplsOptions(command.Under("Planning MPLS"), solve);
}

void
AddRunsOption(const Options& options, Request& request)
{
    options.Add(
        "--runs",
        "N",
        request.runs,
        AboveZero(ParseSmallCount),
        "solve with N seeds, for each of --method A,B; with --target, plot the\ntimes to reach it");
}

void
AddColorOptions(const Options& command, Request& request)
{
    command.Under("Positionals")
        .Add("GRAPH",
             "",
             request.networkPath,
             AsText,
             ".pcp, .in or DIMACS .col file",
             Presence::REQUIRED);
    SolveOptions& solve = request.solveOptions;
    command.Add("--method", "NAME", solve.method, AsText, "onestep-cd, ls-pcp or ts-pcp [best]");
    AddSearchOptions(command, solve);
    AddRunsOption(command, request);
    AddTabuOptions(command, solve);
    command.Add("--alpha",
                "F",
                solve.alpha,
                ParseNumber,
                "ts-pcp: tenure for each part in conflict [0.6]");
}

void
AddInstalledRateOption(const Options& options, Request& request)
{
    const auto checked = [](const std::string& text) {
        RequireOption("the rate", ParseRate(text), MIN_CAPACITY_MBPS, MAX_RATE_MBPS);
        return text;
    };
    options.Add("--capacity",
                "RATE",
                request.scenario.capacity,
                checked,
                "install the rings at this rate: OC-3, 622 [the plan's]");
}

void
AddRingRecipeOptions(const Options& options, Request& request)
{
    RingRecipe& recipe = request.ringRecipe;
    options.Add("--sites", "N", recipe.sites, ParseSmallCount, "how many [25]");
    options.Add("--capacity",
                "RATE",
                recipe.capacityMbps,
                ParseRate,
                "of a ring, which sets the size of demands [155]");
    options.Add("--count", "N", recipe.demands, ParseSmallCount, "of demands [two for each site]");
    options.Add("--planted",
                "N",
                recipe.plantedRings,
                ParseSmallCount,
                "draw demands that fit N rings, and write that plan too");
    options.Add("--fill",
                "F",
                recipe.fill,
                ParseNumber,
                "of the planted rings and the federal ring [0.95]");
    options.Add("--size",
                "KM",
                recipe.sizeKm,
                ParseNumber,
                "side of the square that the sites lie in [100]");
}

void
AddGraphRecipeOptions(const Options& options, Request& request)
{
    GraphRecipe& recipe = request.graphRecipe;
    options.Add("--parts", "N", recipe.parts, ParseSmallCount, "the paper has 250 and 500 [250]");
    options.Add("--part-size",
                "N",
                recipe.partSize,
                ParseSmallCount,
                "vertices in each; the paper has 1 to 4 [2]");
    options.Add("--density",
                "F",
                recipe.density,
                ParseNumber,
                "odds that two vertices are neighbors [0.5]");
}

void
AddSimulateOptions(const Options& command, Request& request)
{
    const Options options = command.Under("Simulation");
    Scenario& scenario = request.scenario;
    options.Add("--load",
                "F",
                scenario.load,
                AboveZero(ParseNumber),
                "traffic as a multiple of the demands [1 for mpls, else 0.8]");
    options.Add("--duration",
                "T",
                scenario.durationSeconds,
                ParseTime,
                "measured time [such that a run takes seconds]");
    options.Add("--warmup",
                "T",
                scenario.warmupSeconds,
                ParseTime,
                "time before it [such that paths and queues have filled]");
    options.Add("--traffic",
                "NAME",
                scenario.traffic,
                ParseName<TrafficPattern>,
                "poisson or cbr [poisson]");
    options.Add("--packet-size",
                "N",
                scenario.packetBytes,
                ParseSmallCount,
                "bytes of an IP packet [1000]");
    options.Add("--framing",
                "NAME",
                scenario.framing,
                ParseName<Framing>,
                "ppp, gfp or ethernet [ppp for mpls, else gfp]");
    options.Add("--buffer",
                "N",
                scenario.bufferPackets,
                ParseSmallCount,
                "packets that may wait in each queue [1000]");
    options.Add("--max-delay",
                "T",
                scenario.maxDelaySeconds,
                ParseTime,
                "limit on p99 delay, for demands without their own [none]");
    options.Add("--max-loss",
                "F",
                scenario.maxLoss,
                ParseNumber,
                "limit on the share of a flow's packets that is lost [0.001]");
    options.AddFlag("--pcap", request.captures, "write packet captures into DIR/pcap");
    options.AddFlag("--strict", request.strict, "exit with 1 if the plan does not hold");
    options.AddStore(
        "--fail",
        "A-B@T[:T2]",
        [&scenario](const std::string& text) { scenario.failures.push_back(ParseFailure(text)); },
        "cut at T, repair at T2; also link:ID, node:NAME, group:NAME. May repeat",
        Presence::REPEATED);
    options.Add("--switch-time",
                "T",
                scenario.switchSeconds,
                ParseTime,
                "from a cut until upsr, blsr, 1+1 or frr acts [50ms]");
    command.Under("Simulating rings")
        .Add("--through-delay",
             "T",
             scenario.throughSeconds,
             ParseTime,
             "in each station that a circuit passes [130us for VT1.5, 80us for STS;\n0 on an ideal "
             "pipe]");
    AddMplsSimulateOptions(command.Under("Simulating MPLS"), scenario);
}

void
AddNetworkRecipeOptions(const Options& options, Request& request)
{
    NetworkRecipe& recipe = request.networkRecipe;
    options.Add("--nodes", "N", recipe.nodes, ParseSmallCount, "how many [50]");
    options.Add("--degree", "F", recipe.degree, ParseNumber, "mean number of neighbors [4]");
    options.Add("--capacity",
                "RATE",
                recipe.capacityMbps,
                ParseRate,
                "of a link; a backbone has four times that [10Gbps]");
    options.Add("--size",
                "KM",
                recipe.sizeKm,
                ParseNumber,
                "side of the square that the nodes lie in [3000]");
}

void
AddDemandRecipeOptions(const Options& options, Request& request, bool makesHoses)
{
    DemandRecipe& recipe = request.demandRecipe;
    const auto storeClasses = [&recipe](const std::string& text) {
        recipe.classOdds = {};
        ForEachClassValue(text, [&](TrafficClass trafficClass, std::string_view value) {
            recipe.classOdds[trafficClass] = ParseNumber(value);
        });
    };
    options.Add("--network",
                "FILE",
                request.networkPath,
                AsText,
                "whose nodes the demands join",
                Presence::REQUIRED);
    options.Add("--count",
                "N",
                recipe.count,
                ParseSmallCount,
                makesHoses ? "of hoses [one for each node]"
                           : "of pipes [one for each pair, up to 100,000]");
    if (makesHoses)
    {
        options.Add("--egresses", "N", recipe.egresses, ParseSmallCount, "of each hose [8]");
    }
    options.Add("--total",
                "RATE",
                recipe.totalMbps,
                ParseRate,
                "of all traffic [such that shortest paths fill a link to 80%]");
    options.AddStore("--classes",
                     "LIST",
                     storeClasses,
                     "odds of each class: EF=1,AF1=3,BE=6 [BE=1]");
    options.Add("--delay-slack",
                "F",
                recipe.delaySlack,
                ParseNumber,
                "delay bounds of F times the least delay [no bounds]");
}

} // namespace ns3::optinet
