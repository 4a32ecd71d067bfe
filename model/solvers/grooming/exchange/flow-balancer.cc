// SPDX-License-Identifier: GPL-2.0-only

#include "flow-balancer.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

constexpr double DARK_PRICE = 1e9; ///< Of a bundle that has lost its lightpaths.
constexpr size_t FLOATS = 4;

double
PriceBundle(const Layout::Bundle& bundle)
{
    return bundle.lightpaths > 0 ? bundle.GetPrice() : DARK_PRICE;
}

double
GetOverload(const Layout::Bundle& bundle)
{
    return bundle.lightpaths > 0 ? bundle.load - bundle.lightpaths : -UNUSABLE;
}

} // namespace

FlowBalancer::FlowBalancer(const LayoutProblem& problem)
    : m_problem(&problem),
      m_sites(problem.nodes.size()),
      m_lastBundles(m_sites),
      m_isQueued(m_sites),
      m_treePath(m_sites),
      m_width((m_sites + FLOATS - 1) / FLOATS),
      m_amounts(m_sites * m_width)
{
    for (const LayoutProblem::Commodity& commodity : problem.commodities)
    {
        const auto [from, to] = commodity.ends;
        m_amounts[from * m_width + to / FLOATS][to % FLOATS] +=
            static_cast<float>(commodity.amount);
    }
}

void
FlowBalancer::Prepare(const Layout& layout)
{
    m_prices.clear();
    m_firstOut.assign(m_sites + 2, 0);
    for (const Layout::Bundle& bundle : layout.bundles)
    {
        m_prices.push_back(PriceBundle(bundle));
        m_firstOut[bundle.ends.from + 2] += bundle.lightpaths > 0 ? 1 : 0;
    }
    std::partial_sum(m_firstOut.begin(), m_firstOut.end(), m_firstOut.begin());
    m_out.resize(m_firstOut.back());
    for (size_t id = 0; id < layout.bundles.size(); ++id)
    {
        if (const Layout::Bundle& bundle = layout.bundles[id]; bundle.lightpaths > 0)
        {
            m_out[m_firstOut[bundle.ends.from + 1]++] = {bundle.ends.to, id};
        }
    }
    // Each commodity opens at most one path.
    const size_t commodities = m_problem->commodities.size();
    m_shares.resize(std::max(m_shares.size(), layout.shares.size() + commodities));
    m_hops.resize(std::max(m_hops.size(), layout.hops.size() + commodities * m_sites));
    m_shareCount = 0;
    m_hopCount = 0;
}

/// Bellman and Ford's algorithm with a queue, which on these small graphs beats Dijkstra's.
void
FlowBalancer::GrowTree(SiteId source)
{
    m_distances.assign(m_sites, UNUSABLE);
    m_distances[source] = 0;
    std::array<SiteId, LayoutProblem::MAX_SITES + 1> queue{source};
    size_t scanned = 0;
    // The positions in the queue wrap around.
    for (uint8_t head = 0, tail = 1; head != tail; ++head)
    {
        const SiteId site = queue[head];
        const double base = m_distances[site];
        const uint32_t end = m_firstOut[site + 1];
        m_isQueued[site] = 0;
        scanned += 4 + end - m_firstOut[site];
        for (uint32_t at = m_firstOut[site]; at < end; ++at)
        {
            const auto [to, bundle] = m_out[at];
            if (const double distance = base + m_prices[bundle]; distance < m_distances[to])
            {
                m_distances[to] = distance;
                m_lastBundles[to] = bundle;
                queue[tail] = to;
                tail += 1 - m_isQueued[to];
                m_isQueued[to] = 1;
            }
        }
    }
    work += 0.3 * static_cast<double>(scanned);
}

inline double
FlowBalancer::Measure(Hops path) const
{
    double price = 0;
    for (size_t hop = 0; hop < path.count; ++hop)
    {
        price += m_prices[path.first[hop]];
    }
    return price;
}

inline void
FlowBalancer::Load(Layout& layout, Hops path, double amount)
{
    for (size_t hop = 0; hop < path.count; ++hop)
    {
        Layout::Bundle& bundle = layout.bundles[path.first[hop]];
        bundle.load += amount;
        m_prices[path.first[hop]] = PriceBundle(bundle);
    }
}

inline void
FlowBalancer::Keep(Hops path, double amount)
{
    m_shares[m_shareCount++] = {amount, static_cast<uint32_t>(m_hopCount), path.count, false};
    for (size_t hop = 0; hop < path.count; ++hop)
    {
        m_hops[m_hopCount++] = path.first[hop];
    }
}

