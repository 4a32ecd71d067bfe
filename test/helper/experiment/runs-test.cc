// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-jobs.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-run-pool.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-workers.h"

#include <csignal>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::HasSubstr;

Scenario
Seeded(double seconds, double load, uint64_t seed)
{
    Scenario scenario = Lasting(seconds, load);
    scenario.seed = seed;
    return scenario;
}

std::string
TextOf(Results results)
{
    results.totals.wallSeconds.reset();
    return FormatResults(results).at("results.json");
}

} // namespace

TEST(Runs, IntervalsCoverTheValueOfTheFormulaNineteenTimesInTwenty)
{
    const Plan plan = ChainLspPlan(2, 1009, 1000);
    int covered = 0;
    for (uint64_t trial = 0; trial < 400; ++trial)
    {
        RunPool pool;
        for (uint64_t run = 0; run < 5; ++run)
        {
            pool.Add(Simulate(plan, Seeded(0.08, 0.6, 1 + 5 * trial + run)));
        }
        const Totals totals = std::move(pool).Finish().totals;
        covered += std::abs(totals.waitMeanSeconds.value() - 6e-6) <= totals.ci95.at("wait_mean_s")
                       ? 1
                       : 0;
    }
    EXPECT_NEAR(covered, 380, 12);
}

TEST(Runs, AnIntervalIsStudents)
{
    Sample95 sample;
    for (const double value : {1e9 + 1, 1e9 + 2, 1e9 + 6})
    {
        sample.Add(value);
    }
    EXPECT_EQ(sample.GetMean(), 1e9 + 3);
    EXPECT_NEAR(sample.GetHalfWidth().value(), 4.302653 * std::sqrt(7.0 / 3), 1e-5);
}

TEST(Runs, AnotherProcessGivesWhatThisOneDoes)
{
    for (const Problem problem : {Problem::RING, Problem::MPLS, Problem::STACK})
    {
        const Plan plan = RandomPlan(problem, 2);
        Scenario scenario = Seeded(0.5, 1.1, 7);
        scenario.failures = {ParseFailure("link:1@0.2")};
        EXPECT_EQ(TextOf(SimulateRuns(plan, scenario, {})), TextOf(Simulate(plan, scenario)));
        EXPECT_EQ(TextOf(SimulateRuns(plan, scenario, {3, {}, 1})),
                  TextOf(SimulateRuns(plan, scenario, {3, {}, 3})));
    }
}

TEST(Runs, CountsAreSumsAndMeansAreOverAllPackets)
{
    const Plan plan = RandomPlan(Problem::GROOM, 1);
    const Results pooled = SimulateRuns(plan, Seeded(0.5, 1.2, 4), {2, {}});
    const FlowResult a = Simulate(plan, Seeded(0.5, 1.2, 4)).flows[0];
    const FlowResult b = Simulate(plan, Seeded(0.5, 1.2, 5)).flows[0];
    const FlowResult& both = pooled.flows[0];
    EXPECT_EQ(both.sent, a.sent + b.sent);
    EXPECT_EQ(pooled.totals.sent,
              pooled.totals.received + pooled.totals.dropped + pooled.totals.inFlight);
    EXPECT_NEAR(both.delayMeanSeconds.value() * static_cast<double>(both.received),
                *a.delayMeanSeconds * static_cast<double>(a.received) +
                    *b.delayMeanSeconds * static_cast<double>(b.received),
                1e-9);
    EXPECT_EQ(both.delayMaxSeconds, std::max(a.delayMaxSeconds, b.delayMaxSeconds));
}

TEST(Runs, GoOnUntilThePrecisionIsReached)
{
    const Plan plan = ChainLspPlan(2, 1009, 1000);
    const Results results = SimulateRuns(plan, Seeded(0.2, 0.8, 1), {{}, 0.03});
    EXPECT_GT(results.runs.size(), 5U);
    EXPECT_LE(results.totals.ci95.at("wait_mean_s"), 0.03 * results.totals.waitMeanSeconds.value());
    const auto fewer = static_cast<uint32_t>(results.runs.size() - 1);
    EXPECT_THAT(SimulateRuns(plan, Seeded(0.2, 0.8, 1), {fewer, 0.03}).verdict.warnings,
                Contains(HasSubstr("did not reach")));
}

TEST(Runs, ALimitWithinTheIntervalIsNotConclusive)
{
    Scenario scenario = Seeded(0.2, 0.8, 1);
    const auto judge = [&](double waitSeconds) {
        scenario.maxMeanDelaySeconds = 1.008e-3 + waitSeconds;
        const Verdict verdict =
            SimulateRuns(ChainLspPlan(2, 1009, 1000), scenario, {4, {}}).verdict;
        return std::pair(verdict.holds, verdict.conclusive);
    };
    EXPECT_EQ(judge(8e-6), std::pair(false, true));
    EXPECT_FALSE(judge(16e-6).second);
    EXPECT_EQ(judge(32e-6), std::pair(true, true));
}

TEST(Workers, PassOnErrorsAndDeaths)
{
    const auto run = [](const std::function<std::string(size_t)>& work) {
        return ErrorOf(
            [&] { RunInWorkers(3, 2, work, [](size_t, const std::string&) { return true; }); });
    };
    EXPECT_EQ(
        run([](size_t index) { return index == 1 ? throw std::invalid_argument("bad") : ""; }),
        "bad");
    EXPECT_THAT(run([](size_t) { return std::to_string(raise(SIGKILL)); }), HasSubstr("died"));
}

} // namespace ns3::optinet
