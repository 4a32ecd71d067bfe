// SPDX-License-Identifier: GPL-2.0-only

#include "span-sizes.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr size_t BENDERS_CUTS = 1024;
constexpr double GROWTH_ODDS = 0.2;    ///< That a kick grows a span which could shrink.
constexpr double LEAP_ODDS = 0.3;      ///< That it goes to nothing or to another span's size.
constexpr double NEIGHBOR_ODDS = 0.45; ///< That a neighbor is kicked too.
constexpr uint32_t MAX_REPAIRS = 6;
constexpr uint32_t MAX_TRIMS = 2; ///< The estimate is seldom right after more.

} // namespace

SpanSizes::SpanSizes(const FlowProblem& problem, double leastFlowCost, Random random)
    : m_problem(problem),
      m_costs(problem.costs),
      m_random(random),
      m_pool(m_costs.CountSpans(), BENDERS_CUTS, leastFlowCost),
      m_sizes(m_costs.CountSpans()),
      m_kept(m_sizes),
      m_order(m_random.Permutation(m_sizes.size()))
{
}

CapacityModule
SpanSizes::Buy(uint32_t span, double mbps)
{
    CapacityModule quote = m_costs.GetCatalog(span).Quote(mbps);
    quote.cost += quote.mbps > 0 ? m_costs.GetSetupCost(span) : 0;
    m_work += 4;
    return quote;
}

void
SpanSizes::Resize(uint32_t span, double mbps)
{
    constexpr double JUST_MORE = 1 + 1e-9;
    Size& size = m_sizes[span];
    const CapacityModule now = Buy(span, mbps);
    m_pool.AddCapacity(span, now.mbps - size.now.mbps);
    m_moduleCost += now.cost - size.now.cost;
    size = {now,
            Buy(span, m_costs.GetCatalog(span).StepDown(now.mbps)),
            Buy(span, now.mbps * JUST_MORE + MIN_CAPACITY_MBPS / 2)};
}

double
SpanSizes::FindMeanStepCost() const
{
    return SumBy(m_sizes, [](const Size& size) { return size.now.cost - size.below.cost; }) /
           std::max<double>(1,
                            CountIf(m_sizes, [](const Size& size) { return size.now.mbps > 0; }));
}

std::vector<double>
SpanSizes::ListUnitPrices()
{
    const double meanMbps =
        SumBy(m_sizes, [](const Size& size) { return size.now.mbps; }) /
        std::max<double>(1, CountIf(m_sizes, [](const Size& size) { return size.now.mbps > 0; }));
    std::vector<double> prices;
    for (uint32_t span = 0; span < m_sizes.size(); ++span)
    {
        const CapacityModule common = Buy(span, std::max(meanMbps, MIN_CAPACITY_MBPS));
        prices.push_back(common.mbps > 0 ? common.cost / common.mbps : 0);
    }
    return prices;
}

void
SpanSizes::KickSpan(uint32_t span, bool grows)
{
    double mbps = grows ? m_sizes[span].above.mbps : m_sizes[span].below.mbps;
    if (m_random.Uniform() < LEAP_ODDS)
    {
        const double otherMbps = m_random.Pick(m_sizes).now.mbps;
        const double lessMbps = otherMbps < mbps && m_random.Below(2) == 0 ? otherMbps : 0;
        mbps = grows ? std::max(mbps, otherMbps) : lessMbps;
    }
    Resize(span, mbps);
    m_kicked.push_back(span);
}

void
SpanSizes::Kick()
{
    m_kicked.clear();
    const uint32_t span = m_random.Below(m_sizes.size());
    const bool grows = GetMbps(span) == 0 || m_random.Uniform() < GROWTH_ODDS;
    KickSpan(span, grows);

    const Digraph& graph = m_problem.model.graph;
    const Digraph::Ends& ends = graph.ends[m_costs.GetLinks(span).front()];
    const bool isAtStart = m_random.Below(2) == 0;
    const uint32_t neighbor = m_costs.SpanOf(
        m_random.Pick(isAtStart ? graph.arcsFrom[ends.from] : graph.arcsInto[ends.to]).link);
    if (neighbor != span && m_random.Uniform() < NEIGHBOR_ODDS)
    {
        KickSpan(neighbor, !grows && m_random.Below(2) == 0);
    }
}

