// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-results-file.h"

namespace ns3::optinet
{

namespace
{

/// A plan that came through a pipe cannot be read again.
std::string
TextOfPlan(const std::string& path, const Plan& plan)
{
    return std::filesystem::is_regular_file(path) ? ReadFile(path) : FormatPlan(plan);
}

} // namespace

ExitStatus
SimulateCommand(const Request& request)
{
    RequireValid(request.scenario);
    RequireSafeResultsFolder(request);
    const Plan plan = ReadPlan(request.planPath);
    PrintCheckedPlan(plan);
    FileSet files;
    const Results results = SimulateAloud(plan, request, files);
    ReplaceResults(request, std::move(files));
    Print(DescribeMeasurements(results));
    const std::filesystem::path folder = request.outputPath;
    Print({{"Wrote", folder / "results.json"}});
    const std::filesystem::path beside = folder / "plan.json";
    if (std::filesystem::is_regular_file(beside) &&
        ReadFile(beside) != TextOfPlan(request.planPath, plan))
    {
        Print({{"Note",
                beside.string() +
                    " is another plan; results.json holds the one that was simulated"}});
    }
    Print(DescribeVerdict(results));
    return request.strict && !results.verdict.holds ? WANTING : DONE;
}

} // namespace ns3::optinet
