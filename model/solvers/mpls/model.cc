// SPDX-License-Identifier: GPL-2.0-only

#include "model.h"

#include "path-finder.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace ns3::optinet::mpls
{
namespace
{

/// Finds each node's least delay to a target, by searching back from there.
class DelayTables
{
  public:
    explicit DelayTables(const Model& model)
        : m_model(model),
          m_arcsTo(Reverse(model)),
          m_finder(m_arcsTo)
    {
    }

    const std::vector<double>& Get(NodeId target, double allowanceMs)
    {
        std::vector<double>& table = (*m_model.leastDelays)[{target, allowanceMs}];
        if (table.empty())
        {
            m_finder.Grow(target, [&](LinkId link) {
                return m_model.network->links[link].delayMs + allowanceMs;
            });
            for (NodeId node = 0; node < m_arcsTo.size(); ++node)
            {
                table.push_back(m_finder.GetCostTo(node));
            }
        }
        return table;
    }

    /// For a trip without a bound, whose table would only take memory.
    bool IsPossible(const Trip& trip)
    {
        std::vector<bool>& reaches = m_reaches[trip.to];
        if (reaches.empty())
        {
            m_finder.Grow(trip.to, CountHop);
            for (NodeId node = 0; node < m_arcsTo.size(); ++node)
            {
                reaches.push_back(m_finder.GetCostTo(node) != UNUSABLE);
            }
        }
        return reaches[trip.from];
    }

  private:
    const Model& m_model;
    std::map<NodeId, std::vector<bool>> m_reaches; ///< By target, then by source.
    std::vector<std::vector<Arc>> m_arcsTo;
    PathFinder m_finder;
};

/// Gives a trip with a bound its table.
std::optional<std::string>
WhyImpossible(Trip& trip, DelayTables& tables)
{
    if (trip.maxDelayMs == UNLIMITED)
    {
        return tables.IsPossible(trip) ? std::nullopt : std::optional(NO_PATH);
    }
    trip.leastDelayToEnd = tables.Get(trip.to, trip.allowanceMs).data();
    const double fastestMs = trip.leastDelayToEnd[trip.from];
    if (fastestMs == UNLIMITED)
    {
        return NO_PATH;
    }
    if (Fits(fastestMs, trip.maxDelayMs))
    {
        return std::nullopt;
    }
    return fmt::format("its fastest path takes {}{}, and its bound is {}",
                       FormatTime(fastestMs / 1000),
                       trip.allowanceMs > 0 ? " with the allowance for each hop" : "",
                       FormatTime(trip.maxDelayMs / 1000));
}

void
AddCommodities(Model& model, const Plan& plan)
{
    DelayTables tables(model);
    std::map<TrunkId, size_t> commodityOf;
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        const Demand& demand = plan.demands[id];
        if (demand.mbps == 0)
        {
            continue;
        }
        Trip trip{demand.source,
                  demand.target,
                  plan.classes[demand.trafficClass].hopAllowanceMs,
                  demand.maxDelayMs.value_or(UNLIMITED)};
        if (const std::optional<std::string> reason = WhyImpossible(trip, tables))
        {
            model.unrouted.push_back({id, *reason});
            continue;
        }
        const size_t next = model.commodities.size();
        const size_t index =
            demand.trunk ? commodityOf.emplace(*demand.trunk, next).first->second : next;
        if (index == next)
        {
            model.commodities.push_back({demand.source, demand.trafficClass});
        }
        Commodity& commodity = model.commodities[index];
        const double ingressMbps =
            demand.trunk ? plan.trunks[*demand.trunk].ingressMbps : demand.mbps;
        commodity.egresses.push_back({id, std::min(demand.mbps, ingressMbps), trip});
        commodity.egressMbps += commodity.egresses.back().mbps;
        commodity.ingressMbps = std::min(ingressMbps, commodity.egressMbps);
    }
}

} // namespace

