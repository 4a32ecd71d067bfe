// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-arrivals.h"
#include "ns3/optinet-equipment-tables.h"
#include "ns3/optinet-gsnr.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-request-steps.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-stopwatch.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

using BenchRow = std::vector<std::string>;

std::vector<BenchRow>
ReadRmsaRows(const std::string& name)
{
    return ReadRows(DataFolder("dynamic-rmsa") + name, ',');
}

/// That of a row that starts with its setting and topology.
std::pair<Instance, ArrivalScenario>
MakeRmsaSetting(const BenchRow& of)
{
    const std::vector<BenchRow> rows = ReadRmsaRows("settings.csv");
    const BenchRow& row = *std::find_if(rows.begin(), rows.end(), [&](const BenchRow& each) {
        return each[0] == of[0] && each[1] == of[1];
    });
    const std::map<std::string, std::string> requests{
        {"deeprmsa", "25G:100G"},
        {"maskrsa", "25G:50G"},
        {"ptrnet40", "12.5G"},
        {"ptrnet80", "12.5G=70,25G=15,37.5G=10,50G=5"}};
    Request request("arrivals");
    const OptionTable table = ListOptions(request);
    SetOption(table, "slots", row[4]);
    SetOption(table, "guard-slots", row[5]);
    SetOption(table, "request", requests.at(row[0]));
    ArrivalScenario& scenario = request.arrivals;
    scenario.duplex = row[3] == "1";
    scenario.modes = row[7] == "yes" ? ReadModes(DataFolder("dynamic-rmsa") + "modulations.csv")
                                     : scenario.modes;
    scenario.holding = row[8] == "yes" ? Holding::TRUNCATED : Holding::EXPONENTIAL;
    scenario.warmupRequests = 3000;
    scenario.routeBy = RoutingMetric::KM;
    return {ReadInstance(DataFolder("dynamic-rmsa") + row[2]), scenario};
}

bool
CalibrateKspFf()
{
    bool isMet = true;
    fmt::print("{:<26}{:>18}{:>9}{:>9}\n", "blocking (%)", "published ksp-ff", "ksp-ff", "best");
    for (const BenchRow& row : ReadRmsaRows("blocking.csv"))
    {
        auto [instance, scenario] = MakeRmsaSetting(row);
        scenario.erlangs = {ParseNumber(row[2])};
        const bool isRecord = row[0] == "deeprmsa" && (row[2] == "250" || row[2] == "600");
        scenario.runs = 40;
        scenario.methods = {"ksp-ff", "best"};
        scenario.methods.resize(isRecord ? 2 : 1);
        const std::vector<ArrivalPoint> points = SimulateArrivals(instance, scenario).points;
        const double own = 100 * points.front().blocking->mean;
        const double best = 100 * points.back().blocking->mean;
        fmt::print("{:<10}{:<9}{:>7}{:>11} ± {}{:>9.2f}{:>9}",
                   row[0],
                   row[1],
                   row[2],
                   row[5],
                   row[6],
                   own,
                   isRecord ? fmt::format("{:.2f}", best) : "");
        isMet = EndLine(std::abs(own - ParseNumber(row[5])) <= ParseNumber(row[6]) &&
                        (!isRecord || best < 1.4)) &&
                isMet;
    }
    return isMet;
}

bool
CompareCarriedLoads()
{
    bool isMet = true;
    fmt::print("\n{:<19}{:>10}{:>12}{:>14}{:>12}{:>9}\n",
               "Erlangs at 0.1%",
               "published",
               "best",
               "defragmented",
               "its limit",
               "cut set");
    for (BenchRow row : ReadRmsaRows("load-at-0.1-percent.csv"))
    {
        row.resize(6);
        auto [instance, scenario] = MakeRmsaSetting(row);
        const double published = std::max(ParseNumber(row[2]), ParseNumber(row[3]));
        scenario.targetBlocking = 0.001;
        scenario.requests = 30'000;
        scenario.erlangs = {published, 1.15 * published};
        const Estimate load = SimulateArrivals(instance, scenario).loads.front().erlangs.value();
        scenario.defragments = true;
        scenario.requests = 10'000;
        scenario.erlangs = {1.05 * load.mean, 1.25 * load.mean};
        const Estimate moved = SimulateArrivals(instance, scenario).loads.front().erlangs.value();
        fmt::print("{:<10}{:<9}{:>10}{:>8.0f} ± {:.0f}{:>14.0f}{:>12}{:>9}",
                   row[0],
                   row[1],
                   published,
                   load.mean,
                   load.ci95.value(),
                   moved.mean,
                   row[4],
                   row[5]);
        isMet = EndLine(load.mean > published) && isMet;
    }
    return isMet;
}

