// SPDX-License-Identifier: GPL-2.0-only

#include "matrix-flow.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

// Set on SNDlib's networks, with 5 to 288 matrices. A longer step makes the loads swing.
constexpr double STIFFNESS = 20; ///< A price rises by so many typical ones as a load doubles.
constexpr double MULTIPLIER_STEP = 0.04;
constexpr int SWEEPS_PER_ROUND = 20;

// Rounds without progress.
constexpr uint64_t ROUNDS_PER_DAMPING = 8;
constexpr uint64_t PATIENT_ROUNDS = 60;
constexpr uint64_t PATIENT_ROUNDS_OF_ONE_PATH = 5;

/// Loads approach a limit from either side, so they aim at this fraction less.
constexpr double LIMIT_MARGIN = 2e-4;

/// No path carries less of its pipe.
constexpr double LEAST_SHARE = 1e-5;

size_t
CountUsedPaths(const LspSet& lsps)
{
    return CountIf(lsps, [](const RoutedLsp& lsp) { return lsp.share > 0; });
}

} // namespace

MatrixFlowSolver::MatrixFlowSolver(const MatrixModel& day, Routing start)
    : m_day(day),
      m_search(day.model.graph),
      m_routing(std::move(start)),
      m_rows(day.limitMbps.size()),
      m_weightsMbps(day.plannedMbps),
      m_maxPaths(m_routing.size(), ANY_SPLITS),
      m_best(day),
      m_boundPrices(m_rows.size())
{
    double cost = 0;
    double hopMbps = 0;
    for (uint32_t id = 0; id < m_routing.size(); ++id)
    {
        const Path& path = m_routing[id].front().links;
        cost += day.plannedMbps[id] * SumOver(path, day.linkCosts);
        hopMbps += day.plannedMbps[id] * static_cast<double>(path.size());
    }
    const double allMbps =
        std::accumulate(day.model.capacityMbps.begin(), day.model.capacityMbps.end(), 0.0);
    m_leastScale = cost > 0 ? cost / hopMbps : 1 / allMbps;
    m_scale = m_leastScale;
}

double
MatrixFlowSolver::GetDefaultWork() const
{
    constexpr double USUAL_WORK = 6e8;
    constexpr double MOST_WORK = 3e9;
    constexpr double LEAST_ROUNDS = 100;
    return std::clamp(LEAST_ROUNDS * m_day.CountCommodities() * m_day.model.graph.GetTreeWork(),
                      USUAL_WORK,
                      MOST_WORK);
}

void
MatrixFlowSolver::Run(Effort effort, double gap, double target)
{
    const uint64_t patience =
        m_day.maxSplits == 1 && !m_unrounded.empty() ? PATIENT_ROUNDS_OF_ONE_PATH : PATIENT_ROUNDS;
    for (uint64_t idleRounds = 0;; ++idleRounds)
    {
        const bool isLast = effort.IsSpent() || idleRounds > patience;
        RoundSome(isLast);
        if (Survey())
        {
            idleRounds = 0;
        }
        else if (idleRounds % ROUNDS_PER_DAMPING == 0)
        {
            constexpr double DAMPING_RISE = 1.6;
            constexpr double MOST_DAMPING = 1000;
            m_damping = std::min(m_damping * DAMPING_RISE, MOST_DAMPING);
        }
        FindPathsAndBound(effort);
        if (isLast || m_best.Reaches(std::max(target, m_bound * (1 + gap))))
        {
            return;
        }
        for (int sweep = 1; sweep <= SWEEPS_PER_ROUND; ++sweep)
        {
            for (uint32_t id = 0; id < m_routing.size(); ++id)
            {
                Balance(id);
            }
            SetCommonUtilization();
            MoveMultipliers();
        }
        effort.Spend(std::exchange(m_work, 0) + m_search.TakeWork(), 1);
    }
}

void
MatrixFlowSolver::LimitPaths()
{
    m_best.routing.clear();
    m_damping = 1;
    m_leastGap = m_leastBreachMbps = UNLIMITED;
    m_unrounded = OrderBy(m_routing.size(), [this](uint32_t id) { return m_day.highestMbps[id]; });
}