bool
SpanSizes::RepairOnce(double flowCost)
{
    const double excess = m_pool.GetEstimate() - flowCost;
    std::pair<uint32_t, double> best;
    double bestYield = 0;
    for (uint32_t span = 0; span < m_sizes.size() && excess > 0; ++span)
    {
        const double slope = m_pool.GetSlope(span);
        const Size& size = m_sizes[span];
        if (slope <= 0 || IsAmong(span, m_kicked))
        {
            continue;
        }
        const double luck = 1 + m_random.Uniform();
        const auto consider = [&](const CapacityModule& larger) {
            const double gain = std::min(excess, slope * (larger.mbps - size.now.mbps));
            const double cost = larger.cost - size.now.cost;
            if (gain > cost && luck * gain > bestYield * cost)
            {
                bestYield = cost > 0 ? luck * gain / cost : UNLIMITED;
                best = {span, larger.mbps};
            }
        };
        consider(size.above);
        if (const double mbps = size.now.mbps + excess / slope; mbps > size.above.mbps)
        {
            consider(Buy(span, std::min(mbps, MAX_RATE_MBPS)));
        }
    }
    m_work += static_cast<double>(m_sizes.size());
    if (bestYield > 0)
    {
        Resize(best.first, best.second);
    }
    return bestYield > 0;
}

void
SpanSizes::Repair(double flowCost)
{
    uint32_t repairs = 0;
    while (repairs < MAX_REPAIRS && RepairOnce(flowCost))
    {
        ++repairs;
    }
}

void
SpanSizes::Trim(double maxCost)
{
    const size_t first = m_random.Below(m_order.size());
    std::swap(m_order[first], m_order[m_random.Below(m_order.size())]);
    uint32_t trimmed = 0;
    for (size_t at = first;
         at < first + m_order.size() && trimmed < MAX_TRIMS && GetEstimate() > maxCost;
         ++at)
    {
        const uint32_t span = m_order[at < m_order.size() ? at : at - m_order.size()];
        const Size& size = m_sizes[span];
        const double formerMbps = size.now.mbps;
        while (size.below.cost < size.now.cost && !IsAmong(span, m_kicked) &&
               m_pool.AllowsRemoval(span,
                                    size.now.mbps - size.below.mbps,
                                    m_pool.GetEstimate() + size.now.cost - size.below.cost))
        {
            Resize(span, size.below.mbps);
        }
        trimmed += size.now.mbps < formerMbps ? 1 : 0;
    }
    m_work += static_cast<double>(m_sizes.size());
}

void
SpanSizes::Shed(const std::vector<double>& needs)
{
    for (uint32_t span = 0; span < needs.size(); ++span)
    {
        const Size& size = m_sizes[span];
        if (size.below.cost < size.now.cost && needs[span] <= size.below.mbps &&
            !IsAmong(span, m_kicked))
        {
            Resize(span, needs[span]);
        }
    }
}

void
SpanSizes::Learn(double bound, const Prices& rents)
{
    if (bound <= m_pool.GetEstimate())
    {
        return;
    }
    std::vector<double> slopes(m_sizes.size());
    double keptBound = bound;
    for (size_t id = 0; id < rents.size(); ++id)
    {
        const FlowProblem::Row& row = m_problem.rows[id];
        slopes[row.span] += row.share * rents[id];
        keptBound += row.share * rents[id] * (GetMbps(row.span) - m_kept[row.span].now.mbps);
    }
    m_pool.Add(slopes, bound, keptBound);
}

bool
SpanSizes::IsChanged() const
{
    const auto isSame = [](const Size& a, const Size& b) { return a.now.mbps == b.now.mbps; };
    return !std::equal(m_sizes.begin(), m_sizes.end(), m_kept.begin(), isSame);
}

void
SpanSizes::Keep()
{
    m_moduleCost = SumBy(m_sizes, [](const Size& size) { return size.now.cost; });
    m_keptModuleCost = m_moduleCost;
    m_kept = m_sizes;
    m_pool.Keep();
}

void
SpanSizes::Restore()
{
    m_sizes = m_kept;
    m_moduleCost = m_keptModuleCost;
    m_pool.Restore();
    m_work += 30 + 0.3 * static_cast<double>(m_sizes.size());
}

} // namespace ns3::optinet::mpls
