// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"
#include "sweep.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-report.h"
#include "ns3/optinet-results-file.h"

namespace ns3::optinet
{

ExitStatus
RunCommand(const Request& request)
{
    const std::filesystem::path folder = request.outputPath;
    RequireValid(request.scenario);
    RequireSafeResultsFolder(request);
    RequireSafeOutput(request, folder / "plan.json");
    RequireSafeOutput(request, folder / "report.html");

    const Instance instance = ReadRequested(request);
    const std::optional<DemandId> shown =
        FindShownDemand(request, request.problem, instance.network, instance.demands);
    Sweep sweep;
    if (request.sweep)
    {
        RequireSafeOutput(request, folder / "points" / "plan.json");
        sweep = RunSweep(request, instance, true);
    }
    const Plan plan = request.sweep
                          ? std::move(sweep.best)
                          : SolveRequested(request.problem, instance, request.solveOptions);
    const bool passes = PrintCheckedPlan(plan);
    FileSet files = std::move(sweep.files);
    const Results results = SimulateAloud(plan, request, files, sweep.points);
    files["plan.json"] = FormatPlan(plan);
    ReplaceResults(request, std::move(files));
    Print(DescribeMeasurements(results));
    // From the file, so that `optinet report` makes the very same page.
    WriteReport(ReadResults(folder), folder, shown);
    Print({{"Wrote",
            (folder / "report.html").string() + ", with plan.json and results.json beside it"}});
    Print(DescribeVerdict(results));
    return passes && (results.verdict.holds || !request.strict) ? DONE : WANTING;
}

} // namespace ns3::optinet
