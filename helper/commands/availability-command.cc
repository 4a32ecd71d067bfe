// SPDX-License-Identifier: GPL-2.0-only

#include "helper/report/page/results-page.h"
#include "helper/report/text/describe.h"
#include "in-memory.h"
#include "model/formats/documents/availability-tables.h"
#include "model/solvers/targets.h"
#include "outputs.h"
#include "steps.h"

#include "ns3/optinet-availability.h"
#include "ns3/optinet-check.h"
#include "ns3/optinet-failure-model.h"
#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-simulate.h"

namespace ns3::optinet
{

namespace
{

/// The failure rates and the target that the request gives take the place of the plan's own.
void
ApplyFailureOptions(const Request& request, Plan& plan)
{
    const SolveOptions& options = request.solveOptions;
    RequireInRange(OptionsOf(options.failureRates));
    for (const auto figure :
         {&FailureRates::cutsPer1000Km, &FailureRates::repairSeconds, &FailureRates::groupShare})
    {
        plan.failureRates.*figure =
            options.failureRates.*figure ? options.failureRates.*figure : plan.failureRates.*figure;
    }
    plan.availability = options.availability ? options.availability : plan.availability;
}

/// The report of a simulation stays.
std::filesystem::path
FindAvailabilityPage(const Request& request)
{
    const std::filesystem::path folder = request.outputPath;
    return folder / (exists(folder / "results.json") ? "availability.html" : "report.html");
}

void
RequireAvailabilityFolder(const Request& request)
{
    RequireSafeOutput(request, FindAvailabilityPage(request));
    for (const auto& [name, header] : FormatAvailabilityTables({}, {}))
    {
        RequireOursOrNew(request, request.outputPath / name, header);
    }
    RequireGnuplot();
}

void
WriteAvailability(const Request& request, const Plan& plan, const Availability& availability)
{
    Page page = MakeAvailabilityPage(Predict(plan, {}, false), availability);
    FileSet files = RenderFigures(page, request.figures == "pdf");
    files[FindAvailabilityPage(request).filename()] = FormatPage(page);
    files.merge(FormatAvailabilityTables(plan, availability));
    WriteFiles(InFolder(request.outputPath, std::move(files)));
}

} // namespace

JudgedAvailability
JudgeAvailability(const Request& request, Plan& plan)
{
    const bool writes = !request.outputPath.empty();
    writes ? RequireAvailabilityFolder(request) : void();
    const std::vector<Violation> violations = Check(plan).violations;
    ApplyFailureOptions(request, plan);
    Availability availability =
        ComputeAvailability(plan, {request.mostStates, request.solveOptions.budget.seed});
    if (IsInterrupted())
    {
        throw std::runtime_error("interrupted");
    }
    if (!violations.empty())
    {
        availability.assumptions.push_back(
            "warning: the figures are for a plan that fails its check: " +
            violations.front().message);
    }
    ListMissedTargets(plan, availability);
    writes ? WriteAvailability(request, plan, availability) : void();

    const size_t most = request.verbose ? 10 : 3;
    PrintAssumptions(request, availability.assumptions);
    Print(DescribeAvailability(plan, availability, most));
    Facts missed = DescribeProtection(plan, most);
    EraseIf(missed, [](const Fact& fact) { return fact.label != "Missed"; });
    Print(missed);
    if (writes)
    {
        Print({{"Wrote",
                FindAvailabilityPage(request).string() + ", with availability.csv beside it"}});
    }
    Print({{"Verdict", AvailabilityHeadline(plan, availability)}});
    return {std::move(availability), violations.empty()};
}

ExitStatus
AvailabilityCommand(const Request& request)
{
    Plan plan = ReadPlan(request.planPath);
    const bool passes = JudgeAvailability(request, plan).passes;
    return request.strict && (!passes || !plan.missedTargets.empty()) ? WANTING : DONE;
}

} // namespace ns3::optinet
