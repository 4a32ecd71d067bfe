// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "ns3/optinet-report.h"
#include "ns3/optinet-results-file.h"

namespace ns3::optinet
{

ExitStatus
ReportCommand(const Request& request)
{
    // All are read first, so that a bad one leaves nothing written.
    std::vector<Results> all;
    std::vector<std::optional<DemandId>> shown;
    for (const std::string& folder : request.resultFolders)
    {
        const Plan& plan = all.emplace_back(ReadResults(folder)).plan;
        shown.push_back(FindShownDemand(request, plan.problem, plan.network, plan.demands));
    }
    for (size_t i = 0; i < all.size(); ++i)
    {
        WriteReport(all[i], request.resultFolders[i], shown[i]);
        Print(DescribeMeasurements(all[i]));
        Print({{"Wrote", std::filesystem::path(request.resultFolders[i]) / "report.html"}});
        Print(DescribeVerdict(all[i]));
    }
    return DONE;
}

} // namespace ns3::optinet
