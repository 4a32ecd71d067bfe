// SPDX-License-Identifier: GPL-2.0-only

#include "balancer.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::optinet::mpls
{
namespace
{

// A price grows by this many percent with each percent of load: gently at first, so that traffic
// finds its way fast, and steeply later, so that the multipliers settle.
constexpr double FIRST_STEEPNESS = 5;
constexpr double LAST_STEEPNESS = 60;

/// Far beyond what matters, and far from overflow in sums and products.
double
CappedExp(double exponent)
{
    return std::exp(std::clamp(exponent, -200.0, 200.0));
}

} // namespace

Balancer::Balancer(const Model& model)
    : m_model(model),
      m_groups(GroupBySource(model)),
      m_tree(model.arcsFrom),
      m_spare(model.arcsFrom),
      m_scaleMbps(model.limitMbps),
      m_multipliers(model.limitMbps.size()),
      m_prices(m_multipliers.size()),
      m_meanPrices(m_prices),
      m_steepness(FIRST_STEEPNESS),
      m_linkPrices(model.capacityMbps.size()),
      m_boundPrices(m_prices),
      m_isOnOther(m_linkPrices.size())
{
    for (uint32_t row = 0; row < m_multipliers.size(); ++row)
    {
        m_multipliers[row] =
            (m_model.IsLevelRow(row) ? 1 : 0.1) / static_cast<double>(m_linkPrices.size());
    }
}

void
Balancer::StartRelaxed(const Routing& routing)
{
    m_movesHoses = true;
    m_maxPaths = UINT32_MAX;
    Start(routing);
}

void
Balancer::StartSplitting(const Routing& routing, uint32_t maxPaths)
{
    m_movesHoses = false;
    m_maxPaths = maxPaths;
    Start(routing);
}

void
Balancer::Start(const Routing& routing)
{
    m_routing = routing;
    m_loadMbps.assign(m_prices.size(), 0);
    Reserver reserver(m_model);
    double totalMbps = 0;
    for (uint32_t id = 0; id < routing.size(); ++id)
    {
        const Commodity& commodity = m_model.commodities[id];
        const auto load = [&](LinkId link, double mbps) {
            for (const uint32_t limit : m_model.limitsOf[commodity.trafficClass])
            {
                m_loadMbps[m_model.RowOf(link, limit)] += mbps;
            }
            totalMbps += mbps;
        };
        if (!m_movesHoses)
        {
            for (const LinkLoad& reserved : reserver.Reserve(commodity, routing[id]))
            {
                load(reserved.link, reserved.mbps);
            }
            continue;
        }
        for (const Leg& leg : routing[id])
        {
            for (const LinkId link : leg.links)
            {
                load(link, leg.share * commodity.ProportionalMbps(leg.egress));
            }
        }
    }
    m_hopPrice = m_model.minimizesMean || totalMbps == 0 ? 0 : 2e-4 / totalMbps;
    m_bestRank = {UNLIMITED, UNLIMITED};
    KeepIfBest();
}

double
Balancer::EstimatePassWork() const
{
    auto work =
        static_cast<double>(m_groups.size() * (m_linkPrices.size() + 6 * m_model.arcsFrom.size()));
    for (const Commodity& commodity : m_model.commodities)
    {
        for (const Egress& egress : commodity.egresses)
        {
            work += egress.trip.maxDelayMs == UNLIMITED ? 20 : 40;
        }
    }
    return work;
}

void
Balancer::PriceRow(uint32_t row)
{
    m_prices[row] = m_multipliers[row] / m_scaleMbps[row] *
                    CappedExp(m_steepness * (m_loadMbps[row] / m_scaleMbps[row] - 1));
}

void
Balancer::PriceLinks(TrafficClass trafficClass)
{
    m_class = trafficClass;
    for (LinkId link = 0; link < m_linkPrices.size(); ++link)
    {
        m_linkPrices[link] = m_hopPrice + PriceOf(m_model, m_prices, link, m_class);
    }
}

void
Balancer::Load(const std::vector<LinkId>& links, double mbps)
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

double
Balancer::PathPrice(const Path& path) const
{
    double price = 0;
    for (const LinkId link : path)
    {
        price += m_linkPrices[link];
    }
    return price;
}

std::pair<double, double>
Balancer::Side::PriceAfter(double mbps) const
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
Balancer::Describe(const Path& path, const Path& other, Side& side)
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
        side.fixedPrice += m_hopPrice + MeanPerMbps(m_model, link);
        for (const uint32_t limit : m_model.limitsOf[m_class])
        {
            const uint32_t row = m_model.RowOf(link, limit);
            side.terms.push_back({m_prices[row], m_steepness / m_scaleMbps[row]});
        }
    }
    m_work += 6 * static_cast<double>(side.terms.size());
}

