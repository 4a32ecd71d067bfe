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
    const auto [plan, runs] = SolveAsOften(request, [&](const SolveOptions& options) {
        return SolveRequested(request.problem, instance, options);
    });
    bool passes = false;
    WriteWithRuns(request, FormatPlan(plan), runs, [&, &best = plan] {
        passes = PrintCheckedPlan(best);
    });
    return passes ? DONE : WANTING;
}

} // namespace ns3::optinet
