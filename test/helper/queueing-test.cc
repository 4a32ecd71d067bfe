// SPDX-License-Identifier: GPL-2.0-only

// Every layer against queueing theory and plain arithmetic.

#include "plans.h"

#include "ns3/optinet-simulate.h"
#include "ns3/optinet-text.h"

#include <gmock/gmock.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// One queue of `capacityMbps` from A to B, whose demand is that whole rate.
Plan
OneQueue(Problem problem, double capacityMbps)
{
    Plan plan = ChainLspPlan(2, capacityMbps, capacityMbps);
    plan.problem = problem;
    plan.capacityMbps = capacityMbps;
    plan.rings = {{{0, 1}}};
    plan.lightpaths = {{{0}, 0}};
    plan.routes = {{0, capacityMbps, {0}}};
    return plan;
}

/// P(W <= t) in an M/D/1 queue, with time in service times (Erlang, 1909).
double
ErlangWaitCdf(double load, double t)
{
    double sum = 0;
    for (int k = 0; k <= t; ++k)
    {
        sum += std::pow(load * (k - t), k) / std::tgamma(k + 1) * std::exp(-load * (k - t));
    }
    return (1 - load) * sum;
}

void
ExpectPlannedPlusFraming(const std::vector<Usage>& rows, double least, double most, double seconds)
{
    for (const Usage& row : rows)
    {
        const double packets = row.plannedUtilization * row.capacityMbps * 1e6 * seconds / 8000;
        const double error = packets > 0 ? 4.5 / std::sqrt(packets) : 0;
        EXPECT_GE(row.measuredUtilization, row.plannedUtilization * least * (1 - error)) << row.id;
        EXPECT_LE(row.measuredUtilization, row.plannedUtilization * most * (1 + error)) << row.id;
    }
}

} // namespace

class EveryLayer : public testing::TestWithParam<Problem>
{
  protected:
    static bool IsMpls()
    {
        return GetParam() == Problem::MPLS;
    }

    static double FramingBytes()
    {
        return IsMpls() ? 9 : 12;
    }
};

INSTANTIATE_TEST_SUITE_P(
    Queueing,
    EveryLayer,
    testing::Values(Problem::RING, Problem::RWA, Problem::GROOM, Problem::MPLS),
    [](const auto& test) { return NameOf(test.param); });

TEST_P(EveryLayer, MeasuredUtilizationIsPlannedPlusFraming)
{
    for (uint64_t seed = 1; seed <= 3; ++seed)
    {
        const Plan plan = RandomPlan(GetParam(), seed);
        ASSERT_EQ(plan.summary.feasible, true);
        const Results results = Simulate(plan, Lasting(20, 0.7));
        const double least = 1 + FramingBytes() / 1000;
        const double most = least + (IsMpls() ? 0.004 : 0);
        ExpectPlannedPlusFraming(results.links, least, most, 20);
        ExpectPlannedPlusFraming(results.GetQueues(), least, most, 20);
        EXPECT_TRUE(results.verdict.holds && results.verdict.conclusive);
        EXPECT_EQ(results.totals.received, results.totals.sent);
    }
}

// A constant rate leaves no sampling error for the framing to hide in.
TEST_P(EveryLayer, EachFramingAddsItsBytesExactly)
{
    for (const auto& [framing, wireBytes] :
         std::map<Framing, double>{{Framing::PPP, 49}, {Framing::GFP, 52}, {Framing::ETHERNET, 84}})
    {
        Scenario scenario = Lasting(0.1, 0.4, TrafficPattern::CBR);
        scenario.packetBytes = 40;
        scenario.framing = framing;
        const Results results = Simulate(OneQueue(GetParam(), 100), scenario);
        EXPECT_EQ(results.links[0].plannedUtilization, 0.4);
        EXPECT_NEAR(results.links[0].measuredUtilization, 0.4 * wireBytes / 40, 1e-4);
        EXPECT_NEAR(results.verdict.saturationLoad.value(), 40 / wireBytes, 1e-9);
    }
}