double
Balancer::FindShift(const Path& from, const Path& to, double mostMbps)
{
    Describe(from, to, m_losing);
    Describe(to, from, m_gaining);
    // Newton's method on the logarithm of the ratio of the two prices, which is nearly straight.
    double low = 0;
    double high = mostMbps;
    double mbps = 0;
    double firstRatio = 0;
    for (int step = 0; step < 8; ++step)
    {
        const auto [lost, lostSlope] = m_losing.PriceAfter(-mbps);
        const auto [gained, gainedSlope] = m_gaining.PriceAfter(mbps);
        const double ratio = std::log(lost) - std::log(gained);
        firstRatio = step == 0 ? ratio : firstRatio;
        if (firstRatio <= 0 || std::abs(ratio) < 0.1 * firstRatio ||
            (ratio > 0 && mbps == mostMbps))
        {
            return mbps;
        }
        (ratio > 0 ? low : high) = mbps;
        const double next =
            std::min(mostMbps, mbps + ratio / (lostSlope / lost + gainedSlope / gained));
        mbps = next > low && next <= high && next != mbps ? next : (low + high) / 2;
    }
    return low;
}

void
Balancer::Balance(uint32_t commodity, uint32_t egress)
{
    const Commodity& what = m_model.commodities[commodity];
    const Trip& trip = what.egresses[egress].trip;
    Layout& layout = m_routing[commodity];
    size_t paths = 0;
    size_t cheapest = 0;
    double leastPrice = UNUSABLE;
    for (size_t leg = 0; leg < layout.size(); ++leg)
    {
        const double price = layout[leg].egress == egress ? PathPrice(layout[leg].links) : UNUSABLE;
        paths += layout[leg].egress == egress ? 1 : 0;
        cheapest = price < leastPrice ? leg : cheapest;
        leastPrice = std::min(leastPrice, price);
    }
    m_work += 8 * static_cast<double>(paths);
    constexpr double GAIN = 1 + 1e-4;
    if ((paths < m_maxPaths || m_mayReplacePaths) && m_tree.GetCostTo(trip.to) * GAIN < leastPrice)
    {
        FollowTree(
            m_model,
            m_tree,
            m_spare,
            trip,
            [this](LinkId link) { return m_linkPrices[link]; },
            m_path);
        m_work += 15;
        if (PathPrice(m_path) * GAIN < leastPrice)
        {
            cheapest = layout.size();
            layout.push_back({egress, 0, m_path});
            ++paths;
        }
    }

    ShiftTo(cheapest, paths, what.ProportionalMbps(egress), layout);
}

void
Balancer::ShiftTo(size_t cheapest, size_t paths, double mbps, Layout& layout)
{
    for (size_t index = 0; index < layout.size() && paths > 1; ++index)
    {
        Leg& leg = layout[index];
        if (index == cheapest || leg.egress != layout[cheapest].egress)
        {
            continue;
        }
        double share = FindShift(leg.links, layout[cheapest].links, leg.share * mbps) / mbps;
        // Without a free place, the new path has to take that of an old one. And a sliver is
        // not worth a path.
        if (paths > m_maxPaths || leg.share - share < 1e-4)
        {
            share = share > 0.6 * leg.share ? leg.share : 0;
        }
        if (share > 0)
        {
            Load(m_losing.links, -share * mbps);
            Load(m_gaining.links, share * mbps);
            leg.share -= share;
            layout[cheapest].share += share;
            paths -= leg.share == 0 ? 1 : 0;
        }
    }
    layout.erase(
        std::remove_if(layout.begin(), layout.end(), [](const Leg& leg) { return leg.share == 0; }),
        layout.end());
}

