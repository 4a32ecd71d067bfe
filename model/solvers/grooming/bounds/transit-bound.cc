// SPDX-License-Identifier: GPL-2.0-only

// The transit bound. Each unit of traffic hands out one unit of credit: to its lightpath if it
// takes only one, and otherwise to the nodes at which it changes lightpaths, in shares by their
// weights. A node with k lightpaths out and k' in has the weight max(k, k')^p. It can earn
//
//   - the k largest direct amounts that it sends and the k' that it receives, shared with the
//     nodes at their other ends; and
//   - a share of at most z = min(k - sent, k' - received) of transit. As in the Moore bound, few
//     pairs can pass it on routes whose other nodes weigh little, so most of z earns a small share.
//
// All credit has to be earned, and n = sum k = sum k'. With these two relaxed, for any λ and η,
//
//     n >= λ * all credit + sum over nodes of min over k, k' of (η k + (1 - η) k' - λ * earnings)
//
// The same holds if each pair's credit is capped, which keeps a few large pairs from standing in
// for many small ones. Several caps and exponents p are tried.

#include "bounds.h"

#include "ns3/optinet-paths.h"
#include "ns3/optinet-ranges.h"

#include <array>
#include <cmath>
#include <functional>
#include <memory>

namespace ns3::optinet::grooming
{

namespace
{

/// Degrees are told apart up to this many above the least. Beyond, all transit earns in full.
constexpr size_t EXTRA_DEGREES = 24;

/// Element W bounds the routes through a node, from one given neighbor to another, whose other
/// transit nodes weigh W at most. The list ends once that is as many as there are pairs.
std::vector<double>
CountRoutesByWeight(const Traffic& traffic, int exponent)
{
    // The nodes that can be reached from one, itself included: f(W) = 1 + max c * f(W - c^p).
    std::vector<double> reached{1};
    std::vector<double> routes{1};
    while (routes.back() < static_cast<double>(traffic.pairs.size()) &&
           traffic.maxHops.value_or(3) > 2)
    {
        const size_t weight = reached.size();
        double most = 0;
        for (size_t degree = 1; degree <= (exponent == 0 ? traffic.sent.size() : weight); ++degree)
        {
            const double own = std::pow(degree, exponent);
            const auto onward = static_cast<double>(traffic.isDuplex ? degree - 1 : degree);
            if (own <= static_cast<double>(weight))
            {
                most = std::max(most, onward * reached[weight - static_cast<size_t>(own)]);
            }
        }
        reached.push_back(1 + most);
        routes.push_back(reached[weight]);
        for (size_t before = 1; before <= weight; ++before)
        {
            routes.back() += (reached[before] - reached[before - 1]) * reached[weight - before];
        }
    }
    return routes;
}

class TransitRelaxation
{
  public:
    TransitRelaxation(const Traffic& traffic, double cap, int exponent, Effort& effort)
        : m_traffic(traffic),
          m_effort(effort),
          m_exponent(exponent),
          m_routes(CountRoutesByWeight(traffic, exponent)),
          m_nodes(traffic.sent.size())
    {
        for (const Traffic::Pair& pair : traffic.pairs)
        {
            m_largest.push_back(std::min(pair.amount, cap));
        }
        std::sort(m_largest.begin(), m_largest.end(), std::greater<>());
        std::partial_sum(m_largest.begin(), m_largest.end(), m_largest.begin());
        m_largest.insert(m_largest.begin(), 0);
        ListDirect(cap);
        for (NodeId id = 0; id < m_nodes.size(); ++id)
        {
            Tabulate(id);
        }
        effort.Spend(20.0 * static_cast<double>(m_direct.size()));
    }

    /// The best bound for η = 1/2.
    double Estimate()
    {
        constexpr int STEPS = 12;
        std::tie(m_lambda, m_best) =
            MaximizeConcave(STEPS, [&](double lambda) { return Evaluate(lambda, 0.5); });
        return m_best;
    }

    /// Goes on from there by the subgradient method, on η and on how the two ends of each direct
    /// lightpath share its credit.
    double Refine()
    {
        constexpr int ROUNDS = 12;
        constexpr int STEPS = 12;
        constexpr int SHIFTS = 6;
        constexpr double SHRINKAGE = 0.96;
        double eta = 0.5;
        double shift = 0.15;
        for (int round = 0; round < ROUNDS && !m_effort.IsSpent(); ++round)
        {
            for (int step = 0; step < SHIFTS; ++step, shift *= SHRINKAGE)
            {
                m_best = std::max(m_best, Evaluate(m_lambda, eta));
                ShiftShares(shift);
                const double excess = SumBy(m_nodes, [](const Node& node) {
                    return node.sides[0].chosen - node.sides[1].chosen;
                });
                eta = std::clamp(eta + 0.3 * shift * std::clamp(excess / 4, -1.0, 1.0), 0.0, 1.0);
            }
            const auto [lambda, value] =
                MaximizeConcave(STEPS, [&](double each) { return Evaluate(each, eta); });
            m_lambda = lambda;
            m_best = std::max(m_best, value);
        }
        return m_best;
    }

