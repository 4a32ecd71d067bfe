// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-paths.h"

#include <gtest/gtest.h>

namespace ns3::optinet
{

namespace
{

std::vector<std::vector<double>>
FloydWarshall(const Network& network, const LinkCost& cost)
{
    const size_t count = network.nodes.size();
    std::vector<std::vector<double>> distance(count, std::vector<double>(count, UNUSABLE));
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        double& direct = distance[network.links[id].from][network.links[id].to];
        direct = std::min(direct, cost(id));
    }
    for (size_t via = 0; via < count; ++via)
    {
        distance[via][via] = 0;
        for (std::vector<double>& from : distance)
        {
            for (size_t to = 0; to < count; ++to)
            {
                from[to] = std::min(from[to], from[via] + distance[via][to]);
            }
        }
    }
    return distance;
}

/// UNUSABLE unless the path leads from `from` to `to`.
double
CostOf(const Network& network,
       const std::optional<Path>& path,
       NodeId from,
       NodeId to,
       const LinkCost& cost)
{
    double sum = 0;
    for (const LinkId link : path.value_or(Path{}))
    {
        sum += network.links[link].from == from ? cost(link) : UNUSABLE;
        from = network.links[link].to;
    }
    return from == to ? sum : UNUSABLE;
}

} // namespace

TEST(Paths, AreAsCheapAsFloydWarshallFinds)
{
    const LinkCost cost = [](LinkId link) { return link % 3 == 0 ? UNUSABLE : link % 5; };
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        const Network network = RandomInstance(seed, 9, 0).network;
        const auto expected = FloydWarshall(network, cost);
        ShortestPaths paths(network, cost);
        for (NodeId pair = 0; pair < 81; ++pair)
        {
            const std::optional<Path> path = paths.Find(pair / 9, pair % 9);
            ASSERT_EQ(CostOf(network, path, pair / 9, pair % 9, cost),
                      expected[pair / 9][pair % 9]);
            ASSERT_EQ(path.has_value(), expected[pair / 9][pair % 9] != UNUSABLE);
        }
    }
}

TEST(Paths, TiesGoToTheLeastDelay)
{
    Network network = Chain(2, 1000, 5);
    AddDuplex(network, 0, 1, 1000, 2);
    AddDuplex(network, 0, 1, 1000, 3);
    EXPECT_EQ(ShortestPaths(network, CountHop).Find(0, 1), Path{2});
}

TEST(Distance, OfAQuarterOfTheEquatorAndOfLondonToParis)
{
    const Network network{{{"a", Position{0, 0}},
                           {"b", Position{90, 0}},
                           {"London", Position{-0.1278, 51.5074}},
                           {"Paris", Position{2.3522, 48.8566}}},
                          {},
                          true};
    EXPECT_NEAR(DistanceKm(network, 0, 1).value(), 10'007.5, 0.1);
    EXPECT_NEAR(DistanceKm(network, 2, 3).value(), 343.6, 0.5);
}

} // namespace ns3::optinet
