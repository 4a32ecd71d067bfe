// SPDX-License-Identifier: GPL-2.0-only

#include "negotiated-congestion.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

constexpr uint32_t NOT_OVER = UINT32_MAX;

/// How penalties move. A round has as many steps as there are links.
struct PenaltyRules
{
    double leastPenalty; ///< In mean base costs.
    double rise;         ///< Of a penalty, with each move that fails to relieve its row.
    double decay;        ///< Of all penalties toward their least, in each round.
    double randomShare;  ///< The share of moves that pick any commodity, overloaded or not.
    uint64_t patience;   ///< Rounds without a new best before a perturbation.
};

constexpr PenaltyRules FOR_OVERLOAD{3, 0.3, 0.3, 0.2, 20};
constexpr PenaltyRules FOR_MEAN{0.05, 0.025, 0.03, 0.4, 50};

constexpr double MAX_GAP_SHARE = 0.25;
constexpr double MIN_GAP_SHARE = 1e-3;
constexpr double MIN_RELATIVE_STEP = 1e-7;
constexpr double MAX_PENALTY_RATIO = 1e6;
constexpr double UNPRICED_COST = 0.1;   ///< Of a link that has no price, in mean base costs.
constexpr double PRICE_WEIGHT = 0.2;    ///< In the base cost under `mean`.
constexpr double MIN_ENTRY = 0.1;       ///< e is log-uniform from here, in mean egress rates,
constexpr double ENTRY_RANGE = 40;      ///< up to this many times as much.
constexpr double UPHILL_ODDS = 0.02;    ///< Of accepting a costlier route.
constexpr double FREE_ROUTE_ODDS = 0.3; ///< Of the first kind of tree move.
constexpr double REATTACH_ODDS = 0.6;   ///< Of the second, if it is not the first.
constexpr double MAX_DETACH_ODDS = 0.3; ///< In the third, of an egress that is off the link.
constexpr double MEAN_TIE_BREAK = 1e-6;
constexpr double IMPROVED = 1 - 1e-9;

} // namespace

NegotiatedCongestionRouter::NegotiatedCongestionRouter(const Model& model,
                                                       const Routing& start,
                                                       const Prices& prices,
                                                       Random random)
    : m_model(model),
      m_prices(prices),
      m_random(random),
      m_placement(model, start),
      m_builder(model),
      m_calculator(model),
      m_isSettled(model.limits.size()),
      m_limitMbps(model.limitMbps.size(), UNLIMITED),
      m_best(start),
      m_hasChanged(start.size())
{
    double mbps = 0;
    for (const Commodity& commodity : model.commodities)
    {
        mbps += commodity.egressMbps;
    }
    m_meanEgressMbps = mbps / static_cast<double>(model.CountEgresses());
}

void
NegotiatedCongestionRouter::Relieve(const std::vector<uint32_t>& limits, Effort effort)
{
    for (LinkId link = 0; link < m_model.CountLinks(); ++link)
    {
        for (const uint32_t limit : limits)
        {
            m_limitMbps[m_model.RowOf(link, limit)] = m_model.limitMbps[m_model.RowOf(link, limit)];
        }
    }
    Search(Goal::OVERLOAD, 0, effort);
    m_exceedsLimits = m_exceedsLimits || m_bestValue > 0;
    for (const uint32_t limit : limits)
    {
        m_isSettled[limit] = true;
        for (LinkId link = 0; link < m_model.CountLinks(); ++link)
        {
            const uint32_t row = m_model.RowOf(link, limit);
            m_limitMbps[row] += m_placement.GetExcess(row);
        }
    }
}

void
NegotiatedCongestionRouter::Minimize(double bound, double enough, Effort effort)
{
    // The bound is for routings that keep the limits; one that exceeds them can lie below it.
    m_bound = m_exceedsLimits ? 0 : bound;
    enough = m_exceedsLimits ? 0 : enough;
    m_gapShare = MAX_GAP_SHARE;
    Search(m_model.minimizesMean ? Goal::MEAN_UTILIZATION : Goal::MAX_UTILIZATION, enough, effort);
    if (m_goal == Goal::MAX_UTILIZATION)
    {
        m_gapShare = 0;
        TightenLimits();
        m_isSettled[0] = true;
    }
}

