// SPDX-License-Identifier: GPL-2.0-only

#include "bounds.h"

#include "ns3/optinet-paths.h"
#include "ns3/optinet-ranges.h"

#include <array>
#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

/// The covering knapsack: the least price of any number of each item, plus penalties for the
/// amounts that their sizes leave uncovered. A branch that would take too long gets the value of
/// its linear relaxation, so the result is never too high.
class CoveringKnapsack
{
  public:
    struct Item
    {
        double price;
        double size;
    };

    struct Need
    {
        double amount = 0;
        double penalty = UNUSABLE; ///< For each unit.
    };

    /// Both needs are covered by the same items, as the two directions of a duplex pair are.
    double Solve(Need first, Need second)
    {
        constexpr int MAX_BRANCHES = 200;
        constexpr double ROUNDED = 1 - 1e-9;
        first.amount *= ROUNDED;
        second.amount *= ROUNDED;
        m_larger = first.amount >= second.amount ? first : second;
        m_smaller = first.amount >= second.amount ? second : first;
        EraseIf(items, [](const Item& item) { return item.size <= 0; });
        std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
            return std::pair(a.price / a.size, -a.size) < std::pair(b.price / b.size, -b.size);
        });
        m_best = UNUSABLE;
        m_branchesLeft = MAX_BRANCHES;
        Branch(0, 0, 0);
        return m_best;
    }

    std::vector<Item> items;

  private:
    /// What the rest costs if the items from `next` on may be bought in fractions.
    double Relax(size_t next, double covered) const
    {
        const double rate = next < items.size() ? items[next].price / items[next].size : UNUSABLE;
        const double both = m_smaller.amount - covered;
        const double one = m_larger.amount - std::max(covered, m_smaller.amount);
        return (both > 0 ? both * std::min(rate, m_larger.penalty + m_smaller.penalty) : 0) +
               (one > 0 ? one * std::min(rate, m_larger.penalty) : 0);
    }

    void Branch(size_t next, double covered, double paid)
    {
        if (next == items.size())
        {
            m_best = std::min(m_best, paid + Relax(next, covered));
            return;
        }
        const Item& item = items[next];
        const double rate = item.price / item.size;
        const double forBoth = rate < m_larger.penalty + m_smaller.penalty ? m_smaller.amount : 0;
        const double worthwhile = rate < m_larger.penalty ? m_larger.amount : forBoth;
        const auto most = static_cast<int64_t>(std::ceil((worthwhile - covered) / item.size));
        for (int64_t count = std::max<int64_t>(most, 0); count >= 0; --count)
        {
            const double size = covered + static_cast<double>(count) * item.size;
            const double price = paid + static_cast<double>(count) * item.price;
            // Below `most`, the relaxation only rises as the count falls.
            if (const double least = price + Relax(next + 1, size);
                count < most && (least >= m_best || --m_branchesLeft < 0))
            {
                m_best = std::min(m_best, least);
                return;
            }
            Branch(next + 1, size, price);
        }
    }

    Need m_larger;
    Need m_smaller;
    double m_best = UNUSABLE;
    int m_branchesLeft = 0;
};

class PairRelaxation
{
  public:
    PairRelaxation(const Traffic& traffic, const LightpathPrices& prices)
        : m_traffic(traffic),
          m_prices(prices)
    {
        const auto endsOf = [&](size_t id) {
            const Traffic::Pair& pair = traffic.pairs[id];
            return traffic.isDuplex && pair.target < pair.source
                       ? std::pair(pair.target, pair.source)
                       : std::pair(pair.source, pair.target);
        };
        std::optional<size_t> last;
        for (const size_t id : OrderBy(traffic.pairs.size(), endsOf))
        {
            const Traffic::Pair& pair = traffic.pairs[id];
            const bool isReverse = last && endsOf(*last) == endsOf(id);
            Group& group = isReverse ? m_groups.back() : m_groups.emplace_back();
            group.directions[isReverse ? 1 : 0] = Describe(pair);
            group.km = pair.hops > 1 ? UNUSABLE : std::max(group.km, pair.km);
            group.rate = FindLeastRate(group.km);
            last = id;
        }
    }

