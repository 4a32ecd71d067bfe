// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

using Variable = IntegerProgram::Variable;
using Status = ProgramResult::Status;

constexpr size_t MAX_VARIABLES = 300'000;
constexpr size_t MAX_STEPS = 100 * MAX_VARIABLES; ///< Of the enumeration of routes.

/// The path formulation, over all loopless routes within the limits. A binary x_rw puts route r on
/// wavelength w, an integer y_s counts the lightpaths on route set s, and a binary u_w marks w as
/// used:
///
///     sum of y_s over a pair's sets = its requests   (<= with blocking)
///     sum_w x_rw = sum of y_s over the sets that hold r
///     sum of x_rw over the routes on a fiber <= u_w <= u_(w-1)
class Formulation
{
  public:
    /// With `mayBlock` it maximizes sum y; otherwise it minimizes sum u.
    Formulation(const Job& job, uint32_t wavelengths, bool mayBlock)
        : m_model(job.model),
          m_wavelengths(wavelengths),
          m_users(size_t{wavelengths} * m_model.graph.CountLinks())
    {
        IntegerProgram::Sum objective;
        for (const Model::Commodity& pair : m_model.pairs)
        {
            const IntegerProgram::Sum carried = AddPair(pair);
            mayBlock ? m_program.RequireAtMost(carried, pair.requests)
                     : m_program.RequireEqual(carried, pair.requests);
            for (size_t index = 0; mayBlock && index < carried.size(); ++index)
            {
                objective.push_back({-1, carried[index].variable});
            }
        }
        for (uint32_t wavelength = 0; wavelength < wavelengths; ++wavelength)
        {
            const Variable isUsed = m_program.AddInteger(1);
            if (mayBlock || wavelength < job.relaxation.bound)
            {
                m_program.RequireEqual({{1, isUsed}}, 1);
            }
            else
            {
                m_program.RequireAtMost({{1, isUsed}, {-1, isUsed - 1}}, 0);
            }
            if (!mayBlock)
            {
                objective.push_back({1, isUsed});
            }
            for (LinkId link = 0; link < m_model.graph.CountLinks(); ++link)
            {
                IntegerProgram::Sum& users = m_users[size_t{link} * wavelengths + wavelength];
                users.push_back({-1, isUsed});
                m_program.RequireAtMost(users, 0);
            }
        }
        m_program.SetObjective(std::move(objective));
    }

    const IntegerProgram& GetProgram() const
    {
        return m_program;
    }

    Assignment Read(std::vector<double> values) const
    {
        const auto take = [&](Variable variable) {
            const bool isLeft = values[variable] > 0.5;
            values[variable] -= isLeft ? 1 : 0;
            return isLeft;
        };
        Assignment paths = m_model.MakeAllBlocked();
        for (RequestId request = 0; request < m_model.requests.size(); ++request)
        {
            const Choices& choices = m_choices[m_model.requests[request].pair];
            const auto routeSet = std::find_if(choices.routeSets.begin(),
                                               choices.routeSets.end(),
                                               [&](const auto& each) { return take(each.first); });
            for (size_t index = 0;
                 routeSet != choices.routeSets.end() && index < routeSet->second.size();
                 ++index)
            {
                const size_t route = routeSet->second[index];
                OpticalPath& path =
                    paths[m_model.GetFirstPath(request) + index] = {choices.routes[route], 0};
                while (path.wavelength + 1 < m_wavelengths &&
                       !take(choices.firstOf[route] + path.wavelength))
                {
                    ++path.wavelength;
                }
            }
        }
        return paths;
    }

  private:
    struct Choices
    {
        std::vector<Path> routes;
        std::vector<Variable> firstOf; ///< By route, x for wavelength 0.
        std::vector<std::pair<Variable, std::vector<size_t>>> routeSets;
    };

    void RequireRoom(size_t variables)
    {
        if (m_program.GetVariableCount() + variables > MAX_VARIABLES || ++m_steps > MAX_STEPS)
        {
            throw std::invalid_argument(fmt::format(
                "this is too large for the method exact, which lists every route on every "
                "wavelength and takes {} variables; use best, or a {} that leaves fewer routes",
                FormatCount(MAX_VARIABLES),
                OptionName("reach")));
        }
    }

    void ListRoutes(const Pair& pair, Path& prefix, std::vector<Path>& routes)
    {
        const FiberGraph& graph = m_model.graph;
        const NodeId at = prefix.empty() ? pair.source : graph.ends[prefix.back()].to;
        RequireRoom(routes.size() * m_wavelengths);
        if (at == pair.target)
        {
            routes.push_back(prefix);
            return;
        }
        for (const Digraph::Arc& arc : graph.arcsFrom[at])
        {
            const auto closesLoop = [&](LinkId link) { return graph.ends[link].from == arc.to; };
            prefix.push_back(arc.link);
            if (graph.IsWithinReach(pair, prefix) &&
                (graph.routesPerRequest > 1 || graph.IsInTime(pair, prefix)) &&
                std::none_of(prefix.begin(), prefix.end(), closesLoop))
            {
                ListRoutes(pair, prefix, routes);
            }
            prefix.pop_back();
        }
    }

