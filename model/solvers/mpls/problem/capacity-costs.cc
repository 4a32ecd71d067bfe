// SPDX-License-Identifier: GPL-2.0-only

#include "capacity-costs.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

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
    std::vector<CapacityModule> modules = link.offer.modules;
    EraseIf(modules, [](const CapacityModule& module) { return module.mbps < MIN_CAPACITY_MBPS; });
    return modules;
}

} // namespace

CapacityCosts::CapacityCosts(const Model& model, const SolveOptions& options)
    : m_model(model),
      m_spanOf(model.CountLinks())
{
    const std::vector<Link>& links = model.network->links;
    const std::vector<std::optional<LinkId>> back = WaysBack(*model.network);
    const bool countsAll = options.objective == Objective::COST;
    for (LinkId id = 0; id < links.size(); ++id)
    {
        const Link& link = links[id];
        m_installedMbps.push_back(link.capacityMbps.value_or(0));
        m_routingCosts.push_back(countsAll ? link.offer.routingCost : 0);
        if (back[id] && *back[id] < id && !link.offer.isOneWay)
        {
            m_spanOf[id] = m_spanOf[*back[id]];
        }
        else
        {
            m_spanOf[id] = static_cast<uint32_t>(m_spans.size());
            const std::vector<CapacityModule> modules = UsableModules(link);
            m_spans.push_back({{},
                               modules.empty()
                                   ? nullptr
                                   : std::make_shared<ModuleCatalog>(modules, options.oneModule),
                               link.capacityMbps ? 0 : link.offer.setupCost});
            m_installedCost += countsAll ? link.offer.installedCost : 0;
        }
        m_spans[m_spanOf[id]].links.push_back(id);
    }
    AddStandardModules(options);
    SetOverloadPenalty();
}

void
CapacityCosts::SetOverloadPenalty()
{
    // Shares, headroom and detours after a cut can multiply the capacity that a load needs.
    constexpr double MARGIN = 100;
    const double totalMbps = SumBy(m_model.commodities, &Commodity::ingressMbps);
    double dearest = totalMbps * std::accumulate(m_routingCosts.begin(), m_routingCosts.end(), 0.0);
    for (const Span& span : m_spans)
    {
        dearest += span.setupCost + span.prices->Quote(totalMbps).cost;
    }
    m_overloadPenalty = dearest > 0 ? MARGIN * dearest : 1;
    m_meanTrunkMbps =
        totalMbps > 0 ? totalMbps / static_cast<double>(m_model.commodities.size()) : 1;
}

void
CapacityCosts::AddStandardModules(const SolveOptions& options)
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
    constexpr double LARGEST_STANDARD_MBPS = 400'000;
    for (double mbps = 0; mbps < LARGEST_STANDARD_MBPS;)
    {
        mbps = StandardRateFor(mbps + 1);
        standard.push_back({mbps, scale * RelativeCost(mbps)});
    }
    const auto prices = std::make_shared<ModuleCatalog>(standard, options.oneModule);
    const bool isLeastCost = options.objective == Objective::COST;
    uint64_t unpriced = 0;
    uint64_t fixed = 0;
    for (Span& span : m_spans)
    {
        // Where a file has prices, a cost that is to be compared with others' takes no guessed
        // ones.
        const auto isInstalled = [this](LinkId link) { return m_installedMbps[link] > 0; };
        if (!span.prices && isLeastCost && offered > 0 && AllOf(span.links, isInstalled))
        {
            span.prices = std::make_shared<ModuleCatalog>(std::vector<CapacityModule>());
            fixed += span.links.size();
        }
        unpriced += span.prices ? 0 : span.links.size();
        span.prices = span.prices ? span.prices : prices;
    }
    if (offered > 0 && !isLeastCost && options.modules.empty())
    {
        m_notes.emplace_back("capacity costs what the file's modules and setup costs say; its "
                             "routing costs are not counted");
    }
    if (fixed > 0)
    {
        m_notes.push_back("nothing can be added to the installed capacity of " +
                          Plural(fixed, "link") + " without modules");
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
CapacityCosts::ShortfallOf(uint32_t span, const std::vector<double>& loadMbps) const
{
    double shortfall = 0;
    for (const LinkId link : m_spans[span].links)
    {
        for (uint32_t row = m_model.RowOf(link); row < m_model.RowOf(link + 1); ++row)
        {
            // Nothing is bought for the rounding error of a link that is just full.
            shortfall = std::max(shortfall, Shortfall(row, loadMbps[row] * (1 - 1e-11)));
        }
    }
    return shortfall;
}

CapacityModule
CapacityCosts::Quote(uint32_t span, double shortfallMbps) const
{
    if (shortfallMbps <= 0)
    {
        return {};
    }
    CapacityModule quote = m_spans[span].prices->Quote(shortfallMbps);
    quote.cost += m_spans[span].setupCost;
    if (m_spans[span].prices->IsLimited() && !Fits(shortfallMbps, quote.mbps))
    {
        quote.cost += m_overloadPenalty * (1 + (shortfallMbps - quote.mbps) / m_meanTrunkMbps);
        quote.mbps = shortfallMbps;
    }
    return quote;
}

double
CapacityCosts::SumRoutingCosts(const std::vector<double>& loadMbps) const
{
    double cost = 0;
    for (LinkId link = 0; link < m_routingCosts.size(); ++link)
    {
        cost += m_routingCosts[link] * loadMbps[m_model.RowOf(link)];
    }
    return cost;
}

double
CapacityCosts::TotalCost(const std::vector<double>& loadMbps) const
{
    double cost = 0;
    for (uint32_t span = 0; span < m_spans.size(); ++span)
    {
        cost += Quote(span, ShortfallOf(span, loadMbps)).cost;
    }
    return cost;
}

std::vector<Purchase>
CapacityCosts::Buy(const std::vector<double>& loadMbps) const
{
    std::vector<Purchase> purchases;
    for (uint32_t span = 0; span < m_spans.size(); ++span)
    {
        const ModuleCatalog& prices = *m_spans[span].prices;
        if (const double shortfall = ShortfallOf(span, loadMbps);
            shortfall > 0 && !prices.GetModules().empty())
        {
            purchases.push_back({m_spans[span].links,
                                 prices.Itemize(shortfall),
                                 prices.Quote(shortfall).cost + m_spans[span].setupCost});
        }
    }
    return purchases;
}

} // namespace ns3::optinet::mpls
