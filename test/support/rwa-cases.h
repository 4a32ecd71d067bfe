// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"

#include <cmath>
#include <set>

namespace ns3::optinet
{

struct RwaCase
{
    Instance instance;
    SolveOptions options;
};

/// A ring with half as many chords as nodes, of 200 to 1,100 km each, and demands of 20 to
/// 600 Gb/s. It has three modes, whose reach falls with their rate, and a price for every item.
inline RwaCase
MakeRwaCase(uint64_t seed, uint32_t nodes, uint32_t demands)
{
    Random random(seed, 0);
    const auto draw = [&](double least, double most) {
        return std::round(least + (most - least) * random.Uniform());
    };
    RwaCase made;
    Network& network = made.instance.network;
    std::set<std::pair<NodeId, NodeId>> joined;
    for (NodeId node = 0; node < nodes; ++node)
    {
        network.nodes.push_back({"N" + std::to_string(node)});
        joined.insert(std::minmax<NodeId>({node, (node + 1) % nodes}));
    }
    const auto drawEnds = [&] {
        const NodeId from = random.Below(nodes);
        return std::pair<NodeId, NodeId>(from, (from + 1 + random.Below(nodes - 1)) % nodes);
    };
    while (joined.size() < nodes + nodes / 2)
    {
        const auto [from, to] = drawEnds();
        joined.insert(std::minmax({from, to}));
    }
    for (const auto& [from, to] : joined)
    {
        const double km = draw(200, 1100);
        network.links.push_back({from, to, {}, km * FIBER_MS_PER_KM, 1, km});
        network.links.push_back({to, from, {}, km * FIBER_MS_PER_KM, 1, km});
    }
    while (made.instance.demands.size() < demands)
    {
        const auto [from, to] = drawEnds();
        made.instance.demands.push_back({from, to, 1000 * draw(20, draw(100, 600))});
    }
    made.options.modes = {{"100G", 100'000, draw(2000, 4000), draw(8, 12)},
                          {"200G", 200'000, draw(1100, 2200), draw(13, 19)},
                          {"400G", 400'000, draw(600, 1300), draw(20, 32)}};
    made.options.prices = {{Equipment::DUPLEX_PORT, draw(0, 6)},
                           {Equipment::FIBER_PORT, draw(0, 30)},
                           {Equipment::BYPASS, draw(0, 3)},
                           {Equipment::SITE, draw(0, 40)},
                           {Equipment::FIBER_KM, draw(0, 15) / 100}};
    made.options.budget.seed = seed;
    return made;
}

} // namespace ns3::optinet
