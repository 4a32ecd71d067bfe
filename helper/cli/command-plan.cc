// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "ns3/optinet-plan-file.h"

namespace ns3::optinet
{

ExitStatus
PlanCommand(const Request& request)
{
    RequireSafeOutput(request, request.outputPath);
    const Plan plan = ReadAndSolve(request);
    WritePlan(plan, request.outputPath);
    const bool passes = PrintCheckedPlan(plan);
    Print({{"Wrote", request.outputPath}});
    return passes ? DONE : WANTING;
}

} // namespace ns3::optinet
