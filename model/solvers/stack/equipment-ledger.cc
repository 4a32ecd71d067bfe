// SPDX-License-Identifier: GPL-2.0-only

#include "equipment-ledger.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-optical-layer.h"
#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::stack
{

namespace
{

std::vector<LineRate>
ListLineRates(const Plan& plan)
{
    std::vector<LineRate> rates;
    const auto add = [&](std::optional<uint32_t> mode, double mbps, double reachKm) {
        const std::optional<double>& slot = plan.granularityMbps;
        const double usableMbps = Usable(plan, mbps);
        const double price =
            plan.minimizes == Objective::COST ? GetTransceiverPrice(plan, mode) : 1;
        rates.push_back({mode,
                         slot ? std::floor(usableMbps / *slot * (1 + 2e-10)) * *slot : usableMbps,
                         std::min(reachKm, plan.reachKm.value_or(UNUSABLE)),
                         price * TransceiversPerLightpath(plan) * (plan.duplex ? 2 : 1)});
    };
    for (uint32_t mode = 0; mode < plan.modes.size(); ++mode)
    {
        add(mode, plan.modes[mode].mbps, plan.modes[mode].reachKm);
    }
    if (rates.empty())
    {
        add(std::nullopt, *plan.capacityMbps, UNUSABLE);
    }
    SortBy(rates, [&](const LineRate& rate) {
        return std::pair(GetTransceiverPrice(plan, rate.mode), rate.usableMbps);
    });
    return rates;
}

} // namespace

EquipmentLedger::EquipmentLedger(const Plan& plan)
    : isPriced(plan.minimizes == Objective::COST),
      m_network(plan.network),
      m_sides(plan.duplex ? 2 : 1),
      m_rates(std::make_shared<const std::vector<LineRate>>(ListLineRates(plan))),
      m_pathsIn(m_network.links.size()),
      m_sites(m_network.nodes.size())
{
    const auto priceOf = [&](Equipment item) {
        return isPriced && plan.prices.count(item) > 0 ? plan.prices.at(item) : 0;
    };
    bypassPrice = m_sides * priceOf(Equipment::BYPASS);
    switchingPrice = priceOf(Equipment::SWITCHED_GBPS) / 1000;
    m_portPrice = priceOf(Equipment::DUPLEX_PORT);
    m_sitePrice = priceOf(Equipment::SITE);
    const std::vector<std::optional<LinkId>> reverseOf = WaysBack(m_network);
    for (LinkId fiber = 0; fiber < reverseOf.size(); ++fiber)
    {
        m_cableOf.push_back(std::min(fiber, reverseOf[fiber].value_or(fiber)));
        m_cablePrices.push_back(2 * priceOf(Equipment::FIBER_PORT) +
                                priceOf(Equipment::FIBER_KM) * FiberKm(m_network.links[fiber]));
    }
    // Where lightpaths are free, the searches still treat them as worth a little.
    constexpr double LEAST_SHARE_OF_FIBER = 0.01;
    const double dearestCable =
        m_cablePrices.empty() ? 0 : *std::max_element(m_cablePrices.begin(), m_cablePrices.end());
    unitPrice = std::max({SumBy(*m_rates, &LineRate::price) / static_cast<double>(m_rates->size()) +
                              m_sides * m_portPrice + bypassPrice,
                          switchingPrice * m_rates->front().usableMbps,
                          LEAST_SHARE_OF_FIBER * (dearestCable + m_sitePrice)});
    unitPrice = unitPrice > 0 ? unitPrice : 1;
}

const LineRate*
EquipmentLedger::ChooseRate(double km, double mbps) const
{
    const LineRate* fastest = nullptr;
    for (const LineRate& rate : *m_rates)
    {
        if (!Fits(km, rate.reachKm))
        {
            continue;
        }
        if (Fits(mbps, rate.usableMbps))
        {
            return &rate;
        }
        fastest = fastest == nullptr || rate.usableMbps > fastest->usableMbps ? &rate : fastest;
    }
    return fastest;
}

double
EquipmentLedger::PricePorts(NodeId node, int transmitters, int receivers) const
{
    const SiteCounts& site = m_sites[node];
    return m_portPrice * static_cast<double>(std::max(site.transmitters + transmitters,
                                                      site.receivers + receivers) -
                                             std::max(site.transmitters, site.receivers));
}

void
EquipmentLedger::CountPath(const Path& route, int sign)
{
    const auto countPorts = [this](NodeId node, int transmitters, int receivers) {
        m_cost += PricePorts(node, transmitters, receivers);
        m_sites[node].transmitters += transmitters;
        m_sites[node].receivers += receivers;
    };
    const int back = sign * (m_sides - 1);
    countPorts(m_network.links[route.front()].from, sign, back);
    countPorts(m_network.links[route.back()].to, back, sign);
    m_cost += sign * bypassPrice * static_cast<double>(route.size() - 1);
    // Whether the count leaves or reaches 0.
    const auto flips = [sign](int64_t& count) { return (count += sign) == (sign > 0 ? 1 : 0); };
    for (const LinkId fiber : route)
    {
        if (flips(m_pathsIn[m_cableOf[fiber]]))
        {
            m_cost += sign * m_cablePrices[m_cableOf[fiber]];
            m_cost += flips(m_sites[m_network.links[fiber].from].fibers) ? sign * m_sitePrice : 0;
            m_cost += flips(m_sites[m_network.links[fiber].to].fibers) ? sign * m_sitePrice : 0;
        }
    }
}

void
EquipmentLedger::CountOptics(const Lightpath& lightpath, int sign)
{
    if (!isPriced)
    {
        return;
    }
    CountPath(lightpath.links, sign);
    if (lightpath.backup)
    {
        CountPath(lightpath.backup->links, sign);
    }
}

double
EquipmentLedger::PriceFiber(LinkId fiber) const
{
    const LinkId cable = m_cableOf[fiber];
    return m_pathsIn[cable] > 0
               ? 0
               : m_cablePrices[cable] +
                     (m_sites[m_network.links[fiber].to].fibers > 0 ? 0 : m_sitePrice);
}

double
EquipmentLedger::PricePath(const Path& route) const
{
    return PricePorts(m_network.links[route.front()].from, 1, m_sides - 1) +
           PricePorts(m_network.links[route.back()].to, m_sides - 1, 1) +
           bypassPrice * static_cast<double>(route.size() - 1) +
           SumBy(route, [this](LinkId fiber) { return PriceFiber(fiber); });
}

double
EquipmentLedger::PriceOptics(const Lightpath& lightpath) const
{
    if (!isPriced)
    {
        return 0;
    }
    return PricePath(lightpath.links) + (lightpath.backup ? PricePath(lightpath.backup->links) : 0);
}

} // namespace ns3::optinet::stack
