// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "options.h"
#include "parsers.h"

namespace ns3::optinet
{

namespace
{

using Presence = Options::Presence;

} // namespace

void
AddNetworkRecipeOptions(const Options& options, Request& request)
{
    NetworkRecipe& recipe = request.networkRecipe;
    options.Add("--nodes", "N", recipe.nodes, ParseSmallCount, "how many [50]");
    options.Add("--degree", "F", recipe.degree, ParseNumber, "mean number of neighbors [4]");
    options.Add("--capacity",
                "RATE",
                recipe.capacityMbps,
                ParseRate,
                "of a link; a backbone has four times that [10Gbps]");
    options.Add("--size",
                "KM",
                recipe.sizeKm,
                ParseNumber,
                "side of the square that the nodes lie in [3000]");
}

void
AddDemandRecipeOptions(const Options& options, Request& request, bool makesHoses)
{
    DemandRecipe& recipe = request.demandRecipe;
    const auto storeClasses = [&recipe](const std::string& text) {
        recipe.classOdds = {};
        ForEachClassValue(text, [&](TrafficClass trafficClass, std::string_view value) {
            recipe.classOdds[trafficClass] = ParseNumber(value);
        });
    };
    options.Add("--network",
                "FILE",
                request.networkPath,
                AsText,
                "whose nodes the demands join",
                Presence::REQUIRED);
    options.Add("--count",
                "N",
                recipe.count,
                ParseSmallCount,
                makesHoses ? "of hoses [one for each node]"
                           : "of pipes [one for each pair, up to 100,000]");
    if (makesHoses)
    {
        options.Add("--egresses", "N", recipe.egresses, ParseSmallCount, "of each hose [8]");
    }
    options.Add("--total",
                "RATE",
                recipe.totalMbps,
                ParseRate,
                "of all traffic [such that shortest paths fill a link to 80%]");
    options.AddStore("--classes",
                     "LIST",
                     storeClasses,
                     "odds of each class: EF=1,AF1=3,BE=6 [BE=1]");
    options.Add("--delay-slack",
                "F",
                recipe.delaySlack,
                ParseNumber,
                "delay bounds of F times the least delay [no bounds]");
}

void
AddRingRecipeOptions(const Options& options, Request& request)
{
    RingRecipe& recipe = request.ringRecipe;
    const auto parseIdealRate = [](const std::string& text) {
        if (FindSonetRate(text))
        {
            throw std::invalid_argument("demands are drawn for ideal pipes, which hold more than "
                                        "containers do; give a number, such as 155");
        }
        return ParseRate(text);
    };
    options.Add("--sites", "N", recipe.sites, ParseSmallCount, "how many [25]");
    options.Add("--capacity",
                "RATE",
                recipe.capacityMbps,
                parseIdealRate,
                "of a ring, which sets the size of demands [155]");
    options.Add("--count", "N", recipe.demands, ParseSmallCount, "of demands [two for each site]");
    options.Add("--planted",
                "N",
                recipe.plantedRings,
                ParseSmallCount,
                "draw demands that fit N rings, and write that plan too");
    options.Add("--fill",
                "F",
                recipe.fill,
                ParseNumber,
                "of the planted rings and the federal ring [0.95]");
    options.Add("--size",
                "KM",
                recipe.sizeKm,
                ParseNumber,
                "side of the square that the sites lie in [100]");
}

void
AddGraphRecipeOptions(const Options& options, Request& request)
{
    GraphRecipe& recipe = request.graphRecipe;
    options.Add("--parts", "N", recipe.parts, ParseSmallCount, "the paper has 250 and 500 [250]");
    options.Add("--part-size",
                "N",
                recipe.partSize,
                ParseSmallCount,
                "vertices in each; the paper has 1 to 4 [2]");
    options.Add("--density",
                "F",
                recipe.density,
                ParseNumber,
                "odds that two vertices are neighbors [0.5]");
}

} // namespace ns3::optinet
