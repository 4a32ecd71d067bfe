// SPDX-License-Identifier: GPL-2.0-only

#include "writers.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <boost/regex.hpp>
#include <fmt/core.h>

#include <memory>
#include <set>
#include <unicode/translit.h>

namespace ns3::optinet
{

namespace
{

/// Łódź becomes Lodz.
std::string
ToAscii(const std::string& name)
{
    UErrorCode status = U_ZERO_ERROR;
    static const std::unique_ptr<icu::Transliterator> toAscii(
        icu::Transliterator::createInstance("Latin-ASCII", UTRANS_FORWARD, status));
    icu::UnicodeString text = icu::UnicodeString::fromUTF8(name);
    toAscii->transliterate(text);
    std::string ascii;
    return text.toUTF8String(ascii);
}

/// The grammar's ids are [a-zA-Z0-9][a-zA-Z0-9_-]*, and SNDlib's own files have dots in them too.
std::vector<std::string>
MakeIds(const Network& network, std::vector<std::string>& losses)
{
    static const boost::regex valid("[a-zA-Z0-9][a-zA-Z0-9_.-]*");
    static const boost::regex invalid("[^a-zA-Z0-9_-]+");
    std::set<std::string> taken;
    for (const Site& site : network.nodes)
    {
        taken.insert(site.name);
    }
    std::vector<std::string> ids;
    std::vector<std::string> changes;
    for (const Site& site : network.nodes)
    {
        std::string& id = ids.emplace_back(site.name);
        if (!boost::regex_match(id, valid))
        {
            id = boost::regex_replace(ToAscii(id), invalid, "_");
            id.insert(0, boost::regex_match(id, valid) ? "" : "N");
            while (!taken.insert(id).second)
            {
                id += fmt::format("_{}", ids.size());
            }
            changes.push_back(Quote(site.name) + " becomes " + Quote(id));
        }
    }
    if (!changes.empty())
    {
        losses.push_back("names with more than ASCII letters, digits, _ and -: " +
                         ListSome(changes, 2));
    }
    return ids;
}

/// A reader takes links as one-way if each is listed in both directions, and else as two-way.
std::vector<Link>
ListLinks(const Network& network)
{
    const std::vector<std::optional<LinkId>> back = WaysBack(network);
    std::vector<Link> both = network.links;
    std::vector<Link> twoWay;
    bool differs = false;
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        Link link = network.links[id];
        differs = differs || link.offer.isOneWay ||
                  (back[id] && link.capacityMbps != network.links[*back[id]].capacityMbps);
        if (back[id].value_or(id) >= id)
        {
            twoWay.push_back(link);
        }
        if (!back[id])
        {
            std::swap(link.from, link.to);
            both.push_back(link);
        }
    }
    // Parallel links that point both ways would pass for one-way links.
    std::set<std::pair<NodeId, NodeId>> listed;
    for (Link& link : twoWay)
    {
        if (listed.count({link.to, link.from}) > 0)
        {
            std::swap(link.from, link.to);
        }
        listed.emplace(link.from, link.to);
    }
    return differs ? both : twoWay;
}

} // namespace

std::string
FormatSndlibNative(const Instance& instance, std::vector<std::string>& losses)
{
    const Network& network = instance.network;
    const std::vector<std::string> ids = MakeIds(network, losses);
    std::string text = "?SNDlib native format; type: network; version: 1.0\n\n"
                       "META (\n  unit = MBITPERSEC\n)\n\nNODES (\n";
    // If all nodes are at the origin, a reader knows that they have no coordinates.
    const char* nowhere = AnyOf(network.nodes, &Site::position) ? "" : " ( 0 0 )";
    for (NodeId node = 0; node < ids.size(); ++node)
    {
        const std::optional<Position>& at = network.nodes[node].position;
        text += "  " + ids[node] + (at ? fmt::format(" ( {} {} )", at->x, at->y) : nowhere) + "\n";
    }
    text += ")\n\nLINKS (\n";
    size_t number = 0;
    for (const Link& link : ListLinks(network))
    {
        text += fmt::format("  L{} ( {} {} ) {} {} {} {} (",
                            ++number,
                            ids[link.from],
                            ids[link.to],
                            link.capacityMbps.value_or(0),
                            link.offer.installedCost,
                            link.offer.routingCost,
                            link.offer.setupCost);
        for (const CapacityModule& module : link.offer.modules)
        {
            text += fmt::format(" {} {}", module.mbps, module.cost);
        }
        text += " )\n";
    }
    text += ")\n\nDEMANDS (\n";
    number = 0;
    for (const Demand& demand : instance.demands)
    {
        text += fmt::format("  D{} ( {} {} ) 1 {} UNLIMITED\n",
                            ++number,
                            ids[demand.source],
                            ids[demand.target],
                            demand.mbps);
    }
    return text + ")\n\nADMISSIBLE_PATHS (\n)\n";
}

} // namespace ns3::optinet
