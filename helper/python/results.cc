// SPDX-License-Identifier: GPL-2.0-only

#include "calls.h"
#include "documents.h"
#include "helper/commands/in-memory.h"
#include "helper/commands/steps.h"
#include "helper/report/page/results-page.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-simulate.h"

namespace ns3::optinet
{

namespace
{

/// Notes the command, and writes all if the request has an output.
Measured
MeasureFor(const Call& call, const std::function<Measured(Request&)>& measure)
{
    Measured measured;
    call.Do(
        [&](Request& request) {
            const bool writes = !request.outputPath.empty();
            RequireOneExperiment(request);
            writes ? RequireReportable(request) : void();
            measured = measure(request);
            measured.experiment.results.provenance.command = request.command;
            writes && !IsInterrupted() ? WriteRun(request, measured) : void();
        },
        /*simulates=*/true);
    return measured;
}

Measured
RunFor(const Call& call, const Instance& instance)
{
    return MeasureFor(call, [&](Request& request) {
        request.networkPath = instance.name;
        return RunAsRequested(request, CompleteInstance(request, instance));
    });
}

Measured
SimulateFor(const Call& call, const Plan& plan)
{
    return MeasureFor(call, [&](Request& request) { return SimulateAsRequested(request, plan); });
}

Measured
CompareFor(const Call& call, const std::vector<std::pair<std::string, Plan>>& plans)
{
    return MeasureFor(call, [&](Request& request) {
        RefuseIf(!request.loads.empty(), "a sweep of " + OptionName("load"), "a comparison");
        RefuseIf(request.simulatedCuts.has_value(), OptionName("fail", "each"), "a comparison");
        RefuseIf(request.captures, OptionName("pcap"), "a comparison");
        const Plan& first = plans.at(0).second;
        const auto listDemands = [](const Plan& plan) {
            return Transform(plan.demands, [&](const Demand& demand) {
                return std::pair(DescribeEnds(plan.network, demand.source, demand.target),
                                 demand.mbps);
            });
        };
        for (const auto& [name, plan] : plans)
        {
            if (listDemands(plan) != listDemands(first))
            {
                throw std::invalid_argument(Quote(name) + " has other demands than " +
                                            Quote(plans[0].first) +
                                            ", so they would not get the same packets");
            }
        }
        const Scenario scenario = CompleteScenario(request,
                                                   first.network,
                                                   first.demands,
                                                   [](const std::string& /*assumption*/) {});
        return Measured{
            ComparePlans(plans, scenario, request.findsLimit, MakeReplication(request))};
    });
}

py::tuple
ForecastFor(const Call& call, const Plan& plan)
{
    Measured measured;
    const std::string printed = call.Do(
        [&](Request& request) { measured.experiment.results = PredictAsRequested(request, plan); },
        /*simulates=*/true);
    return py::make_tuple(ToPythonText(printed), std::move(measured));
}

py::str
StudyFor(const Call& call, const std::map<std::string, std::string>& methodRevisions)
{
    return ToPythonText(call.Do(
        [&](Request& request) {
            request.methodRevisions = methodRevisions;
            StudyCommand(request);
        },
        /*simulates=*/true));
}

Results
ParseResults(const std::string& text)
{
    const TextFile file("results.json", text);
    return ResultsFromJson(JsonDocument(file).GetRoot());
}

Measured
ParseMeasured(const std::string& text, const std::map<std::string, std::string>& points)
{
    Measured measured{{ParseResults(text)}};
    for (const auto& [name, point] : points)
    {
        measured.experiment.points[name] = ParseResults(point);
    }
    return measured;
}

Measured
ReadMeasured(const std::string& folder)
{
    Measured measured{{ReadResults(folder)}};
    std::error_code noPoints;
    for (const std::filesystem::path& point :
         std::filesystem::directory_iterator(folder + "/points", noPoints))
    {
        if (std::filesystem::exists(point / "results.json"))
        {
            measured.experiment.points[point.filename()] = ReadResults(point);
        }
    }
    return measured;
}

void
WriteFor(Measured measured, const Call& call)
{
    call.Do([&](Request& request) {
        RequireReportable(request);
        request.command = measured.experiment.results.provenance.command.value_or("");
        WriteRun(request, measured);
    });
}

py::str
DescribeFor(const Measured& measured, const Call& call)
{
    const Results& results = measured.experiment.results;
    return ToPythonText(call.Do([&](Request& request) {
        PrintCheckedPlan(request, results.plan);
        PrintSettings(request, results);
        PrintFindings(request, results);
        PrintVerdict(request, results);
    }));
}

/// The first map of its report, as SVG.
py::bytes
DrawMap(const Results& results)
{
    Figure map = MakeResultsPage(results, std::nullopt).paperMaps.at(0);
    Render(map);
    return map.files.at(map.name + ".svg");
}

} // namespace

void
BindResults(py::module_& module)
{
    py::class_<Measured>(module, "Results")
        .def(py::init(&ParseMeasured))
        .def_static("read", ReadMeasured)
        .def("write", WriteFor)
        .def("describe", DescribeFor)
        .def("format",
             [](const Measured& measured) {
                 return FormatResults(measured.experiment.results).at("results.json");
             })
        .def("get_plan", [](const Measured& measured) { return measured.experiment.results.plan; })
        .def("get_points",
             [](const Measured& measured) {
                 std::map<std::string, Measured> points;
                 for (const auto& [name, results] : measured.experiment.points)
                 {
                     points[name].experiment.results = results;
                 }
                 return points;
             })
        .def("draw", [](const Measured& measured) { return DrawMap(measured.experiment.results); });
    module.def("draw_plan", [](const Plan& plan) { return DrawMap(Predict(plan, {}, false)); });
    module.def("run", RunFor);
    module.def("simulate", SimulateFor);
    module.def("compare", CompareFor);
    module.def("forecast", ForecastFor);
    module.def("study", StudyFor);
}

} // namespace ns3::optinet
