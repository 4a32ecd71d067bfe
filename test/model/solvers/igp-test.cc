// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-availability.h"
#include "ns3/optinet-check.h"
#include "ns3/optinet-cuts.h"
#include "ns3/optinet-igp-plan.h"
#include "ns3/optinet-igp.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

/// ECMP by Floyd and Warshall, and by following every equal path.
class PlainEcmp
{
  public:
    explicit PlainEcmp(const Network& network, const std::vector<LinkId>& cut = {})
        : m_links(network.links),
          m_distances(network.nodes.size(), std::vector(network.nodes.size(), UNUSABLE))
    {
        for (const LinkId link : cut)
        {
            m_links[link].weight = UNUSABLE;
        }
        for (const Link& link : m_links)
        {
            m_distances[link.from][link.to] =
                std::min(m_distances[link.from][link.to], link.weight);
            m_distances[link.to][link.to] = m_distances[link.from][link.from] = 0;
        }
        for (size_t via = 0; via < m_distances.size(); ++via)
        {
            for (std::vector<double>& row : m_distances)
            {
                for (size_t to = 0; to < row.size(); ++to)
                {
                    row[to] = std::min(row[to], row[via] + m_distances[via][to]);
                }
            }
        }
    }

    double GetDistance(NodeId from, NodeId to) const
    {
        return m_distances[from][to];
    }

    double FindHighest(const std::vector<Demand>& demands,
                       const std::vector<std::vector<NodeId>>& waypoints = {}) const
    {
        std::vector<double> utilizations(m_links.size());
        for (size_t id = 0; id < demands.size(); ++id)
        {
            NodeId at = demands[id].source;
            for (const NodeId next : waypoints.empty() ? std::vector<NodeId>() : waypoints[id])
            {
                Send(std::exchange(at, next), next, demands[id].mbps, utilizations);
            }
            Send(at, demands[id].target, demands[id].mbps, utilizations);
        }
        return *std::max_element(utilizations.begin(), utilizations.end());
    }

  private:
    void Send(NodeId from, NodeId to, double mbps, std::vector<double>& utilizations) const
    {
        std::vector<LinkId> next;
        for (LinkId id = 0; id < m_links.size() && m_distances[from][to] != UNUSABLE; ++id)
        {
            const Link& link = m_links[id];
            next.insert(next.end(),
                        link.from == from &&
                                link.weight + m_distances[link.to][to] == m_distances[from][to]
                            ? 1
                            : 0,
                        id);
        }
        for (const LinkId id : next)
        {
            const double part = mbps / static_cast<double>(next.size());
            utilizations[id] += part / *m_links[id].capacityMbps;
            Send(m_links[id].to, to, part, utilizations);
        }
    }

    std::vector<Link> m_links;
    std::vector<std::vector<double>> m_distances;
};

Instance
RandomWeighted(uint64_t seed, uint32_t nodes, uint32_t demands)
{
    Instance instance = RandomInstance(seed, nodes, demands);
    Random random(seed, 7);
    for (Link& link : instance.network.links)
    {
        link.weight = 1 + random.Below(3);
    }
    return instance;
}

SolveOptions
ByIgpMethod(const std::string& method)
{
    SolveOptions options;
    options.method = method;
    options.budget.iterations = method == "segments" ? 20 : 500;
    return options;
}

double
FindWorstUnderCuts(const Plan& plan)
{
    double worst = PlainEcmp(plan.network).FindHighest(plan.demands);
    for (const Cut& cut : SingleCuts(plan.network))
    {
        worst = std::max(worst, PlainEcmp(plan.network, cut.links).FindHighest(plan.demands));
    }
    return worst;
}

std::string
ListIgpFaults(const Plan& plan)
{
    std::string faults;
    for (const Violation& violation : Check(plan).violations)
    {
        faults += violation.fault != Fault::OVER_CAPACITY ? violation.message + "\n" : "";
    }
    return faults;
}

/// 90 Mb/s from A to B in three demands, on a ring of four.
Instance
CrowdedRing()
{
    return {Circle(4, 100), {{0, 1, 45}, {0, 1, 30}, {0, 1, 15}}};
}

