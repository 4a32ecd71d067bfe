// SPDX-License-Identifier: GPL-2.0-only

#include "matrix-model.h"

#include "model/solvers/mpls/problem/placement.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr double TICKS_PER_MATRIX = 0.1;

/// The maximum of loads + share * rates. Four maxima side by side keep the processor busy.
double
FindHighestSum(const double* loads, const double* rates, double share, size_t count)
{
    std::array<double, 4> most{};
    size_t at = 0;
    for (; at + most.size() <= count; at += most.size())
    {
        most[0] = std::max(most[0], loads[at] + share * rates[at]);
        most[1] = std::max(most[1], loads[at + 1] + share * rates[at + 1]);
        most[2] = std::max(most[2], loads[at + 2] + share * rates[at + 2]);
        most[3] = std::max(most[3], loads[at + 3] + share * rates[at + 3]);
    }
    for (; at < count; ++at)
    {
        most[0] = std::max(most[0], loads[at] + share * rates[at]);
    }
    return *std::max_element(most.begin(), most.end());
}

} // namespace

MatrixModel::MatrixModel(const Model& pipes, const Plan& plan)
    : model(pipes),
      matrices(plan.matrices.size()),
      objective(plan.minimizes == Objective::MEAN || plan.minimizes == Objective::DELAY
                    ? *plan.minimizes
                    : Objective::MIN_MAX),
      maxSplits(plan.maxSplits.value_or(ANY_SPLITS)),
      limitMbps(pipes.limitMbps),
      isPinned(pipes.commodities.size()),
      m_rates(std::make_shared<std::vector<double>>())
{
    double allMbps = 0;
    for (const Commodity& commodity : model.commodities)
    {
        const DemandId demand = commodity.egresses.front().demand;
        double& highest = highestMbps.emplace_back(0);
        for (const DemandMatrix& matrix : plan.matrices)
        {
            highest = std::max(highest, m_rates->emplace_back(matrix.mbps[demand]));
        }
        allMbps += plannedMbps.emplace_back(plan.demands[demand].mbps);
    }
    const bool isByDelay = BreaksTiesByDelay(plan);
    const auto links = static_cast<double>(model.CountLinks());
    for (LinkId id = 0; id < model.CountLinks(); ++id)
    {
        const Link& link = model.network->links[id];
        lengths.push_back(isByDelay ? link.delayMs : link.weight);
        double& cost = linkCosts.emplace_back(0);
        cost += objective == Objective::MEAN ? 1 / (model.capacityMbps[id] * links) : 0;
        cost += objective == Objective::DELAY && allMbps > 0 ? link.delayMs / allMbps : 0;
    }
}

MatrixModel
MatrixModel::ForTies(std::vector<double> limits) const
{
    MatrixModel ties = *this;
    ties.objective = Objective::DELAY;
    ties.linkCosts = lengths;
    ties.limitMbps = std::move(limits);
    return ties;
}

void
MatrixModel::LiftLimits()
{
    const double allMbps = std::accumulate(highestMbps.begin(), highestMbps.end(), 0.0);
    limitMbps.assign(limitMbps.size(), 2 * allMbps + 1);
}

bool
MatrixModel::Allows(uint32_t commodity, const LspSet& lsps) const
{
    return lsps.size() <= maxSplits && AllOf(lsps, [&](const RoutedLsp& lsp) {
               return QueryOf(commodity).Allows(model.graph, lsp.links);
           });
}

std::array<double, 4>
MatrixFigures::Rank(const MatrixModel& day) const
{
    return {RoundOffNoise(GetBreachMbps(day)),
            RoundOffNoise(objective),
            RoundOffNoise(overloadMbps),
            RoundOffNoise(length)};
}

MatrixPlacement::MatrixPlacement(const MatrixModel& day, const Routing& routing)
    : m_day(&day),
      m_routing(routing),
      m_users(day.model.CountLinks()),
      m_loadMbps(day.limitMbps.size() * day.matrices)
{
    m_routing.resize(day.CountCommodities());
    for (uint32_t commodity = 0; commodity < m_routing.size(); ++commodity)
    {
        Load(commodity, 1);
    }
    for (uint32_t row = 0; row < day.limitMbps.size(); ++row)
    {
        m_peakMbps.push_back(FindHighestSum(GetLoads(row), GetLoads(row), 0, day.matrices));
    }
    m_work += 3 * TICKS_PER_MATRIX * static_cast<double>(m_loadMbps.size());
}

void
MatrixPlacement::Load(uint32_t commodity, double sign)
{
    const size_t matrices = m_day->matrices;
    const double* rates = m_day->RatesOf(commodity);
    for (const RoutedLsp& lsp : m_routing[commodity])
    {
        const double share = sign * lsp.share;
        for (const LinkId link : lsp.links)
        {
            std::vector<uint32_t>& users = m_users[link];
            if (sign > 0)
            {
                users.push_back(commodity);
            }
            else
            {
                *std::find(users.begin(), users.end(), commodity) = users.back();
                users.pop_back();
            }
            for (const uint32_t limit : m_day->LimitsOf(commodity))
            {
                double* loads = m_loadMbps.data() + m_day->model.RowOf(link, limit) * matrices;
                for (size_t matrix = 0; matrix < matrices; ++matrix)
                {
                    loads[matrix] += share * rates[matrix];
                }
                m_work += 2 + TICKS_PER_MATRIX * static_cast<double>(matrices);
            }
        }
    }
}

