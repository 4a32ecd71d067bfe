// SPDX-License-Identifier: GPL-2.0-only

#include "instance-builder.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::optinet
{

namespace
{

void
RequireRange(std::string_view what, std::optional<double> value, double least, double most)
{
    if (value && *value < 0)
    {
        throw std::invalid_argument(fmt::format("the {} is negative", what));
    }
    if (const std::optional<std::string> fault = RangeFault(value, least, most))
    {
        throw std::invalid_argument(fmt::format("the {}: {}", what, *fault));
    }
}

} // namespace

NodeId
InstanceBuilder::AddNode(std::string_view name, std::optional<Position> position)
{
    if (name.empty())
    {
        throw std::invalid_argument("a node has no name");
    }
    if (!IsPlainText(name))
    {
        throw std::invalid_argument(
            fmt::format("the name {} has a control character or is not UTF-8", Quote(name)));
    }
    if (GetNodeCount() == MAX_NODES)
    {
        throw std::invalid_argument(
            fmt::format("more than the limit of {}", Plural(MAX_NODES, "node")));
    }
    const auto id = static_cast<NodeId>(GetNodeCount());
    if (!m_nodeIds.emplace(name, id).second)
    {
        throw std::invalid_argument("a second node is named " + Quote(name));
    }
    m_instance.network.nodes.push_back({std::string(name), position});
    return id;
}

NodeId
InstanceBuilder::FindOrAddNode(std::string_view name)
{
    return HasNode(name) ? FindNode(name) : AddNode(name);
}

NodeId
InstanceBuilder::FindNode(std::string_view name) const
{
    const auto found = m_nodeIds.find(name);
    if (found == m_nodeIds.end())
    {
        throw std::invalid_argument("the network has no node " + Quote(name));
    }
    return found->second;
}

NodeId
InstanceBuilder::NodeAt(std::string_view number) const
{
    const uint64_t id = ParseCount(number);
    if (id >= GetNodeCount())
    {
        throw std::invalid_argument(
            fmt::format("there is no node {}; the network has {}, counted from 0",
                        id,
                        Plural(GetNodeCount(), "node")));
    }
    return static_cast<NodeId>(id);
}

void
InstanceBuilder::AddLink(Link link, std::optional<double> delayMs)
{
    RequireRange("capacity in Mb/s", link.capacityMbps, MIN_CAPACITY_MBPS, MAX_RATE_MBPS);
    RequireRange("delay in ms", delayMs, 0, MAX_DELAY_MS);
    RequireRange("length in km", link.lengthKm, 0, MAX_DELAY_MS / FIBER_MS_PER_KM);
    RequireRange("weight", link.weight, 0, MAX_WEIGHT);
    RequireRange("setup cost", link.offer.setupCost, 0, MAX_WEIGHT);
    for (const CapacityModule& module : link.offer.modules)
    {
        RequireRange("capacity of a module in Mb/s", module.mbps, 0, MAX_RATE_MBPS);
        RequireRange("cost of a module", module.cost, 0, MAX_WEIGHT);
    }
    if (!IsPlainText(link.riskGroup))
    {
        throw std::invalid_argument("the risk group has a control character or is not UTF-8");
    }
    if (link.from == link.to)
    {
        ++m_loops;
        return;
    }
    if (delayMs)
    {
        link.delayMs = *delayMs;
    }
    else
    {
        m_linksWithoutDelay.push_back(static_cast<LinkId>(m_instance.network.links.size()));
    }
    m_instance.network.links.push_back(std::move(link));
}

void
InstanceBuilder::AddDemand(const Demand& demand)
{
    RequireRange("demand in Mb/s", demand.mbps, 0, MAX_RATE_MBPS);
    RequireRange("delay bound in ms", demand.maxDelayMs, 0, MAX_DELAY_MS);
    if (demand.mbps == 0)
    {
        ++m_zeroDemands;
    }
    else if (demand.source == demand.target)
    {
        ++m_selfDemands;
    }
    else
    {
        m_instance.demands.push_back(demand);
    }
}

void
InstanceBuilder::AddEgress(const Trunk& trunk, Demand demand)
{
    RequireRange("ingress rate in Mb/s", trunk.ingressMbps, 0, MAX_RATE_MBPS);
    RequireRange("egress rate in Mb/s", demand.mbps, 0, MAX_RATE_MBPS);
    if (!IsPlainText(trunk.name))
    {
        throw std::invalid_argument("the trunk's name has a control character or is not UTF-8");
    }
    KnownTrunk& known =
        m_trunks.emplace(trunk.name, KnownTrunk{trunk.ingressMbps, demand}).first->second;
    const auto refuseIf = [&](bool differs, std::string_view what) {
        if (differs)
        {
            throw std::invalid_argument(
                fmt::format("an earlier row gives trunk {} {}", Quote(trunk.name), what));
        }
    };
    refuseIf(known.first.source != demand.source, "another ingress");
    refuseIf(known.ingressMbps != trunk.ingressMbps, "another ingress rate");
    refuseIf(known.first.trafficClass != demand.trafficClass, "another class");
    refuseIf(!known.egresses.insert(demand.target).second, "the same egress");

    demand.mbps = trunk.ingressMbps > 0 ? demand.mbps : 0;
    if (!known.id && demand.mbps > 0 && demand.source != demand.target)
    {
        known.id = m_instance.trunks.size();
        m_instance.trunks.push_back(trunk);
    }
    demand.trunk = known.id;
    AddDemand(demand);
}

void
InstanceBuilder::AddLightpathDemand(NodeId source, NodeId target)
{
    m_instance.demandsAreLightpaths = true;
    AddDemand({source, target, 1});
}

void
InstanceBuilder::DiscardDemands()
{
    if (!m_instance.demands.empty())
    {
        Assume(fmt::format("--demands takes the place of the {} in the network's file",
                           Plural(m_instance.demands.size(), "demand")));
    }
    m_instance.demands.clear();
    m_instance.trunks.clear();
    m_trunks.clear();
    m_zeroDemands = 0;
    m_selfDemands = 0;
}

void
InstanceBuilder::Assume(std::string assumption)
{
    m_instance.assumptions.push_back(std::move(assumption));
}

void
InstanceBuilder::StartPositions(Coordinates coordinates)
{
    m_coordinates = coordinates;
    m_placed.clear();
    for (Site& site : m_instance.network.nodes)
    {
        site.position.reset();
    }
}

void
InstanceBuilder::Place(std::string_view name, std::optional<Position> position)
{
    const bool isNew = !HasNode(name) && m_instance.network.links.empty();
    const NodeId node = isNew ? AddNode(name) : FindNode(name);
    if (!m_placed.insert(node).second)
    {
        throw std::invalid_argument("a second row is for " + Quote(name));
    }
    if (isNew && !m_instance.demands.empty())
    {
        m_addedSites.emplace_back(name);
    }
    const bool isDegrees = m_coordinates == Coordinates::DEGREES;
    const Position most = isDegrees ? Position{180, 90} : Position{MAX_PLANE_KM, MAX_PLANE_KM};
    if (position && m_coordinates != Coordinates::UNKNOWN)
    {
        RequireOption(isDegrees ? "longitude" : "x_km", position->x, -most.x, most.x);
        RequireOption(isDegrees ? "latitude" : "y_km", position->y, -most.y, most.y);
    }
    m_instance.network.nodes[node].position = position;
}

void
InstanceBuilder::NoteNodeTable()
{
    constexpr size_t MOST_NAMES = 5;
    std::vector<std::string> unplaced;
    for (const Site& site : m_instance.network.nodes)
    {
        if (!site.position && !m_placed.empty())
        {
            unplaced.push_back(site.name);
        }
    }
    if (!unplaced.empty())
    {
        Assume("the node table has no coordinates for " + ListSome(unplaced, MOST_NAMES));
    }
    if (!m_addedSites.empty())
    {
        Assume("the node table adds sites that have no demand: " +
               ListSome(m_addedSites, MOST_NAMES));
    }
}

void
InstanceBuilder::SettlePositions()
{
    NoteNodeTable();
    if (m_coordinates != Coordinates::UNKNOWN)
    {
        m_instance.network.geographic = m_coordinates == Coordinates::DEGREES;
        m_instance.network.inKm = m_coordinates == Coordinates::KM;
        return;
    }
    std::vector<Site>& nodes = m_instance.network.nodes;
    const auto all = [&](const auto& holds) {
        return std::all_of(nodes.begin(), nodes.end(), [&](const Site& site) {
            return !site.position || holds(*site.position);
        });
    };
    if (all([](const Position& at) { return at.x == 0 && at.y == 0; }))
    {
        for (Site& site : nodes)
        {
            site.position.reset();
        }
        return;
    }
    // Real places are not all at whole degrees, but the points of a small drawing are.
    m_instance.network.geographic =
        all([](const Position& at) { return std::abs(at.x) <= 180 && std::abs(at.y) <= 90; }) &&
        !all([](const Position& at) {
            return at.x == std::round(at.x) && at.y == std::round(at.y);
        });
    if (!m_linksWithoutDelay.empty() || !m_placed.empty())
    {
        Assume((m_instance.network.geographic
                    ? "coordinates are longitude and latitude"
                    : "coordinates are places on a drawing, and give no distances") +
               std::string(m_placed.empty() ? "" : " (columns x_km and y_km are taken as km)"));
    }
}

void
InstanceBuilder::SettleDelays()
{
    Network& network = m_instance.network;
    AssumeDelays(network, m_linksWithoutDelay, m_instance.assumptions);
    const auto instant = std::count_if(network.links.begin(),
                                       network.links.end(),
                                       [](const Link& link) { return link.delayMs == 0; });
    if (instant > 0)
    {
        Assume(fmt::format("the delay of 0 on {} is meant", Plural(instant, "link")));
    }
}

Instance
InstanceBuilder::Finish() &&
{
    SettlePositions();
    SettleDelays();
    if (m_loops > 0)
    {
        Assume(fmt::format("left out: {} from a node to itself", Plural(m_loops, "link")));
    }
    if (m_selfDemands > 0)
    {
        Assume(fmt::format("left out: {} from a node to itself", Plural(m_selfDemands, "demand")));
    }
    if (m_zeroDemands > 0)
    {
        Assume(fmt::format("left out: {} of rate 0", Plural(m_zeroDemands, "demand")));
    }
    return std::move(m_instance);
}

} // namespace ns3::optinet
