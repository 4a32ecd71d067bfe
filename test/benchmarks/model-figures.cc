// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"
#include "workload.h"

#include "ns3/optinet-jobs.h"
#include "ns3/optinet-sample.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"
#include "ns3/optinet-workers.h"
#include "ns3/rng-seed-manager.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// One link on which a framed packet of 1,000 bytes takes 8 µs, and which a load of 1 fills.
Plan
MakeQueue(double expeditedShare = 0)
{
    Plan plan;
    plan.network = {{{"A"}, {"B"}}, {{0, 1, 1009, 0}}};
    plan.demands = {{0, 1, 1000 * (1 - expeditedShare)},
                    {0, 1, 1000 * expeditedShare, TrafficClass::EF}};
    plan.lsps = {{0, plan.demands[0].mbps, {0}}, {1, plan.demands[1].mbps, {0}}};
    return plan;
}

Scenario
MakeScenario(double load, double seconds, TrafficPattern pattern = TrafficPattern::POISSON)
{
    Scenario scenario;
    scenario.load = load;
    scenario.durationSeconds = seconds;
    scenario.traffic = pattern;
    return scenario;
}

/// The two agree if they are within the interval and `tolerance` of each other.
bool
PrintRow(const std::string& name,
         double expected,
         double measured,
         double halfWidth,
         double tolerance = 0.005)
{
    fmt::print("{:<52}{:>11.5g}{:>11.5g} ± {:<9.2g}", name, expected, measured, halfWidth);
    return EndLine(std::abs(measured - expected) <= halfWidth + tolerance * expected);
}

bool
PrintWait(const std::string& name,
          double expectedUs,
          const Service& service,
          double tolerance = 0.005)
{
    return PrintRow(name + ", wait (µs)",
                    expectedUs,
                    1e6 * service.waitMeanSeconds.value(),
                    1e6 * service.ci95.at("wait_mean_s"),
                    tolerance);
}

bool
MeetsFormulas()
{
    const auto run = [](const Plan& plan, const Scenario& scenario) {
        return SimulateRuns(plan, scenario, {10, {}});
    };
    bool isMet = true;
    for (const double load : {0.5, 0.9})
    {
        isMet = PrintWait(fmt::format("M/D/1 at {}", load),
                          4 * load / (1 - load),
                          run(MakeQueue(), MakeScenario(load, 10)).totals) &&
                isMet;
    }
    Scenario imix = MakeScenario(0.7, 5);
    imix.packetBytes = IMIX;
    const double perUs = 700 / 8.0 / (4084.0 / 12);
    const double byteUs = 8 / 1009.0;
    const double squares = (7 * 49 * 49 + 4 * 585 * 585 + 1509 * 1509) / 12.0 * byteUs * byteUs;
    isMet = PrintWait("IMIX at 0.7, Pollaczek-Khinchine",
                      perUs * squares / 2 / (1 - perUs * 4192 / 12 * byteUs),
                      run(MakeQueue(), imix).totals) &&
            isMet;
    const Results classes = run(MakeQueue(3.0 / 8), MakeScenario(0.8, 10));
    isMet = PrintWait("EF of 0.3 in 0.8, Cobham", 3.2 / 0.7, classes.classes[0]) && isMet;
    isMet = PrintWait("BE of 0.5 in 0.8, Cobham", 3.2 / 0.7 / 0.2, classes.classes[1]) && isMet;
    Scenario bursts = MakeScenario(0.5, 50, TrafficPattern::ONOFF);
    bursts.burstPackets = 100;
    bursts.bufferPackets = 100'000;
    isMet = PrintWait("on-off at 0.5, bursts of 100, fluid",
                      600,
                      run(MakeQueue(), bursts).totals,
                      0.01) &&
            isMet;
    Scenario lossy = MakeScenario(0.9, 10);
    lossy.bufferPackets = 5;
    const Totals totals = run(MakeQueue(), lossy).totals;
    return PrintRow("M/D/1/6 at 0.9, loss (%)",
                    100 * totals.predicted.loss.value(),
                    100 * totals.loss.value(),
                    100 * totals.ci95.at("loss")) &&
           isMet;
}

/// Stock ns-3 has 1,002 bytes on the wire, and ours 1,002 or with a label 1,006.
bool
MeetsStock()
{
    Plan plan = MakeWorkload();
    Sample95 stock;
    RunInWorkers(
        6,
        0,
        [&](size_t run) {
            RngSeedManager::SetRun(run + 1);
            return FormatNumber(1e6 * RunStock(plan, 0.5).waitMeanSeconds, 9);
        },
        [&](size_t /*run*/, const std::string& text) {
            stock.Add(ParseNumber(text));
            return true;
        });
    Scenario scenario = MakeScenario(0.993, 0.5);
    scenario.packetBytes = PACKET_BYTES - 7;
    scenario.warmupSeconds = 0;
    const Totals totals = SimulateRuns(plan, scenario, {6, {}}).totals;
    return PrintWait(
        fmt::format("NSFNET, stock IP forwarding (± {:.2g})", stock.GetHalfWidth().value()),
        stock.GetMean(),
        totals,
        0.03);
}

/// On other seeds than the unthinned runs.
bool
MeetsUnthinned()
{
    const Plan plan = MakeWorkload(true);
    const double load = 0.9 * Predict(plan).verdict.saturationLoad.value();
    bool isMet = true;
    for (const TrafficPattern pattern : {TrafficPattern::POISSON,
                                         TrafficPattern::CBR,
                                         TrafficPattern::ONOFF,
                                         TrafficPattern::PARETO})
    {
        Scenario scenario = MakeScenario(load, 1, pattern);
        scenario.bufferPackets = pattern == TrafficPattern::POISSON ? 8 : 50;
        const Totals whole = SimulateRuns(plan, scenario, {6, {}}).totals;
        scenario.thinning = 100;
        scenario.durationSeconds = 100;
        scenario.seed = 100;
        const Totals thin = SimulateRuns(plan, scenario, {6, {}}).totals;
        for (const auto& [name, key, figure, factor] :
             {std::tuple("wait (µs)", "wait_mean_s", &Service::waitMeanSeconds, 1e6),
              std::tuple("p99 (ms)", "delay_p99_s", &Service::delayP99Seconds, 1e3)})
        {
            isMet = PrintRow(fmt::format("{} thinned by 100, {}", NameOf(pattern), name),
                             factor * (whole.*figure).value(),
                             factor * (thin.*figure).value(),
                             factor * std::hypot(whole.ci95.at(key), thin.ci95.at(key))) &&
                    isMet;
        }
        isMet = PrintRow(NameOf(pattern) + " thinned by 100, loss (%)",
                         100 * whole.loss.value(),
                         100 * thin.loss.value(),
                         100 * std::hypot(whole.ci95.at("loss"), thin.ci95.at("loss"))) &&
                isMet;
    }
    return isMet;
}

} // namespace

bool
MeetsModelFigures()
{
    fmt::print("{:<52}{:>11}{:>11}\n", "model", "expected", "measured");
    const std::array<bool, 3> areMet{MeetsFormulas(), MeetsStock(), MeetsUnthinned()};
    return areMet[0] && areMet[1] && areMet[2];
}

} // namespace ns3::optinet
