// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"

#include "ns3/optinet-generators.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;
using testing::Optional;

Coloring
ColorWith(const PartitionedGraph& graph, const std::string& method, uint64_t seed = 1)
{
    SolveOptions options;
    options.method = method;
    options.budget.seed = seed;
    Coloring coloring = Color(graph, options);
    EXPECT_EQ(FindFault(graph, coloring), std::nullopt) << method;
    return coloring;
}

/// Tries every vertex and color of the parts from `part` on.
bool
CanColor(const PartitionedGraph& graph, uint32_t colors, uint32_t part, std::vector<int>& colorOf)
{
    for (uint32_t vertex = 0; vertex < colorOf.size(); ++vertex)
    {
        for (uint32_t color = 0; graph.partOf[vertex] == part && color < std::min(colors, part + 1);
             ++color)
        {
            colorOf[vertex] = static_cast<int>(color);
            const bool isProper =
                std::none_of(graph.edges.begin(), graph.edges.end(), [&](const auto& edge) {
                    return colorOf[edge.first] >= 0 && colorOf[edge.first] == colorOf[edge.second];
                });
            if (isProper && CanColor(graph, colors, part + 1, colorOf))
            {
                return true;
            }
            colorOf[vertex] = -1;
        }
    }
    return part == graph.CountParts();
}

uint32_t
FewestColors(const PartitionedGraph& graph)
{
    std::vector<int> colorOf(graph.partOf.size(), -1);
    uint32_t colors = 1;
    while (!CanColor(graph, colors, 0, colorOf))
    {
        ++colors;
    }
    return colors;
}

} // namespace

TEST(Color, EveryMethodAndTheBoundAgainstEnumeration)
{
    for (uint32_t seed = 1; seed <= 40; ++seed)
    {
        SCOPED_TRACE(seed);
        const PartitionedGraph graph =
            GeneratePartitionedGraph({5 + seed % 4, 1 + seed % 3, 0.3 + 0.15 * (seed % 5), seed});
        const uint32_t fewest = FewestColors(graph);
        const Coloring best = ColorWith(graph, "best");
        EXPECT_EQ(best.colors, fewest);
        EXPECT_LE(best.summary.lowerBound.value(), fewest);
        const uint32_t oneStep = ColorWith(graph, "onestep-cd").colors;
        for (const std::string method : {"ls-pcp", "ts-pcp"})
        {
            EXPECT_THAT(ColorWith(graph, method).colors,
                        testing::AllOf(testing::Ge(fewest), testing::Le(oneStep)));
        }
    }
}

TEST(Color, FindsAPlantedColoring)
{
    constexpr uint32_t COLORS = 9;
    PartitionedGraph graph = GeneratePartitionedGraph({180, 1, 0.5, 3});
    const auto isPlantedAlike = [](const auto& edge) {
        return edge.first % COLORS == edge.second % COLORS;
    };
    graph.edges.erase(std::remove_if(graph.edges.begin(), graph.edges.end(), isPlantedAlike),
                      graph.edges.end());
    for (uint32_t vertex = 0; vertex < COLORS * COLORS; ++vertex)
    {
        graph.edges.emplace_back(vertex / COLORS, vertex % COLORS);
    }
    EXPECT_GT(ColorWith(graph, "onestep-cd").colors, COLORS);
    SolveOptions options;
    options.budget.target = COLORS;
    EXPECT_EQ(Color(graph, options).colors, COLORS);
    EXPECT_EQ(ColorWith(graph, "ts-pcp").colors, COLORS);
}

// Noronha and Ribeiro's averages for a random graph of this size are 40.4, 38.1 and 25.8.
TEST(Color, ThePublishedMethodsComeNearTheirAverages)
{
    const PartitionedGraph graph = GeneratePartitionedGraph({250, 2, 0.5, 1});
    double oneStep = 0;
    double local = 0;
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        oneStep += ColorWith(graph, "onestep-cd", seed).colors / 10.0;
        local += ColorWith(graph, "ls-pcp", seed).colors / 10.0;
    }
    EXPECT_NEAR(oneStep, 40.4, 1.5);
    EXPECT_NEAR(local, 38.1, 1.5);
    EXPECT_LE(ColorWith(graph, "ts-pcp").colors, 26U);
}

TEST(Color, ASeedGivesTheSameColoringOnAnyThreadsAndInAnyOrderOfEdges)
{
    PartitionedGraph graph = GeneratePartitionedGraph({60, 2, 0.5, 1});
    for (const std::string method : {"best", "ts-pcp"})
    {
        SolveOptions options;
        options.method = method;
        options.budget.iterations = method == "best" ? 20'000 : 5;
        std::vector<std::vector<uint32_t>> outcomes;
        for (options.budget.threads = 1; options.budget.threads <= 3; ++options.budget.threads)
        {
            Random(1, options.budget.threads).Shuffle(graph.edges);
            outcomes.emplace_back();
            for (const Coloring::Choice& choice : Color(graph, options).choices)
            {
                outcomes.back().insert(outcomes.back().end(), {choice.vertex, choice.color});
            }
        }
        EXPECT_THAT(outcomes, testing::Each(outcomes[0])) << method;
    }
}

TEST(Color, TheCheckNamesEachFault)
{
    const PartitionedGraph graph{{0, 0, 1}, {{0, 2}}};
    EXPECT_EQ(FindFault(graph, {{{1, 0}, {2, 0}}, 1}), std::nullopt);
    EXPECT_THAT(FindFault(graph, {{{0, 0}, {2, 0}}, 1}), Optional(HasSubstr("neighbors 0 and 2")));
    EXPECT_THAT(FindFault(graph, {{{0, 0}, {1, 1}}, 2}), Optional(HasSubstr("not in part 1")));
    EXPECT_THAT(FindFault(graph, {{{0, 0}, {2, 1}}, 1}), Optional(HasSubstr("claims 1")));
    EXPECT_THAT(FindFault(graph, {{{0, 0}}, 1}), Optional(HasSubstr("each part")));
    EXPECT_THAT(ErrorOf([] { Color({{0, 2, 2}}); }), HasSubstr("part 1 has no vertex"));
}

} // namespace ns3::optinet
