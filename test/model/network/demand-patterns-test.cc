// SPDX-License-Identifier: GPL-2.0-only

#include "instances.h"

#include "ns3/optinet-connectivity.h"
#include "ns3/optinet-demand-patterns.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-random.h"

#include <set>

namespace ns3::optinet
{

namespace
{

using testing::ElementsAre;
using testing::HasSubstr;

Instance
MakeInstance(NodeId nodes, const std::vector<std::pair<NodeId, NodeId>>& edges)
{
    Instance instance;
    for (NodeId node = 0; node < nodes; ++node)
    {
        instance.network.nodes.push_back({std::to_string(node)});
    }
    for (const auto& [from, to] : edges)
    {
        instance.network.links.push_back({from, to});
        instance.network.links.push_back({to, from});
    }
    return instance;
}

} // namespace

TEST(DemandPatterns, PairOnlyNodesThatReachEachOther)
{
    Instance instance = MakeInstance(5, {{0, 3}, {1, 2}});
    instance.network.links.push_back({0, 1});
    MakeDemands(instance, "uniform:2G");
    EXPECT_THAT(ListDemands(instance), ElementsAre("0>3 2000", "3>0 2000", "1>2 2000", "2>1 2000"));
}

TEST(DemandPatterns, GravityGoesByTheProductOfMasses)
{
    Instance instance = MakeInstance(3, {{0, 1}, {1, 2}});
    MakeDemands(instance, "gravity:10");
    EXPECT_THAT(ListDemands(instance),
                ElementsAre("0>1 2", "0>2 1", "1>0 2", "1>2 2", "2>0 1", "2>1 2"));
}

TEST(DemandPatterns, OfManyPairsTheLimitIsDrawnEvenly)
{
    Instance instance = MakeInstance(MAX_NODES, {});
    MakeDemands(instance, "gravity:1T");
    std::set<std::pair<NodeId, NodeId>> pairs;
    double lowSources = 0;
    for (const Demand& demand : instance.demands)
    {
        pairs.emplace(demand.source, demand.target);
        ASSERT_NE(demand.source, demand.target);
        lowSources += demand.source < MAX_NODES / 4 ? 1 : 0;
    }
    EXPECT_EQ(pairs.size(), 100'000U);
    EXPECT_NEAR(lowSources, 25'000, 600);
    EXPECT_NEAR(TotalMbps({}, instance.demands), 1e6, 1e-3);
}

TEST(DemandPatterns, SymmetricGivesBothDirectionsTheLargerSumInEachClass)
{
    Instance instance = MakeInstance(2, {});
    instance.demands = {{0, 1, 1}, {0, 1, 3}, {1, 0, 8}, {1, 0, 5, TrafficClass::EF}};
    MakeSymmetric(instance);
    ScaleDemands(instance, 10);
    EXPECT_THAT(ListDemands(instance),
                ElementsAre("0>1 20", "0>1 60", "1>0 80", "1>0 50 EF", "0>1 50 EF"));
    EXPECT_THAT(ErrorOf([&] { ScaleDemands(instance, 1e12); }), HasSubstr("at most 1e+12"));

    instance.demandsAreLightpaths = true;
    instance.demands = {{0, 1, 1}, {0, 1, 1}, {0, 1, 1}, {1, 0, 1}};
    MakeSymmetric(instance);
    EXPECT_THAT(ListDemands(instance), testing::Contains("1>0 1").Times(3));
}

TEST(Connectivity, ABridgeIsALinkWithoutWhichItsEndsHaveNoPath)
{
    Random random(1, 0);
    for (int trial = 0; trial < 200; ++trial)
    {
        std::vector<std::pair<NodeId, NodeId>> edges(random.Below(12));
        for (auto& [from, to] : edges)
        {
            from = random.Below(8);
            to = from + 1 + random.Below(8 - from);
        }
        const Network network = MakeInstance(9, edges).network;
        std::set<std::pair<NodeId, NodeId>> expected;
        for (size_t edge = 0; edge < edges.size(); ++edge)
        {
            ShortestPaths paths(network,
                                [&](LinkId link) { return link / 2 == edge ? UNUSABLE : 1; });
            if (!paths.Find(edges[edge].first, edges[edge].second))
            {
                expected.insert(edges[edge]);
            }
        }
        ASSERT_THAT(FindBridges(network), testing::ElementsAreArray(expected));
    }
}

} // namespace ns3::optinet