void
Balancer::Pass()
{
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        PriceRow(row);
    }
    PriceLinks(m_class);
    for (const std::vector<uint32_t>& group : m_groups)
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

/// Under `min-max`, the links' prices rise from a common level, at which they add up to 1.
void
Balancer::SettleLevel()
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
    double level = highest;
    for (int step = 0; step < 3; ++step)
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
Balancer::MoveMultipliers()
{
    const double least = 1e-4 / static_cast<double>(m_linkPrices.size());
    double levelSum = 0;
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        const double exponent = 0.3 * m_steepness * (m_loadMbps[row] / m_scaleMbps[row] - 1);
        m_multipliers[row] =
            std::clamp(m_multipliers[row] * std::exp(std::clamp(exponent, -0.5, 0.5)), least, 1e6);
        levelSum += m_model.IsLevelRow(row) ? m_multipliers[row] : 0;
    }
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        m_multipliers[row] /= m_model.IsLevelRow(row) ? levelSum : 1;
    }
    m_steepness = std::min(LAST_STEEPNESS, m_steepness * 1.1);
}

void
Balancer::KeepIfBest()
{
    // The multipliers bring a load to its limit from both sides. Only a plan has to keep it.
    const double tolerance = m_movesHoses ? 1e-3 : 1e-10;
    std::pair<double, double> rank{0, 0};
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        if (!m_model.IsLevelRow(row))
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
Balancer::TryPrices(const Prices& prices, Effort& effort)
{
    if (const double bound = BoundAt(m_model, prices, effort); bound > m_bound)
    {
        m_bound = bound;
        m_boundPrices = prices;
    }
}

void
Balancer::TryPricesOfFullRows(Effort& effort)
{
    Prices prices = m_meanPrices;
    for (uint32_t row = 0; row < prices.size(); ++row)
    {
        prices[row] *= m_loadMbps[row] > 0.98 * m_scaleMbps[row] ? 1 : 0;
    }
    TryPrices(prices, effort);
}

void
Balancer::Run(Effort effort, double gap, double target)
{
    if (m_passes == 0)
    {
        // Prices that add up to the mean utilization.
        Prices even(m_prices.size());
        for (LinkId link = 0; link < m_linkPrices.size() && !m_model.minimizesMean; ++link)
        {
            even[m_model.RowOf(link)] = 1 / m_model.capacityMbps[link];
        }
        TryPrices(even, effort);
    }
    // Splits that are to be a plan aim a little under each limit, so that they end within it.
    for (uint32_t row = 0; row < m_prices.size(); ++row)
    {
        m_scaleMbps[row] = m_model.limitMbps[row] * (m_movesHoses ? 1 : 1 - 2e-4);
    }
    const auto isDone = [&] {
        return m_bestRank.first == 0 && m_bestRank.second <= std::max(target, m_bound * (1 + gap));
    };
    constexpr uint64_t PASSES_PER_BOUND = 5;
    while (!isDone() && !effort.IsSpent())
    {
        // Paths that keep taking each other's places would keep the shares from settling.
        m_mayReplacePaths = effort.GetProgress() < 0.5;
        SettleLevel();
        Pass();
        KeepIfBest();
        SettleLevel();
        const double weight = std::max(0.1, 3 / (static_cast<double>(m_passes) + 2));
        for (uint32_t row = 0; row < m_prices.size(); ++row)
        {
            PriceRow(row);
            m_meanPrices[row] += weight * (m_prices[row] - m_meanPrices[row]);
        }
        MoveMultipliers();
        effort.Spend(m_tree.TakeWork() + m_spare.TakeWork() + std::exchange(m_work, 0) +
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
