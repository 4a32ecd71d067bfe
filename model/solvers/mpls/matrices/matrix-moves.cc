// SPDX-License-Identifier: GPL-2.0-only

#include "matrix-routing.h"
#include "model/solvers/mpls/problem/placement.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

/// Chooses which installed commodities move, by a smooth measure of overload and objective. A
/// commodity is pinned for as long as it has not moved.
class MatrixMover
{
  public:
    /// With `spends`, moves also serve the objective. `must` are those that cannot move back.
    MatrixMover(const MatrixJob& job,
                const Routing& installed,
                const std::vector<bool>& must,
                const Routing& start,
                bool spends)
        : m_job(job),
          m_day(job.day),
          m_installed(installed),
          m_must(must),
          m_placement(job.day, start),
          m_search(job.day.model.graph),
          m_spends(spends),
          m_meanMbps(std::accumulate(m_day.plannedMbps.begin(), m_day.plannedMbps.end(), 0.0) /
                     m_day.CountCommodities())
    {
    }

    /// Those that have moved, and need not have.
    std::vector<uint32_t> ListMoved() const
    {
        std::vector<uint32_t> moved;
        for (uint32_t id = 0; id < m_installed.size(); ++id)
        {
            if (!m_must[id] && !IsInPlace(id))
            {
                moved.push_back(id);
            }
        }
        return moved;
    }

    /// Routes anew all that is new or has moved, around the rest.
    void Settle(double timeShare)
    {
        MatrixModel day = m_day;
        for (uint32_t id = 0; id < m_installed.size(); ++id)
        {
            day.isPinned[id] = !m_must[id] && IsInPlace(id);
        }
        if (IsAmong(false, day.isPinned))
        {
            const Effort effort = m_job.effort.Share(timeShare);
            m_placement.Assign(
                RouteForMatrices({day, m_job.budget, effort}, m_placement.GetRouting()).routing);
        }
    }

    /// Makes the moves that gain most, in batches that grow. Returns whether it made any.
    bool MoveGreedily(size_t most)
    {
        constexpr size_t BATCH_PARTS = 4;
        size_t made = 0;
        for (bool hasGained = true; std::exchange(hasGained, false) && made < most;)
        {
            Rescale();
            std::vector<std::pair<double, uint32_t>> losses;
            for (uint32_t id = 0; id < m_installed.size() && !m_job.effort.IsOverdue(); ++id)
            {
                if (!m_must[id] && IsInPlace(id) && IsWorthMoving(id))
                {
                    losses.emplace_back(-TryMove(id, false), id);
                }
            }
            std::sort(losses.begin(), losses.end());
            losses.resize(std::min({losses.size(), 1 + made / BATCH_PARTS, most - made}));
            for (const auto& [loss, id] : losses)
            {
                const bool hasMoved = TryMove(id, true) > 0;
                made += hasMoved ? 1 : 0;
                hasGained = hasGained || hasMoved;
            }
        }
        return made > 0;
    }

    /// Takes back the moves that matter least, until `most` are left.
    void MoveBackTo(size_t most)
    {
        constexpr size_t BATCH_PARTS = 4;
        for (std::vector<uint32_t> moved = ListMoved(); moved.size() > most; moved = ListMoved())
        {
            Rescale();
            const double present = SumCosts();
            std::vector<std::pair<double, uint32_t>> losses;
            for (const uint32_t id : moved)
            {
                LspSet own = m_placement.Replace(id, m_installed[id]);
                const double cost = SumCosts() + CostOf(id, m_installed[id]) - CostOf(id, own);
                losses.emplace_back(cost - present, id);
                m_placement.Replace(id, std::move(own));
            }
            std::sort(losses.begin(), losses.end());
            losses.resize(1 + (moved.size() - most - 1) / BATCH_PARTS);
            for (const auto& [loss, id] : losses)
            {
                m_placement.Replace(id, m_installed[id]);
            }
        }
    }

    /// Takes back each move that was not needed, from the smallest.
    void MoveBackNeedless()
    {
        for (size_t before = SIZE_MAX;
             std::exchange(before, ListMoved().size()) > ListMoved().size();)
        {
            std::vector<uint32_t> moved = ListMoved();
            SortBy(moved, [this](uint32_t id) { return m_day.highestMbps[id]; });
            std::array<double, 3> rank = RankLoads();
            for (const uint32_t id : moved)
            {
                LspSet own = m_placement.Replace(id, m_installed[id]);
                if (const std::array<double, 3> after = RankLoads(); after <= rank)
                {
                    rank = after;
                }
                else
                {
                    m_placement.Replace(id, std::move(own));
                }
            }
        }
    }

    /// Less is better.
    std::array<double, 3> RankLoads() const
    {
        const std::array<double, 4> rank = m_placement.Measure().Rank(m_day);
        const double overloadMbps = rank[2];
        return m_spends ? std::array{rank[0], rank[1], overloadMbps}
                        : std::array{overloadMbps, 0.0, 0.0};
    }

    const Routing& GetRouting() const
    {
        return m_placement.GetRouting();
    }

  private:
    bool IsInPlace(uint32_t id) const
    {
        return AreSameLsps(m_placement.GetRouting()[id], m_installed[id]);
    }

    void Rescale()
    {
        const MatrixFigures figures = m_placement.Measure();
        m_objective = figures.objective > 0 ? figures.objective : 1;
        m_length = figures.length > 0 ? figures.length : 1;
    }

