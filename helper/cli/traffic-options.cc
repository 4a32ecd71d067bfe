// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "options.h"
#include "parsers.h"

#include <utility>

namespace ns3::optinet
{

void
AddTrafficOptions(const Options& options, Request& request)
{
    Scenario& scenario = request.scenario;
    const auto storeLoads = [&request](const std::string& text) {
        request.loads = ParseLoads(text);
        if (text.find_first_of(":,") == std::string::npos)
        {
            request.scenario.load = std::exchange(request.loads, {}).front();
        }
    };
    const auto storePatterns = [&scenario](const std::string& text) {
        ForAllOrEachClass(
            text,
            [&](std::string_view name) { scenario.traffic = ParseName<TrafficPattern>(name); },
            [&](TrafficClass own, std::string_view name) {
                scenario.classTraffic[own].pattern = ParseName<TrafficPattern>(name);
            });
    };
    const auto storeSizes = [&scenario](const std::string& text) {
        const auto parse = [](std::string_view size) {
            return Lowercase(size) == "imix" ? IMIX : AboveZero(ParseSmallCount)(size);
        };
        ForAllOrEachClass(
            text,
            [&](std::string_view size) { scenario.packetBytes = parse(size); },
            [&](TrafficClass own, std::string_view size) {
                scenario.classTraffic[own].packetBytes = parse(size);
            });
    };
    options.AddStore("--load",
                     "F",
                     storeLoads,
                     "traffic as a multiple of the demands; a list or FROM:TO:STEP sweeps [1\nfor "
                     "mpls and stack, else 0.8]");
    options.AddStore("--traffic",
                     "NAME",
                     storePatterns,
                     "poisson, cbr, onoff, pareto or tcp; by class: onoff,EF=cbr [poisson]");
    options.AddStore("--packet-size",
                     "N",
                     storeSizes,
                     "bytes of an IP packet, or imix; by class: imix,EF=200 [1000]");
    options.Add("--burst",
                "N",
                scenario.burstPackets,
                ParseNumber,
                "onoff and pareto: packets in a burst, in the mean [50]");
    options.Add("--peak-ratio",
                "F",
                scenario.peakRatio,
                ParseNumber,
                "their rate in a burst, over their mean rate [4]");
    options.Add("--pareto-shape",
                "F",
                scenario.paretoShape,
                ParseNumber,
                "from 1.1; the lower, the heavier the tails [1.5]");
    options.Add("--demand-error",
                "F",
                scenario.demandError,
                ParseShare,
                "random error of each demand in each run: 20% [0]");
    options.AddList("--replay",
                    "FILE",
                    request.replayPaths,
                    "matrices, or folders of them, whose rates follow each other in time");
    options.Add("--thin",
                "K",
                scenario.thinning,
                ParseSmallCount,
                "divide all rates by K, and scale times back [1; more if a run without\n--duration "
                "would be long]");
}

void
AddLimitOptions(const Options& options, Request& request)
{
    Scenario& scenario = request.scenario;
    const auto add = [&](const char* name,
                         const char* kind,
                         std::optional<double>& forAll,
                         std::optional<double> ServiceLevel::*limit,
                         double (*parse)(std::string_view),
                         const char* help) {
        options.AddStore(
            name,
            kind,
            [&scenario, &forAll, limit, parse](const std::string& text) {
                ForAllOrEachClass(
                    text,
                    [&](std::string_view value) { forAll = parse(value); },
                    [&](TrafficClass own, std::string_view value) {
                        scenario.classLevels[own].*limit = parse(value);
                    });
            },
            help);
    };
    add("--max-delay",
        "T",
        scenario.maxDelaySeconds,
        &ServiceLevel::p99DelaySeconds,
        ParseTime,
        "on p99 delay, for demands without their own; by class: 50ms,EF=20ms [none]");
    add("--max-mean-delay",
        "T",
        scenario.maxMeanDelaySeconds,
        &ServiceLevel::meanDelaySeconds,
        ParseTime,
        "on mean delay, and by class as well [none]");
    add("--max-jitter",
        "T",
        scenario.maxJitterSeconds,
        &ServiceLevel::jitterSeconds,
        ParseTime,
        "on the 99.9th percentile of delay above the least [none]");
    add("--max-loss",
        "F",
        request.maxLoss,
        &ServiceLevel::loss,
        ParseShare,
        "on the share of a flow's packets that is lost [0.001]");
    options.Add("--y1541",
                "N",
                request.y1541,
                AsText,
                "the limits of a Y.1541 class, 0 to 7: 2, or EF=0,BE=5");
    options.Add("--service-levels",
                "FILE",
                request.levelsPath,
                AsText,
                "table of limits by demand");
}

} // namespace ns3::optinet
