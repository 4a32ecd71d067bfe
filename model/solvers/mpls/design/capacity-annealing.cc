// SPDX-License-Identifier: GPL-2.0-only

#include "capacity-annealing.h"

#include "flow-simplex.h"
#include "span-sizes.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

// Temperatures are in mean savings of a span's step down. A hot start is better where the effort
// allows many programs to be solved, and a warm one where it does not, so lanes take turns.
constexpr std::array<double, 2> FIRST_TEMPERATURES{0.15, 1};
constexpr double LAST_TEMPERATURE = 0.03;
constexpr double FLOW_PRECISION = 0.02; ///< In temperatures.

// The penalty for a Mb/s of overload, in costs of a Mb/s.
constexpr double FIRST_PENALTY = 4;
constexpr double MAX_PENALTY = 1e4;
constexpr double PENALTY_STEP = 1.15;
constexpr double CLOSED_PENALTY = 1000; ///< Its factor on a link without capacity.
constexpr double FITTING_SHARE = 0.3; ///< Of the time, for which the state should have no overload.
constexpr uint32_t SOLVES_PER_STAGE = 50;
constexpr uint32_t MOVES_PER_STAGE = 5000;

constexpr uint32_t MOVES_BEFORE_TRIMMING = 50; ///< Since the estimate was last wrong.

/// The state is the capacity of each span. It costs its modules, and the least that routing and a
/// penalty on overload can then cost, which a linear program finds. Most moves never get that far:
/// the Benders cuts of past programs show what to add or remove with a change, and what is
/// hopeless.
class CapacityAnnealing
{
  public:
    CapacityAnnealing(const FlowProblem& problem,
                      const Routing& start,
                      uint64_t seed,
                      uint64_t lane,
                      Effort effort)
        : m_problem(problem),
          m_random(seed, 2 * lane),
          m_effort(effort),
          m_firstTemperature(FIRST_TEMPERATURES[lane % FIRST_TEMPERATURES.size()]),
          m_simplex(problem, problem.TakePaths(start)),
          m_keptBasis(m_simplex.GetBasis()),
          m_sizes(
              problem,
              PathPricer(problem).PriceAll(Transform(problem.rows, &FlowProblem::Row::routingCost)),
              {seed, 2 * lane + 1})
    {
        const std::vector<double> needs = ListNeeds();
        for (uint32_t span = 0; span < needs.size(); ++span)
        {
            m_sizes.Resize(span, needs[span]);
        }
        SetUnitPrices();
        NoteIfBest();
        Keep();
    }

    PathFlows Run(CostGoal& goal) &&
    {
        StartStage();
        while (!m_effort.IsSpent() && !goal.IsReached(m_bestCost))
        {
            m_temperature = m_stepCost * m_firstTemperature *
                            std::pow(LAST_TEMPERATURE / m_firstTemperature, m_effort.GetProgress());
            Move(m_keptCost - m_temperature * std::log(1 - m_random.Uniform()));
            m_effort.Spend(m_sizes.TakeWork(), 1 / static_cast<double>(m_unitPrices.size()));
            if (m_stageSolves >= SOLVES_PER_STAGE || ++m_stageMoves >= MOVES_PER_STAGE)
            {
                AdaptPenalty();
                StartStage();
            }
        }
        return std::move(m_best);
    }

  private:
    /// By span, the capacity to buy for the present flows.
    std::vector<double> ListNeeds()
    {
        const FlowBasis& basis = m_simplex.GetBasis();
        std::vector<double> needs(m_problem.costs.CountSpans());
        for (size_t id = 0; id < m_problem.rows.size(); ++id)
        {
            const FlowProblem::Row& row = m_problem.rows[id];
            const double mbps = basis.GetLoads()[id] - basis.GetNoiseMbps();
            needs[row.span] = std::max(needs[row.span], (mbps - row.freeMbps) / row.share);
        }
        return needs;
    }

    double SumRoutingCosts()
    {
        double cost = 0;
        for (size_t id = 0; id < m_problem.rows.size(); ++id)
        {
            cost += m_problem.rows[id].routingCost * m_simplex.GetBasis().GetLoads()[id];
        }
        return cost;
    }

    /// Any flows make a design, once each span is sized for them.
    void NoteIfBest()
    {
        const std::vector<double> needs = ListNeeds();
        double cost = SumRoutingCosts() + m_problem.pinnedCost;
        m_fits = true;
        for (uint32_t span = 0; span < needs.size(); ++span)
        {
            cost += m_problem.costs.Quote(span, needs[span]).cost;
            m_fits = m_fits && Fits(needs[span], m_sizes.GetMbps(span));
        }
        m_effort.Spend(8 * static_cast<double>(needs.size()));
        if (!Fits(m_bestCost, cost))
        {
            m_bestCost = cost;
            m_simplex.GetBasis().Refactor();
            m_best = m_simplex.GetBasis().ListPaths();
            m_effort.Spend(10 * static_cast<double>(m_best.size()));
        }
    }

