// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "methods.h"
#include "model/solvers/rwa/design/chain-builder.h"

namespace ns3::optinet::rwa
{

/// Whether the plan asks for more than the fewest wavelengths of one rate in an empty network.
bool NeedsDesign(const Plan& plan);

/// The steps of `best` for such a plan, from which `exact` goes on.
class Designer
{
  public:
    /// Finds the demands that have no route, and starts from what is installed. The arguments
    /// outlive the designer.
    Designer(const Plan& blank, const SolveOptions& options);

    /// Searches with all modes, and then with each alone unless a bound rules that out.
    void Search(const Effort& effort);

    /// Takes these chains, once they are polished, if they are better.
    void Offer(const Chains& chains, const Effort& effort);

    /// `provenBound` is on the wavelengths, or on the value under another goal.
    Solution Finish(const Effort& effort, double provenBound = 0);

    const DesignProblem& GetProblem() const
    {
        return m_problem;
    }

    Design& GetDesign()
    {
        return *m_design;
    }

    ChainBuilder& GetBuilder()
    {
        return m_builder;
    }

    /// On the wavelengths or the value, before any subgradient step. It is set by `Search`.
    double GetFirstBound() const
    {
        return IsForWavelengths() ? static_cast<double>(m_relaxation->bound) : m_leastValue;
    }

    bool IsForWavelengths() const
    {
        return m_problem.goal == DesignProblem::Goal::WAVELENGTHS;
    }

    /// Whether the plan is feasible and meets the budget's target.
    bool IsAtTarget();

  private:
    void LeaveOut(DemandId demand, const Design& installed, std::string reason);
    void RouteOpenly();
    void RationMoves();
    Design MakeInstalled(uint32_t limit) const;
    void FillAll(Design& design, const Steering& steering, const Effort& effort);
    void FindFirstBounds(const Effort& effort);
    const Relaxation& GetRelaxation(const Effort& effort);
    Design Pack(bool isFromScratch, const Effort& effort);
    void Fit(Design& design, const Effort& effort);
    void Keep(Design design);
    void StartGreedily(const Effort& effort);
    void Start(const Effort& effort);
    void Anneal(const Effort& effort, bool isHot);
    void SearchAllModes(const Effort& effort);
    void SearchOneMode(uint32_t mode, const Effort& effort);
    double GetWork() const;
    double GetValuePerObjective() const;

    const SolveOptions& m_options;
    DesignProblem m_problem;
    ChainBuilder m_builder;
    Random m_random;
    uint32_t m_limit;
    std::vector<std::string> m_reasons; ///< By demand, why it is left out, other than blocking.
    std::vector<double> m_floors;       ///< By demand, its value in an empty network.
    Chains m_open; ///< With what is installed, as if wavelengths and fibers were free.
    double m_leastValue = 0;
    std::optional<Relaxation> m_relaxation;
    std::optional<Design> m_design;
};

/// The design as a plan's arrays, with its objective. `reasons` is as in `Designer`.
Solution DescribeDesign(const DesignProblem& problem,
                        const Design& design,
                        const std::vector<std::string>& reasons);

/// Gives the demands that are short in `design` the chains of `wanted`, on the routes and
/// wavelengths that `AssignBest` finds for their lightpaths around what is there. `whole` is
/// the relaxation for all demands.
void PackLightpaths(const DesignProblem& problem,
                    const Chains& wanted,
                    const Relaxation& whole,
                    const SolveOptions& options,
                    const Effort& effort,
                    Design& design);

/// The method `exact` for such a plan.
Solution DesignExactly(const Task& task);

} // namespace ns3::optinet::rwa
