// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "flow-problem.h"

namespace ns3::optinet::mpls
{

/// The cost of a row's load x: slope * x + penalty * max(0, x - limitMbps).
struct RowCost
{
    double slope = 0;
    double penalty = 0;
    double limitMbps = 0;
};

/// A basis of the primal simplex method that minimizes the rows' costs over path flows. Each flow
/// has a key path, which takes what its others leave, so the matrix has only the problem's rows
/// (generalized upper bounding; Dantzig and Van Slyke, 1967). A row's load is a variable that may
/// be nonbasic at any value, so the basis stays feasible when the costs change.
class FlowBasis
{
  public:
    /// `paths` is by flow.
    FlowBasis(const FlowProblem& problem, std::vector<Path> paths);

    /// `costs` is by row. Prices that differ by less than `tolerance` count as equal.
    void SetCosts(const std::vector<RowCost>& costs, double tolerance);

    /// Pivots until each row's price is within `leastGain` of a subgradient of its cost.
    void SettleRows(double leastGain = 0);

    /// Moves flow to the path, if it beats the key path by over `leastGain`. Returns whether it
    /// did.
    bool Enter(uint32_t flow, const Path& path, double leastGain);

    /// Computes the inverse and the values anew, without the rounding errors of past pivots.
    void Refactor();

    const Prices& GetPrices() const
    {
        return m_prices;
    }

    /// By row.
    const std::vector<double>& GetLoads() const
    {
        return m_loadMbps;
    }

    /// A load may be off by this much.
    double GetNoiseMbps() const
    {
        return m_noiseMbps;
    }

    const Path& GetKeyPath(uint32_t flow) const
    {
        return m_keys[flow].links;
    }

    /// Without those that carry nothing but rounding errors.
    PathFlows ListPaths() const;

    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    static constexpr uint32_t NONE = UINT32_MAX;

    /// A row's load, or the flow on a path other than the key path.
    struct Variable
    {
        uint32_t row = NONE;
        uint32_t flow = NONE;
        PathFlow path{};
    };

    /// What ends a step, or changes its slope: a basic variable, or a flow's key path.
    struct Stop
    {
        double step = UNLIMITED;
        double rate = 0; ///< At which the variable approaches it.
        uint32_t position = NONE;
        uint32_t keyOf = NONE;
    };

    void Reset();
    void ComputePrices();
    void AddPathLoad(uint32_t flow, const PathFlow& path);

    /// Sets `m_column` to the variable's column in terms of the basis, and lists its nonzeros.
    void Express(const Variable& variable);

    /// The first path to run empty. It lists the rows that reach their limits in `m_kinks`.
    Stop FindStops(const Variable& entering, double direction);

    /// Passes those rows' limits beyond which the step still gains.
    Stop PassKinks(Stop stop, double& gain);

    /// Moves the variable up or down by at most `mostStep`, at a `gain` for each unit.
    void Pivot(Variable entering, double direction, double gain, double mostStep);

    void Advance(Variable& entering, double change);

    /// Makes another path of the flow its key. Returns the former's position, or NONE without one.
    uint32_t SwapKey(uint32_t flow);

    /// `m_column` is that of `entering`.
    void Exchange(uint32_t position, Variable entering, double reducedCost);

    void AddToPrices(uint32_t position, double factor);

    const FlowProblem* m_problem;
    size_t m_size;
    std::vector<RowCost> m_costs;
    double m_tolerance = 0;
    double m_noiseMbps = 0;

    std::vector<PathFlow> m_keys;     ///< By flow.
    std::vector<Variable> m_basics;   ///< By position.
    std::vector<uint32_t> m_position; ///< By row, or NONE if its load is nonbasic.
    std::vector<uint8_t> m_isOver;    ///< By basic row: its slope includes the penalty.
    std::vector<double> m_loadMbps;
    std::vector<double> m_inverse; ///< At row * m_size + position.
    Prices m_prices;
    uint32_t m_pivots = 0; ///< Since the inverse was computed.

    std::vector<double> m_column;
    std::vector<uint32_t> m_nonzeros;
    std::vector<std::pair<uint32_t, double>> m_terms;
    std::vector<Stop> m_kinks;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