void
MatrixFlowSolver::RoundSome(bool isLast)
{
    constexpr size_t PARTS = 8; // A round takes one in so many of the pipes with too many paths.
    const auto hasTooMany = [this](uint32_t id) {
        return !m_day.isPinned[id] && CountUsedPaths(m_routing[id]) > m_day.maxSplits;
    };
    size_t left = isLast ? SIZE_MAX : 1 + CountIf(m_unrounded, hasTooMany) / PARTS;
    for (; left > 0 && !m_unrounded.empty(); m_unrounded.pop_back())
    {
        const uint32_t id = m_unrounded.back();
        m_maxPaths[id] = m_day.maxSplits;
        if (hasTooMany(id))
        {
            --left;
            LspSet& lsps = m_routing[id];
            SortBy(lsps, [](const RoutedLsp& lsp) { return -lsp.share; });
            lsps.resize(m_day.maxSplits);
        }
    }
}

Routing
MatrixFlowSolver::GetLast() const
{
    Routing used = m_routing;
    for (LspSet& lsps : used)
    {
        EraseIf(lsps, [](const RoutedLsp& lsp) { return lsp.share == 0; });
    }
    return used;
}

bool
MatrixFlowSolver::Survey()
{
    for (uint32_t id = 0; id < m_routing.size(); ++id)
    {
        const double sum = m_day.isPinned[id] ? 1 : SumBy(m_routing[id], &RoutedLsp::share);
        for (RoutedLsp& lsp : m_routing[id])
        {
            lsp.share /= sum;
        }
    }
    const Routing used = GetLast();
    MatrixPlacement placement(m_day, used);
    const MatrixFigures figures = placement.Measure();
    SetStiffness(figures.maxUtilization);
    for (uint32_t row = 0; row < m_rows.size(); ++row)
    {
        RenewConstraints(row, placement);
    }
    WeighPipes(figures.meanMatrix);
    SetCommonUtilization();
    if (m_rounds++ == 0)
    {
        MoveMultipliers();
    }
    m_work += placement.TakeWork() + 20 * static_cast<double>(m_routing.size());
    if (!m_unrounded.empty())
    {
        return true;
    }
    m_best.Offer(used, figures);
    constexpr double PROGRESS = 0.9;
    const double breachMbps = figures.GetBreachMbps(m_day);
    const double left = breachMbps > 0 ? breachMbps : m_best.figures.objective - m_bound;
    double& least = breachMbps > 0 ? m_leastBreachMbps : m_leastGap;
    const bool isProgress = left < PROGRESS * least;
    least = isProgress ? left : least;
    return isProgress;
}

void
MatrixFlowSolver::RenewConstraints(uint32_t row, const MatrixPlacement& placement)
{
    constexpr uint32_t MOST_IDLE_ROUNDS = 10;
    constexpr int MOST_NEW = 4;
    Row& own = m_rows[row];
    std::vector<double> loads(placement.GetLoads(row), placement.GetLoads(row) + m_day.matrices);
    for (Constraint& constraint : own.constraints)
    {
        constraint.loadMbps = loads[constraint.matrix];
        const bool isNeeded =
            constraint.multiplier > 0 || constraint.loadMbps >= placement.GetPeaks()[row];
        constraint.idleRounds = isNeeded ? 0 : constraint.idleRounds + 1;
    }
    EraseIf(own.constraints,
            [](const Constraint& each) { return each.idleRounds > MOST_IDLE_ROUNDS; });
    bool hasPeak = false;
    for (const Constraint& constraint : own.constraints)
    {
        hasPeak = hasPeak || constraint.loadMbps >= placement.GetPeaks()[row];
        loads[constraint.matrix] = -1;
    }
    for (int added = 0; added < MOST_NEW; ++added)
    {
        const auto highest = std::max_element(loads.begin(), loads.end());
        if (std::exchange(hasPeak, true) && *highest <= own.ceilingMbps)
        {
            break;
        }
        own.constraints.push_back(
            {static_cast<uint32_t>(highest - loads.begin()), 0, std::exchange(*highest, -1)});
    }
    m_work += 0.3 * static_cast<double>(m_day.matrices);
}

