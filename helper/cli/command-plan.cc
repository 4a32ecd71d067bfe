// SPDX-License-Identifier: GPL-2.0-only

#include "outputs.h"
#include "repeat.h"
#include "steps.h"
#include "sweep.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-runs-report.h"

namespace ns3::optinet
{

namespace
{

ExitStatus
PlanSweep(const Request& request, const Instance& instance)
{
    const std::filesystem::path folder = BesideOutput(request, "-sweep");
    RequireSafeOutput(request, folder / "sweep.csv");
    const Experiment sweep = RunSweep(request, instance, std::nullopt);
    FileSet files = InFolder(folder, FormatSweep(sweep.results.sweep));
    for (const auto& [name, point] : sweep.points)
    {
        files[folder / "points" / name / "plan.json"] = FormatPlan(point.plan);
    }
    files[request.outputPath] = FormatPlan(sweep.results.plan);
    WriteFiles(files);
    RemoveOutdatedPoints(request, folder, files);
    const bool passes = PrintCheckedPlan(sweep.results.plan);
    Print({{"Wrote", request.outputPath + ", the best of the sweep"},
           {"Wrote",
            (folder / "sweep.csv").string() +
                ", with its plots and plans; `optinet run` measures their delay"}});
    return passes ? DONE : WANTING;
}

} // namespace

ExitStatus
PlanCommand(const Request& request)
{
    RequireSafeOutput(request, request.outputPath);
    const Instance instance = ReadRequested(request);
    if (request.sweep)
    {
        return PlanSweep(request, instance);
    }
    const auto [plan, runs] = SolveAsOften(request, [&](const SolveOptions& options) {
        return SolveRequested(request.problem, instance, WithCommonObjective(request, options));
    });
    bool passes = false;
    WriteWithRuns(request, FormatPlan(plan), runs, [&, &best = plan] {
        passes = PrintCheckedPlan(best);
    });
    return passes ? DONE : WANTING;
}

} // namespace ns3::optinet
