// SPDX-License-Identifier: GPL-2.0-only

#include "matrix-search.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

// Set on SNDlib's networks. The outcome changes by tenths of a percent if any is halved.
constexpr double TOLL_SHARE = 0.02;
constexpr double LENGTH_SHARE = 0.06; ///< Of the mean price, for a link of mean length.
constexpr double LEAST_WEIGHT = 3;    ///< In mean prices or costs.
constexpr double WEIGHT_RISE = 1.6;
constexpr double WEIGHT_FADE = 0.8;
constexpr uint64_t RAISES_PER_FADE = 30;
constexpr double MOST_WEIGHT = 1e6; ///< Times the first.
constexpr size_t TRIES_PER_STEP = 10;
constexpr uint64_t STEPS_PER_GOAL = 200;
constexpr uint64_t STEPS_PER_KICK = 80;

/// A length counts for this much of a cost, which leaves it only the ties.
constexpr double TIE_SHARE = 1e-7;

double
MeanOrOne(const std::vector<double>& values)
{
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    return sum > 0 ? sum / static_cast<double>(values.size()) : 1;
}

} // namespace

MatrixSearch::MatrixSearch(const MatrixModel& day,
                           const Routing& start,
                           const Prices& prices,
                           Random random)
    : m_day(day),
      m_placement(day, start),
      m_search(day.model.graph),
      m_random(random),
      m_best(day),
      m_order(day.model.OrderCommodities()),
      m_limitMbps(day.limitMbps),
      m_leastCosts(day.CountCommodities(), -1),
      m_isClosed(day.model.CountLinks()),
      m_isOwn(day.model.CountLinks()),
      m_tollShare(day.objective == Objective::MIN_MAX ? TOLL_SHARE : 0)
{
    const double scale = MeanOrOne(day.objective == Objective::MIN_MAX ? prices : day.linkCosts);
    for (uint32_t row = 0; row < m_limitMbps.size(); ++row)
    {
        m_firstWeights.push_back(scale * LEAST_WEIGHT + (prices.empty() ? 0 : prices[row]));
    }
    m_weights = m_firstWeights;
    const double perLength = (day.objective == Objective::MIN_MAX ? LENGTH_SHARE : TIE_SHARE) *
                             scale / MeanOrOne(day.lengths);
    for (LinkId link = 0; link < day.model.CountLinks(); ++link)
    {
        m_linkCosts.push_back(day.linkCosts[link] + perLength * day.lengths[link]);
    }
    Offer();
}

template <typename Cost>
bool
MatrixSearch::MoveIfCheaper(uint32_t commodity, size_t index, const Cost& cost)
{
    const auto costIfOpen = [&](LinkId link) {
        return m_isClosed[link] ? UNUSABLE : cost(link, m_isOwn[link]);
    };
    const Path& own = m_placement.GetRouting()[commodity][index].links;
    for (const LinkId link : own)
    {
        m_isOwn[link] = true;
    }
    const double present = SumBy(own, costIfOpen);
    const double least = m_search.Find(m_day.QueryOf(commodity), costIfOpen, m_path);
    for (const LinkId link : own)
    {
        m_isOwn[link] = false;
    }
    if (!(least < present * (1 - 1e-12)) || m_path.size() > m_maxHops)
    {
        return false;
    }
    LspSet lsps = m_placement.GetRouting()[commodity];
    const auto twin = std::find_if(lsps.begin(), lsps.end(), [this](const RoutedLsp& lsp) {
        return lsp.links == m_path;
    });
    if (twin != lsps.end())
    {
        twin->share += lsps[index].share;
        lsps.erase(lsps.begin() + static_cast<ptrdiff_t>(index));
    }
    else
    {
        lsps[index].links = m_path;
    }
    m_placement.Replace(commodity, std::move(lsps));
    m_work += 30;
    return true;
}

bool
MatrixSearch::Reroute(uint32_t commodity, size_t index, double weightShare)
{
    const double share = m_placement.GetRouting()[commodity][index].share;
    const double mbps = share * m_day.plannedMbps[commodity];
    return MoveIfCheaper(commodity, index, [&](LinkId link, bool isOwn) {
        double cost = mbps * m_linkCosts[link];
        for (const uint32_t limit : m_day.LimitsOf(commodity))
        {
            const uint32_t row = m_day.model.RowOf(link, limit);
            const double change = m_placement.FindExcessWith(row,
                                                             commodity,
                                                             isOwn ? -share : share,
                                                             m_limitMbps[row]) -
                                  ExcessOver(m_placement.GetPeaks()[row], m_limitMbps[row]);
            cost += weightShare * m_weights[row] * (std::abs(change) + m_tollShare * mbps);
        }
        m_work += 1;
        return cost;
    });
}