Model::Model(const Plan& blank)
    : minimizesMean(blank.minimizes == Objective::MEAN),
      usableShare(Usable(blank, 1)),

      leastDelays(std::make_shared<decltype(leastDelays)::element_type>())
{
    ReadLinks(blank);
    AddCommodities(*this, blank);
    AddLimit({});
    for (const Limit& share : ListShares(blank))
    {
        AddLimit(share);
    }
}

void
Model::ReadLinks(const Plan& plan)
{
    network = &plan.network;
    capacityMbps.clear();
    arcsFrom.assign(network->nodes.size(), {});
    for (LinkId id = 0; id < network->links.size(); ++id)
    {
        const Link& link = network->links[id];
        capacityMbps.push_back(LinkCapacityMbps(plan, id));
        arcsFrom[link.from].push_back({id, link.to, link.delayMs});
    }
    SizeRows();
}

void
Model::LiftLimits()
{
    limits.clear();
    limitsOf = {};
    usableShare = minimizesMean ? 1e30 : usableShare;
    AddLimit({});
}

void
Model::AddLimit(const Limit& limit)
{
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        if (limit.Covers(trafficClass))
        {
            limitsOf[trafficClass].push_back(static_cast<uint32_t>(limits.size()));
        }
    }
    limits.push_back(limit);
    SizeRows();
}

void
Model::SizeRows()
{
    limitMbps.clear();
    for (LinkId link = 0; link < capacityMbps.size(); ++link)
    {
        for (const Limit& each : limits)
        {
            limitMbps.push_back(capacityMbps[link] * GetUsableShare(link) * each.share);
        }
    }
}

double
Model::DelayMs(const Path& path, double allowanceMs) const
{
    return PathDelayMs(*network, path) + allowanceMs * static_cast<double>(path.size());
}

bool
Model::HasHoses() const
{
    return std::any_of(commodities.begin(), commodities.end(), [](const Commodity& commodity) {
        return commodity.IsHose();
    });
}

bool
Model::HasDelayBounds() const
{
    return std::any_of(commodities.begin(), commodities.end(), [](const Commodity& commodity) {
        return std::any_of(
            commodity.egresses.begin(),
            commodity.egresses.end(),
            [](const Egress& egress) { return egress.trip.maxDelayMs != UNLIMITED; });
    });
}

std::vector<uint32_t>
Model::OrderCommodities() const
{
    std::vector<uint32_t> order(commodities.size());
    std::iota(order.begin(), order.end(), 0);
    const auto rank = [this](uint32_t id) {
        return std::pair(commodities[id].trafficClass, -commodities[id].egressMbps);
    };
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return rank(a) < rank(b);
    });
    return order;
}

std::vector<uint32_t>
Model::OrderCommodities(TrafficClass trafficClass) const
{
    std::vector<uint32_t> order = OrderCommodities();
    const auto isOther = [&](uint32_t id) { return commodities[id].trafficClass != trafficClass; };
    order.erase(std::remove_if(order.begin(), order.end(), isOther), order.end());
    return order;
}

std::vector<TrafficClass>
Model::ListClasses() const
{
    std::vector<TrafficClass> classes;
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        if (std::any_of(commodities.begin(), commodities.end(), [&](const Commodity& commodity) {
                return commodity.trafficClass == trafficClass;
            }))
        {
            classes.push_back(trafficClass);
        }
    }
    return classes;
}

double
WorstMix(double ingressMbps, std::vector<std::pair<double, double>>& egresses)
{
    std::sort(egresses.begin(), egresses.end(), std::greater<>());
    double sum = 0;
    double filledMbps = 0;
    for (const auto& [perMbps, mbps] : egresses)
    {
        sum += perMbps * std::clamp(ingressMbps - filledMbps, 0.0, mbps);
        filledMbps += mbps;
    }
    return sum;
}

std::vector<std::vector<Arc>>
Reverse(const Model& model)
{
    std::vector<std::vector<Arc>> arcsTo(model.arcsFrom.size());
    for (NodeId node = 0; node < arcsTo.size(); ++node)
    {
        for (const Arc& arc : model.arcsFrom[node])
        {
            arcsTo[arc.to].push_back({arc.link, node, arc.delayMs});
        }
    }
    return arcsTo;
}

} // namespace ns3::optinet::mpls
