// SPDX-License-Identifier: GPL-2.0-only

#include "route-search.h"
#include "steps.h"

#include "ns3/optinet-ranges.h"

#include <algorithm>

namespace ns3::optinet::stack
{

namespace
{

constexpr int MOST_BALANCING_ROUNDS = 20;
constexpr double MOST_BALANCING_WORK = 1e8;
constexpr double FILL_TIE_BREAK = 1e-6; ///< Of a full lightpath, where the LSP's length is 1.
constexpr double LEAST_GAIN = 1e-9;     ///< As a fraction. Less is rounding.
constexpr double LEAST_SHIFT = 1e-3;    ///< Of a lightpath's capacity.
constexpr size_t SHIFTS_PER_LSP = 4;
constexpr size_t MOST_SHIFTS = 1000;

double
GetHighestFill(const Layers& layers, const Path& links)
{
    double highest = 0;
    for (const LightpathId id : links)
    {
        highest =
            std::max(highest, layers.GetNeededMbps(id) / layers.lightpaths[id].rate->usableMbps);
    }
    return highest;
}

/// Moves the LSP to a shorter route, or to one as short whose fullest lightpath is emptier, if that
/// costs nothing.
bool
ImproveRoute(Layers& layers, RouteSearch& search, LspId id)
{
    const Lsp lsp = layers.lsps[id];
    const double length = layers.GetLength(lsp.links);
    // The price of switching must not outweigh the length.
    constexpr double LENGTH_COST = 1e3;
    RouteSearch::Query query{lsp.demand, lsp.mbps};
    query.perLength = length > 0 ? LENGTH_COST / length : LENGTH_COST;
    query.perFill = FILL_TIE_BREAK * LENGTH_COST;
    query.maxHops = layers.ledger.switchingPrice > 0 ? lsp.links.size() : query.maxHops;
    query.own = &lsp.links;
    Random unused(0, 0);
    if (search.Find(query, unused) == UNUSABLE)
    {
        return false;
    }
    const Path links = Transform(search.ListHops(), &RouteSearch::Hop::lit);
    if (links == lsp.links || layers.GetLength(links) > length * (1 + LEAST_GAIN))
    {
        return false;
    }
    const double fill = GetHighestFill(layers, lsp.links);
    layers.SetPath(id, links);
    if (layers.GetLength(links) < length * (1 - LEAST_GAIN) ||
        GetHighestFill(layers, links) < fill * (1 - LEAST_GAIN))
    {
        return true;
    }
    layers.SetPath(id, lsp.links);
    return false;
}

/// How much more the LSP can carry without a faster mode.
double
GetPaidRoomMbps(const Layers& layers, LspId id)
{
    const Lsp& lsp = layers.lsps[id];
    double roomMbps = UNUSABLE;
    for (const LightpathId link : lsp.links)
    {
        const double usableMbps = layers.lightpaths[link].rate->usableMbps;
        roomMbps = std::min(roomMbps, layers.GetRoomMbps(link, lsp.demand, usableMbps));
    }
    return roomMbps;
}

/// Moves rate from the LSP with least room to the one with most.
void
EvenOut(Layers& layers, const std::vector<LspId>& lsps)
{
    const auto [from, to] = std::minmax_element(lsps.begin(), lsps.end(), [&](LspId a, LspId b) {
        return GetPaidRoomMbps(layers, a) < GetPaidRoomMbps(layers, b);
    });
    const double mbps =
        std::min(GetPaidRoomMbps(layers, *to) - std::max(0.0, GetPaidRoomMbps(layers, *from)),
                 layers.lsps[*from].mbps) /
        2;
    if (mbps < LEAST_SHIFT * layers.lightpaths[layers.lsps[*to].links.front()].rate->usableMbps)
    {
        return;
    }
    for (const auto& [id, more] : {std::pair(*from, -mbps), std::pair(*to, mbps)})
    {
        layers.SetPath(id, layers.lsps[id].links, layers.lsps[id].mbps + more);
    }
}

} // namespace

void
BalanceLsps(Layers& layers, const Effort& clock)
{
    std::vector<LspId> order =
        OrderBy(layers.lsps.size(), [&](LspId id) { return -layers.lsps[id].mbps; });
    EraseIf(order, [&](LspId id) { return layers.lsps[id].links.empty(); });
    RouteSearch search(layers, {});
    Effort effort = clock.Chore(1, MOST_BALANCING_WORK);
    bool hasImproved = true;
    for (int round = 0; round < MOST_BALANCING_ROUNDS && std::exchange(hasImproved, false); ++round)
    {
        for (auto id = order.begin(); id != order.end() && !effort.IsSpent(); ++id)
        {
            hasImproved = ImproveRoute(layers, search, *id) || hasImproved;
            effort.Spend(search.TakeWork());
        }
    }
    layers.ReleaseAllIdle();

    std::map<std::tuple<DemandId, float, size_t>, std::vector<LspId>> equals;
    for (const LspId id : order)
    {
        const Lsp& lsp = layers.lsps[id];
        equals[{lsp.demand, static_cast<float>(layers.GetLength(lsp.links)), lsp.links.size()}]
            .push_back(id);
    }
    for (const auto& [route, lsps] : equals)
    {
        for (size_t round = SHIFTS_PER_LSP;
             round < std::min(SHIFTS_PER_LSP * lsps.size(), MOST_SHIFTS);
             ++round)
        {
            EvenOut(layers, lsps);
        }
    }
}

} // namespace ns3::optinet::stack
