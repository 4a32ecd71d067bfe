// SPDX-License-Identifier: GPL-2.0-only

#include "calls.h"
#include "documents.h"
#include "helper/commands/in-memory.h"
#include "helper/commands/steps.h"
#include "model/formats/documents/availability-tables.h"
#include "model/formats/documents/routes-table.h"
#include "model/solvers/registry.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-runs-report.h"

namespace ns3::optinet
{

namespace
{

Instance
ReadInstanceFor(const Call& call)
{
    Instance instance;
    call.Do([&](Request& request) {
        request.readOptions.wantsPackets =
            request.subcommand == "plan" && IsPlainMpls(request.problem);
        instance = ReadAsRequested(request);
    });
    return instance;
}

/// With the tables of its runs or its series.
py::tuple
SolveFor(const Call& call, const Instance& read)
{
    Plan plan;
    FileSet tables;
    call.Do([&](Request& request) {
        RequireOneExperiment(request);
        request.networkPath = read.name;
        const Instance instance = CompleteInstance(request, read);
        if (NameSeries(request))
        {
            Results series = RunSeries(request, instance, std::nullopt).results;
            tables = FormatExperimentTables(series, false);
            plan = std::move(series.plan);
            return;
        }
        auto [best, runs] = SolveAsRequested(request, instance);
        plan = std::move(best);
        tables = runs.empty() ? FileSet() : FormatRuns(runs, std::nullopt);
    });
    return py::make_tuple(std::move(plan), ToPythonFiles(tables));
}

py::tuple
CheckFor(const Call& call, const Plan& plan)
{
    CheckResult check;
    call.Do([&](Request& /*request*/) { check = Check(plan); });
    py::list violations;
    for (const Violation& violation : check.violations)
    {
        violations.append(py::make_tuple(NameOf(violation.fault), ToPythonText(violation.message)));
    }
    return py::make_tuple(check.feasible, check.objective, violations);
}

py::tuple
JudgeAvailabilityFor(const Call& call, Plan plan)
{
    FileSet tables;
    const std::string printed = call.Do([&](Request& request) {
        tables = FormatAvailabilityTables(plan, JudgeAvailability(request, plan).availability);
    });
    return py::make_tuple(ToPythonText(printed), ToPythonFiles(tables));
}

/// The function is looked up at each call, so that it can be replaced.
void
RegisterPythonMethod(const std::string& problem, const std::string& name)
{
    RegisterMethod(ParseName<Problem>(problem),
                   name,
                   [=](const Plan& blank, const SolveOptions& options) {
                       const CallToPython calling(/*isInSimulation=*/false);
                       const Budget& budget = options.budget;
                       const py::object text = py::module_::import("optinet.own")
                                                   .attr("_call_method")(problem,
                                                                         name,
                                                                         Plan(blank),
                                                                         budget.seed,
                                                                         budget.seconds,
                                                                         budget.iterations);
                       return ParsePlan("the plan of " + name, text.cast<std::string>());
                   });
}

} // namespace

void
BindPlans(py::module_& module)
{
    py::class_<Instance>(module, "Instance")
        .def(py::init(&ReadInstanceFor))
        .def("format", [](const Instance& instance) { return InstanceToJson(instance).dump(); });
    py::class_<Plan>(module, "Plan")
        .def(py::init(&ParsePlan))
        .def_static("read", ReadPlan)
        .def("write", WritePlan)
        .def("format", FormatPlan)
        .def("format_tables",
             [](const Plan& plan) {
                 FileSet tables = FormatIgpTables(plan);
                 tables["routes.csv"] = FormatRoutesTable(plan);
                 return ToPythonFiles(tables);
             })
        .def("describe", [](const Plan& plan, const Call& call) {
            return ToPythonText(
                call.Do([&](Request& request) { PrintCheckedPlan(request, plan); }));
        });
    module.def("solve", SolveFor);
    module.def("check", CheckFor);
    module.def("availability", JudgeAvailabilityFor);
    module.def("register_method", RegisterPythonMethod);
    module.def("list_methods", [](const std::string& problem) {
        return ListAllMethods(ParseName<Problem>(problem));
    });
}

} // namespace ns3::optinet
