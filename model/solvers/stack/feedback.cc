// SPDX-License-Identifier: GPL-2.0-only

#include "auxiliary-graph.h"
#include "steps.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet::stack
{

namespace
{

constexpr int PLACEMENT_SEARCHES = 16;
constexpr double FIRST_HOP_COST = 0.01; ///< Where a new lightpath costs 1.
constexpr double DELAY_COST_GROWTH = 4;
constexpr double HOP_COST_GROWTH = 8;
constexpr double LEAST_REST = 1e-9; ///< Of a demand. Less is rounding.

class Feedback
{
  public:
    explicit Feedback(Layers& layers)
        : m_layers(layers),
          m_plan(layers.plan),
          m_graph(layers),
          m_fastest(m_plan.network, [this](LinkId fiber) {
              return m_layers.optics.IsUsable(fiber) ? m_plan.network.links[fiber].delayMs
                                                     : UNUSABLE;
          })
    {
    }

    /// Returns whether the LSP keeps its bound now.
    bool MeetDelayBound(LspId id)
    {
        const Path links = m_layers.lsps[id].links;
        for (const LightpathId lightpath : links)
        {
            if (m_layers.IsLate(m_layers.lsps[id]) && MoveToFastestFibers(lightpath))
            {
                ++movedLightpaths;
            }
        }
        if (!m_layers.IsLate(m_layers.lsps[id]))
        {
            return true;
        }
        m_layers.SetPath(id, {});
        if (Place(id, links))
        {
            m_layers.ReleaseIdle(links);
            return true;
        }
        m_layers.SetPath(id, links);
        return false;
    }

    /// Returns whether the demand is carried in full now.
    bool Complete(DemandId id, const std::vector<LspId>& lsps)
    {
        double leftMbps = m_plan.demands[id].mbps;
        for (const LspId lsp : lsps)
        {
            leftMbps -= m_layers.lsps[lsp].mbps;
        }
        std::vector<double> sizesMbps = Transform(m_layers.ledger.ListRates(), [&](auto& rate) {
            return rate.usableMbps / m_layers.GetNeededMbps(id, 1.0);
        });
        std::sort(sizesMbps.rbegin(), sizesMbps.rend());
        auto spare = static_cast<double>(m_layers.CountAllowedLsps(id));
        spare -= static_cast<double>(lsps.size());
        const auto isDone = [&] { return leftMbps <= LEAST_REST * m_plan.demands[id].mbps; };
        // The fastest mode takes what it can, and slower ones what is beyond its reach.
        for (const double sizeMbps : sizesMbps)
        {
            for (; !isDone() && ContainersFor(leftMbps, sizeMbps) <= spare; --spare)
            {
                m_layers.lsps.push_back({id, std::min(leftMbps, sizeMbps), {}});
                if (!Place(static_cast<LspId>(m_layers.lsps.size() - 1), {}))
                {
                    break;
                }
                leftMbps -= sizeMbps;
            }
        }
        return isDone();
    }

    uint64_t movedLightpaths = 0;

  private:
    bool MoveToFastestFibers(LightpathId id)
    {
        const MplsLink link = m_layers.lightpaths[id].link;
        const auto isFaster = [&](const Lightpath& lightpath) {
            return PathDelayMs(m_plan.network, lightpath.links) < link.delayMs;
        };
        const Path route = m_fastest.Find(link.from, link.to).value();
        return isFaster({route}) && (route.size() == 1 || !m_plan.opaque) &&
               m_layers.Move(id, route, isFaster);
    }

    /// Raises the prices of delay and hops until a path keeps the limits. `kept` stay lit.
    bool Place(LspId id, const Path& kept)
    {
        const Lsp lsp = m_layers.lsps[id];
        const Demand& demand = m_plan.demands[lsp.demand];
        AuxiliaryGraph::Costs costs;
        costs.ofFiber = [](LinkId) { return 0.0; };
        costs.ofLightpath = [&](LightpathId lightpath) {
            const double mbps = m_layers.GetNeededMbps(lightpath, lsp.demand, lsp.mbps);
            return Fits(mbps, m_layers.lightpaths[lightpath].mostWorkingMbps)
                       ? m_layers.PriceUse(lightpath, mbps) / m_layers.ledger.unitPrice
                       : UNUSABLE;
        };
        costs.neededMbps = m_layers.GetNeededMbps(lsp.demand, lsp.mbps);
        costs.perMs = m_graph.GetTieBreakPerMs();
        double perHop = FIRST_HOP_COST;
        for (int round = 0; round < PLACEMENT_SEARCHES; ++round)
        {
            costs.perHop =
                perHop + costs.perMs * m_plan.classes[demand.trafficClass].hopAllowanceMs;
            std::optional<Path> path = m_graph.SetUpPath(demand.source, demand.target, costs);
            if (!path)
            {
                return false;
            }
            const bool isLate = m_layers.IsLate({lsp.demand, lsp.mbps, *path});
            const bool isLong = path->size() > m_plan.maxHops.value_or(UINT32_MAX);
            if (!isLate && !isLong)
            {
                m_layers.SetPath(id, std::move(*path));
                return true;
            }
            const auto isKept = [&](LightpathId each) {
                return IsAmong(each, kept) || (m_plan.duplex && IsAmong(each ^ 1, kept));
            };
            EraseIf(*path, isKept);
            m_layers.ReleaseIdle(*path);
            costs.perMs *= isLate ? DELAY_COST_GROWTH : 1;
            perHop *= isLong ? HOP_COST_GROWTH : 1;
        }
        return false;
    }

    Layers& m_layers;
    const Plan& m_plan;
    AuxiliaryGraph m_graph;
    ShortestPaths m_fastest;
};

} // namespace

std::vector<std::string>
FeedBack(Layers& layers, const std::vector<Unrouted>& unrouted)
{
    Feedback feedback(layers);
    const auto before = static_cast<int64_t>(layers.CountLit());
    std::vector<std::vector<LspId>> lspsOf(layers.plan.demands.size());
    std::vector<LspId> late;
    for (LspId id = 0; id < layers.lsps.size(); ++id)
    {
        lspsOf[layers.lsps[id].demand].push_back(id);
        if (layers.IsLate(layers.lsps[id]))
        {
            late.push_back(id);
        }
    }
    uint64_t repaired = 0;
    for (const LspId id : late)
    {
        repaired += feedback.MeetDelayBound(id) ? 1 : 0;
    }
    uint64_t completed = 0;
    for (const Unrouted& lacking : unrouted)
    {
        completed += feedback.Complete(lacking.demand, lspsOf[lacking.demand]) ? 1 : 0;
    }
    std::vector<std::string> gains;
    if (repaired > 0)
    {
        gains.push_back(fmt::format("brought {} within the delay bound{}",
                                    Plural(repaired, "LSP"),
                                    layers.plan.maxStretch ? " and the stretch" : ""));
    }
    if (completed > 0)
    {
        gains.push_back(
            fmt::format("placed {} that the grooming had left out", Plural(completed, "demand")));
    }
    if (gains.empty())
    {
        return {};
    }
    return {fmt::format("feedback {}; it re-routed {}, and changed their number by {:+}",
                        Join(gains, " and "),
                        Plural(feedback.movedLightpaths, "lightpath"),
                        static_cast<int64_t>(layers.CountLit()) - before)};
}

} // namespace ns3::optinet::stack