bool
MatrixSearch::MoveOff(uint32_t row)
{
    const LinkId link = m_day.model.LinkOf(row);
    const ClassLimit& limit = m_day.model.limits[m_day.model.LimitOf(row)];
    std::vector<uint32_t> users = m_placement.GetUsers(link);
    m_work += 5 + 0.1 * static_cast<double>(users.size());
    for (size_t tries = 0; tries < TRIES_PER_STEP && !users.empty(); users.pop_back())
    {
        // The larger of two, since a few pipes carry most of the traffic.
        const uint32_t one = m_random.Below(users.size());
        const uint32_t other = m_random.Below(users.size());
        const bool isLarger = m_day.highestMbps[users[one]] > m_day.highestMbps[users[other]];
        std::swap(users[isLarger ? one : other], users.back());
        const uint32_t id = users.back();
        if (m_day.isPinned[id] || id == m_kicked ||
            !limit.Covers(m_day.model.commodities[id].trafficClass))
        {
            continue;
        }
        ++tries;
        const LspSet& lsps = m_placement.GetRouting()[id];
        for (size_t index = 0; index < lsps.size(); ++index)
        {
            if (IsAmong(link, lsps[index].links) && Reroute(id, index))
            {
                return true;
            }
        }
    }
    return false;
}

std::vector<uint32_t>
MatrixSearch::ListOverloadedRows()
{
    std::vector<uint32_t> overloaded;
    for (uint32_t row = 0; row < m_limitMbps.size(); ++row)
    {
        if (!Fits(m_placement.GetPeaks()[row], m_limitMbps[row]))
        {
            overloaded.push_back(row);
        }
    }
    m_work += 3 + 0.15 * static_cast<double>(m_limitMbps.size());
    return overloaded;
}

void
MatrixSearch::KickOffOverload()
{
    const std::vector<uint32_t> overloaded = ListOverloadedRows();
    if (overloaded.empty())
    {
        return;
    }
    const LinkId link = m_day.model.LinkOf(m_random.Pick(overloaded));
    const std::vector<uint32_t>& users = m_placement.GetUsers(link);
    const uint32_t id = users[m_random.ByOdds(
        Transform(users, [this](uint32_t user) { return m_day.highestMbps[user]; }))];
    const LspSet& lsps = m_placement.GetRouting()[id];
    const auto lsp = std::find_if(lsps.begin(), lsps.end(), [link](const RoutedLsp& each) {
        return IsAmong(link, each.links);
    });
    m_isClosed[link] = true;
    m_kicked =
        !m_day.isPinned[id] && Reroute(id, lsp - lsps.begin()) ? std::optional(id) : m_kicked;
    m_isClosed[link] = false;
}

double
MatrixSearch::GetRegret(uint32_t commodity)
{
    double& least = m_leastCosts[commodity];
    if (least < 0)
    {
        const auto cost = [this](LinkId link) { return m_linkCosts[link]; };
        least = m_search.Find(m_day.QueryOf(commodity), cost, m_path);
    }
    const double present = SumBy(m_placement.GetRouting()[commodity], [this](const RoutedLsp& lsp) {
        return lsp.share * SumOver(lsp.links, m_linkCosts);
    });
    m_work += 1;
    return m_day.isPinned[commodity] || Fits(present, least)
               ? 0
               : m_day.plannedMbps[commodity] * (present - least);
}

void
MatrixSearch::KickTowardCheap()
{
    std::vector<double> regrets;
    for (uint32_t id = 0; id < m_day.CountCommodities(); ++id)
    {
        regrets.push_back(GetRegret(id));
    }
    if (const uint32_t id = m_random.ByOdds(regrets); regrets[id] > 0)
    {
        const size_t index = m_random.Below(m_placement.GetRouting()[id].size());
        const double weightShare = std::pow(m_random.Uniform(), 3);
        m_kicked = Reroute(id, index, weightShare) ? std::optional(id) : std::nullopt;
    }
}

bool
MatrixSearch::Relieve(uint64_t steps, Effort& effort)
{
    for (uint64_t step = 0;; ++step)
    {
        const std::vector<uint32_t> overloaded = ListOverloadedRows();
        Account(effort, 1.0 / m_day.CountCommodities());
        if (overloaded.empty() || step == steps || effort.IsSpent())
        {
            m_kicked.reset();
            return overloaded.empty();
        }
        if (const uint32_t row = m_random.Pick(overloaded); !MoveOff(row))
        {
            m_weights[row] =
                std::min(m_weights[row] * WEIGHT_RISE, MOST_WEIGHT * m_firstWeights[row]);
            if (++m_raises % RAISES_PER_FADE == 0)
            {
                FadeWeights();
            }
        }
    }
}

void
MatrixSearch::FadeWeights()
{
    for (size_t row = 0; row < m_weights.size(); ++row)
    {
        m_weights[row] = m_firstWeights[row] + WEIGHT_FADE * (m_weights[row] - m_firstWeights[row]);
    }
}

