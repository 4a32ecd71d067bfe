// SPDX-License-Identifier: GPL-2.0-only

#include "fractional-flow.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

// The steepness starts low, so that flow spreads quickly, and rises so that the multipliers settle.
constexpr double FIRST_STEEPNESS = 5;
constexpr double LAST_STEEPNESS = 60;
constexpr double STEEPNESS_GROWTH = 1.1; ///< In each pass.

constexpr double FIRST_LIMIT_MULTIPLIER = 0.1; ///< Relative to that of an objective row.
constexpr double MIN_MULTIPLIER = 1e-4;        ///< Likewise.
constexpr double MAX_MULTIPLIER = 1e6;
constexpr double MULTIPLIER_DAMPING = 0.3; ///< The part of the full update, in the logarithm.
constexpr double MAX_LOG_UPDATE = 0.5;
constexpr double HOP_PRICE_TOTAL = 2e-4; ///< What all traffic pays for hops, of about 1 in all.
constexpr double MIN_LSP_SHARE = 1e-4;   ///< Less is not worth a path.
constexpr double REPLACING_SHARE = 0.6;  ///< A path that would lose more of its flow loses all.
constexpr double FULL_ROW = 0.98;        ///< Of s.
constexpr double LIMIT_MARGIN = 2e-4;    ///< A plan aims this far below a limit, to end within it.
constexpr double MIN_MEAN_WEIGHT = 0.1;  ///< Of the latest prices in their running mean.

constexpr double MAX_EXPONENT = 200;       ///< Well short of overflow in sums and products.
constexpr double RELAXED_TOLERANCE = 1e-3; ///< Loads converge to a limit from both sides.

double
CappedExp(double exponent)
{
    return std::exp(std::clamp(exponent, -MAX_EXPONENT, MAX_EXPONENT));
}

} // namespace

FractionalFlowSolver::FractionalFlowSolver(const Model& model)
    : m_model(model),
      m_groups(GroupBySource(model)),
      m_tree(model.graph),
      m_fallback(model.graph),
      m_scaleMbps(model.limitMbps),
      m_multipliers(model.limitMbps.size()),
      m_prices(m_multipliers.size()),
      m_meanPrices(m_prices),
      m_steepness(FIRST_STEEPNESS),
      m_linkPrices(model.CountLinks()),
      m_boundPrices(m_prices),
      m_isOnOther(m_linkPrices.size())
{
    for (uint32_t row = 0; row < m_multipliers.size(); ++row)
    {
        m_multipliers[row] = (m_model.IsObjectiveRow(row) ? 1 : FIRST_LIMIT_MULTIPLIER) /
                             static_cast<double>(m_linkPrices.size());
    }
}

void
FractionalFlowSolver::Start(const Routing& routing, std::optional<uint32_t> maxPaths)
{
    m_movesHoses = !maxPaths;
    m_maxPaths = maxPaths.value_or(UINT32_MAX);
    m_routing = routing;
    m_loadMbps.assign(m_prices.size(), 0);
    ReservationCalculator calculator(m_model);
    double totalMbps = 0;
    for (uint32_t id = 0; id < routing.size(); ++id)
    {
        const Commodity& commodity = m_model.commodities[id];
        const auto load = [&](LinkId link, double mbps) {
            m_model.AddLoad(m_loadMbps, link, commodity.trafficClass, mbps);
            totalMbps += mbps;
        };
        if (!m_movesHoses)
        {
            for (const LinkLoad& reserved : calculator.Reserve(commodity, routing[id]))
            {
                load(reserved.link, reserved.mbps);
            }
            continue;
        }
        for (const RoutedLsp& lsp : routing[id])
        {
            for (const LinkId link : lsp.links)
            {
                load(link, lsp.share * commodity.ProportionalMbps(lsp.egress));
            }
        }
    }
    m_hopPrice = m_model.minimizesMean || totalMbps == 0 ? 0 : HOP_PRICE_TOTAL / totalMbps;
    m_bestRank = {UNLIMITED, UNLIMITED};
    KeepIfBest();
}

double
FractionalFlowSolver::EstimatePassWork() const
{
    auto work = static_cast<double>(m_groups.size() *
                                    (m_linkPrices.size() + size_t{6} * m_model.graph.CountNodes()));
    for (const Commodity& commodity : m_model.commodities)
    {
        for (const Egress& egress : commodity.egresses)
        {
            work += egress.query.IsBounded() ? 40 : 20;
        }
    }
    return work;
}

