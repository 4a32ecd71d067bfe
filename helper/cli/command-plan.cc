// SPDX-License-Identifier: GPL-2.0-only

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
    Sweep sweep = RunSweep(request, instance, false);
    sweep.files.merge(FormatSweep(sweep.points));
    FileSet files = InFolder(folder, std::move(sweep.files));
    files[request.outputPath] = FormatPlan(sweep.best);
    WriteFiles(files);
    RemoveOutdatedPoints(request, folder, files);
    const bool passes = PrintCheckedPlan(sweep.best);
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