  private:
    /// A lightpath that could carry traffic directly.
    struct Direct
    {
        double credit = 0;
        double share = 0.5; ///< That of its start.
    };

    using Row = std::array<double, EXTRA_DEGREES + 1>; ///< The last stands for all higher degrees.

    /// The lightpaths that start at a node, or those that end there.
    struct Side
    {
        Traffic::End own;
        std::vector<std::pair<double, uint32_t>> direct; ///< Earnings and ids, the largest first.
        std::vector<double> sums;                        ///< Of the first 0, 1, 2 and so on.
        double chosen = 0;                               ///< The degree in the last evaluation.

        double Earn(double degree) const
        {
            return sums[std::min(static_cast<size_t>(degree), direct.size())];
        }

        /// The degree above the table at which `price * degree - lambda * Earn(degree)` is least.
        double ChooseHigh(double price, double lambda) const
        {
            const auto end = std::partition_point(direct.begin(), direct.end(), [&](auto& each) {
                return lambda * each.first > price;
            });
            return std::max<double>(own.lightpaths + EXTRA_DEGREES, end - direct.begin());
        }
    };

    struct Node
    {
        std::array<Side, 2> sides;                  ///< Out, and in.
        std::array<Row, EXTRA_DEGREES + 1> transit; ///< Its earnings, by extra degrees out and in.
    };

    void ListDirect(double cap)
    {
        // In a duplex plan, a lightpath and its reverse are one entry.
        std::map<std::tuple<NodeId, NodeId, size_t>, uint32_t> ids;
        for (const Traffic::Pair& pair : m_traffic.pairs)
        {
            for (size_t copy = 0; pair.hops <= 1 && static_cast<double>(copy) < pair.amount; ++copy)
            {
                const double credit = std::min(1.0, pair.amount - static_cast<double>(copy)) *
                                      std::min(1.0, cap / pair.amount);
                const auto reverse = ids.find({pair.target, pair.source, copy});
                if (reverse != ids.end())
                {
                    m_direct[reverse->second].credit += credit;
                    continue;
                }
                const auto id = static_cast<uint32_t>(m_direct.size());
                m_direct.push_back({credit});
                m_nodes[pair.source].sides[0].direct.emplace_back(0, 2 * id);
                m_nodes[pair.target].sides[m_traffic.isDuplex ? 0 : 1].direct.emplace_back(0,
                                                                                           2 * id +
                                                                                               1);
                if (m_traffic.isDuplex)
                {
                    ids[{pair.source, pair.target, copy}] = id;
                }
            }
        }
        RankDirect();
    }

    void RankDirect()
    {
        for (Node& node : m_nodes)
        {
            for (Side& side : node.sides)
            {
                for (auto& [earnings, end] : side.direct)
                {
                    const Direct& direct = m_direct[end / 2];
                    earnings = direct.credit * (end % 2 == 0 ? direct.share : 1 - direct.share);
                }
                std::sort(side.direct.begin(), side.direct.end(), std::greater<>());
                side.sums.assign(1, 0);
                for (const auto& [earnings, end] : side.direct)
                {
                    side.sums.push_back(side.sums.back() + earnings);
                }
            }
        }
        m_effort.Spend(8.0 * static_cast<double>(m_direct.size()));
    }

    /// An end that counts on a direct lightpath alone gives up some of its share.
    void ShiftShares(double shift)
    {
        for (const Node& node : m_nodes)
        {
            for (const Side& side : node.sides)
            {
                const size_t count = std::min(static_cast<size_t>(side.chosen), side.direct.size());
                for (size_t rank = 0; rank < count; ++rank)
                {
                    const uint32_t end = side.direct[rank].second;
                    m_direct[end / 2].share += end % 2 == 0 ? -shift : shift;
                }
            }
        }
        for (Direct& direct : m_direct)
        {
            direct.share = std::clamp(direct.share, 0.0, 1.0);
        }
        RankDirect();
    }

    /// The most that a node with these degrees earns with this room for transit.
    double EarnInTransit(double out, double in, double room) const
    {
        const auto others = static_cast<double>(m_nodes.size() - 1);
        const double turns =
            std::min(out, others) * std::min(m_traffic.isDuplex ? in - 1 : in, others);
        double own = 1;
        for (int power = 0; power < m_exponent; ++power)
        {
            own *= std::max(out, in);
        }
        double earned = 0;
        double carried = 0;
        for (size_t weight = 0; weight < m_routes.size() && carried < room && turns > 0; ++weight)
        {
            const double pairs = std::min<double>(turns * m_routes[weight], m_largest.size() - 1);
            const double most = std::min(room, m_largest[static_cast<size_t>(pairs)]);
            earned += (most - carried) * own / (own + static_cast<double>(weight));
            carried = most;
            room = std::min(room, m_largest.back());
        }
        return earned;
    }