TEST_P(EveryLayer, WaitingMatchesMd1)
{
    // The run at 0.9 is long enough for a standard error under 1%.
    for (const auto& [load, packets] : std::map<double, double>{{0.5, 5e5}, {0.9, 1e7}})
    {
        const double wireBytes = 1000 + FramingBytes();
        const double service = 8 * wireBytes / 100e6;
        const Results results =
            Simulate(OneQueue(GetParam(), 100),
                     Lasting(packets * service / load, load * 1000 / wireBytes));
        const double expected = load * service / (2 * (1 - load));
        const FlowResult& flow = results.flows[0];
        EXPECT_NEAR(*flow.delayMeanSeconds - 1e-3 - service, expected, 0.03 * expected);
        EXPECT_NEAR(*flow.waitMeanSeconds, expected, 0.03 * expected);
        EXPECT_NEAR(*results.GetQueues()[0].waitMeanSeconds, expected, 0.03 * expected);
    }
}

TEST_P(EveryLayer, AnOverloadedQueueCarriesItsRateAndNoMore)
{
    Scenario scenario = Lasting(1e-3, 1.2);
    scenario.packetBytes = 64;
    Plan plan = OneQueue(GetParam(), 400'000);
    plan.network.links[0].delayMs = plan.network.links[1].delayMs = 0.01;
    const Results results = Simulate(plan, scenario);
    const Usage& queue = results.GetQueues()[0];
    const FlowResult& flow = results.flows[0];
    EXPECT_NEAR(queue.measuredUtilization, 1, 1e-12);
    EXPECT_NEAR(flow.received, 400e9 * 1e-3 / (8 * (64 + FramingBytes())), 20);
    EXPECT_EQ(flow.dropped, flow.sent - flow.received);
    EXPECT_EQ(queue.dropped, flow.dropped);
    EXPECT_FALSE(results.verdict.holds);
}

TEST_P(EveryLayer, AQueueOfferedOneHundredAndOnePercentFailsHoweverShortTheRun)
{
    for (const double seconds : {1e-6, 1e-2})
    {
        Scenario scenario = Lasting(seconds, 1.01 * 1000 / (1000 + FramingBytes()));
        scenario.warmupSeconds = 0.01;
        const Results results = Simulate(OneQueue(GetParam(), 100), scenario);
        EXPECT_EQ(results.totals.dropped, 0U);
        EXPECT_TRUE(!results.verdict.holds && results.verdict.conclusive);
        EXPECT_THAT(results.verdict.reasons.at(0),
                    testing::HasSubstr("0 (A -> B) is offered 101% of its 100 Mb/s"));
    }
}

TEST_P(EveryLayer, EveryPacketIsAccountedFor)
{
    PacketCounts all;
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        Scenario scenario = Lasting(0.2, 0.5 * static_cast<double>(seed));
        scenario.warmupSeconds = 0.001 * static_cast<double>(seed - 1);
        scenario.bufferPackets = static_cast<uint32_t>(seed * seed - 1);
        const Results results = Simulate(RandomPlan(GetParam(), seed), scenario);
        uint64_t droppedAtQueues = 0;
        for (const Usage& queue : results.GetQueues())
        {
            droppedAtQueues += queue.dropped;
        }
        for (const FlowResult& flow : results.flows)
        {
            EXPECT_EQ(flow.sent, flow.received + flow.dropped + flow.inFlight);
        }
        EXPECT_EQ(droppedAtQueues, results.totals.dropped);
        all += results.totals;
    }
    EXPECT_TRUE(all.received > 0 && all.dropped > 0 && all.inFlight > 0);
}

