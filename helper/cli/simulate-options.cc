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
AddSimulateOptions(const Options& command, Request& request)
{
    const Options options = command.Under("Simulation");
    Scenario& scenario = request.scenario;
    options.Add("--load",
                "F",
                scenario.load,
                AboveZero(ParseNumber),
                "traffic as a multiple of the demands [1 for mpls and stack, else 0.8]");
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
