// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-repeat-solving.h"

#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-stopwatch.h"

#include <mutex>

namespace ns3::optinet
{

namespace
{

SolverRuns::Run
TimeRun(SolveOptions options, const std::function<Summary(const SolveOptions&)>& solve)
{
    const std::optional<double> target = options.budget.target;
    std::mutex mutex;
    std::optional<double> reachedAt;
    const Stopwatch watch;
    options.budget.onSolution = [&](double objective) {
        const std::lock_guard lock(mutex);
        if (target >= objective && !reachedAt)
        {
            reachedAt = watch.GetSeconds();
        }
    };
    const Summary summary = solve(options);
    SolverRuns::Run run{options.budget.seed,
                        summary.feasible.value(),
                        summary.objective.value(),
                        summary.seconds.value()};
    if (run.feasible && target >= run.objective)
    {
        run.secondsToTarget = reachedAt.value_or(run.seconds);
    }
    return run;
}

} // namespace

std::vector<SolverRuns>
RepeatSolving(const std::vector<std::string>& methods,
              uint64_t count,
              SolveOptions options,
              const std::function<Summary(const SolveOptions&)>& solve)
{
    std::vector<SolverRuns> all;
    all.reserve(methods.size());
    for (const std::string& method : methods)
    {
        all.push_back({method});
    }
    for (; count > 0; --count, ++options.budget.seed)
    {
        for (SolverRuns& series : all)
        {
            options.method = series.method;
            series.runs.push_back(TimeRun(options, solve));
            if (IsInterrupted())
            {
                return {};
            }
        }
    }
    return all;
}

} // namespace ns3::optinet