/// Under `mean`, any mix of the matrices gives a bound. This one leans to those that were worst.
void
MatrixFlowSolver::WeighPipes(uint32_t worstMatrix)
{
    const double step = 2 / (2 + static_cast<double>(m_rounds));
    for (uint32_t id = 0; m_day.objective == Objective::MEAN && id < m_routing.size(); ++id)
    {
        m_weightsMbps[id] += step * (m_day.RatesOf(id)[worstMatrix] - m_weightsMbps[id]);
    }
}

void
MatrixFlowSolver::SetStiffness(double utilization)
{
    constexpr double MOST_SCALE = 1e3; // Multipliers have no end if the limits cannot be kept.
    const bool isMinMax = m_day.objective == Objective::MIN_MAX;
    const auto getCapacity = [this](uint32_t row) {
        return m_day.model.capacityMbps[m_day.model.LinkOf(row)];
    };
    double paid = 0;
    double squares = 0;
    for (uint32_t row = 0; row < m_rows.size(); ++row)
    {
        if (!isMinMax || m_day.IsObjectiveRow(row))
        {
            const double price = SumBy(m_rows[row].constraints, &Constraint::multiplier);
            paid += price * getCapacity(row);
            squares += price * price * getCapacity(row);
        }
    }
    const double typical = std::max(m_leastScale, paid > 0 ? squares / paid : 0);
    m_scale =
        std::sqrt(m_scale * (isMinMax ? typical : std::min(typical, MOST_SCALE * m_leastScale)));
    for (uint32_t row = 0; row < m_rows.size(); ++row)
    {
        constexpr double LEAST_UTILIZATION = 1e-12;
        const double limitMbps =
            m_day.IsObjectiveRow(row) ? utilization * getCapacity(row) : m_day.limitMbps[row];
        m_rows[row].stiffness = STIFFNESS * m_damping * m_scale /
                                std::max(limitMbps, LEAST_UTILIZATION * getCapacity(row));
        m_rows[row].ceilingMbps = m_day.IsObjectiveRow(row) && m_rounds > 0
                                      ? std::max(0.0, m_utilization) * getCapacity(row)
                                      : limitMbps * (1 - LIMIT_MARGIN);
    }
}

/// The one at which the objective rows' prices, times their capacities, add up to 1. That sum is
/// convex and piecewise linear in it, so Newton's method ends.
void
MatrixFlowSolver::SetCommonUtilization()
{
    constexpr int MOST_STEPS = 30;
    const Model& model = m_day.model;
    for (int step = 0; m_day.objective == Objective::MIN_MAX && step < MOST_STEPS; ++step)
    {
        double sum = 0;
        double slope = 0;
        for (LinkId link = 0; link < model.CountLinks(); ++link)
        {
            Row& row = m_rows[model.RowOf(link)];
            const double capacityMbps = model.capacityMbps[link];
            row.ceilingMbps = m_utilization * capacityMbps;
            for (const Constraint& constraint : row.constraints)
            {
                if (const double price = row.GetRawPrice(constraint); price >= 0)
                {
                    sum += price * capacityMbps;
                    slope += row.stiffness * capacityMbps * capacityMbps;
                }
            }
            m_work += 0.3 * static_cast<double>(row.constraints.size());
        }
        if (std::abs(sum - 1) < 1e-9)
        {
            return;
        }
        m_utilization = slope > 0 ? m_utilization + (sum - 1) / slope : 0;
    }
}

void
MatrixFlowSolver::MoveMultipliers()
{
    const double step = m_rounds > 1 ? MULTIPLIER_STEP / m_damping : 1;
    constexpr double MEAN_STEP = 0.01;
    for (Row& row : m_rows)
    {
        for (Constraint& constraint : row.constraints)
        {
            const double price = row.GetRawPrice(constraint);
            constraint.multiplier =
                std::max(0.0, constraint.multiplier + step * (price - constraint.multiplier));
            constraint.meanMultiplier +=
                MEAN_STEP * (constraint.multiplier - constraint.meanMultiplier);
        }
    }
}

