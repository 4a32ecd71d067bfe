// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-results-file.h"

namespace ns3::optinet
{

ExitStatus
SimulateCommand(const Request& request)
{
    RequireValid(request.scenario);
    RequireSafeResultsFolder(request);
    const Plan plan = ReadPlan(request.planPath);
    PrintCheckedPlan(plan);
    const Results results = SimulateAloud(plan, request.scenario);
    ReplaceResults(request.outputPath, FormatResults(results));
    Print(DescribeMeasurements(results));
    Print({{"Wrote", std::filesystem::path(request.outputPath) / "results.json"}});
    Print(DescribeVerdict(results));
    return request.strict && !results.verdict.holds ? WANTING : DONE;
}

} // namespace ns3::optinet