TEST(Queueing, AWarmUpTooShortToFillAQueueIsNamedAndTheOneAdvisedGivesTheTrueLoss)
{
    Scenario scenario = Lasting(0.5, 1.05 / 1.009, TrafficPattern::CBR);
    scenario.warmupSeconds = 0.2;
    const Results early = Simulate(OneQueue(Problem::MPLS, 100), scenario);
    EXPECT_EQ(early.totals.dropped, 0U);
    EXPECT_THAT(early.verdict.reasons, testing::Contains(testing::HasSubstr("read too low")));
    scenario.warmupSeconds = early.warmupNeededSeconds.value();
    const Results settled = Simulate(OneQueue(Problem::MPLS, 100), scenario);
    EXPECT_EQ(settled.warmupNeededSeconds, std::nullopt);
    EXPECT_NEAR(*settled.flows[0].loss, 1 - 1 / 1.05, 0.0005);
}

TEST(Queueing, ANearlyFullQueueThatHasNotSettledIsNotConclusive)
{
    Scenario scenario = Lasting(1, 0.995 / 1.009);
    scenario.warmupSeconds = 0.1;
    const Verdict verdict = Simulate(OneQueue(Problem::MPLS, 100), scenario).verdict;
    EXPECT_TRUE(verdict.holds && !verdict.conclusive);
    EXPECT_THAT(verdict.advice, testing::ElementsAre(testing::HasSubstr("--warmup")));
}

TEST(Queueing, P99MatchesErlangsFormulaBesideLongPropagation)
{
    const double service = 8 * 1009 / 10e9;
    const Results results = Simulate(ChainLspPlan(2, 10'000, 5000 / 1.009, 20), Lasting(2, 1));
    const double wait = *results.flows[0].delayP99Seconds - 20e-3 - service;
    EXPECT_NEAR(ErlangWaitCdf(0.5, wait / service), 0.99, 0.0005);
}

TEST(Queueing, LossWithoutABufferMatchesErlangB)
{
    Scenario scenario = Lasting(20, 0.5 / 1.009);
    scenario.bufferPackets = 0;
    EXPECT_NEAR(*Simulate(OneQueue(Problem::MPLS, 100), scenario).flows[0].loss, 0.5 / 1.5, 0.005);
}

TEST(Queueing, AnIdlePathTakesItsPropagationAndTransmissionTimes)
{
    const auto expectDelay = [](const Plan& plan, size_t flowId, double nanoseconds) {
        const FlowResult flow =
            Simulate(plan, Lasting(1, 0.01, TrafficPattern::CBR)).flows.at(flowId);
        for (const auto& figure : {flow.delayMinSeconds,
                                   flow.delayMeanSeconds,
                                   flow.delayP99Seconds,
                                   flow.delayMaxSeconds})
        {
            EXPECT_NEAR(figure.value() * 1e9, nanoseconds, 1);
        }
    };
    // A label on every hop but the last.
    expectDelay(ChainLspPlan(4, 1000, 100, 1.234567), 0, 3 * 1'234'567 + 8 * (1013 + 1013 + 1009));
    expectDelay(ChainLspPlan(2, 622, 100, 0), 0, 8 * 1009 / 0.622);
    // Two lightpaths, and so two transmissions; then one that bypasses B.
    Plan optical = GroomPlan();
    optical.demands[1].mbps = 0;
    expectDelay(optical, 0, 2e6 + 2 * 80 * 1012);
    optical.lightpaths[0] = {{0, 2}, 1};
    optical.routes[0].lightpaths = {0};
    expectDelay(optical, 0, 2e6 + 80 * 1012);
    // One transmission at the circuit's rate. A to B is one span, and B to A passes the
    // cross-connect.
    expectDelay(RingPlan(), 0, 1e6 + 8 * 1012 / 0.03);
    expectDelay(RingPlan(), 1, 2e6 + 8 * 1012 / 0.03);
    expectDelay(RingPlan(), 2, 4e6 + 8 * 1012 / 0.02);
}

} // namespace ns3::optinet