    double Evaluate(double share)
    {
        const double sides = m_traffic.isDuplex ? 2 : 1;
        double sum = 0;
        for (const Group& group : m_groups)
        {
            const bool mayBeDirect = group.rate < UNUSABLE;
            std::array<CoveringKnapsack::Need, 2> needs;
            for (size_t side = 0; side < needs.size(); ++side)
            {
                const Direction& way = group.directions[side];
                const double chain = share * way.chainRate + way.chainCharge;
                const double direct = mayBeDirect ? share * group.rate + way.directCharge : chain;
                sum += way.amount * (way.mustBeDirect ? direct : std::min(direct, chain));
                needs[side] = {way.amount,
                               way.mustBeDirect ? UNUSABLE : std::max(0.0, chain - direct)};
            }
            m_knapsack.items.clear();
            for (size_t mode = 0; mayBeDirect && mode < m_traffic.modes.size(); ++mode)
            {
                if (const double size = m_traffic.modes[mode].capacity; Reaches(mode, group.km))
                {
                    const double price = m_prices.byMode[mode] - share * group.rate * size;
                    m_knapsack.items.push_back({sides * std::max(0.0, price), size});
                }
            }
            sum += mayBeDirect ? m_knapsack.Solve(needs[0], needs[1]) : 0;
        }
        return sum;
    }

  private:
    /// Rates are prices of capacity, and charges are for switching and bypasses; all for each unit.
    struct Direction
    {
        double amount = 0;
        double chainRate = 0;
        double chainCharge = 0;
        double directCharge = 0;
        bool mustBeDirect = false;
    };

    /// A pair, and in a duplex plan its reverse.
    struct Group
    {
        std::array<Direction, 2> directions;
        double km = 0; ///< Of a direct lightpath. UNUSABLE if there can be none.
        double rate = 0;
    };

    bool Reaches(size_t mode, double km) const
    {
        return km < UNUSABLE && m_traffic.modes[mode].capacity > 0 &&
               km <= m_traffic.modes[mode].reachKm * (1 + 1e-8);
    }

    double GetRate(size_t mode) const
    {
        return m_prices.byMode[mode] / m_traffic.modes[mode].capacity;
    }

    double FindLeastRate(double km) const
    {
        double least = UNUSABLE;
        for (size_t mode = 0; mode < m_traffic.modes.size(); ++mode)
        {
            least = Reaches(mode, km) ? std::min(least, GetRate(mode)) : least;
        }
        return least;
    }

    Direction Describe(const Traffic::Pair& pair)
    {
        const double hops = std::max(2.0, pair.hops);
        const double switching = m_prices.switchedMbps * pair.mbps / pair.amount;
        // The reaches of a chain's modes have to cover its length.
        m_knapsack.items.clear();
        for (size_t mode = 0; mode < m_traffic.modes.size(); ++mode)
        {
            if (Reaches(mode, 0))
            {
                const double km = std::min(m_traffic.modes[mode].reachKm * (1 + 1e-8), pair.km);
                m_knapsack.items.push_back({GetRate(mode), km});
            }
        }
        return {pair.amount,
                std::max(hops * FindLeastRate(0), m_knapsack.Solve({pair.km}, {})),
                (hops - 1) * switching +
                    std::max(0.0, pair.fibers - hops) * std::min(switching, m_prices.bypass),
                (pair.fibers - 1) * m_prices.bypass,
                pair.mustBeDirect};
    }

    const Traffic& m_traffic;
    const LightpathPrices& m_prices;
    std::vector<Group> m_groups;
    CoveringKnapsack m_knapsack;
};

} // namespace

double
BoundByDegrees(const Traffic& traffic, const std::vector<double>& pricesByMode)
{
    CoveringKnapsack knapsack;
    for (size_t mode = 0; mode < pricesByMode.size(); ++mode)
    {
        knapsack.items.push_back({pricesByMode[mode], traffic.modes[mode].capacity});
    }
    const double leastPrice = *std::min_element(pricesByMode.begin(), pricesByMode.end());
    const auto cover = [&](const Traffic::End& end) {
        return std::max(leastPrice * end.lightpaths, knapsack.Solve({end.amount}, {}));
    };
    double leaving = 0;
    double arriving = 0;
    double either = 0;
    for (NodeId node = 0; node < traffic.sent.size(); ++node)
    {
        const double out = cover(traffic.sent[node]);
        const double in = cover(traffic.received[node]);
        leaving += out;
        arriving += in;
        either += std::max(out, in);
    }
    return traffic.isDuplex ? either : std::max(leaving, arriving);
}

double
BoundByPairs(const Traffic& traffic, const LightpathPrices& prices, int steps)
{
    PairRelaxation relaxation(traffic, prices);
    const auto evaluate = [&](double share) { return relaxation.Evaluate(share); };
    return std::max(evaluate(1), MaximizeConcave(steps, evaluate).second);
}

} // namespace ns3::optinet::grooming