double
MatrixFlowSolver::PricePath(uint32_t commodity, const Path& path)
{
    const double* rates = m_day.RatesOf(commodity);
    double price = m_weightsMbps[commodity] * SumOver(path, m_day.linkCosts);
    for (const LinkId link : path)
    {
        for (const uint32_t limit : m_day.LimitsOf(commodity))
        {
            const Row& row = m_rows[m_day.model.RowOf(link, limit)];
            for (const Constraint& constraint : row.constraints)
            {
                price += std::max(0.0, row.GetRawPrice(constraint)) * rates[constraint.matrix];
            }
            m_work += 1 + 0.25 * static_cast<double>(row.constraints.size());
        }
    }
    return price;
}

double
MatrixFlowSolver::PriceLink(uint32_t commodity, LinkId link)
{
    const double* rates = m_day.RatesOf(commodity);
    double price = m_weightsMbps[commodity] * m_day.linkCosts[link];
    for (const uint32_t limit : m_day.LimitsOf(commodity))
    {
        const Row& row = m_rows[m_day.model.RowOf(link, limit)];
        for (const Constraint& constraint : row.constraints)
        {
            price += constraint.*m_pricedBy * rates[constraint.matrix];
        }
        m_work += 0.5 + 0.15 * static_cast<double>(row.constraints.size());
    }
    return price;
}

double
MatrixFlowSolver::FindCheapestPath(uint32_t commodity)
{
    constexpr size_t MOST_UNUSED = 3;
    const auto price = [&](LinkId link) { return PriceLink(commodity, link); };
    LspSet& lsps = m_routing[commodity];
    double paid = 0;
    for (const RoutedLsp& lsp : lsps)
    {
        paid += lsp.share > 0 ? lsp.share * SumBy(lsp.links, price) : 0;
    }
    if (paid == 0 || m_day.isPinned[commodity])
    {
        return paid;
    }
    const double least = m_search.Find(m_day.QueryOf(commodity), price, m_path);
    if (!AnyOf(lsps, [this](const RoutedLsp& lsp) { return lsp.links == m_path; }))
    {
        if (lsps.size() - CountUsedPaths(lsps) >= MOST_UNUSED)
        {
            lsps.erase(MinBy(lsps, &RoutedLsp::share));
        }
        lsps.push_back({0, 0, m_path});
    }
    return least;
}

void
MatrixFlowSolver::FindPathsAndBound(const Effort& effort)
{
    constexpr uint32_t PIPES_PER_LOOK = 1024; // At the clock.
    constexpr uint64_t ROUNDS_PER_MEAN = 4;
    m_pricedBy =
        m_rounds % ROUNDS_PER_MEAN == 0 ? &Constraint::meanMultiplier : &Constraint::multiplier;
    double paid = 0;
    for (uint32_t id = 0; id < m_routing.size(); ++id)
    {
        if ((id + 1) % PIPES_PER_LOOK == 0 && effort.IsOverdue())
        {
            return;
        }
        paid += FindCheapestPath(id);
    }
    Prices prices;
    double paidPerUtilization = 0;
    for (uint32_t row = 0; row < m_rows.size(); ++row)
    {
        const double price = prices.emplace_back(SumBy(m_rows[row].constraints, m_pricedBy));
        if (m_day.IsObjectiveRow(row))
        {
            paidPerUtilization += price * m_day.model.capacityMbps[m_day.model.LinkOf(row)];
        }
        else if (price > 0)
        {
            // The checker lets a load exceed its limit by a rounding error, so the bound must too.
            paid -= price * m_day.limitMbps[row] * (1 + 1e-9);
        }
    }
    if (m_day.objective == Objective::MIN_MAX)
    {
        paid = paidPerUtilization > 0 ? paid / paidPerUtilization : 0;
    }
    if (paid > m_bound)
    {
        m_bound = paid;
        m_boundPrices = std::move(prices);
    }
}