/// Each router is asked as the source of one packet.
void
ExpectRepairs(const Network& network, const Cut& cut)
{
    std::vector<bool> isDown(network.links.size());
    std::for_each(cut.links.begin(), cut.links.end(), [&](LinkId link) { isDown[link] = true; });
    IgpForwarding routers(network, {}, isDown);
    const PlainEcmp afterwards(network, cut.links);
    const auto nodes = static_cast<NodeId>(network.nodes.size());
    const NodeId beside = network.links[cut.links[0]].from;
    for (NodeId pair = 0; pair < nodes * nodes; ++pair)
    {
        const double least = afterwards.GetDistance(pair / nodes, pair % nodes);
        for (const IgpPath& path : routers.Spread(pair / nodes, {pair % nodes}))
        {
            ASSERT_EQ(path.arrives, least != UNUSABLE) << cut.name << " " << pair;
            ASSERT_FALSE(AnyOf(path.links, [&](LinkId link) { return isDown[link]; }));
            const double weight =
                SumBy(path.links, [&](LinkId link) { return network.links[link].weight; });
            ASSERT_TRUE(pair / nodes != beside || !path.arrives || weight == least)
                << cut.name << " " << pair;
        }
    }
}

} // namespace

TEST(IgpWeights, AreWholeAndGiveTheUtilizationThatIsClaimed)
{
    for (uint64_t seed = 1; seed <= 8; ++seed)
    {
        const Instance instance = RandomWeighted(seed, 9, 30);
        const Plan plan = Solve(Problem::MPLS, instance, ByIgpMethod("igp-weights"));
        EXPECT_TRUE(AllOf(plan.network.links, [](const Link& link) {
            return link.weight >= 1 && link.weight <= 65'535 &&
                   link.weight == std::round(link.weight);
        }));
        const double highest = PlainEcmp(plan.network).FindHighest(plan.demands);
        EXPECT_NEAR(*plan.summary.objective, highest, 1e-9);
        EXPECT_LE(highest, PlainEcmp(instance.network).FindHighest(plan.demands) + 1e-9);
        EXPECT_LE(*plan.summary.lowerBound, highest + 1e-9);
        EXPECT_EQ(ListIgpFaults(plan), "");
    }
}

TEST(IgpPlans, TellTheTruthUnderAnyLimits)
{
    for (uint64_t seed = 1; seed <= 60; ++seed)
    {
        Instance instance = RandomWeighted(seed, 4 + seed % 6, 5 + seed % 20);
        instance.network.nodes.push_back({"island"});
        instance.demands.push_back({0, static_cast<NodeId>(4 + seed % 6), 1});
        instance.demands[0].maxDelayMs = 3;
        SolveOptions options = ByIgpMethod(seed % 2 == 0 ? "segments" : "igp-weights");
        options.budget.iterations = 3;
        options.headroom = seed % 3 == 0 ? 0.15 : 0;
        options.protection = seed % 5 == 0 ? Protection::FRR : Protection::NONE;
        const Plan plan = Solve(Problem::MPLS, instance, options);
        EXPECT_EQ(plan.unrouted.size(), 1U) << seed;
        EXPECT_LE(plan.summary.lowerBound.value_or(0), *plan.summary.objective + 1e-9) << seed;
        for (const Violation& violation : Check(plan).violations)
        {
            EXPECT_THAT(
                violation.fault,
                testing::AnyOf(Fault::OVER_CAPACITY, Fault::DELAY_BOUND, Fault::DEMAND_NOT_CARRIED))
                << violation.message;
        }
    }
}

TEST(IgpWeights, SplitOverPathsOfUnequalLength)
{
    const Plan plan = Solve(Problem::MPLS, CrowdedRing(), ByIgpMethod("igp-weights"));
    EXPECT_NEAR(*plan.summary.objective, 0.45, 1e-9);
}

TEST(IgpWeights, OneChangeIsTheBestOfAll)
{
    for (uint64_t seed = 1; seed <= 5; ++seed)
    {
        Instance instance = RandomWeighted(seed, 6, 12);
        SolveOptions options = ByIgpMethod("igp-weights");
        options.installed =
            std::make_shared<Plan>(Solve(Problem::MPLS, instance, ByIgpMethod("ecmp")));
        options.maxMoves = 1;
        const Plan plan = Solve(Problem::MPLS, instance, options);
        double least = UNUSABLE;
        for (Link& link : instance.network.links)
        {
            const double former = link.weight;
            for (int weight = 1; weight < 20; ++weight)
            {
                link.weight = weight;
                least = std::min(least, PlainEcmp(instance.network).FindHighest(instance.demands));
            }
            link.weight = former;
        }
        EXPECT_LE(ListChangedWeights(plan).size(), 1U);
        EXPECT_NEAR(*plan.summary.objective, least, 1e-3 * least) << seed;
    }
}