void
MatrixSearch::Descend(Effort& effort)
{
    constexpr int MOST_PASSES = 5;
    // More than any path costs, so that leaving a link without room comes first.
    const double fullCost = 2 * std::accumulate(m_linkCosts.begin(), m_linkCosts.end(), 0.0);
    bool hasMoved = true;
    for (int pass = 0; pass < MOST_PASSES && std::exchange(hasMoved, false); ++pass)
    {
        const bool isOverloaded = !ListOverloadedRows().empty();
        for (const uint32_t id : m_order)
        {
            const LspSet& lsps = m_placement.GetRouting()[id];
            const bool mayGain =
                isOverloaded ? !m_day.isPinned[id] : !effort.IsOverdue() && GetRegret(id) > 0;
            for (size_t index = 0; mayGain && index < lsps.size(); ++index)
            {
                const auto cost = [&, share = lsps[index].share](LinkId link, bool isOwn) {
                    const double ifFull = isOwn ? fullCost : UNUSABLE;
                    return m_linkCosts[link] +
                           (m_placement.HasRoom(link, id, isOwn ? 0 : share, m_limitMbps) ? 0
                                                                                          : ifFull);
                };
                hasMoved = (!effort.IsOverdue() && MoveIfCheaper(id, index, cost)) || hasMoved;
            }
        }
        Account(effort, 1);
        hasMoved = hasMoved && !effort.IsSpent();
    }
    Offer();
}

bool
MatrixSearch::Close(const Path& links, uint64_t steps, Effort& effort)
{
    const Routing before = m_placement.GetRouting();
    m_work += 10 * static_cast<double>(before.size());
    std::vector<uint32_t> users;
    for (const LinkId link : links)
    {
        m_isClosed[link] = true;
        Append(users, m_placement.GetUsers(link));
    }
    SortUnique(users);
    SortBy(users, [this](uint32_t id) { return -m_day.highestMbps[id]; });
    m_weights = m_firstWeights;
    const auto leaves = [this](uint32_t id) { return !m_day.isPinned[id] && Reroute(id, 0); };
    if (AllOf(users, leaves) && Relieve(steps, effort))
    {
        return true;
    }
    for (const LinkId link : links)
    {
        m_isClosed[link] = false;
    }
    m_placement.Assign(before);
    Account(effort);
    return false;
}

void
MatrixSearch::Minimize(const Routing& first, double enough, Effort effort)
{
    m_placement.Assign(first);
    m_day.objective == Objective::MIN_MAX ? LowerUtilization(enough, effort)
                                          : LowerCost(enough, effort);
}

void
MatrixSearch::SetUtilization(double utilization)
{
    for (LinkId link = 0; link < m_day.model.CountLinks(); ++link)
    {
        m_limitMbps[m_day.model.RowOf(link)] = utilization * m_day.model.capacityMbps[link];
    }
}

/// Aims below the best so far: further after a success, and less far after a failure.
void
MatrixSearch::LowerUtilization(double enough, Effort& effort)
{
    constexpr double LEAST_STEP = 1e-4; // Of the utilization.
    double step = 1;
    while (!m_best.Reaches(enough) && !effort.IsSpent())
    {
        const double best = m_best.figures.maxUtilization;
        step = std::max(LEAST_STEP, std::min(step, (1 - enough / best) / 2));
        // The shares come first, at any utilization.
        SetUtilization(m_best.figures.shareOverloadMbps > 0 ? UNLIMITED : best * (1 - step));
        const bool fits = Relieve(STEPS_PER_GOAL, effort);
        Offer();
        if (!fits && step == LEAST_STEP)
        {
            if (m_random.Below(2) == 0)
            {
                m_placement.Assign(m_best.routing);
            }
            m_weights = m_firstWeights;
            KickOffOverload();
        }
        step *= fits ? 2 : 0.25;
        Account(effort, 1);
    }
}

void
MatrixSearch::LowerCost(double enough, Effort& effort)
{
    constexpr uint64_t FIRST_STEPS = 2000;
    uint64_t steps = FIRST_STEPS;
    while (!m_best.Reaches(enough) && !effort.IsSpent())
    {
        const bool hasMoved = m_kicked || steps == FIRST_STEPS;
        const bool fits = Relieve(steps, effort);
        if ((fits && hasMoved) || m_best.figures.overloadMbps > 0)
        {
            Descend(effort);
        }
        m_placement.Assign(m_best.routing);
        m_weights = m_firstWeights;
        const bool isOverloaded = m_best.figures.overloadMbps > 0;
        isOverloaded ? KickOffOverload() : KickTowardCheap();
        steps = isOverloaded ? STEPS_PER_GOAL : STEPS_PER_KICK;
        Account(effort, 1);
    }
}

void
MatrixSearch::Offer()
{
    m_best.Offer(m_placement.GetRouting(), m_placement.Measure());
}

void
MatrixSearch::Account(Effort& effort, double iterations)
{
    effort.Spend(std::exchange(m_work, 0) + m_search.TakeWork() + m_placement.TakeWork(),
                 iterations);
}

} // namespace ns3::optinet::mpls
