// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "options.h"
#include "parsers.h"

namespace ns3::optinet
{

namespace
{

using Presence = Options::Presence;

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
AddExperimentOptions(const Options& command, Request& request, bool plans)
{
    const Options options = command.Under("Experiments");
    options.Add("--runs",
                "N",
                request.runs,
                AboveZero(ParseSmallCount),
                "independent runs, for 95% intervals; with --precision, the most [1; 200]");
    options.Add("--precision",
                "F",
                request.precision,
                AboveZero(ParseShare),
                "run until the totals' intervals are this tight: 2%");
    options.AddFlag("--find-limit",
                    request.findsLimit,
                    "search for the highest load at which the plan holds");
    if (plans)
    {
        options.AddFlag("--until-holds",
                        request.replans,
                        "plan again with more room where limits broke");
        options.Add("--max-rounds", "N", request.mostRounds, ParseSmallCount, "of that [12]");
    }
    else
    {
        options.Add("--threads",
                    "N",
                    request.solveOptions.budget.threads,
                    AboveZero(ParseSmallCount),
                    "runs at a time; no result depends on it [all cores]");
    }
    command.Under("Simulation")
        .AddFlag("--pcap", request.captures, "write packet captures into DIR/pcap");
    command.Under("Simulation")
        .AddFlag("--strict", request.strict, "exit with 1 if the plan does not hold");
}

void
AddScenarioOptions(const Options& command, Request& request)
{
    AddTrafficOptions(command.Under("Traffic"), request);
    const Options options = command.Under("Simulation");
    Scenario& scenario = request.scenario;
    const auto storeFailure = [&request](const std::string& text) {
        if (text.find('@') == std::string::npos && (text == "each" || text.rfind("each:", 0) == 0))
        {
            const std::string count = text == "each" ? "3" : text.substr(5);
            request.simulatedCuts = count == "all" ? UINT32_MAX : AboveZero(ParseSmallCount)(count);
            return;
        }
        request.scenario.failures.push_back(ParseFailure(text));
    };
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
    options.AddStore(
        "--fail",
        "A-B@T[:T2]",
        storeFailure,
        "cut at T, repair at T2; also link:ID, node:NAME, group:NAME. May repeat.\neach[:N] ranks "
        "all single cuts, and simulates the worst N, or all [3]",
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
    AddMplsSimulateOptions(command.Under("Simulating MPLS and stack"), scenario);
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

} // namespace ns3::optinet
