// SPDX-License-Identifier: GPL-2.0-only

#include "ring-failures.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-ring-layout.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-text.h"

#include <set>

namespace ns3::optinet
{

namespace
{

/// The plan's network, with a further link for each span that no path of it carries.
struct RingFibers
{
    RingFibers(const Plan& plan, const Provisioning& net)
        : network(plan.network),
          reverseLinks(WaysBack(network)),
          spansOver(network.links.size())
    {
        const RingTopology& rings = *net.rings;
        SpanDelays delays(plan.network);
        std::map<NodeId, NodeId> crossConnects;
        const auto findNode = [&](NodeId station) {
            if (!rings.GetStations()[station].isCrossConnect)
            {
                return rings.GetStations()[station].site;
            }
            const auto [entry, isNew] = crossConnects.try_emplace(station, network.nodes.size());
            network.nodes.insert(network.nodes.end(),
                                 isNew ? 1 : 0,
                                 rings.GetNetwork().nodes[station]);
            return entry->second;
        };
        for (LinkId span = 0; span < rings.GetNetwork().links.size(); ++span)
        {
            const auto [from, to] = rings.GetEnds(span);
            const std::optional<Path> path =
                delays.FindPath(rings.GetStations()[from].site, rings.GetStations()[to].site);
            for (const LinkId link : path.value_or(Path()))
            {
                spansOver[link].push_back(span);
            }
            if (!path && net.spans[span].delaySeconds > 0)
            {
                network.links.push_back(
                    {findNode(from), findNode(to), {}, 1000 * net.spans[span].delaySeconds});
                reverseLinks.emplace_back();
                spansOver.push_back({span});
            }
        }
    }

    Network network;
    std::vector<std::optional<LinkId>> reverseLinks;
    std::vector<std::vector<LinkId>> spansOver; ///< By link, the forward spans.
};

/// The forward spans that go down with it.
std::vector<LinkId>
ListFailingSpans(const FailureUnit& unit, const RingFibers& fibers, const RingTopology& rings)
{
    std::vector<LinkId> spans;
    for (const LinkId link : unit.links)
    {
        Append(spans, fibers.spansOver[link]);
    }
    const auto isDown = [&](NodeId station) {
        return rings.GetStations()[station].site == unit.node &&
               !rings.GetStations()[station].isCrossConnect;
    };
    for (LinkId span = 0; unit.node && span < rings.GetNetwork().links.size(); ++span)
    {
        spans.insert(spans.end(),
                     isDown(rings.GetEnds(span).first) || isDown(rings.GetEnds(span).second) ? 1
                                                                                             : 0,
                     span);
    }
    SortUnique(spans);
    return spans;
}

} // namespace

std::vector<FailureUnit>
ListRingFailures(const Plan& plan, const Provisioning& net, std::vector<std::string>& assumptions)
{
    const RingTopology& rings = *net.rings;
    const RingFibers fibers(plan, net);
    const FailureModel model(fibers.network, plan.failureRates, fibers.reverseLinks);
    assumptions = model.GetAssumptions();
    const size_t forward = rings.GetNetwork().links.size();
    std::vector<FailureUnit> units = model.GetUnits();
    std::vector<std::string> shared;
    for (FailureUnit& unit : units)
    {
        const std::vector<LinkId> spans = unit.links = ListFailingSpans(unit, fibers, rings);
        std::set<uint32_t> hit;
        for (const LinkId span : spans)
        {
            unit.links.insert(unit.links.end(), net.spans.size() > forward ? 1 : 0, span + forward);
            hit.insert(rings.GetRing(span));
        }
        shared.insert(shared.end(), !unit.node && hit.size() < spans.size() ? 1 : 0, unit.name);
    }
    EraseIf(units, [](const FailureUnit& unit) { return unit.links.empty(); });
    assumptions.emplace_back(
        plan.network.links.empty()
            ? "each span is a link of its own"
            : "a span fails with each link of the fastest path between its sites");
    if (!shared.empty() && plan.protection != Protection::NONE)
    {
        assumptions.push_back("warning: a cut of " + ListSome(shared, 3) +
                              " takes several spans of one ring; a simulated cut takes only one");
    }
    return units;
}

} // namespace ns3::optinet
