// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-write-tables.h"

#include "csv-table.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

std::string
NumberCell(const std::optional<double>& value)
{
    return value ? fmt::format("{}", *value) : "";
}

} // namespace

std::string
FormatLinksTable(const Network& network)
{
    const std::vector<std::optional<LinkId>> back = WaysBack(network);
    std::string text = "source,target,capacity_mbps,length_km\n";
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        if (const Link& link = network.links[id]; back[id].value() > id)
        {
            text += fmt::format("{},{},{},{}\n",
                                CsvCell(network.nodes[link.from].name),
                                CsvCell(network.nodes[link.to].name),
                                NumberCell(link.capacityMbps),
                                link.lengthKm.value());
        }
    }
    return text;
}

std::string
FormatNodesTable(const Network& network)
{
    std::string text = "name,x_km,y_km\n";
    for (const Site& site : network.nodes)
    {
        text += fmt::format("{},{},{}\n",
                            CsvCell(site.name),
                            site.position.value().x,
                            site.position->y);
    }
    return text;
}

std::string
FormatDemandsTable(const Instance& instance)
{
    std::string text = instance.trunks.empty()
                           ? "source,target,mbps,class,max_delay_ms\n"
                           : "trunk,class,ingress,ingress_mbps,egress,egress_mbps,max_delay_ms\n";
    for (const Demand& demand : instance.demands)
    {
        const std::string source = CsvCell(instance.network.nodes[demand.source].name);
        const std::string target = CsvCell(instance.network.nodes[demand.target].name);
        const std::string trafficClass = NameOf(demand.trafficClass);
        if (instance.trunks.empty())
        {
            text += fmt::format("{},{},{},{}", source, target, demand.mbps, trafficClass);
        }
        else
        {
            const Trunk& trunk = instance.trunks[demand.trunk.value()];
            text += fmt::format("{},{},{},{},{},{}",
                                CsvCell(trunk.name),
                                trafficClass,
                                source,
                                trunk.ingressMbps,
                                target,
                                demand.mbps);
        }
        text += "," + NumberCell(demand.maxDelayMs) + "\n";
    }
    return text;
}

} // namespace ns3::optinet