/// How much of `amount` is to leave one path for another: a multiple of `step`, unless that is 0.
double
FlowBalancer::GetShift(Hops from, Hops to, double amount, double step, bool opensPath) const
{
    constexpr double OVERRELAXATION = 1.3; // Bundles with room add nothing to the curvature.
    constexpr double DUST = 1.0 / 512;     // No path is opened for less, or left with less.
    const double saving = Measure(from) - Measure(to);
    if (saving <= 0)
    {
        return 0;
    }
    int differing = from.count + to.count;
    for (size_t hop = 0; hop < from.count && differing > 4; ++hop)
    {
        differing -=
            2 * static_cast<int>(std::count(to.first, to.first + to.count, from.first[hop]));
    }
    const double newton = saving / std::max(differing, 1);
    if (step > 0)
    {
        const double shift = step * std::round(newton / step);
        return shift > amount - step / 2 ? amount : shift;
    }
    const double shift = OVERRELAXATION * newton;
    if (shift > amount - std::min(DUST, amount / 2))
    {
        return amount;
    }
    return opensPath && shift < DUST ? 0 : shift;
}

/// Balances the shares of one commodity, from `first` up to `end`.
void
FlowBalancer::Balance(Layout& layout, SitePair ends, size_t first, size_t end, double step)
{
    constexpr double NEGLIGIBLE_PRICE = 1e-4;
    const auto getHops = [&](size_t id) {
        return Hops{&layout.hops[layout.shares[id].firstHop], layout.shares[id].hops};
    };
    if (first + 1 == end && Measure(getHops(first)) <= m_distances[ends.to] + NEGLIGIBLE_PRICE)
    {
        Keep(getHops(first), layout.shares[first].amount);
        return;
    }
    Hops best{m_treePath.data(), 0};
    for (SiteId site = ends.to; site != ends.from;
         site = layout.bundles[m_lastBundles[site]].ends.from)
    {
        m_treePath[best.count++] = m_lastBundles[site];
    }
    double bestPrice = Measure(best);
    size_t bestId = end;
    for (size_t id = first; id < end; ++id)
    {
        if (const double price = Measure(getHops(id)); price <= bestPrice)
        {
            bestPrice = price;
            best = getHops(id);
            bestId = id;
        }
    }
    double gathered = bestId < end ? layout.shares[bestId].amount : 0;
    for (size_t id = first; id < end; ++id)
    {
        if (id == bestId)
        {
            continue;
        }
        const double amount = layout.shares[id].amount;
        const double shift = GetShift(getHops(id), best, amount, step, gathered == 0);
        if (shift > 0)
        {
            Load(layout, getHops(id), -shift);
            Load(layout, best, shift);
            gathered += shift;
        }
        if (shift < amount)
        {
            Keep(getHops(id), amount - shift);
        }
    }
    if (gathered > 0)
    {
        Keep(best, gathered);
    }
    work += 3.0 * static_cast<double>(end - first);
}

bool
FlowBalancer::Sweep(Layout& layout, bool isInSteps)
{
    Prepare(layout);
    size_t first = 0;
    std::optional<SiteId> root;
    for (const LayoutProblem::Commodity& commodity : m_problem->commodities)
    {
        if (root != commodity.ends.from)
        {
            root = commodity.ends.from;
            GrowTree(*root);
        }
        if (m_distances[commodity.ends.to] == UNUSABLE)
        {
            return false;
        }
        size_t end = first + 1;
        while (!layout.shares[end - 1].isLast)
        {
            ++end;
        }
        Balance(layout, commodity.ends, first, end, isInSteps ? commodity.step : 0);
        m_shares[m_shareCount - 1].isLast = true;
        first = end;
    }
    layout.shares.assign(m_shares.data(), m_shares.data() + m_shareCount);
    layout.hops.assign(m_hops.data(), m_hops.data() + m_hopCount);
    for (Layout::Bundle& bundle : layout.bundles)
    {
        bundle = bundle.lightpaths > 0 ? bundle : Layout::Bundle{};
    }
    work += 2.0 * static_cast<double>(m_shareCount) + 0.7 * static_cast<double>(m_hopCount);
    return true;
}

void
FlowBalancer::RoundToSteps(Layout& layout) const
{
    std::vector<Layout::Share> shares;
    auto next = layout.shares.begin();
    for (const LayoutProblem::Commodity& commodity : m_problem->commodities)
    {
        double sum = 0;
        double placed = 0;
        for (bool isLast = false; !isLast; ++next)
        {
            isLast = next->isLast;
            sum += next->amount;
            const double steps = std::round((isLast ? commodity.amount : sum) / commodity.step);
            const double amount = (steps - placed) * commodity.step;
            for (uint32_t hop = next->firstHop; hop < next->firstHop + next->hops; ++hop)
            {
                layout.bundles[layout.hops[hop]].load += amount - next->amount;
            }
            if (steps > placed)
            {
                shares.push_back({amount, next->firstHop, next->hops, false});
            }
            placed = steps;
        }
        shares.back().isLast = true;
    }
    layout.shares = std::move(shares);
}