TEST(IgpWeights, SurviveTheWorstCutBetterWhenTheyAreChosenForIt)
{
    double plain = 0;
    double surviving = 0;
    for (uint64_t seed = 1; seed <= 4; ++seed)
    {
        const Instance instance = RandomWeighted(seed, 8, 30);
        SolveOptions options = ByIgpMethod("igp-weights");
        plain += FindWorstUnderCuts(Solve(Problem::MPLS, instance, options));
        options.survive = Survival();
        const Plan plan = Solve(Problem::MPLS, instance, options);
        surviving += FindWorstUnderCuts(plan);
        EXPECT_NEAR(plan.summary.worstCutUtilization.value(), FindWorstUnderCuts(plan), 1e-9);
    }
    EXPECT_LT(surviving, 0.97 * plain);
}

TEST(Segments, ReachTheOptimumOfAllListsAndStayAboveTheirBound)
{
    constexpr NodeId NODES = 6;
    for (uint64_t seed = 1; seed <= 8; ++seed)
    {
        const Instance instance = RandomWeighted(seed, NODES, 4);
        SolveOptions options = ByIgpMethod("segments");
        options.maxWaypoints = 1;
        const Plan plan = Solve(Problem::MPLS, instance, options);
        const PlainEcmp ecmp(instance.network);
        double least = UNUSABLE;
        // A demand's own source stands for no waypoint.
        for (NodeId all = 0; all < NODES * NODES * NODES * NODES; ++all)
        {
            least = std::min(least,
                             ecmp.FindHighest(instance.demands,
                                              {{all % NODES},
                                               {all / NODES % NODES},
                                               {all / NODES / NODES % NODES},
                                               {all / NODES / NODES / NODES}}));
        }
        EXPECT_NEAR(*plan.summary.objective, least, 1e-4 * least) << seed;
        EXPECT_NEAR(*plan.summary.objective,
                    ecmp.FindHighest(plan.demands, ListWaypoints(plan)),
                    1e-9);
        EXPECT_LE(*plan.summary.lowerBound, least + 1e-9);
        EXPECT_EQ(ListIgpFaults(plan), "");
    }
}

TEST(Segments, SteerOneLargeDemandRatherThanTwoSmallOnes)
{
    const Plan plan = Solve(Problem::MPLS, CrowdedRing(), ByIgpMethod("segments"));
    EXPECT_NEAR(*plan.summary.objective, 0.45, 1e-9);
    ASSERT_EQ(plan.waypoints.size(), 1U);
    EXPECT_EQ(plan.waypoints[0].demand, 0U);
    // Each of four routers has three destinations, and A has the list.
    EXPECT_EQ(CountRoutingState(plan).entries, 13U);
    EXPECT_EQ(CountRoutingState(plan).mostInRouter, 4U);
}

TEST(Segments, KeepBoundsOnDelayAndStretch)
{
    Instance instance = CrowdedRing();
    instance.demands[0].maxDelayMs = 2;
    SolveOptions options = ByIgpMethod("segments");
    const Plan plan = Solve(Problem::MPLS, instance, options);
    EXPECT_THAT(Transform(plan.waypoints, &Waypoints::demand), testing::ElementsAre(1, 2));
    options.maxStretch = 2;
    EXPECT_THAT(Solve(Problem::MPLS, instance, options).waypoints, testing::IsEmpty());
}

TEST(Segments, TakeTheWeightsOfAnInstalledPlan)
{
    SolveOptions options = ByIgpMethod("segments");
    options.installed =
        std::make_shared<Plan>(Solve(Problem::MPLS, CrowdedRing(), ByIgpMethod("igp-weights")));
    const Plan plan = Solve(Problem::MPLS, CrowdedRing(), options);
    EXPECT_EQ(Transform(plan.network.links, &Link::weight),
              Transform(options.installed->network.links, &Link::weight));
    EXPECT_THAT(plan.waypoints, testing::IsEmpty());
}

TEST(Segments, FindTwoWaypointsOfWhichNeitherHelpsAlone)
{
    Instance instance{{{{"B"}, {"A"}, {"C"}, {"F"}, {"D"}}, {}}, {{0, 2, 9}}};
    instance.demands[0].maxDelayMs = 4;
    instance.network.links = {{0, 1, 100, 1, 1},
                              {1, 2, 100, 5, 1},
                              {1, 3, 100, 2, 2},
                              {3, 2, 100, 1, 2},
                              {0, 4, 100, 5, 2},
                              {4, 3, 100, 1, 1}};
    const Plan plan = Solve(Problem::MPLS, instance, ByIgpMethod("segments"));
    EXPECT_THAT(plan.waypoints.at(0).nodes, testing::ElementsAre(1, 3));
    EXPECT_EQ(plan.summary.feasible, true);
}