/// 1,500 passes or about a second, whichever is less. But at least 100 passes, or if those take
/// over half a minute, that long and at least 10.
double
FractionalFlowSolver::GetDefaultWork() const
{
    const double pass = EstimatePassWork();
    return std::max(std::min(1500 * pass, 1.2e8), std::clamp(2.5e9, 10 * pass, 100 * pass));
}

void
FractionalFlowSolver::PriceRow(uint32_t row)
{
    m_prices[row] = m_multipliers[row] / m_scaleMbps[row] *
                    CappedExp(m_steepness * (m_loadMbps[row] / m_scaleMbps[row] - 1));
}

void
FractionalFlowSolver::PriceLinks(TrafficClass trafficClass)
{
    m_class = trafficClass;
    for (LinkId link = 0; link < m_linkPrices.size(); ++link)
    {
        m_linkPrices[link] = m_hopPrice + PriceOf(m_model, m_prices, link, m_class);
    }
}

void
FractionalFlowSolver::Load(const std::vector<LinkId>& links, double mbps)
{
    for (const LinkId link : links)
    {
        for (const uint32_t limit : m_model.limitsOf[m_class])
        {
            const uint32_t row = m_model.RowOf(link, limit);
            m_loadMbps[row] += mbps;
            PriceRow(row);
        }
        m_linkPrices[link] = m_hopPrice + PriceOf(m_model, m_prices, link, m_class);
    }
}

std::pair<double, double>
FractionalFlowSolver::Side::PriceAfter(double mbps) const
{
    double price = fixedPrice;
    double slope = 0;
    for (const Term& term : terms)
    {
        const double after = mbps == 0 ? term.price : term.price * CappedExp(term.rate * mbps);
        price += after;
        slope += after * term.rate;
    }
    return {price, slope};
}

void
FractionalFlowSolver::ListOwnLinks(const Path& path, const Path& other, Side& side)
{
    side.links.clear();
    side.terms.clear();
    side.fixedPrice = std::numeric_limits<double>::min();
    for (const LinkId link : other)
    {
        m_isOnOther[link] = true;
    }
    std::copy_if(path.begin(), path.end(), std::back_inserter(side.links), [this](LinkId link) {
        return !m_isOnOther[link];
    });
    for (const LinkId link : other)
    {
        m_isOnOther[link] = false;
    }
    for (const LinkId link : side.links)
    {
        side.fixedPrice += m_hopPrice + m_model.MeanPerMbps(link);
        for (const uint32_t limit : m_model.limitsOf[m_class])
        {
            const uint32_t row = m_model.RowOf(link, limit);
            side.terms.push_back({m_prices[row], m_steepness / m_scaleMbps[row]});
        }
    }
    m_work += 6 * static_cast<double>(side.terms.size());
}

double
FractionalFlowSolver::FindShift(const Path& from, const Path& to, double maxMbps)
{
    ListOwnLinks(from, to, m_losing);
    ListOwnLinks(to, from, m_gaining);
    // Newton's method on the logarithm of the ratio of the two prices, which is nearly linear.
    constexpr int MAX_NEWTON_STEPS = 8;
    constexpr double ENOUGH_REDUCTION = 0.1;
    double low = 0;
    double high = maxMbps;
    double mbps = 0;
    double firstRatio = 0;
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step)
    {
        const auto [lost, lostSlope] = m_losing.PriceAfter(-mbps);
        const auto [gained, gainedSlope] = m_gaining.PriceAfter(mbps);
        const double ratio = std::log(lost) - std::log(gained);
        firstRatio = step == 0 ? ratio : firstRatio;
        if (firstRatio <= 0 || std::abs(ratio) < ENOUGH_REDUCTION * firstRatio ||
            (ratio > 0 && mbps == maxMbps))
        {
            return mbps;
        }
        (ratio > 0 ? low : high) = mbps;
        const double next =
            std::min(maxMbps, mbps + ratio / (lostSlope / lost + gainedSlope / gained));
        mbps = next > low && next <= high && next != mbps ? next : (low + high) / 2;
    }
    return low;
}

