// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-report.h"

#include "figures.h"
#include "page.h"

namespace ns3::optinet
{

void
WriteReport(const Results& results, const std::string& folder)
{
    std::vector<Figure> figures{results.plan.problem == Problem::RING ? DrawRings(results)
                                                                      : DrawNetwork(results),
                                PlotUtilization(results)};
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
