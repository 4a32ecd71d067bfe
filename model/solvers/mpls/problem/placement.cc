// SPDX-License-Identifier: GPL-2.0-only

#include "placement.h"

#include <cmath>
#include <utility>

namespace ns3::optinet::mpls
{

const std::vector<LinkLoad>&
ReservationCalculator::Reserve(const Commodity& commodity, const LspSet& lsps)
{
    m_loads.clear();
    m_isUneven.clear();
    for (const RoutedLsp& lsp : lsps)
    {
        for (auto at = lsp.links.begin(); at != lsp.links.end(); ++at)
        {
            uint32_t& slot = m_slotOf[*at];
            if (slot == NO_SLOT)
            {
                slot = static_cast<uint32_t>(m_loads.size());
                m_loads.push_back({*at, 0});
                m_isUneven.push_back(false);
            }
            else if (std::find(lsp.links.begin(), at, *at) != at)
            {
                m_isUneven[slot] = true;
            }
            m_isUneven[slot] = m_isUneven[slot] || lsp.share != 1;
            m_loads[slot].mbps += lsp.share * commodity.egresses[lsp.egress].mbps;
        }
    }
    for (size_t slot = 0; slot < m_loads.size(); ++slot)
    {
        LinkLoad& load = m_loads[slot];
        m_slotOf[load.link] = NO_SLOT;
        if (commodity.ingressMbps < commodity.egressMbps)
        {
            load.mbps = m_isUneven[slot] ? WorstMixOn(commodity, lsps, load.link)
                                         : std::min(load.mbps, commodity.ingressMbps);
        }
    }
    return m_loads;
}

double
ReservationCalculator::WorstMixOn(const Commodity& commodity, const LspSet& lsps, LinkId link)
{
    m_crossings.clear();
    for (const Egress& egress : commodity.egresses)
    {
        m_crossings.emplace_back(0, egress.mbps);
    }
    for (const RoutedLsp& lsp : lsps)
    {
        m_crossings[lsp.egress].first +=
            lsp.share * static_cast<double>(std::count(lsp.links.begin(), lsp.links.end(), link));
    }
    return WorstMix(commodity.ingressMbps, m_crossings);
}

double
RoundOffNoise(double value)
{
    int exponent = 0;
    const double fraction = std::frexp(value, &exponent);
    return std::ldexp(std::round(fraction * 0x1p34), exponent - 34);
}

std::array<double, 4>
Figures::Rank(const Model& model) const
{
    if (model.minimizesMean)
    {
        return {RoundOffNoise(overloadMbps), RoundOffNoise(objective), 0, 0};
    }
    return {RoundOffNoise(shareOverloadMbps),
            RoundOffNoise(maxUtilization),
            RoundOffNoise(overloadMbps),
            RoundOffNoise(meanUtilization)};
}

Placement::Placement(const Model& model, const Routing& routing)
    : m_model(&model),
      m_calculator(model),
      m_routing(model.commodities.size()),
      m_loadMbps(model.limitMbps.size()),
      m_uses(model.CountLinks()),
      m_reservations(model.commodities.size())
{
    for (uint32_t commodity = 0; commodity < routing.size(); ++commodity)
    {
        Put(commodity, routing[commodity]);
    }
}

void
Placement::Put(uint32_t commodity, LspSet lsps)
{
    const Commodity& trunk = m_model->commodities[commodity];
    std::vector<Reservation>& reservations = m_reservations[commodity];
    for (const LinkLoad& load : m_calculator.Reserve(trunk, lsps))
    {
        std::vector<Use>& uses = m_uses[load.link];
        uses.push_back({commodity, static_cast<uint32_t>(reservations.size()), load.mbps});
        reservations.push_back({load, static_cast<uint32_t>(uses.size() - 1)});
        m_model->AddLoad(m_loadMbps, load.link, trunk.trafficClass, load.mbps);
    }
    m_routing[commodity] = std::move(lsps);
}

LspSet
Placement::Take(uint32_t commodity)
{
    const TrafficClass trafficClass = m_model->commodities[commodity].trafficClass;
    for (const Reservation& reservation : m_reservations[commodity])
    {
        std::vector<Use>& uses = m_uses[reservation.link];
        const Use last = uses.back();
        m_reservations[last.commodity][last.reservation].use = reservation.use;
        uses[reservation.use] = last;
        uses.pop_back();
        for (const uint32_t limit : m_model->limitsOf[trafficClass])
        {
            double& load = m_loadMbps[m_model->RowOf(reservation.link, limit)];
            // Rounding must not leave a trace on a link that is empty again.
            load = uses.empty() ? 0 : load - reservation.mbps;
        }
    }
    m_reservations[commodity].clear();
    return std::exchange(m_routing[commodity], {});
}

Figures
Placement::Measure() const
{
    Figures figures;
    const size_t links = m_model->CountLinks();
    for (LinkId link = 0; link < links; ++link)
    {
        double overShares = 0;
        for (uint32_t limit = 1; limit < m_model->limits.size(); ++limit)
        {
            overShares += GetExcess(m_model->RowOf(link, limit));
        }
        const double over = overShares + GetExcess(m_model->RowOf(link));
        figures.shareOverloadMbps += overShares;
        figures.overloadMbps += over;
        figures.overloadedLinks += over > 0 ? 1 : 0;
        const double utilization = m_loadMbps[m_model->RowOf(link)] / m_model->capacityMbps[link];
        figures.maxUtilization = std::max(figures.maxUtilization, utilization);
        figures.meanUtilization += utilization / static_cast<double>(links);
    }
    figures.objective = m_model->minimizesMean ? figures.meanUtilization : figures.maxUtilization;
    figures.objective = m_model->minimizesDelay ? MeasureMeanDelayMs() : figures.objective;
    return figures;
}

double
Placement::MeasureMeanDelayMs() const
{
    double sum = 0;
    double carriedMbps = 0;
    for (size_t id = 0; id < m_routing.size(); ++id)
    {
        for (const RoutedLsp& lsp : m_routing[id])
        {
            const double mbps =
                lsp.share * m_model->commodities[id].egresses[lsp.egress].demandMbps;
            sum += mbps * SumOver(lsp.links, m_model->graph.resources);
            carriedMbps += mbps;
        }
    }
    return carriedMbps > 0 ? sum / carriedMbps : 0;
}

} // namespace ns3::optinet::mpls
