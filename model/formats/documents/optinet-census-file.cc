// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-census-file.h"

#include "model/formats/text/json-document.h"

namespace ns3::optinet
{

std::string
FormatCensus(const Instance& instance, const Census& census)
{
    const Network& network = instance.network;
    Json bridges = Json::array();
    for (const auto& [from, to] : census.bridges)
    {
        bridges.push_back(Json::array({network.nodes[from].name, network.nodes[to].name}));
    }
    return LayOut(
        {{"nodes", network.nodes.size()},
         {"links", network.links.size()},
         {"demands", instance.demands.size()},
         {"trunks", instance.trunks.size()},
         {"matrices", std::max<size_t>(instance.matrices.size(), instance.demands.empty() ? 0 : 1)},
         {"total_mbps",
          instance.demandsAreLightpaths ? Json()
                                        : Json(TotalMbps(instance.trunks, instance.demands))},
         {"components", census.componentSizes.size()},
         {"component_sizes", census.componentSizes},
         {"bridges", census.bridges.size()},
         {"bridge_ends", bridges},
         {"nodes_without_coordinates", census.nodesWithoutPosition},
         {"links_without_capacity", census.linksWithoutCapacity},
         {"links_without_way_back", census.linksWithoutWayBack},
         {"parallel_links", census.parallelLinks},
         {"demands_across_components", census.demandsAcrossComponents},
         {"assumptions", instance.assumptions}});
}

} // namespace ns3::optinet
