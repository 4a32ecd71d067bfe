// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-cuts.h"

#include "optinet-text.h"
#include "optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>
#include <stdexcept>

namespace ns3::optinet
{

namespace
{

using Ends = std::pair<NodeId, NodeId>;

std::optional<NodeId>
FindNode(const Network& network, std::string_view name)
{
    for (NodeId node = 0; node < network.nodes.size(); ++node)
    {
        if (network.nodes[node].name == name)
        {
            return node;
        }
    }
    return std::nullopt;
}

std::optional<std::string_view>
After(std::string_view prefix, std::string_view text)
{
    return text.substr(0, prefix.size()) == prefix ? std::optional(text.substr(prefix.size()))
                                                   : std::nullopt;
}

template <typename Test>
std::vector<LinkId>
LinksWhere(const Network& network, const Test& test)
{
    std::vector<LinkId> links;
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        if (test(network.links[id]))
        {
            links.push_back(id);
        }
    }
    return links;
}

LinkId
ParseLinkId(const Network& network, std::string_view text)
{
    const uint64_t id = ParseCount(text);
    if (id >= network.links.size())
    {
        throw std::invalid_argument(
            fmt::format("there is no link {}; the plan has {}, counted from 0",
                        id,
                        Plural(network.links.size(), "link")));
    }
    return static_cast<LinkId>(id);
}

bool
Joins(const Link& link, Ends ends)
{
    return Ends{link.from, link.to} == ends || Ends{link.to, link.from} == ends;
}

Ends
ParseNeighbors(const Network& network, std::string_view text)
{
    std::vector<Ends> readings;
    bool namesTwoNodes = false;
    for (size_t at = text.find('-'); at != std::string_view::npos; at = text.find('-', at + 1))
    {
        const std::optional<NodeId> from = FindNode(network, text.substr(0, at));
        const std::optional<NodeId> to = FindNode(network, text.substr(at + 1));
        namesTwoNodes = namesTwoNodes || (from && to);
        if (from && to && !LinksWhere(network, [&](const Link& link) {
                               return Joins(link, {*from, *to});
                           }).empty())
        {
            readings.emplace_back(*from, *to);
        }
    }
    if (readings.size() > 1)
    {
        throw std::invalid_argument(Quote(text) +
                                    " can be read as more than one link; use link:ID");
    }
    if (readings.empty())
    {
        throw std::invalid_argument(
            namesTwoNodes
                ? "no link joins " + Quote(text)
                : Quote(text) + " is not two of the network's nodes with a hyphen between");
    }
    return readings.front();
}

std::vector<LinkId>
RequireSome(std::vector<LinkId> links, std::string_view text)
{
    if (links.empty())
    {
        throw std::invalid_argument("the network has no link of " + Quote(text));
    }
    return links;
}

} // namespace

std::vector<Cut>
SingleCuts(const Network& network)
{
    std::vector<Cut> cuts;
    std::map<Ends, size_t> cutOfPair;
    std::map<std::string, std::vector<LinkId>> groups;
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        const Link& link = network.links[id];
        const auto [entry, isNew] = cutOfPair.emplace(std::minmax(link.from, link.to), cuts.size());
        if (isNew)
        {
            cuts.push_back({network.nodes[link.from].name + "-" + network.nodes[link.to].name, {}});
        }
        cuts[entry->second].links.push_back(id);
        if (!link.riskGroup.empty())
        {
            groups[link.riskGroup].push_back(id);
        }
    }
    for (auto& [name, links] : groups)
    {
        cuts.push_back({"group:" + name, std::move(links)});
    }
    return cuts;
}

std::vector<std::optional<LinkId>>
WaysBack(const Network& network)
{
    std::vector<std::optional<LinkId>> back(network.links.size());
    std::map<Ends, std::deque<LinkId>> unpaired;
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        const Link& link = network.links[id];
        std::deque<LinkId>& opposite = unpaired[{link.to, link.from}];
        if (opposite.empty())
        {
            unpaired[{link.from, link.to}].push_back(id);
            continue;
        }
        back[id] = opposite.front();
        back[opposite.front()] = id;
        opposite.pop_front();
    }
    return back;
}

std::vector<LinkId>
FindOneWayLinks(const Network& network, std::string_view text)
{
    if (const auto id = After("link:", text))
    {
        return {ParseLinkId(network, *id)};
    }
    const Ends ends = ParseNeighbors(network, text);
    return RequireSome(LinksWhere(network,
                                  [&](const Link& link) {
                                      return Ends{link.from, link.to} == ends;
                                  }),
                       text);
}

std::vector<LinkId>
FindCutLinks(const Network& network, std::string_view text)
{
    if (const auto id = After("link:", text))
    {
        const LinkId link = ParseLinkId(network, *id);
        const std::optional<LinkId> back = WaysBack(network)[link];
        return back ? std::vector{link, *back} : std::vector{link};
    }
    if (const auto name = After("node:", text))
    {
        const std::optional<NodeId> node = FindNode(network, *name);
        if (!node)
        {
            throw std::invalid_argument("the network has no node " + Quote(*name));
        }
        return RequireSome(
            LinksWhere(network,
                       [&](const Link& link) { return link.from == *node || link.to == *node; }),
            text);
    }
    if (const auto name = After("group:", text))
    {
        return RequireSome(
            LinksWhere(network,
                       [&](const Link& link) { return !name->empty() && link.riskGroup == *name; }),
            text);
    }
    const Ends ends = ParseNeighbors(network, text);
    return LinksWhere(network, [&](const Link& link) { return Joins(link, ends); });
}

} // namespace ns3::optinet
