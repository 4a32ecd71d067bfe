// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-report.h"

#include "figures.h"
#include "page.h"

namespace ns3::optinet
{

void
WriteReport(const Results& results, const std::string& folder, std::optional<DemandId> shown)
{
    const Plan& plan = results.plan;
    if (shown >= plan.demands.size())
    {
        throw std::invalid_argument("the plan has no demand " + std::to_string(*shown));
    }
    std::vector<Figure> figures = PlotSweep(results.sweep);
    figures.push_back(plan.problem == Problem::RING ? DrawRings(results) : DrawNetwork(results));
    if (IsGroomed(plan.problem) && !plan.lightpaths.empty())
    {
        figures.push_back(DrawLightpaths(results));
    }
    if (std::optional<Figure> way =
            IsGroomed(plan.problem) || shown ? DrawWay(results, shown) : std::nullopt)
    {
        figures.push_back(std::move(*way));
    }
    figures.push_back(PlotUtilization(results));
    if (!results.delayDistribution.empty())
    {
        figures.push_back(PlotDelays(results));
        figures.push_back(PlotWaiting(results));
    }
    if (std::optional<Figure> bounds = PlotBounds(results))
    {
        figures.push_back(std::move(*bounds));
    }
    if (std::optional<Figure> progress = PlotProgress(results.plan))
    {
        figures.push_back(std::move(*progress));
    }
    if (!results.plan.lightpaths.empty())
    {
        figures.push_back(DrawOccupancy(results.plan));
    }
    FileSet files;
    for (Figure& figure : figures)
    {
        Render(figure);
        files.merge(InFolder("figures", figure.files));
    }
    files["report.html"] = FormatPage(results, figures);
    WriteFiles(InFolder(folder, std::move(files)));
}

} // namespace ns3::optinet
