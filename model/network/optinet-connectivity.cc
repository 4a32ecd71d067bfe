// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-connectivity.h"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/biconnected_components.hpp>
#include <boost/graph/strong_components.hpp>

#include <map>

namespace ns3::optinet
{

namespace
{

std::vector<std::vector<NodeId>>
Group(const Network& network, bool goesBothWays)
{
    boost::adjacency_list<> graph(network.nodes.size());
    for (const Link& link : network.links)
    {
        add_edge(link.from, link.to, graph);
        if (goesBothWays)
        {
            add_edge(link.to, link.from, graph);
        }
    }
    std::vector<size_t> componentOf(network.nodes.size());
    std::vector<std::vector<NodeId>> components(
        componentOf.empty() ? 0 : strong_components(graph, componentOf.data()));
    for (NodeId node = 0; node < componentOf.size(); ++node)
    {
        components[componentOf[node]].push_back(node);
    }
    std::sort(components.begin(), components.end());
    return components;
}

} // namespace

std::vector<std::vector<NodeId>>
FindComponents(const Network& network)
{
    return Group(network, true);
}

std::vector<std::vector<NodeId>>
FindStrongComponents(const Network& network)
{
    return Group(network, false);
}

std::vector<std::pair<NodeId, NodeId>>
FindBridges(const Network& network)
{
    std::map<std::pair<NodeId, NodeId>, std::array<uint32_t, 2>> linksByEnds;
    for (const Link& link : network.links)
    {
        ++linksByEnds[std::minmax(link.from, link.to)][link.from < link.to ? 0 : 1];
    }
    boost::adjacency_list<boost::vecS,
                          boost::vecS,
                          boost::undirectedS,
                          boost::no_property,
                          boost::property<boost::edge_index_t, size_t>>
        graph(network.nodes.size());
    size_t index = 0;
    for (const auto& [ends, counts] : linksByEnds)
    {
        add_edge(ends.first, ends.second, index++, graph);
    }
    std::vector<size_t> blockOf(linksByEnds.size());
    std::vector<size_t> sizes(biconnected_components(
        graph,
        boost::make_iterator_property_map(blockOf.begin(), get(boost::edge_index, graph))));
    for (const size_t block : blockOf)
    {
        ++sizes[block];
    }
    std::vector<std::pair<NodeId, NodeId>> bridges;
    index = 0;
    for (const auto& [ends, counts] : linksByEnds)
    {
        if (sizes[blockOf[index++]] == 1 && std::max(counts[0], counts[1]) == 1)
        {
            bridges.push_back(ends);
        }
    }
    return bridges;
}

} // namespace ns3::optinet