    /// Returns the sum of the pair's y.
    IntegerProgram::Sum AddPair(const Model::Commodity& pair)
    {
        Choices& choices = m_choices.emplace_back();
        Path prefix;
        ListRoutes(pair, prefix, choices.routes);
        std::vector<IntegerProgram::Sum> balances(choices.routes.size());
        for (size_t route = 0; route < balances.size(); ++route)
        {
            choices.firstOf.push_back(static_cast<Variable>(m_program.GetVariableCount()));
            for (uint32_t wavelength = 0; wavelength < m_wavelengths; ++wavelength)
            {
                balances[route].push_back({1, m_program.AddInteger(1)});
                for (const LinkId link : choices.routes[route])
                {
                    m_users[size_t{link} * m_wavelengths + wavelength].push_back(
                        balances[route].back());
                }
            }
        }
        IntegerProgram::Sum carried;
        const auto addRouteSet = [&](const std::vector<size_t>& routes) {
            carried.push_back({1, m_program.AddInteger(pair.requests)});
            choices.routeSets.emplace_back(carried.back().variable, routes);
            for (const size_t route : routes)
            {
                balances[route].push_back({-1, carried.back().variable});
            }
        };
        for (size_t route = 0; route < balances.size(); ++route)
        {
            if (m_model.graph.routesPerRequest == 1)
            {
                addRouteSet({route});
            }
            for (size_t other = 0; m_model.graph.routesPerRequest > 1 && other < route; ++other)
            {
                RequireRoom(1);
                if (m_model.graph.Allows(pair, {choices.routes[other], choices.routes[route]}))
                {
                    addRouteSet({other, route});
                }
            }
        }
        for (const IntegerProgram::Sum& balance : balances)
        {
            m_program.RequireEqual(balance, 0);
        }
        return carried;
    }

    const Model& m_model;
    uint32_t m_wavelengths;
    IntegerProgram m_program;
    std::vector<Choices> m_choices;           ///< By pair.
    std::vector<IntegerProgram::Sum> m_users; ///< By link, then by wavelength.
    size_t m_steps = 0;
};

/// Replaces the outcome if the solver finds a better one. Returns whether it is proved optimal.
bool
TryToBeat(const Job& job, const Effort& clock, uint32_t wavelengths, Outcome& outcome)
{
    const bool mayBlock = outcome.score.blocked > 0;
    outcome.prover.clear();
    const Formulation formulation(job, wavelengths, mayBlock);
    const ProgramResult result = SolveProgram(formulation.GetProgram(),
                                              job.options.solver,
                                              0.95 * clock.GetSecondsLeft().value());
    if (!result.values.empty())
    {
        if (Outcome found = Evaluate(job.model, formulation.Read(result.values));
            IsBetter(found.score, outcome.score))
        {
            outcome.paths = std::move(found.paths);
            outcome.score = found.score;
            outcome.progress.push_back(found.progress.front());
            outcome.progress.back().iterations = outcome.progress.rbegin()[1].iterations;
        }
    }
    if (result.status != Status::OPTIMAL && result.status != Status::INFEASIBLE)
    {
        outcome.notes = {result.solver + " ran out of time before it proved this plan optimal (" +
                         OptionName("time") + " sets it, 60 s by default)"};
        return false;
    }
    // A proof is false if it denies that all can be blocked, or its optimum is not our best value.
    const double reached = mayBlock ? static_cast<double>(outcome.score.blocked) -
                                          static_cast<double>(job.model.requests.size())
                                    : outcome.score.objective;
    if (result.status == Status::INFEASIBLE
            ? mayBlock
            : std::abs(reached - result.objective) > 0.5 || (!mayBlock && reached > wavelengths))
    {
        outcome.notes = {DescribeFalseProof(result.solver)};
        return false;
    }
    outcome.prover = result.solver;
    const bool isStricter =
        job.model.graph.routesPerRequest > 1 && job.model.graph.hasParallelFibers;
    outcome.notes = {result.solver + " proved this plan optimal" +
                     (isStricter ? " among those that take parallel fibers as one" : "")};
    return !isStricter;
}

Outcome
AssignExactly(const Job& job)
{
    const Effort clock = ClockForExact(job.effort);
    // A good incumbent saves the solver wavelengths, and often all of its work.
    SolveOptions brief = job.options;
    brief.budget.seconds.reset();
    brief.budget.iterations = job.options.budget.iterations.value_or(
        std::min<uint64_t>(2000 * job.model.requests.size(), 2'000'000));
    Budget briefBudget = brief.budget;
    briefBudget.seconds = clock.GetSecondsLeft().value() / 4;
    Outcome outcome = AssignBest({job.model, brief, job.relaxation, Effort(briefBudget)});

    if (outcome.score.blocked > outcome.blockedBound.value_or(0) &&
        TryToBeat(job, clock, job.options.wavelengths.value(), outcome))
    {
        outcome.blockedBound = outcome.score.blocked;
    }
    if (outcome.score.blocked == 0 && outcome.score.objective > job.GetGoal() &&
        TryToBeat(job, clock, CountWavelengths(outcome.paths) - 1, outcome))
    {
        outcome.wavelengthBound = CountWavelengths(outcome.paths);
    }
    return outcome;
}

const Registration EXACT(Problem::RWA, "exact", 70, MakeSolver(AssignExactly), {{"solver"}});

} // namespace

} // namespace ns3::optinet::rwa