    double CostOfRow(uint32_t row, double loadMbps) const
    {
        constexpr double OVERLOAD_COST = 1e3; // For each mean rate of a commodity.
        constexpr double POWER = 24;          // Of a utilization: the highest ones count most.
        constexpr double MOST_RATIO = 1e6;
        if (m_spends && m_day.IsObjectiveRow(row))
        {
            const double utilization = loadMbps / m_day.model.capacityMbps[m_day.model.LinkOf(row)];
            return std::pow(std::min(utilization / m_objective, MOST_RATIO), POWER);
        }
        return OVERLOAD_COST * ExcessOver(loadMbps, m_day.limitMbps[row]) / m_meanMbps;
    }

    double SumCosts() const
    {
        double sum = 0;
        for (uint32_t row = 0; row < m_day.limitMbps.size(); ++row)
        {
            sum += CostOfRow(row, m_placement.GetPeaks()[row]);
        }
        return sum;
    }

    double CostOf(uint32_t id, LinkId link) const
    {
        return m_spends ? m_day.plannedMbps[id] * m_day.linkCosts[link] / m_objective : 0;
    }

    double CostOf(uint32_t id, const LspSet& lsps) const
    {
        return SumBy(lsps, [&](const RoutedLsp& lsp) {
            return lsp.share * SumBy(lsp.links, [&](LinkId link) { return CostOf(id, link); });
        });
    }

    bool IsWorthMoving(uint32_t id) const
    {
        constexpr double LEAST_ROW_COST = 0.1; // As a link has at 90% of the highest utilization.
        const auto isDear = [&](LinkId link) {
            return AnyOf(m_day.LimitsOf(id), [&](uint32_t limit) {
                const uint32_t row = m_day.model.RowOf(link, limit);
                return CostOfRow(row, m_placement.GetPeaks()[row]) >
                       (m_spends && m_day.IsObjectiveRow(row) ? LEAST_ROW_COST : 0);
            });
        };
        return (m_spends && m_day.objective != Objective::MIN_MAX) ||
               AnyOf(m_installed[id],
                     [&](const RoutedLsp& lsp) { return AnyOf(lsp.links, isDear); });
    }

    /// What it gains to put the commodity on its cheapest path, or 0. With `keeps`, it stays there.
    double TryMove(uint32_t id, bool keeps)
    {
        constexpr double LEAST_GAIN = 1e-9;
        constexpr double TIE_COST = 1e-7; // Of the whole length.
        const double before = SumCosts() + CostOf(id, m_installed[id]);
        m_placement.Replace(id, {});
        const auto cost = [&](LinkId link) {
            double sum = CostOf(id, link) +
                         TIE_COST * m_day.plannedMbps[id] * m_day.lengths[link] / m_length;
            for (const uint32_t limit : m_day.LimitsOf(id))
            {
                const uint32_t row = m_day.model.RowOf(link, limit);
                sum += std::max(0.0,
                                CostOfRow(row, m_placement.FindPeakWith(row, id, 1)) -
                                    CostOfRow(row, m_placement.GetPeaks()[row]));
            }
            return sum;
        };
        LspSet lsps{{}};
        const double added = m_search.Find(m_day.QueryOf(id), cost, lsps.front().links);
        const double gain = before - SumCosts() - added;
        const bool gains = gain > LEAST_GAIN && !AreSameLsps(lsps, m_installed[id]);
        m_placement.Replace(id, keeps && gains ? lsps : m_installed[id]);
        return gains ? gain : 0;
    }

    const MatrixJob& m_job;
    const MatrixModel& m_day;
    const Routing& m_installed;
    const std::vector<bool>& m_must;
    MatrixPlacement m_placement;
    ConstrainedPathSearch m_search;
    bool m_spends;
    double m_meanMbps;
    double m_objective = 1; ///< The units in which these two count.
    double m_length = 1;
};

} // namespace

Routing
MoveForMatrices(const MatrixJob& job,
                const Routing& installed,
                const Routing& free,
                std::optional<uint32_t> maxMoves)
{
    const MatrixModel& day = job.day;
    size_t most = maxMoves ? *maxMoves : installed.size();
    std::vector<bool> must;
    Routing kept;
    for (uint32_t id = 0; id < installed.size(); ++id)
    {
        const bool isForced = most > 0 && !day.Allows(id, installed[id]);
        most -= isForced ? 1 : 0;
        must.push_back(isForced || installed[id].empty());
        kept.push_back(must.back() ? free[id] : installed[id]);
    }

    MatrixMover forward(job, installed, must, kept, maxMoves.has_value());
    forward.Settle(0.3);
    if (most == 0 || (!maxMoves && forward.RankLoads().front() == 0))
    {
        return forward.GetRouting();
    }
    if (forward.MoveGreedily(most))
    {
        forward.Settle(0.4);
        forward.MoveBackNeedless();
    }
    // Moves that pay only together are found from the other end.
    MatrixMover backward(job, installed, must, free, maxMoves.has_value());
    backward.MoveBackTo(most);
    backward.MoveBackNeedless();
    backward.Settle(0.8);
    backward.MoveBackNeedless();
    const auto rank = [](const MatrixMover& mover) {
        return std::pair(mover.RankLoads(), mover.ListMoved().size());
    };
    return (rank(backward) < rank(forward) ? backward : forward).GetRouting();
}

} // namespace ns3::optinet::mpls
