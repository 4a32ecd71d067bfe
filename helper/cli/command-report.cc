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
    for (const std::string& folder : request.resultFolders)
    {
        all.push_back(ReadResults(folder));
    }
    for (size_t i = 0; i < all.size(); ++i)
    {
        WriteReport(all[i], request.resultFolders[i]);
        Print(DescribeMeasurements(all[i]));
        Print({{"Wrote", std::filesystem::path(request.resultFolders[i]) / "report.html"}});
        Print(DescribeVerdict(all[i]));
    }
    return DONE;
}

} // namespace ns3::optinet