    void Tabulate(NodeId id)
    {
        Node& node = m_nodes[id];
        const Traffic::End& sent = node.sides[0].own = m_traffic.sent[id];
        const Traffic::End& received = node.sides[1].own = m_traffic.received[id];
        for (size_t row = 0; row <= EXTRA_DEGREES; ++row)
        {
            for (size_t column = 0; column <= EXTRA_DEGREES; ++column)
            {
                const double out = sent.lightpaths + static_cast<double>(row);
                const double in = received.lightpaths + static_cast<double>(column);
                const double roomOut = row < EXTRA_DEGREES ? out - sent.amount : UNUSABLE;
                const double roomIn = column < EXTRA_DEGREES ? in - received.amount : UNUSABLE;
                const double room = std::max(0.0, std::min(roomOut, roomIn));
                const bool isHigh = std::max(row, column) == EXTRA_DEGREES;
                const bool isBarred = (m_traffic.isDuplex && row != column) || room == UNUSABLE;
                double& earned = node.transit[row][column];
                earned = isHigh || isBarred ? room : EarnInTransit(out, in, room);
                earned = isBarred ? -UNUSABLE : earned;
            }
        }
        m_effort.Spend(EXTRA_DEGREES * EXTRA_DEGREES);
    }

    /// The least of η k + (1 - η) k' - λ * earnings.
    double Choose(Node& node, double lambda, double eta) const
    {
        const std::array<double, 2> prices{eta, 1 - eta};
        std::array<Row, 2> degrees;
        std::array<Row, 2> costs;
        // With both degrees high, z <= η (k - sent) + (1 - η) (k' - received).
        double least = 0;
        for (size_t at = 0; at < 2; ++at)
        {
            Side& side = node.sides[at];
            for (size_t extra = 0; extra <= EXTRA_DEGREES; ++extra)
            {
                const double degree = extra < EXTRA_DEGREES
                                          ? side.own.lightpaths + static_cast<double>(extra)
                                          : side.ChooseHigh(prices[at], lambda);
                degrees[at][extra] = degree;
                costs[at][extra] = prices[at] * degree - lambda * side.Earn(degree);
            }
            side.chosen = side.ChooseHigh(prices[at] * (1 - lambda), lambda);
            least += prices[at] * (side.chosen - lambda * (side.chosen - side.own.amount)) -
                     lambda * side.Earn(side.chosen);
        }
        for (size_t row = 0; row <= EXTRA_DEGREES; ++row)
        {
            for (size_t column = 0; column <= EXTRA_DEGREES; ++column)
            {
                const double cost =
                    costs[0][row] + costs[1][column] - lambda * node.transit[row][column];
                if (cost < least)
                {
                    least = cost;
                    node.sides[0].chosen = degrees[0][row];
                    node.sides[1].chosen = degrees[1][column];
                }
            }
        }
        return least;
    }

    double Evaluate(double lambda, double eta)
    {
        double bound = lambda * m_largest.back();
        for (Node& node : m_nodes)
        {
            // In a duplex plan k = k', and the side out has all direct lightpaths.
            bound += Choose(node, lambda, m_traffic.isDuplex ? 1 : eta);
        }
        m_effort.Spend(0.15 * EXTRA_DEGREES * EXTRA_DEGREES * static_cast<double>(m_nodes.size()));
        return bound;
    }

    const Traffic& m_traffic;
    Effort& m_effort;
    int m_exponent;
    std::vector<double> m_routes;
    std::vector<double> m_largest; ///< The sum of the 0, 1, 2 and so on largest credits of pairs.
    std::vector<Direct> m_direct;
    std::vector<Node> m_nodes;
    double m_lambda = 0;
    double m_best = 0;
};

} // namespace

double
BoundByTransit(const Traffic& traffic, Effort effort)
{
    // Beyond these it takes too long, and with that many lightpaths it adds next to nothing.
    constexpr size_t MAX_TRANSIT_NODES = 2000;
    constexpr double MAX_TRANSIT_AMOUNT = 2e4;
    if (traffic.pairs.empty() || traffic.sent.size() > MAX_TRANSIT_NODES ||
        SumBy(traffic.pairs, &Traffic::Pair::amount) > MAX_TRANSIT_AMOUNT)
    {
        return 0;
    }
    std::vector<double> amounts = Transform(traffic.pairs, &Traffic::Pair::amount);
    std::sort(amounts.begin(), amounts.end());
    std::unique_ptr<TransitRelaxation> best;
    double highest = 0;
    for (const int exponent : {0, 1})
    {
        for (const double quantile : {1.0, 0.88, 0.97, 0.8, 0.93, 0.6})
        {
            if (effort.GetProgress() > 0.5)
            {
                break;
            }
            const double rank = quantile * static_cast<double>(amounts.size() - 1);
            auto relaxation =
                std::make_unique<TransitRelaxation>(traffic,
                                                    amounts[static_cast<size_t>(rank)],
                                                    exponent,
                                                    effort);
            if (const double estimate = relaxation->Estimate(); estimate > highest)
            {
                highest = estimate;
                best = std::move(relaxation);
            }
        }
    }
    return best ? best->Refine() : 0;
}

} // namespace ns3::optinet::grooming