/// The metric inequality: at any prices, the lightpaths have to be worth what the traffic pays.
bool
FlowBalancer::IsTooSmall(const Layout& layout)
{
    constexpr double FLOAT_LENIENCE = 1 + 1e-5;
    return SumDistances(layout.bundles, false) >
           FLOAT_LENIENCE * SumBy(layout.bundles, [](const Layout::Bundle& bundle) {
               return bundle.GetExcess() * bundle.lightpaths;
           });
}

std::optional<Routing>
FlowBalancer::Fit(Layout& layout, Random& random)
{
    constexpr int MAX_ROUNDS = 60;
    constexpr int ROUNDS_PER_TEST = 4;
    constexpr double FULL = 1e-10; // An overload that is only rounding.
    constexpr double GROWTH = 0.7; // Of a margin, for each unit of overload.
    constexpr double AIM = 0.001;  // The room to aim for, since it is only approached.
    constexpr double EASING = 0.1; // In steps, margins shrink this slowly.
    const VirtualTopology& topology = *m_problem->topology;
    const bool needsSteps = topology.plan.granularityMbps || !topology.poolsCapacity;
    const auto getWorst = [&] { return GetOverload(*MaxBy(layout.bundles, GetOverload)); };
    const double closeEnough = std::max(FULL, 0.5 / static_cast<double>(topology.capacity));
    for (int round = 0; getWorst() > closeEnough; ++round)
    {
        if (round == MAX_ROUNDS || (round % ROUNDS_PER_TEST == 0 && IsTooSmall(layout)))
        {
            return std::nullopt;
        }
        for (Layout::Bundle& bundle : layout.bundles)
        {
            const double over = GetOverload(bundle) + (topology.plan.granularityMbps ? 0 : AIM);
            bundle.margin = std::max(0.0, bundle.margin + GROWTH * over);
        }
        Sweep(layout);
    }
    if (needsSteps)
    {
        RoundToSteps(layout);
    }
    for (int round = 0; getWorst() > FULL; ++round)
    {
        if (round == MAX_ROUNDS)
        {
            return std::nullopt;
        }
        for (Layout::Bundle& bundle : layout.bundles)
        {
            const double over = GetOverload(bundle);
            bundle.margin =
                std::max(0.0, bundle.margin + over * (over > FULL ? random.Uniform() : EASING));
        }
        Sweep(layout, true);
    }
    work +=
        20.0 * static_cast<double>(layout.shares.size()) + static_cast<double>(m_sites * m_sites);
    return m_problem->MakeRouting(layout);
}

double
FlowBalancer::SumDistances(const std::vector<Layout::Bundle>& bundles, bool hasTolls)
{
    constexpr float FAR = 1e25F;
    const size_t width = m_width;
    m_table.assign(m_sites * width, Floats{} + FAR);
    for (const Layout::Bundle& bundle : bundles)
    {
        if (const auto [from, to] = bundle.ends; bundle.lightpaths > 0)
        {
            m_table[from * width + to / FLOATS][to % FLOATS] =
                static_cast<float>(hasTolls ? bundle.GetPrice() : bundle.GetExcess());
        }
    }
    size_t rows = 0;
    Floats* const end = m_table.data() + m_table.size();
    for (size_t via = 0; via < m_sites; ++via)
    {
        const Floats* onward = &m_table[via * width];
        for (Floats* row = m_table.data(); row != end; row += width)
        {
            if (const float toVia = row[via / FLOATS][via % FLOATS]; toVia < FAR)
            {
                ++rows;
                std::transform(row, row + width, onward, row, [toVia](Floats known, Floats rest) {
                    const Floats sum = rest + toVia;
                    return sum < known ? sum : known;
                });
            }
        }
    }
    double total = 0;
    for (size_t row = 0; row < m_table.size(); row += width)
    {
        const Floats sum =
            std::inner_product(&m_table[row], &m_table[row] + width, &m_amounts[row], Floats{});
        total += static_cast<double>(sum[0]) + sum[1] + sum[2] + sum[3];
    }
    work += 0.1 * static_cast<double>(rows * width) +
            0.4 * static_cast<double>(m_sites * m_sites + bundles.size());
    return total;
}

} // namespace ns3::optinet::grooming