    /// Halfway between each span's own price and the mean, which gives cuts that hold more widely.
    void SetUnitPrices()
    {
        m_unitPrices = m_sizes.ListUnitPrices();
        const double sum = std::accumulate(m_unitPrices.begin(), m_unitPrices.end(), 0.0) +
                           SumBy(m_problem.rows, &FlowProblem::Row::routingCost) / FIRST_PENALTY;
        m_meanPrice = sum > 0 ? sum / static_cast<double>(m_unitPrices.size()) : 1;
        for (double& price : m_unitPrices)
        {
            price = price > 0 ? (price + m_meanPrice) / 2 : m_meanPrice;
        }
    }

    /// Solves for the flows on the present sizes, unless they must cost over `cutoff`.
    void Route(double cutoff)
    {
        const auto describe = [this](const FlowProblem::Row& row) {
            const double limitMbps = row.GetLimit(m_sizes.GetMbps(row.span));
            const double price =
                limitMbps == 0 ? CLOSED_PENALTY * m_meanPrice : m_unitPrices[row.span];
            return RowCost{row.routingCost, m_penalty * price, limitMbps};
        };
        m_simplex.SetCosts(Transform(m_problem.rows, describe), m_penalty * m_meanPrice);
        m_simplex.Solve(FLOW_PRECISION * m_temperature, cutoff, m_effort);
        NoteIfBest();
        m_sizes.Learn(m_simplex.GetBound(), m_simplex.ListRents());
        ++m_stageSolves;
        m_fittingSolves += m_keptFits ? 1 : 0;
        // The basis is then copied, to be kept or restored.
        const auto rows = static_cast<double>(m_problem.rows.size());
        m_effort.Spend(0.05 * rows * rows + 2 * static_cast<double>(m_problem.flows.size()));
    }

    void Keep()
    {
        m_sizes.Keep();
        m_keptCost = m_sizes.GetModuleCost() + m_simplex.GetCost();
        m_keptRoutingCost = SumRoutingCosts();
        m_keptFits = m_fits;
        m_keptBasis = m_simplex.GetBasis();
    }

    /// The penalty is set so that the search runs along the edge of what fits.
    void AdaptPenalty()
    {
        const bool isLax =
            m_stageSolves > 0 ? m_fittingSolves < FITTING_SHARE * m_stageSolves : !m_keptFits;
        const double penalty =
            std::clamp(m_penalty * (isLax ? PENALTY_STEP : 1 / PENALTY_STEP), 1.0, MAX_PENALTY);
        // With routing costs the cuts cannot be scaled. They are then a little off, which only
        // steers.
        if (m_keptRoutingCost == 0)
        {
            m_sizes.ScaleEstimates(penalty / m_penalty);
        }
        m_penalty = penalty;
    }

    void StartStage()
    {
        const double stepCost = m_sizes.FindMeanStepCost();
        m_stepCost = stepCost > 0 ? stepCost : m_stepCost;
        Route(UNLIMITED);
        Keep();
        m_stageSolves = 0;
        m_stageMoves = 0;
        m_fittingSolves = 0;
    }

    /// Tries one change, and keeps it if it costs no more than `maxCost`.
    void Move(double maxCost)
    {
        m_sizes.Kick();
        m_sizes.Repair(m_keptRoutingCost);
        if (++m_trustedMoves > MOVES_BEFORE_TRIMMING)
        {
            m_sizes.Trim(maxCost);
        }
        if (m_sizes.GetEstimate() <= maxCost && m_sizes.IsChanged())
        {
            const double maxFlowCost = maxCost - m_sizes.GetModuleCost();
            Route(maxFlowCost);
            if (m_simplex.GetCost() <= maxFlowCost)
            {
                m_sizes.Shed(ListNeeds());
                Keep();
                return;
            }
            m_simplex.GetBasis() = m_keptBasis;
            m_trustedMoves = 0;
        }
        m_sizes.Restore();
    }

    const FlowProblem& m_problem;
    Random m_random;
    Effort m_effort;
    double m_firstTemperature;
    FlowSimplex m_simplex;
    FlowBasis m_keptBasis;
    SpanSizes m_sizes;
    bool m_fits = true; ///< The last flows have no overload.

    // Of the state that was last accepted.
    double m_keptCost = 0;
    double m_keptRoutingCost = 0;
    bool m_keptFits = true;

    std::vector<double> m_unitPrices; ///< By span.
    double m_meanPrice = 0;
    double m_penalty = FIRST_PENALTY;
    double m_stepCost = 0;
    double m_temperature = 0;
    uint64_t m_trustedMoves = 0;
    uint32_t m_stageMoves = 0;
    uint32_t m_stageSolves = 0;
    uint32_t m_fittingSolves = 0;

    PathFlows m_best;
    double m_bestCost = UNLIMITED;
};

} // namespace

PathFlows
AnnealCapacities(const FlowProblem& problem,
                 const Routing& start,
                 CostGoal& goal,
                 uint64_t seed,
                 uint64_t lane,
                 Effort effort)
{
    return CapacityAnnealing(problem, start, seed, lane, effort).Run(goal);
}

} // namespace ns3::optinet::mpls
