// SPDX-License-Identifier: GPL-2.0-only

#include "repeat.h"
#include "steps.h"

#include "ns3/optinet-plan-file.h"

namespace ns3::optinet
{

ExitStatus
PlanCommand(const Request& request)
{
    RequireSafeOutput(request, request.outputPath);
    const Instance instance = ReadRequested(request);
    // The methods' own default objectives differ, and could not be compared.
    const bool needsObjective = request.problem == Problem::MPLS && ListMethods(request).size() > 1;
    const auto [plan, runs] = SolveAsOften(request, [&](SolveOptions options) {
        if (needsObjective)
        {
            options.objective = options.objective.value_or(Objective::MIN_MAX);
        }
        return SolveRequested(request.problem, instance, options);
    });
    bool passes = false;
    WriteWithRuns(request, FormatPlan(plan), runs, [&, &best = plan] {
        passes = PrintCheckedPlan(best);
    });
    return passes ? DONE : WANTING;
}

} // namespace ns3::optinet