void
NegotiatedCongestionRouter::Prepare()
{
    // Base costs are scaled to a mean of 1 over the current load.
    const size_t links = m_model.CountLinks();
    const std::vector<double>& loads = m_placement.GetLoads();
    double paid = 0;
    double reserved = 0;
    m_mean = 0;
    for (LinkId link = 0; link < links; ++link)
    {
        paid += m_prices[link] * loads[m_model.RowOf(link)];
        reserved += loads[m_model.RowOf(link)];
        m_mean += m_model.MeanPerMbps(link) * loads[m_model.RowOf(link)];
    }
    m_baseCost.clear();
    m_leastPenalty.clear();
    for (LinkId link = 0; link < links; ++link)
    {
        const double scarcity = paid > 0 ? m_prices[link] * reserved / paid : 1;
        const double blend =
            (1 - PRICE_WEIGHT) * m_model.MeanPerMbps(link) + PRICE_WEIGHT * m_prices[link];
        const bool isForMean = m_goal == Goal::MEAN_UTILIZATION;
        m_baseCost.push_back(isForMean ? blend * reserved / m_mean : UNPRICED_COST + scarcity);
        const double penalty =
            isForMean ? FOR_MEAN.leastPenalty : FOR_OVERLOAD.leastPenalty * (1 + scarcity);
        m_leastPenalty.insert(m_leastPenalty.end(), m_model.limits.size(), penalty);
    }
    ResetPenalties();
    m_overloaded.clear();
    m_indexInOverloaded.assign(m_limitMbps.size(), NOT_OVER);
    m_bestValue =
        m_goal == Goal::MAX_UTILIZATION ? m_placement.Measure().maxUtilization : UNLIMITED;
    TightenLimits();
    m_bestValue = m_goal == Goal::MAX_UTILIZATION ? m_bestValue : Evaluate();
}

void
NegotiatedCongestionRouter::ResetPenalties()
{
    m_penalty = m_leastPenalty;
    // Trees do best with a high entry charge and small pipes with a low one, so it is drawn.
    m_entryMbps = m_meanEgressMbps * (m_goal == Goal::MEAN_UTILIZATION
                                          ? 1
                                          : MIN_ENTRY * std::pow(ENTRY_RANGE, m_random.Uniform()));
}

void
NegotiatedCongestionRouter::TightenLimits()
{
    const double step = m_gapShare > 0 ? std::max(m_gapShare * (m_bestValue - m_bound),
                                                  MIN_RELATIVE_STEP * m_bestValue)
                                       : 0;
    for (LinkId link = 0; link < m_model.CountLinks(); ++link)
    {
        if (m_goal == Goal::MAX_UTILIZATION)
        {
            m_limitMbps[m_model.RowOf(link)] = (m_bestValue - step) * m_model.capacityMbps[link];
        }
        UpdateOverloaded(link);
    }
    m_work += static_cast<double>(m_limitMbps.size());
}

void
NegotiatedCongestionRouter::UpdateOverloaded(LinkId link)
{
    for (uint32_t row = m_model.RowOf(link); row < m_model.RowOf(link + 1); ++row)
    {
        const bool isOver = !Fits(m_placement.GetLoads()[row], m_limitMbps[row]);
        uint32_t& place = m_indexInOverloaded[row];
        if (isOver && place == NOT_OVER)
        {
            place = static_cast<uint32_t>(m_overloaded.size());
            m_overloaded.push_back(row);
        }
        else if (!isOver && place != NOT_OVER)
        {
            m_indexInOverloaded[m_overloaded.back()] = place;
            m_overloaded[place] = m_overloaded.back();
            m_overloaded.pop_back();
            place = NOT_OVER;
        }
    }
}

double
NegotiatedCongestionRouter::Evaluate() const
{
    const std::vector<double>& loads = m_placement.GetLoads();
    double value = m_goal == Goal::MEAN_UTILIZATION ? m_mean : 0;
    for (const uint32_t row : m_overloaded)
    {
        if (m_isSettled[m_model.LimitOf(row)])
        {
            return UNLIMITED;
        }
        value = m_goal == Goal::MAX_UTILIZATION
                    ? std::max(value, loads[row] / m_model.capacityMbps[m_model.LinkOf(row)])
                    : value + loads[row] - m_limitMbps[row];
    }
    // The mean utilization breaks ties between equal overloads.
    value *= m_goal == Goal::OVERLOAD ? 1 + MEAN_TIE_BREAK * m_mean : 1;
    return m_goal == Goal::MAX_UTILIZATION && m_overloaded.empty()
               ? m_placement.Measure().maxUtilization
               : value;
}