void
MatrixPlacement::UpdatePeaks(uint32_t commodity, const LspSet& lsps)
{
    for (const RoutedLsp& lsp : lsps)
    {
        for (const LinkId link : lsp.links)
        {
            for (const uint32_t limit : m_day->LimitsOf(commodity))
            {
                const uint32_t row = m_day->model.RowOf(link, limit);
                // Rounding must not leave a trace on a link that is empty again.
                m_peakMbps[row] = m_users[link].empty() ? 0 : FindPeakWith(row, commodity, 0);
            }
        }
    }
}

LspSet
MatrixPlacement::Replace(uint32_t commodity, LspSet lsps)
{
    Load(commodity, -1);
    std::swap(m_routing[commodity], lsps);
    Load(commodity, 1);
    UpdatePeaks(commodity, lsps);
    UpdatePeaks(commodity, m_routing[commodity]);
    return lsps;
}

void
MatrixPlacement::Assign(const Routing& routing)
{
    for (uint32_t commodity = 0; commodity < routing.size(); ++commodity)
    {
        if (!AreSameLsps(routing[commodity], m_routing[commodity]))
        {
            Replace(commodity, routing[commodity]);
        }
    }
    m_work += static_cast<double>(routing.size());
}

double
MatrixPlacement::FindPeakWith(uint32_t row, uint32_t commodity, double share) const
{
    m_work += 1 + TICKS_PER_MATRIX * static_cast<double>(m_day->matrices);
    return FindHighestSum(GetLoads(row), m_day->RatesOf(commodity), share, m_day->matrices);
}

bool
MatrixPlacement::HasRoom(LinkId link,
                         uint32_t commodity,
                         double share,
                         const std::vector<double>& limitMbps) const
{
    return AllOf(m_day->LimitsOf(commodity), [&](uint32_t limit) {
        const uint32_t row = m_day->model.RowOf(link, limit);
        return FindExcessWith(row, commodity, share, limitMbps[row]) == 0;
    });
}

MatrixFigures
MatrixPlacement::Measure() const
{
    const Model& model = m_day->model;
    MatrixFigures figures;
    std::vector<double> means(m_day->matrices);
    for (LinkId link = 0; link < model.CountLinks(); ++link)
    {
        const uint32_t whole = model.RowOf(link);
        double overShares = 0;
        for (uint32_t row = whole + 1; row < whole + model.limits.size(); ++row)
        {
            overShares += ExcessOver(m_peakMbps[row], m_day->limitMbps[row]);
        }
        const double over = overShares + ExcessOver(m_peakMbps[whole], m_day->limitMbps[whole]);
        figures.shareOverloadMbps += overShares;
        figures.overloadMbps += over;
        figures.overloadedLinks += over > 0 ? 1 : 0;
        figures.maxUtilization =
            std::max(figures.maxUtilization, m_peakMbps[whole] / model.capacityMbps[link]);
        const double perMbps =
            1 / (model.capacityMbps[link] * static_cast<double>(model.CountLinks()));
        const double* loads = GetLoads(whole);
        for (size_t matrix = 0; matrix < means.size(); ++matrix)
        {
            means[matrix] += perMbps * loads[matrix];
        }
    }
    figures.meanMatrix = std::max_element(means.begin(), means.end()) - means.begin();
    figures.meanUtilization = means[figures.meanMatrix];
    for (uint32_t commodity = 0; commodity < m_routing.size(); ++commodity)
    {
        for (const RoutedLsp& lsp : m_routing[commodity])
        {
            const double mbps = lsp.share * m_day->plannedMbps[commodity];
            figures.length += mbps * SumOver(lsp.links, m_day->lengths);
            figures.objective += mbps * SumOver(lsp.links, m_day->linkCosts);
        }
    }
    if (m_day->objective != Objective::DELAY)
    {
        figures.objective =
            m_day->objective == Objective::MEAN ? figures.meanUtilization : figures.maxUtilization;
    }
    m_work += TICKS_PER_MATRIX * static_cast<double>(means.size() * model.CountLinks()) +
              2 * static_cast<double>(m_routing.size());
    return figures;
}

bool
AreSameLsps(const LspSet& a, const LspSet& b)
{
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const auto& x, const auto& y) {
        return x.share == y.share && x.links == y.links;
    });
}

bool
BestForMatrices::Offer(const Routing& candidate, const MatrixFigures& itsFigures)
{
    if (!routing.empty() && !(itsFigures.Rank(m_day) < figures.Rank(m_day)))
    {
        return false;
    }
    routing = candidate;
    figures = itsFigures;
    return true;
}

} // namespace ns3::optinet::mpls
