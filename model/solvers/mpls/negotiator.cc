// SPDX-License-Identifier: GPL-2.0-only

#include "negotiator.h"

#include <cmath>
#include <utility>

namespace ns3::optinet::mpls
{
namespace
{

constexpr uint32_t NOT_OVER = UINT32_MAX;

/// How the search trades tolls against penalties. A round has as many steps as there are links.
struct Temper
{
    double leastPenalty; ///< In mean tolls.
    double rise;         ///< Of a penalty, with each move that fails to relieve its row.
    double fade;         ///< Of all penalties, in each round.
    double anywhere;     ///< The share of moves that go to any commodity, over a limit or not.
    uint64_t patience;   ///< Rounds without a new best, before a kick.
};

constexpr Temper FOR_ROOM{3, 0.3, 0.3, 0.2, 20};
constexpr Temper FOR_MEAN{0.05, 0.025, 0.03, 0.4, 50};

constexpr double FARTHEST_REACH = 0.25;

} // namespace

Negotiator::Negotiator(const Model& model,
                       const Routing& start,
                       const Prices& prices,
                       Random random)
    : m_model(model),
      m_prices(prices),
      m_random(random),
      m_placement(model, start),
      m_builder(model),
      m_reserver(model),
      m_isSettled(model.limits.size()),
      m_limitMbps(model.limitMbps.size(), UNLIMITED),
      m_best(start),
      m_hasChanged(start.size())
{
    double mbps = 0;
    double egresses = 0;
    for (const Commodity& commodity : model.commodities)
    {
        mbps += commodity.egressMbps;
        egresses += static_cast<double>(commodity.egresses.size());
    }
    m_meanEgressMbps = mbps / egresses;
}

void
Negotiator::Relieve(const std::vector<uint32_t>& limits, Effort effort)
{
    for (LinkId link = 0; link < m_model.capacityMbps.size(); ++link)
    {
        for (const uint32_t limit : limits)
        {
            m_limitMbps[m_model.RowOf(link, limit)] = m_model.limitMbps[m_model.RowOf(link, limit)];
        }
    }
    Search(Aim::RELIEVE, 0, effort);
    m_passesLimits = m_passesLimits || m_bestValue > 0;
    for (const uint32_t limit : limits)
    {
        m_isSettled[limit] = true;
        for (LinkId link = 0; link < m_model.capacityMbps.size(); ++link)
        {
            const uint32_t row = m_model.RowOf(link, limit);
            m_limitMbps[row] += m_placement.GetExcess(row);
        }
    }
}

void
Negotiator::Minimize(double bound, double enough, Effort effort)
{
    // The bound is for routings that keep the limits, and those that pass one can lie below it.
    m_bound = m_passesLimits ? 0 : bound;
    enough = m_passesLimits ? 0 : enough;
    m_reach = FARTHEST_REACH;
    Search(m_model.minimizesMean ? Aim::CHEAPEN : Aim::LEVEL, enough, effort);
    if (m_aim == Aim::LEVEL)
    {
        m_reach = 0;
        AimBelowBest();
        m_isSettled[0] = true;
    }
}

void
Negotiator::Prepare()
{
    // Tolls are scaled to a mean of 1 over what is reserved now, and penalties start from there.
    const size_t links = m_model.capacityMbps.size();
    const std::vector<double>& loads = m_placement.GetLoads();
    double paid = 0;
    double reserved = 0;
    m_mean = 0;
    for (LinkId link = 0; link < links; ++link)
    {
        paid += m_prices[link] * loads[m_model.RowOf(link)];
        reserved += loads[m_model.RowOf(link)];
        m_mean += MeanPerMbps(m_model, link) * loads[m_model.RowOf(link)];
    }
    m_toll.clear();
    m_leastPenalty.clear();
    for (LinkId link = 0; link < links; ++link)
    {
        const double scarcity = paid > 0 ? m_prices[link] * reserved / paid : 1;
        if (m_aim == Aim::CHEAPEN)
        {
            m_toll.push_back((0.8 * MeanPerMbps(m_model, link) + 0.2 * m_prices[link]) * reserved /
                             m_mean);
            m_leastPenalty.insert(m_leastPenalty.end(),
                                  m_model.limits.size(),
                                  FOR_MEAN.leastPenalty);
            continue;
        }
        m_toll.push_back(0.1 + scarcity);
        m_leastPenalty.insert(m_leastPenalty.end(),
                              m_model.limits.size(),
                              FOR_ROOM.leastPenalty * (1 + scarcity));
    }
    Forget();
    m_over.clear();
    m_placeAmongOver.assign(m_limitMbps.size(), NOT_OVER);
    m_bestValue = m_aim == Aim::LEVEL ? m_placement.Measure().maxUtilization : UNLIMITED;
    AimBelowBest();
    m_bestValue = m_aim == Aim::LEVEL ? m_bestValue : Evaluate();
}

void
Negotiator::Forget()
{
    m_penalty = m_leastPenalty;
    // Trees do best when passing a limit at all counts much, and fine-grained loads when little.
    m_entryMbps =
        m_meanEgressMbps * (m_aim == Aim::CHEAPEN ? 1 : 0.1 * std::pow(40, m_random.Uniform()));
}

void
Negotiator::AimBelowBest()
{
    const double step =
        m_reach > 0 ? std::max(m_reach * (m_bestValue - m_bound), 1e-7 * m_bestValue) : 0;
    for (LinkId link = 0; link < m_model.capacityMbps.size(); ++link)
    {
        if (m_aim == Aim::LEVEL)
        {
            m_limitMbps[m_model.RowOf(link)] = (m_bestValue - step) * m_model.capacityMbps[link];
        }
        Review(link);
    }
    m_work += static_cast<double>(m_limitMbps.size());
}

void
Negotiator::Review(LinkId link)
{
    for (uint32_t row = m_model.RowOf(link); row < m_model.RowOf(link + 1); ++row)
    {
        const bool isOver = !Fits(m_placement.GetLoads()[row], m_limitMbps[row]);
        uint32_t& place = m_placeAmongOver[row];
        if (isOver && place == NOT_OVER)
        {
            place = static_cast<uint32_t>(m_over.size());
            m_over.push_back(row);
        }
        else if (!isOver && place != NOT_OVER)
        {
            m_placeAmongOver[m_over.back()] = place;
            m_over[place] = m_over.back();
            m_over.pop_back();
            place = NOT_OVER;
        }
    }
}

double
Negotiator::Evaluate() const
{
    const std::vector<double>& loads = m_placement.GetLoads();
    double value = m_aim == Aim::CHEAPEN ? m_mean : 0;
    for (const uint32_t row : m_over)
    {
        if (m_isSettled[m_model.LimitOf(row)])
        {
            return UNLIMITED;
        }
        value = m_aim == Aim::LEVEL
                    ? std::max(value, loads[row] / m_model.capacityMbps[m_model.LinkOf(row)])
                    : value + loads[row] - m_limitMbps[row];
    }
    // Of equal overloads, the one that leaves the lower mean.
    value *= m_aim == Aim::RELIEVE ? 1 + 1e-6 * m_mean : 1;
    return m_aim == Aim::LEVEL && m_over.empty() ? m_placement.Measure().maxUtilization : value;
}

double
Negotiator::Cost(LinkId link, TrafficClass trafficClass, double heldMbps, double addedMbps) const
{
    double cost = m_toll[link] * addedMbps;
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
Negotiator::CostOf(const Commodity& commodity, const Layout& layout)
{
    double cost = 0;
    for (const LinkLoad& load : m_reserver.Reserve(commodity, layout))
    {
        cost += Cost(load.link, commodity.trafficClass, 0, load.mbps);
    }
    return cost;
}

/// Lets an egress lead the tree, or gives a branch a new way, or takes some egresses off the tree
/// and puts them back one by one.

template <typename Price>
void
Negotiator::ReshapeTree(const Commodity& commodity, LinkId from, const Price& cost, Layout& layout)
{
    const auto crosses = [&](const Leg& leg) {
        return std::find(leg.links.begin(), leg.links.end(), from) != leg.links.end();
    };
    from = from != NO_LINK ? from : m_random.Pick(m_random.Pick(layout).links);
    size_t crossing = m_random.Below(layout.size());
    while (!crosses(layout[crossing]))
    {
        crossing = (crossing + 1) % layout.size();
    }
    if (m_random.Uniform() < 0.3)
    {
        m_builder.Lead(commodity, layout[crossing].egress, cost, layout);
        return;
    }
    if (m_random.Uniform() < 0.6)
    {
        // Any node behind the link takes some of its load along.
        const Path& path = layout[crossing].links;
        const auto at = std::find(path.begin(), path.end(), from);
        m_builder.Reattach(commodity,
                           m_model.network->links[at[m_random.Below(path.end() - at)]].to,
                           cost,
                           layout);
        return;
    }
    const double others = 0.3 * m_random.Uniform();
    m_detached.clear();
    for (size_t index = layout.size(); index-- > 0;)
    {
        if (crosses(layout[index]) || m_random.Uniform() < others)
        {
            m_detached.push_back(layout[index].egress);
            std::swap(layout[index], layout.back());
            layout.pop_back();
        }
    }
    m_random.Shuffle(m_detached);
    for (const uint32_t egress : m_detached)
    {
        m_builder.Force(commodity, egress, cost, layout);
    }
}

bool
Negotiator::Move(uint32_t commodity, LinkId from)
{
    const Commodity& what = m_model.commodities[commodity];
    const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
        return Cost(link, what.trafficClass, heldMbps, addedMbps);
    };
    Layout layout = m_placement.Take(commodity);
    m_candidate = layout;
    if (what.IsHose())
    {
        ReshapeTree(what, from, cost, m_candidate);
    }
    else
    {
        m_builder.Reattach(what, what.egresses.front().trip.to, cost, m_candidate);
    }
    const double before = CostOf(what, layout);
    const double after = CostOf(what, m_candidate);
    m_work += 25 + 20 * static_cast<double>(layout.size());
    // Some trees can only be reached by way of a worse one.
    if (after > before && (from == NO_LINK || m_random.Uniform() >= 0.02))
    {
        m_placement.Put(commodity, std::move(layout));
        return false;
    }

    Replace(commodity, layout, m_candidate);
    return after < before * (1 - 1e-9);
}

void
Negotiator::Replace(uint32_t commodity, const Layout& before, const Layout& after)
{
    m_placement.Put(commodity, after);
    for (const auto& [layout, sign] : {std::pair(&before, -1), std::pair(&after, 1)})
    {
        for (const LinkLoad& load : m_reserver.Reserve(m_model.commodities[commodity], *layout))
        {
            m_mean += sign * load.mbps * MeanPerMbps(m_model, load.link);
            Review(load.link);
        }
    }
    if (!m_hasChanged[commodity])
    {
        m_hasChanged[commodity] = true;
        m_changed.push_back(commodity);
    }
}

void
Negotiator::Kick()
{
    const uint32_t commodity = m_random.Below(m_model.commodities.size());
    const auto price = [this](LinkId /*link*/, double /*heldMbps*/, double addedMbps) {
        return addedMbps * std::pow(m_random.Uniform(), 2);
    };
    const Layout before = m_placement.Take(commodity);
    Replace(commodity, before, m_builder.BuildSurely(m_model.commodities[commodity], price));
}

std::optional<uint32_t>
Negotiator::PickUser(uint32_t row)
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
Negotiator::Step()
{
    const Temper& temper = m_aim == Aim::CHEAPEN ? FOR_MEAN : FOR_ROOM;
    if (m_over.empty() || m_random.Uniform() < temper.anywhere)
    {
        Move(m_random.Below(m_model.commodities.size()), NO_LINK);
        return;
    }
    const uint32_t row = m_random.Pick(m_over);
    if (const std::optional<uint32_t> user = PickUser(row);
        user && !Move(*user, m_model.LinkOf(row)))
    {
        m_penalty[row] = std::min(m_penalty[row] * (1 + temper.rise), 1e6 * m_leastPenalty[row]);
    }
}

void
Negotiator::Fade()
{
    for (uint32_t row = 0; row < m_penalty.size(); ++row)
    {
        m_penalty[row] += (m_aim == Aim::CHEAPEN ? FOR_MEAN : FOR_ROOM).fade *
                          (m_leastPenalty[row] - m_penalty[row]);
    }
}

void
Negotiator::KeepAsBest()
{
    for (const uint32_t commodity : m_changed)
    {
        m_best[commodity] = m_placement.GetRouting()[commodity];
        m_hasChanged[commodity] = false;
    }
    m_changed.clear();
}

void
Negotiator::ReturnToBest()
{
    for (const uint32_t commodity : m_changed)
    {
        m_placement.Take(commodity);
        m_placement.Put(commodity, m_best[commodity]);
        m_hasChanged[commodity] = false;
    }
    m_changed.clear();
}

void
Negotiator::Search(Aim aim, double enough, Effort& effort)
{
    m_aim = aim;
    Prepare();
    const size_t stepsPerRound = m_model.capacityMbps.size();
    const double roundsPerIteration =
        static_cast<double>(m_model.commodities.size()) / static_cast<double>(stepsPerRound);
    uint64_t idleRounds = 0;

    while (m_bestValue > enough && !effort.IsSpent())
    {
        ++idleRounds;

        for (size_t step = 0; step < stepsPerRound && m_bestValue > enough; ++step)
        {
            Step();
            m_work += static_cast<double>(m_over.size()) / 4;
            if (const double value = Evaluate(); value < m_bestValue * (1 - 1e-9))
            {
                m_bestValue = value;
                KeepAsBest();
                idleRounds = 0;

                if (m_aim == Aim::LEVEL && m_over.empty())
                {
                    AimBelowBest();
                }
            }
        }
        Fade();
        if (idleRounds >= (m_aim == Aim::CHEAPEN ? FOR_MEAN : FOR_ROOM).patience)
        {
            // A goal that is out of reach leads nowhere, and one that is too near explores little.
            m_reach = m_reach > 1e-3 ? m_reach / 2 : FARTHEST_REACH;
            idleRounds = 0;
            Kick();
            if (m_aim != Aim::CHEAPEN)
            {
                Forget();
            }
            AimBelowBest();
        }
        effort.Spend(m_builder.TakeWork() + std::exchange(m_work, 0), 1 / roundsPerIteration);
    }

    ReturnToBest();
}

} // namespace ns3::optinet::mpls