double
NegotiatedCongestionRouter::Cost(LinkId link,
                                 TrafficClass trafficClass,
                                 double heldMbps,
                                 double addedMbps) const
{
    double cost = m_baseCost[link] * addedMbps;
    for (const uint32_t limit : m_model.limitsOf[trafficClass])
    {
        const uint32_t row = m_model.RowOf(link, limit);
        const double before = m_placement.GetLoads()[row] + heldMbps;
        const double limitMbps = m_limitMbps[row];
        if (!Fits(before + addedMbps, limitMbps))
        {
            cost += m_penalty[row] * (Fits(before, limitMbps)
                                          ? before + addedMbps - limitMbps + m_entryMbps
                                          : addedMbps);
        }
    }
    return cost;
}

double
NegotiatedCongestionRouter::CostOf(const Commodity& commodity, const LspSet& lsps)
{
    double cost = 0;
    for (const LinkLoad& load : m_calculator.Reserve(commodity, lsps))
    {
        cost += Cost(load.link, commodity.trafficClass, 0, load.mbps);
    }
    return cost;
}

/// One of three moves: bends the tree to one egress's cheapest path, reroutes a subtree, or
/// detaches some egresses and attaches them again one by one.
template <typename Price>
void
NegotiatedCongestionRouter::ReshapeTree(const Commodity& commodity,
                                        LinkId from,
                                        const Price& cost,
                                        LspSet& lsps)
{
    const auto crosses = [&](const RoutedLsp& lsp) { return IsAmong(from, lsp.links); };
    from = from != NO_LINK ? from : m_random.Pick(m_random.Pick(lsps).links);
    size_t crossing = m_random.Below(lsps.size());
    while (!crosses(lsps[crossing]))
    {
        crossing = (crossing + 1) % lsps.size();
    }
    if (m_random.Uniform() < FREE_ROUTE_ODDS)
    {
        m_builder.RouteFreely(commodity, lsps[crossing].egress, cost, lsps);
        return;
    }
    if (m_random.Uniform() < REATTACH_ODDS)
    {
        // Moving the subtree at any node behind the link takes load off the link.
        const Path& path = lsps[crossing].links;
        const auto at = std::find(path.begin(), path.end(), from);
        const NodeId node = m_model.graph.ends[at[m_random.Below(path.end() - at)]].to;
        m_builder.Reattach(commodity, node, cost, lsps);
        return;
    }
    const double others = MAX_DETACH_ODDS * m_random.Uniform();
    m_detached.clear();
    for (size_t index = lsps.size(); index-- > 0;)
    {
        if (crosses(lsps[index]) || m_random.Uniform() < others)
        {
            m_detached.push_back(lsps[index].egress);
            std::swap(lsps[index], lsps.back());
            lsps.pop_back();
        }
    }
    m_random.Shuffle(m_detached);
    for (const uint32_t egress : m_detached)
    {
        m_builder.Force(commodity, egress, cost, lsps);
    }
}

bool
NegotiatedCongestionRouter::Move(uint32_t commodity, LinkId from)
{
    const Commodity& trunk = m_model.commodities[commodity];
    const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
        return Cost(link, trunk.trafficClass, heldMbps, addedMbps);
    };
    LspSet lsps = m_placement.Take(commodity);
    m_candidate = lsps;
    if (trunk.IsHose())
    {
        ReshapeTree(trunk, from, cost, m_candidate);
    }
    else
    {
        m_builder.Reattach(trunk, trunk.egresses.front().query.to, cost, m_candidate);
    }
    const double before = CostOf(trunk, lsps);
    const double after = CostOf(trunk, m_candidate);
    m_work += 25 + 20 * static_cast<double>(lsps.size());
    // Some trees can be reached only through a worse one.
    if ((after > before && (from == NO_LINK || m_random.Uniform() >= UPHILL_ODDS)) ||
        !trunk.Allows(m_model.graph, m_candidate))
    {
        m_placement.Put(commodity, std::move(lsps));
        return false;
    }

    Replace(commodity, lsps, m_candidate);
    return after < before * IMPROVED;
}

void
NegotiatedCongestionRouter::Replace(uint32_t commodity, const LspSet& before, const LspSet& after)
{
    m_placement.Put(commodity, after);
    for (const auto& [lsps, sign] : {std::pair(&before, -1), std::pair(&after, 1)})
    {
        for (const LinkLoad& load : m_calculator.Reserve(m_model.commodities[commodity], *lsps))
        {
            m_mean += sign * load.mbps * m_model.MeanPerMbps(load.link);
            UpdateOverloaded(load.link);
        }
    }
    if (!m_hasChanged[commodity])
    {
        m_hasChanged[commodity] = true;
        m_changed.push_back(commodity);
    }
}