void
FractionalFlowSolver::Balance(uint32_t commodity, uint32_t egress)
{
    const Commodity& trunk = m_model.commodities[commodity];
    const PathQuery& query = trunk.egresses[egress].query;
    LspSet& lsps = m_routing[commodity];
    size_t paths = 0;
    size_t cheapest = 0;
    double leastPrice = UNUSABLE;
    for (size_t lsp = 0; lsp < lsps.size(); ++lsp)
    {
        const double price =
            lsps[lsp].egress == egress ? SumOver(lsps[lsp].links, m_linkPrices) : UNUSABLE;
        paths += lsps[lsp].egress == egress ? 1 : 0;
        cheapest = price < leastPrice ? lsp : cheapest;
        leastPrice = std::min(leastPrice, price);
    }
    m_work += 8 * static_cast<double>(paths);
    constexpr double GAIN = 1 + 1e-4;
    if ((paths < m_maxPaths || m_mayReplacePaths) && m_tree.GetCostTo(query.to) * GAIN < leastPrice)
    {
        const auto price = [this](LinkId link) { return m_linkPrices[link]; };
        FollowTree(m_model, m_tree, m_fallback, query, price, m_path);
        m_work += 15;
        if (SumOver(m_path, m_linkPrices) * GAIN < leastPrice)
        {
            cheapest = lsps.size();
            lsps.push_back({egress, 0, m_path});
            ++paths;
        }
    }

    ShiftTo(cheapest, paths, trunk.ProportionalMbps(egress), lsps);
}

void
FractionalFlowSolver::ShiftTo(size_t cheapest, size_t paths, double mbps, LspSet& lsps)
{
    for (size_t index = 0; index < lsps.size() && paths > 1; ++index)
    {
        RoutedLsp& lsp = lsps[index];
        if (index == cheapest || lsp.egress != lsps[cheapest].egress)
        {
            continue;
        }
        double share = FindShift(lsp.links, lsps[cheapest].links, lsp.share * mbps) / mbps;
        // With too many paths, the new one has to replace an old one entirely, or gets nothing.
        if (paths > m_maxPaths || lsp.share - share < MIN_LSP_SHARE)
        {
            share = share > REPLACING_SHARE * lsp.share ? lsp.share : 0;
        }
        if (share > 0)
        {
            Load(m_losing.links, -share * mbps);
            Load(m_gaining.links, share * mbps);
            lsp.share -= share;
            lsps[cheapest].share += share;
            paths -= lsp.share == 0 ? 1 : 0;
        }
    }
    EraseIf(lsps, [](const RoutedLsp& lsp) { return lsp.share == 0; });
}

void
FractionalFlowSolver::Pass()
{
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        PriceRow(row);
    }
    PriceLinks(m_class);
    for (const auto& [source, group] : m_groups)
    {
        const Commodity& first = m_model.commodities[group.front()];
        if (m_model.limitsOf[first.trafficClass] != m_model.limitsOf[m_class])
        {
            PriceLinks(first.trafficClass);
        }
        m_tree.Grow(first.ingress, [this](LinkId link) { return m_linkPrices[link]; });
        for (const uint32_t id : group)
        {
            const Commodity& commodity = m_model.commodities[id];
            const bool moves = m_movesHoses || !commodity.IsHose();
            for (uint32_t egress = 0; moves && egress < commodity.egresses.size(); ++egress)
            {
                Balance(id, egress);
            }
        }
    }
    ++m_passes;
}

/// Under `min-max`, finds the common utilization at which sum p * s over the links is 1.
void
FractionalFlowSolver::UpdateCommonUtilization()
{
    if (m_model.minimizesMean)
    {
        return;
    }
    const auto utilization = [this](LinkId link) {
        return m_loadMbps[m_model.RowOf(link)] / m_model.capacityMbps[link];
    };
    double highest = 0;
    for (LinkId link = 0; link < m_linkPrices.size(); ++link)
    {
        highest = std::max(highest, utilization(link));
    }
    constexpr int LEVEL_STEPS = 3;
    double level = highest;
    for (int step = 0; step < LEVEL_STEPS; ++step)
    {
        double sum = 0;
        for (LinkId link = 0; link < m_linkPrices.size(); ++link)
        {
            sum += m_multipliers[m_model.RowOf(link)] *
                   CappedExp(m_steepness * (utilization(link) / level - 1));
        }
        level *= std::exp(std::log(sum) / m_steepness / (highest / level));
    }
    for (LinkId link = 0; link < m_linkPrices.size(); ++link)
    {
        m_scaleMbps[m_model.RowOf(link)] = level * m_model.capacityMbps[link];
    }
}

