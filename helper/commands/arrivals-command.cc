// SPDX-License-Identifier: GPL-2.0-only

#include "helper/report/page/arrivals-page.h"
#include "helper/report/text/brief.h"
#include "helper/report/text/describe-arrivals.h"
#include "helper/report/text/latex.h"
#include "in-memory.h"
#include "outputs.h"
#include "steps.h"

#include "ns3/optinet-arrivals-file.h"
#include "ns3/optinet-sorting.h"

namespace ns3::optinet
{

namespace
{

void
RequireArrivalsFolder(const Request& request)
{
    for (const auto& [name, header] : ArrivalFileHeaders())
    {
        RequireOursOrNew(request, request.outputPath / name, header);
    }
    RequireGnuplot();
}

void
WriteArrivals(const Request& request, const ArrivalResults& results)
{
    const std::filesystem::path folder = request.outputPath;
    Page page = MakeArrivalsPage(results);
    FileSet files = RenderFigures(page, request.figures == "pdf");
    files["report.html"] = FormatPage(page);
    files["points.tex"] = FormatLatex(page.topics.front().tables.front(), 2);
    files.merge(FormatArrivalResults(results));
    ReplaceFigures(InFolder(folder, std::move(files)),
                   folder / "figures",
                   [](const std::string& name) { return name.rfind("arrivals-", 0) == 0; });
    if (results.log.empty())
    {
        std::filesystem::remove(folder / "requests.csv");
    }
}

void
PrintArrivals(const Request& request, const ArrivalResults& results)
{
    PrintAssumptions(request, results.assumptions);
    Print(DescribeArrivalSetting(results));
    Facts rows;
    for (const std::string& method : results.scenario.methods)
    {
        Facts own;
        for (const ArrivalPoint& point : results.points)
        {
            const bool isShown =
                point.method == method &&
                (request.verbose || IsAmong(point.erlangs, results.scenario.erlangs));
            own.insert(own.end(), isShown ? 1 : 0, {"Blocked", DescribeArrivalPoint(point)});
        }
        Append(rows, request.verbose ? own : AbridgeRows(own, std::vector<bool>(own.size())));
    }
    Print(rows);
    if (const std::filesystem::path folder = request.outputPath; !folder.empty())
    {
        Print(
            {{"Wrote",
              (folder / "report.html").string() + ", with results.json and its tables beside it"}});
    }
    Print({{"Verdict", ArrivalHeadline(results)}});
}

} // namespace

ArrivalResults
RunArrivals(const Request& request, const std::function<Instance()>& read, bool writes)
{
    writes ? RequireArrivalsFolder(request) : void();
    ArrivalResults results =
        SimulateRequestedArrivals(request, read(), [](const ArrivalPoint& point) {
            ShowProgress(DescribeArrivalPoint(point));
        });
    writes ? WriteArrivals(request, results) : void();
    PrintArrivals(request, results);
    return results;
}

ExitStatus
ArrivalsCommand(const Request& request)
{
    RunArrivals(
        request,
        [&] { return ReadAsRequested(request); },
        /*writes=*/true);
    return DONE;
}

} // namespace ns3::optinet