void
NegotiatedCongestionRouter::Perturb()
{
    const uint32_t commodity = m_random.Below(m_model.commodities.size());
    const auto price = [this](LinkId /*link*/, double /*heldMbps*/, double addedMbps) {
        return addedMbps * std::pow(m_random.Uniform(), 2);
    };
    const LspSet before = m_placement.Take(commodity);
    const Commodity& trunk = m_model.commodities[commodity];
    const LspSet after = m_builder.BuildForced(trunk, price);
    Replace(commodity, before, trunk.Allows(m_model.graph, after) ? after : before);
}

std::optional<uint32_t>
NegotiatedCongestionRouter::PickUser(uint32_t row)
{
    const std::vector<Placement::Use>& uses = m_placement.GetUses(m_model.LinkOf(row));
    const size_t first = m_random.Below(uses.size());
    for (size_t tried = 0; tried < uses.size(); ++tried)
    {
        const uint32_t commodity = uses[(first + tried) % uses.size()].commodity;
        if (m_model.limits[m_model.LimitOf(row)].Covers(
                m_model.commodities[commodity].trafficClass))
        {
            return commodity;
        }
    }
    return std::nullopt;
}

void
NegotiatedCongestionRouter::Step()
{
    const PenaltyRules& rules = m_goal == Goal::MEAN_UTILIZATION ? FOR_MEAN : FOR_OVERLOAD;
    if (m_overloaded.empty() || m_random.Uniform() < rules.randomShare)
    {
        Move(m_random.Below(m_model.commodities.size()), NO_LINK);
        return;
    }
    const uint32_t row = m_random.Pick(m_overloaded);
    if (const std::optional<uint32_t> user = PickUser(row);
        user && !Move(*user, m_model.LinkOf(row)))
    {
        m_penalty[row] =
            std::min(m_penalty[row] * (1 + rules.rise), MAX_PENALTY_RATIO * m_leastPenalty[row]);
    }
}

void
NegotiatedCongestionRouter::DecayPenalties()
{
    for (uint32_t row = 0; row < m_penalty.size(); ++row)
    {
        m_penalty[row] += (m_goal == Goal::MEAN_UTILIZATION ? FOR_MEAN : FOR_OVERLOAD).decay *
                          (m_leastPenalty[row] - m_penalty[row]);
    }
}

void
NegotiatedCongestionRouter::KeepAsBest()
{
    for (const uint32_t commodity : m_changed)
    {
        m_best[commodity] = m_placement.GetRouting()[commodity];
        m_hasChanged[commodity] = false;
    }
    m_changed.clear();
}

void
NegotiatedCongestionRouter::ReturnToBest()
{
    for (const uint32_t commodity : m_changed)
    {
        m_placement.Replace(commodity, m_best[commodity]);
        m_hasChanged[commodity] = false;
    }
    m_changed.clear();
}

void
NegotiatedCongestionRouter::Search(Goal goal, double enough, Effort& effort)
{
    m_goal = goal;
    Prepare();
    const size_t stepsPerRound = m_model.CountLinks();
    const double roundsPerIteration =
        static_cast<double>(m_model.commodities.size()) / static_cast<double>(stepsPerRound);
    uint64_t idleRounds = 0;
    while (m_bestValue > enough && !effort.IsSpent())
    {
        ++idleRounds;
        for (size_t step = 0; step < stepsPerRound && m_bestValue > enough; ++step)
        {
            Step();
            m_work += static_cast<double>(m_overloaded.size()) / 4;
            if (const double value = Evaluate(); value < m_bestValue * IMPROVED)
            {
                m_bestValue = value;
                KeepAsBest();
                idleRounds = 0;
                if (m_goal == Goal::MAX_UTILIZATION && m_overloaded.empty())
                {
                    TightenLimits();
                }
            }
        }
        DecayPenalties();
        if (idleRounds >= (m_goal == Goal::MEAN_UTILIZATION ? FOR_MEAN : FOR_OVERLOAD).patience)
        {
            // The gap cycles: very tight limits cannot be met, and loose ones explore little.
            m_gapShare = m_gapShare > MIN_GAP_SHARE ? m_gapShare / 2 : MAX_GAP_SHARE;
            idleRounds = 0;
            Perturb();
            if (m_goal != Goal::MEAN_UTILIZATION)
            {
                ResetPenalties();
            }
            TightenLimits();
        }
        effort.Spend(m_builder.TakeWork() + std::exchange(m_work, 0), 1 / roundsPerIteration);
    }

    ReturnToBest();
}

} // namespace ns3::optinet::mpls