bool
MeasureArrivalSpeed()
{
    bool isMet = true;
    auto [instance, scenario] = MakeRmsaSetting({"deeprmsa", "NSFNET"});
    scenario.erlangs = {250};
    scenario.runs = 1;
    for (const auto& [method, target] : {std::pair("ksp-ff", 2e6), {"best", 2e5}})
    {
        scenario.methods = {method};
        scenario.requests = static_cast<uint64_t>(5 * target);
        const Stopwatch watch;
        SimulateArrivals(instance, scenario);
        const double rate = 5 * target / watch.GetSeconds();
        fmt::print("{}: {} requests/s", method, FormatCount(std::llround(rate)));
        isMet = EndLine(rate >= target) && isMet;
    }
    return isMet;
}

bool
CompareLinesWithGnpy()
{
    double worst = 0;
    size_t lines = 0;
    for (const BenchRow& row : ReadRows(DataFolder("gn-model") + "lines.csv", ','))
    {
        const auto at = [&](size_t column) { return ParseNumber(row[column]); };
        const Network line{{{"A"}, {"B"}}, {{0, 1, {}, 1, 1, at(1) * at(2)}}};
        const GsnrModel model(line,
                              {at(2), at(3), at(4), at(8)},
                              {static_cast<uint32_t>(at(5)), at(6), at(7)});
        worst = std::max(worst, row[0] == "SSMF" ? std::abs(model.GetGsnrDb({0}) - at(13)) : 0);
        lines += row[0] == "SSMF" ? 1 : 0;
    }
    fmt::print("GSNR on {} lines of standard fiber: at most {:.3f} dB from GNPy's", lines, worst);
    return EndLine(worst <= 0.1);
}

void
CompareCoronetWithGnpy()
{
    const Network network =
        ReadInstance(DataFolder("others/gnpy") + "CORONET_CONUS_Topology.json").network;
    const GsnrModel model(network, {});
    std::vector<double> excess;
    for (const BenchRow& row : ReadRows(DataFolder("gn-model") + "coronet-conus.csv", ','))
    {
        const std::vector<std::string_view> names = Split(row[7], ' ');
        Path path;
        for (size_t hop = 1; hop < names.size(); ++hop)
        {
            const auto joins = [&](const Link& link) {
                return network.nodes[link.from].name == names[hop - 1] &&
                       network.nodes[link.to].name == names[hop];
            };
            path.push_back(std::find_if(network.links.begin(), network.links.end(), joins) -
                           network.links.begin());
        }
        excess.push_back(model.GetGsnrDb(path) - ParseNumber(row[6]));
    }
    std::sort(excess.begin(), excess.end());
    fmt::print("{} paths of CORONET: from {:.2f} to {:.2f} dB above GNPy's, {:.2f} in the median\n",
               excess.size(),
               excess.front(),
               excess.back(),
               excess[excess.size() / 2]);
}

bool
MeasureStaticSpectrum()
{
    bool isMet = true;
    for (const auto& [name, scale] : {std::pair("nobel-us", 2000),
                                      {"nobel-eu", 10'000},
                                      {"germany50", 20'000},
                                      {"janos-us", 500},
                                      {"cost266", 100}})
    {
        ReadOptions reading;
        reading.scale = scale;
        const Instance instance =
            ReadInstance(DataFolder("sndlib/native") + name + ".txt", {}, {}, reading);
        SolveOptions options;
        options.slots = 4000;
        options.guardSlots = 1;
        options.modes = ReadModes(DataFolder("dynamic-rmsa") + "modulations.csv");
        const Summary best = SolveChecked(Problem::RWA, instance, options).summary;
        options.method = "first-fit";
        fmt::print("{}: first-fit {} slots, best {} in {:.1f} s, bound {}",
                   name,
                   *SolveChecked(Problem::RWA, instance, options).summary.objective,
                   *best.objective,
                   *best.seconds,
                   *best.lowerBound);
        isMet = EndLine(*best.objective <= 1.1 * *best.lowerBound) && isMet;
    }
    return isMet;
}

} // namespace

bool
MeetsArrivalFigures()
{
    UseFastScheduler();
    const std::array met{MeasureArrivalSpeed(), CalibrateKspFf(), CompareCarriedLoads()};
    return std::count(met.begin(), met.end(), false) == 0;
}

bool
MeetsFlexibleGridFigures()
{
    const bool agrees = CompareLinesWithGnpy();
    CompareCoronetWithGnpy();
    return MeasureStaticSpectrum() && agrees;
}

} // namespace ns3::optinet