TEST(Segments, AreLeftOutWhereOnlyThePeaksWouldNeedThem)
{
    Instance instance{Circle(4, 100), {{0, 1, 45}, {0, 1, 45}}};
    instance.matrices = {{"day", {45, 0}}, {"night", {0, 45}}};
    const Plan plan = Solve(Problem::MPLS, instance, ByIgpMethod("segments"));
    EXPECT_NEAR(*plan.summary.objective, 0.45, 1e-9);
    EXPECT_THAT(plan.waypoints, testing::IsEmpty());
}

TEST(Segments, StayAsInstalledUnlessNewOnesAreBetter)
{
    Plan installed = Solve(Problem::MPLS, CrowdedRing(), ByIgpMethod("segments"));
    installed.waypoints = {{1, installed.waypoints.at(0).nodes}, {2, installed.waypoints[0].nodes}};
    SolveOptions options = ByIgpMethod("segments");
    options.installed = std::make_shared<Plan>(installed);
    EXPECT_EQ(Solve(Problem::MPLS, CrowdedRing(), options).waypoints.size(), 2U);
    installed.waypoints.pop_back();
    options.installed = std::make_shared<Plan>(installed);
    EXPECT_THAT(Solve(Problem::MPLS, CrowdedRing(), options).assumptions,
                testing::Contains(HasSubstr("waypoints of 2 demands are not the installed")));
}

TEST(IgpPlans, GainNoCapacityFromParallelLinksInAnotherOrder)
{
    Instance instance{{{{"A"}, {"B"}}, {{0, 1, 10, 1}, {0, 1, 100, 1}}}, {{0, 1, 5}}};
    SolveOptions options = ByIgpMethod("igp-weights");
    options.installed = std::make_shared<Plan>(Solve(Problem::MPLS, instance, options));
    std::swap(instance.network.links[0], instance.network.links[1]);
    EXPECT_THAT(
        Transform(Solve(Problem::MPLS, instance, options).network.links, &Link::capacityMbps),
        testing::ElementsAre(100, 10));
}

TEST(IgpPlans, TheCheckerFollowsTheWeightsAndWaypointsAlone)
{
    const TemporaryFolder folder;
    const std::string path = folder.GetPath() / "plan.json";
    WritePlan(Solve(Problem::MPLS, CrowdedRing(), ByIgpMethod("segments")), path);
    const Plan plan = ReadPlan(path);
    ASSERT_EQ(ListIgpFaults(plan), "");
    Plan changed = plan;
    changed.waypoints.clear();
    EXPECT_THAT(ListIgpFaults(changed),
                HasSubstr("the weights and waypoints put 90 Mb/s on link 0"));
    changed = plan;
    changed.network.links[0].weight = 3;
    EXPECT_THAT(ListIgpFaults(changed), HasSubstr("the weights and waypoints put"));
    changed = plan;
    changed.maxWaypoints = 1;
    EXPECT_THAT(ListIgpFaults(changed), HasSubstr("has 2 waypoints, and may have 1"));
}

TEST(IgpPlans, AStoredOneOpensAndNeedsNoLsps)
{
    const Plan plan = ReadPlan(SourcePath("test/stored/version-2/segments/plan.json"));
    EXPECT_EQ(ListIgpFaults(plan), "");
    ASSERT_EQ(plan.lsps.size(), 3U);
    // Half of the second demand goes each way round, beside the first.
    EXPECT_DOUBLE_EQ(Check(plan).objective, 0.5);
}

TEST(IgpPlans, AreDownOnlyWhileBothWaysRoundARingAreCut)
{
    Instance instance = CrowdedRing();
    for (Link& link : instance.network.links)
    {
        link.reliability = {99, 1};
    }
    const Plan plan = Solve(Problem::MPLS, instance, ByIgpMethod("segments"));
    for (const DemandAvailability& demand : ComputeAvailability(plan).demands)
    {
        EXPECT_NEAR(demand.disconnected, 0.01 * (1 - std::pow(0.99, 3)), 1e-12);
    }
}

TEST(TiLfa, RepairsEveryCutThatLeavesAPathOnThePathAfterConvergence)
{
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        Network network = RandomInstance(seed, 9, 1).network;
        Random random(seed, 3);
        for (Link& link : network.links)
        {
            link.weight = 1 + random.Below(seed % 2 == 0 ? 3 : 30);
        }
        for (const Cut& cut : SingleCuts(network))
        {
            ExpectRepairs(network, cut);
        }
    }
}

} // namespace ns3::optinet
