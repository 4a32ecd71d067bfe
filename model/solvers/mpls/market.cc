// SPDX-License-Identifier: GPL-2.0-only

#include "market.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace ns3::optinet::mpls
{
namespace
{

/// The rule of thumb for transport equipment: four times the rate costs 2.5 times as much.
double
RelativeCost(double mbps)
{
    return std::pow(mbps / 1000, 2.0 / 3);
}

std::vector<CapacityModule>
UsableModules(const Link& link)
{
    std::vector<CapacityModule> modules;
    std::copy_if(link.offer.modules.begin(),
                 link.offer.modules.end(),
                 std::back_inserter(modules),
                 [](const CapacityModule& module) { return module.mbps >= MIN_CAPACITY_MBPS; });
    return modules;
}

} // namespace

Market::Market(const Model& model)
    : m_model(model),
      m_ductOf(model.capacityMbps.size())
{
    const std::vector<Link>& links = model.network->links;
    const std::vector<std::optional<LinkId>> back = WaysBack(*model.network);
    for (LinkId id = 0; id < links.size(); ++id)
    {
        const Link& link = links[id];
        m_installedMbps.push_back(link.capacityMbps.value_or(0));
        if (back[id] && *back[id] < id && !link.offer.isOneWay)
        {
            m_ductOf[id] = m_ductOf[*back[id]];
        }
        else
        {
            m_ductOf[id] = static_cast<uint32_t>(m_ducts.size());
            const std::vector<CapacityModule> modules = UsableModules(link);
            m_ducts.push_back({{},
                               modules.empty() ? nullptr : std::make_shared<PriceList>(modules),
                               link.capacityMbps ? 0 : link.offer.setupCost});
        }
        m_ducts[m_ductOf[id]].links.push_back(id);
    }
    PriceTheRest();
}

void
Market::PriceTheRest()
{
    double scaleSum = 0;
    double offered = 0;
    for (const Link& link : m_model.network->links)
    {
        for (const CapacityModule& module : UsableModules(link))
        {
            scaleSum += module.cost / RelativeCost(module.mbps);
            ++offered;
        }
    }
    const double scale = offered > 0 ? scaleSum / offered : 1;
    std::vector<CapacityModule> standard;
    for (double mbps = 0; mbps < 400'000;)
    {
        mbps = StandardRateFor(mbps + 1);
        standard.push_back({mbps, scale * RelativeCost(mbps)});
    }
    const auto prices = std::make_shared<PriceList>(standard);
    uint64_t unpriced = 0;
    for (Duct& duct : m_ducts)
    {
        unpriced += duct.prices ? 0 : duct.links.size();
        duct.prices = duct.prices ? duct.prices : prices;
    }
    if (offered > 0)
    {
        m_notes.emplace_back("capacity costs what the file's modules and setup costs say; its "
                             "routing costs are not counted");
    }
    if (unpriced > 0)
    {
        m_notes.push_back(fmt::format(
            "capacity for {} without modules comes in standard rates, for both directions; 1 Gb/s "
            "costs {}, and cost grows as the rate to the power of 2/3",
            Plural(unpriced, "link"),
            FormatNumber(scale)));
    }
}

double
Market::LackOf(uint32_t duct, const std::vector<double>& loadMbps) const
{
    double lack = 0;
    for (const LinkId link : m_ducts[duct].links)
    {
        for (uint32_t row = m_model.RowOf(link); row < m_model.RowOf(link + 1); ++row)
        {
            // Nothing is bought for the rounding error of a link that is just full.
            lack = std::max(lack, Lack(row, loadMbps[row] * (1 - 1e-11)));
        }
    }
    return lack;
}

CapacityModule
Market::Quote(uint32_t duct, double lackMbps) const
{
    if (lackMbps <= 0)
    {
        return {};
    }
    CapacityModule quote = m_ducts[duct].prices->Quote(lackMbps);
    quote.cost += m_ducts[duct].setupCost;
    return quote;
}

double
Market::TotalCost(const std::vector<double>& loadMbps) const
{
    double cost = 0;
    for (uint32_t duct = 0; duct < m_ducts.size(); ++duct)
    {
        cost += Quote(duct, LackOf(duct, loadMbps)).cost;
    }
    return cost;
}

std::vector<Purchase>
Market::Buy(const std::vector<double>& loadMbps) const
{
    std::vector<Purchase> purchases;
    for (uint32_t duct = 0; duct < m_ducts.size(); ++duct)
    {
        if (const double lack = LackOf(duct, loadMbps); lack > 0)
        {
            purchases.push_back(
                {m_ducts[duct].links, m_ducts[duct].prices->Itemize(lack), Quote(duct, lack).cost});
        }
    }
    return purchases;
}

} // namespace ns3::optinet::mpls
