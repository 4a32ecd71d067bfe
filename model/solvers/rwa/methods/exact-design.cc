// SPDX-License-Identifier: GPL-2.0-only

#include "chain-program.h"
#include "designer.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

/// Improves a designer's plan by integer programs, and keeps what they prove.
class DesignProof
{
  public:
    DesignProof(Designer& designer, const SolveOptions& options, const Effort& clock)
        : m_designer(designer),
          m_options(options),
          m_clock(clock)
    {
    }

    Solution Run()
    {
        const DesignProblem& problem = m_designer.GetProblem();
        const double bound = m_designer.IsForWavelengths() ? ProveWavelengths() : ProveValue();
        // Such a proof says nothing of the plans that the checker allows beside ours.
        const bool isStricter =
            problem.graph.routesPerRequest > 1 && problem.graph.hasParallelFibers;
        Solution solution = m_designer.Finish(m_clock, isStricter ? 0 : bound);
        if (!m_failure.empty())
        {
            solution.notes.push_back(m_failure);
        }
        else if (!m_solver.empty())
        {
            solution.notes.push_back(
                m_solver +
                (IsWhole() ? " proved this plan optimal"
                           : " proved that no plan carries all within the wavelengths") +
                (isStricter ? " among those that take parallel fibers as one" : ""));
        }
        return solution;
    }

  private:
    bool IsWhole() const
    {
        return m_designer.GetDesign().ListShort().empty();
    }

    uint32_t CountUsed() const
    {
        return m_designer.GetDesign().GetChannels().CountUsed();
    }

    uint32_t GetLimit() const
    {
        return m_designer.GetProblem().plan.wavelengths.value_or(BLOCKED);
    }

    double ProveValue()
    {
        const double enough = m_designer.GetFirstBound();
        if (IsWhole() &&
            (Fits(m_designer.GetDesign().GetValue(), enough) || m_designer.IsAtTarget()))
        {
            return 0;
        }
        const double bound = Minimize(GetLimit());
        return bound == UNUSABLE ? 0 : bound;
    }

    /// And then the least cost on them.
    double ProveWavelengths()
    {
        double bound = m_designer.GetFirstBound();
        if (!IsWhole() && (bound > GetLimit() || Minimize(GetLimit()) == UNUSABLE))
        {
            return GetLimit() + 1.0;
        }
        while (m_failure.empty() && CountUsed() > bound && !m_designer.IsAtTarget())
        {
            const uint32_t fewer = CountUsed() - 1;
            bound = Minimize(fewer) == UNUSABLE ? fewer + 1 : bound;
        }
        if (m_failure.empty() && CountUsed() > 0 && !m_designer.IsAtTarget())
        {
            Minimize(CountUsed());
        }
        return bound;
    }

    /// Returns a bound on the value within the limit, or UNUSABLE if no plan fits. The program
    /// that only limits the loads is far smaller, and mostly has the same optimum.
    double Minimize(uint32_t limit)
    {
        using Status = ProgramResult::Status;
        constexpr double TOLERANCE = 1e-6;
        double bound = 0;
        for (const bool choosesWavelengths : {false, true})
        {
            const ChainProgram program(m_designer.GetProblem(),
                                       m_designer.GetBuilder(),
                                       limit,
                                       choosesWavelengths);
            const ProgramResult result = SolveProgram(program.GetProgram(),
                                                      m_options.solver,
                                                      0.9 * m_clock.GetSecondsLeft().value());
            m_solver = result.solver;
            if (!result.values.empty())
            {
                m_designer.Offer(program.Read(result.values).GetChains(), m_clock.Share(0.3));
            }
            if (result.status != Status::OPTIMAL && result.status != Status::INFEASIBLE)
            {
                m_failure = DescribeTimeout(m_solver);
                return bound;
            }
            const double optimum =
                result.status == Status::OPTIMAL ? result.objective * program.GetScale() : UNUSABLE;
            const double reached =
                IsWhole() && CountUsed() <= limit ? m_designer.GetDesign().GetValue() : UNUSABLE;
            if (reached == optimum ||
                (reached != UNUSABLE && std::abs(reached - optimum) <= TOLERANCE * reached))
            {
                return reached;
            }
            if (reached < optimum || limit == BLOCKED)
            {
                break;
            }
            bound = optimum * (1 - TOLERANCE);
        }
        m_failure = DescribeFalseProof(m_solver);
        return 0;
    }

    Designer& m_designer;
    const SolveOptions& m_options;
    Effort m_clock;
    std::string m_solver;
    std::string m_failure; ///< The note, once a proof has failed.
};

} // namespace

Solution
DesignExactly(const Task& task)
{
    const Effort clock = ClockForExact(Effort(task.options.budget));
    SolveOptions brief = task.options;
    brief.budget.seconds.reset();
    Designer designer(task.blank, brief);
    // A program that is too large is refused before any search.
    const ChainProgram smallest(designer.GetProblem(), designer.GetBuilder(), BLOCKED, false);
    // A good incumbent is the plan if the solver runs out of time.
    constexpr double STEPS_PER_CHAIN = 300;
    brief.budget.iterations = task.options.budget.iterations.value_or(
        1 + STEPS_PER_CHAIN * SumBy(designer.GetProblem().needs, &Need::count));
    Budget search = brief.budget;
    search.seconds = clock.GetSecondsLeft().value() / 4;
    designer.Search(Effort(search));
    return DesignProof(designer, task.options, clock).Run();
}

} // namespace ns3::optinet::rwa
