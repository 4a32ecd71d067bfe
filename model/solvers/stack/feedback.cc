// SPDX-License-Identifier: GPL-2.0-only

#include "feedback.h"

#include "way-lighter.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet::stack
{

namespace
{

class Feedback
{
  public:
    explicit Feedback(Layers& layers)
        : m_layers(layers),
          m_plan(layers.plan),
          m_lighter(layers),
          m_fastest(m_plan.network, [this](LinkId fiber) {
              return m_layers.optics.IsUsable(fiber) ? m_plan.network.links[fiber].delayMs
                                                     : UNUSABLE;
          })
    {
    }

    /// Returns whether the LSP is in time now.
    bool Hasten(LspId id)
    {
        const Path links = m_layers.lsps[id].links;
        for (const LightpathId lightpath : links)
        {
            if (m_layers.IsLate(m_layers.lsps[id]) && Straighten(lightpath))
            {
                ++movedLightpaths;
            }
        }
        if (!m_layers.IsLate(m_layers.lsps[id]))
        {
            return true;
        }
        m_layers.Ride(id, {});
        if (Place(id, links))
        {
            m_layers.Sweep(links);
            return true;
        }
        m_layers.Ride(id, links);
        return false;
    }

    /// Returns whether the demand is carried in full now.
    bool Complete(DemandId id, const std::vector<LspId>& lsps)
    {
        const Demand& demand = m_plan.demands[id];
        const double mostMbps = Usable(m_plan, *m_plan.capacityMbps) *
                                FindLeastShare(ListShares(m_plan), demand.trafficClass);
        double leftMbps = demand.mbps;
        for (const LspId lsp : lsps)
        {
            leftMbps -= m_layers.lsps[lsp].mbps;
        }
        const double pieces = ContainersFor(leftMbps, mostMbps);
        if (mostMbps == 0 || pieces + static_cast<double>(lsps.size()) >
                                 std::max<double>(ContainersFor(demand.mbps, mostMbps),
                                                  m_plan.maxSplits.value_or(1)))
        {
            return false;
        }
        for (auto piece = static_cast<uint64_t>(pieces); piece > 0; --piece)
        {
            m_layers.lsps.push_back({id, std::min(leftMbps, mostMbps), {}});
            if (!Place(static_cast<LspId>(m_layers.lsps.size() - 1), {}))
            {
                return false;
            }
            leftMbps -= mostMbps;
        }
        return true;
    }

    uint64_t movedLightpaths = 0;

  private:
    bool Straighten(LightpathId id)
    {
        const MplsLink link = m_layers.lightpaths[id].link;
        const auto isFaster = [&](const Lightpath& way) {
            return PathDelayMs(m_plan.network, way.links) < link.delayMs;
        };
        const Path route = m_fastest.Find(link.from, link.to).value();
        return isFaster({route}) && (route.size() == 1 || !m_plan.opaque) &&
               m_layers.Move(id, route, isFaster);
    }

    /// Delay and hops weigh more and more, until a way keeps the limits. `kept` stay lit.
    bool Place(LspId id, const Path& kept)
    {
        const Lsp lsp = m_layers.lsps[id];
        const Demand& demand = m_plan.demands[lsp.demand];
        WayLighter::Terms terms;
        terms.ofFiber = [](LinkId) { return 0.0; };
        terms.ofLightpath = [&](LightpathId lightpath) {
            ByClass<double> loadMbps = m_layers.lightpaths[lightpath].loadMbps;
            loadMbps[demand.trafficClass] += lsp.mbps;
            const double cost = m_layers.IsIdle(lightpath) ? 1 : 0;
            return m_layers.HasRoomFor(loadMbps) ? cost : UNUSABLE;
        };
        terms.perMs = m_lighter.GetSlightPerMs();
        double perHop = 0.01;
        for (int round = 0; round < 16; ++round)
        {
            terms.perHop =
                perHop + terms.perMs * m_plan.classes[demand.trafficClass].hopAllowanceMs;
            std::optional<Path> way = m_lighter.Light(demand.source, demand.target, terms);
            if (!way)
            {
                return false;
            }
            const bool isLate = m_layers.IsLate({lsp.demand, lsp.mbps, *way});
            const bool isLong = way->size() > m_plan.maxHops.value_or(UINT32_MAX);
            if (!isLate && !isLong)
            {
                m_layers.Ride(id, std::move(*way));
                return true;
            }
            const auto isKept = [&](LightpathId each) {
                return std::any_of(kept.begin(), kept.end(), [&](LightpathId old) {
                    return old == each || (m_plan.duplex && old == (each ^ 1));
                });
            };
            way->erase(std::remove_if(way->begin(), way->end(), isKept), way->end());
            m_layers.Sweep(*way);
            terms.perMs *= isLate ? 4 : 1;
            perHop *= isLong ? 8 : 1;
        }
        return false;
    }

    Layers& m_layers;
    const Plan& m_plan;
    WayLighter m_lighter;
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
    uint64_t hastened = 0;
    for (const LspId id : late)
    {
        hastened += feedback.Hasten(id) ? 1 : 0;
    }
    uint64_t completed = 0;
    for (const Unrouted& lacking : unrouted)
    {
        completed += feedback.Complete(lacking.demand, lspsOf[lacking.demand]) ? 1 : 0;
    }
    std::vector<std::string> gains;
    if (hastened > 0)
    {
        gains.push_back(fmt::format("brought {} within the delay bound", Plural(hastened, "LSP")));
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