void
FractionalFlowSolver::MoveMultipliers()
{
    const double least = MIN_MULTIPLIER / static_cast<double>(m_linkPrices.size());
    double objectiveSum = 0;
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        const double exponent =
            MULTIPLIER_DAMPING * m_steepness * (m_loadMbps[row] / m_scaleMbps[row] - 1);
        const double factor = std::exp(std::clamp(exponent, -MAX_LOG_UPDATE, MAX_LOG_UPDATE));
        m_multipliers[row] = std::clamp(m_multipliers[row] * factor, least, MAX_MULTIPLIER);
        objectiveSum += m_model.IsObjectiveRow(row) ? m_multipliers[row] : 0;
    }
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        m_multipliers[row] /= m_model.IsObjectiveRow(row) ? objectiveSum : 1;
    }
    m_steepness = std::min(LAST_STEEPNESS, m_steepness * STEEPNESS_GROWTH);
}

void
FractionalFlowSolver::KeepIfBest()
{
    const double tolerance = m_movesHoses ? RELAXED_TOLERANCE : 1e-10;
    std::pair<double, double> rank{0, 0};
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        if (!m_model.IsObjectiveRow(row))
        {
            rank.first += std::max(0.0, m_loadMbps[row] - m_model.limitMbps[row] * (1 + tolerance));
        }
        if (m_model.LimitOf(row) == 0)
        {
            const double utilization = m_loadMbps[row] / m_model.capacityMbps[m_model.LinkOf(row)];
            rank.second = m_model.minimizesMean
                              ? rank.second + utilization / static_cast<double>(m_linkPrices.size())
                              : std::max(rank.second, utilization);
        }
    }
    if (rank < m_bestRank)
    {
        m_bestRank = rank;
        m_best = m_routing;
        m_work += 4 * static_cast<double>(m_best.size());
    }
}

void
FractionalFlowSolver::TryPrices(const Prices& prices, Effort& effort)
{
    if (const double bound = BoundAt(m_model, prices, effort); bound > m_bound)
    {
        m_bound = bound;
        m_boundPrices = prices;
    }
}

void
FractionalFlowSolver::TryPricesOfFullRows(Effort& effort)
{
    Prices prices = m_meanPrices;
    for (uint32_t row = 0; row < prices.size(); ++row)
    {
        prices[row] *= m_loadMbps[row] > FULL_ROW * m_scaleMbps[row] ? 1 : 0;
    }
    TryPrices(prices, effort);
}

void
FractionalFlowSolver::Run(Effort effort, double gap, double target)
{
    if (m_passes == 0)
    {
        // These prices bound the highest utilization by the mean one.
        Prices even(m_prices.size());
        for (LinkId link = 0; link < m_linkPrices.size() && !m_model.minimizesMean; ++link)
        {
            even[m_model.RowOf(link)] = 1 / m_model.capacityMbps[link];
        }
        TryPrices(even, effort);
    }
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        m_scaleMbps[row] = m_model.limitMbps[row] * (m_movesHoses ? 1 : 1 - LIMIT_MARGIN);
    }
    const auto isDone = [&] {
        return m_bestRank.first == 0 && m_bestRank.second <= std::max(target, m_bound * (1 + gap));
    };
    constexpr uint64_t PASSES_PER_BOUND = 5;
    while (!isDone() && !effort.IsSpent())
    {
        // Replacing paths in the second half would keep the shares from converging.
        m_mayReplacePaths = effort.GetProgress() < 0.5;
        UpdateCommonUtilization();
        Pass();
        KeepIfBest();
        UpdateCommonUtilization();
        const double weight = std::max(MIN_MEAN_WEIGHT, 3 / (static_cast<double>(m_passes) + 2));
        for (uint32_t row = 0; row < m_prices.size(); ++row)
        {
            PriceRow(row);
            m_meanPrices[row] += weight * (m_prices[row] - m_meanPrices[row]);
        }
        MoveMultipliers();
        effort.Spend(m_tree.TakeWork() + m_fallback.TakeWork() + std::exchange(m_work, 0) +
                         15 * static_cast<double>(m_prices.size()),
                     1);
        const bool isLast = effort.IsSpent();
        if (m_passes % PASSES_PER_BOUND == 0 || isLast)
        {
            TryPrices(m_meanPrices, effort);
        }
        if (m_passes % (3 * PASSES_PER_BOUND) == 0 || isLast)
        {
            TryPricesOfFullRows(effort);
        }
    }
}

} // namespace ns3::optinet::mpls