void
MatrixFlowSolver::ListTerms(uint32_t commodity, const Path& path, const Path& other, double sign)
{
    const double* rates = m_day.RatesOf(commodity);
    for (const LinkId link : path)
    {
        if (IsAmong(link, other))
        {
            continue;
        }
        m_fixedCost += sign * m_weightsMbps[commodity] * m_day.linkCosts[link];
        for (const uint32_t limit : m_day.LimitsOf(commodity))
        {
            const Row& row = m_rows[m_day.model.RowOf(link, limit)];
            for (const Constraint& constraint : row.constraints)
            {
                const double mbps = sign * rates[constraint.matrix];
                const Term term{row.GetRawPrice(constraint), mbps, row.stiffness * mbps};
                if (term.rawPrice + std::max(0.0, term.slope) > 0)
                {
                    m_terms.push_back(term);
                }
            }
            m_work += 2 + 0.4 * static_cast<double>(row.constraints.size());
        }
    }
}

std::pair<double, double>
MatrixFlowSolver::Differentiate(double share) const
{
    double first = m_fixedCost;
    double second = 0;
    for (const Term& term : m_terms)
    {
        if (const double price = term.rawPrice + term.slope * share; price > 0)
        {
            first += price * term.mbps;
            second += term.slope * term.mbps;
        }
    }
    m_work += 1 + 0.25 * static_cast<double>(m_terms.size());
    return {first, second};
}

double
MatrixFlowSolver::FindShift(double most) const
{
    constexpr int MOST_STEPS = 12;
    constexpr double TOLERANCE = 0.02; // Of the derivative at the start.
    auto [first, second] = Differentiate(0);
    const double enough = -TOLERANCE * first;
    if (first >= 0 || Differentiate(most).first <= 0)
    {
        return first >= 0 ? 0 : most;
    }
    double low = 0;
    double high = most;
    double share = 0;
    for (int step = 0; step < MOST_STEPS; ++step)
    {
        const double next = second > 0 ? share - first / second : high;
        share = next > low && next < high ? next : (low + high) / 2;
        std::tie(first, second) = Differentiate(share);
        if (std::abs(first) <= enough)
        {
            return share;
        }
        (first < 0 ? low : high) = share;
    }
    return low;
}

void
MatrixFlowSolver::Shift(uint32_t commodity, RoutedLsp& from, RoutedLsp& to, double share)
{
    const double* rates = m_day.RatesOf(commodity);
    for (const auto& [lsp, more] : {std::pair(&from, -share), std::pair(&to, share)})
    {
        lsp->share += more;
        for (const LinkId link : lsp->links)
        {
            for (const uint32_t limit : m_day.LimitsOf(commodity))
            {
                Row& row = m_rows[m_day.model.RowOf(link, limit)];
                for (Constraint& constraint : row.constraints)
                {
                    constraint.loadMbps += more * rates[constraint.matrix];
                }
                m_work += 1 + 0.15 * static_cast<double>(row.constraints.size());
            }
        }
    }
}

void
MatrixFlowSolver::Balance(uint32_t commodity)
{
    LspSet& lsps = m_routing[commodity];
    if (lsps.size() == 1 || m_day.isPinned[commodity])
    {
        return;
    }
    RoutedLsp* cheapest = &lsps.front();
    double least = UNLIMITED;
    for (RoutedLsp& lsp : lsps)
    {
        if (const double price = PricePath(commodity, lsp.links);
            price < least || (price == least && lsp.share > cheapest->share))
        {
            least = price;
            cheapest = &lsp;
        }
    }
    for (RoutedLsp& lsp : lsps)
    {
        if (&lsp == cheapest || lsp.share == 0)
        {
            continue;
        }
        m_terms.clear();
        m_fixedCost = 0;
        ListTerms(commodity, lsp.links, cheapest->links, -1);
        ListTerms(commodity, cheapest->links, lsp.links, 1);
        double share = FindShift(lsp.share);
        if (share > 0 && cheapest->share == 0 && CountUsedPaths(lsps) >= m_maxPaths[commodity])
        {
            // All or nothing, by Simpson's rule for what all would cost.
            const double cost = Differentiate(0).first + 4 * Differentiate(lsp.share / 2).first +
                                Differentiate(lsp.share).first;
            share = cost < 0 ? lsp.share : 0;
        }
        share = share > 0 && lsp.share - share < LEAST_SHARE ? lsp.share : share;
        if (share > 0 && cheapest->share + share >= LEAST_SHARE)
        {
            Shift(commodity, lsp, *cheapest, share);
        }
    }
}

} // namespace ns3::optinet::mpls
