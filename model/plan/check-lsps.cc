// SPDX-License-Identifier: GPL-2.0-only

#include "checker.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

double
CheckLsps(const Plan& plan, Checker& checker)
{
    const std::vector<Link>& links = plan.network.links;
    std::vector<double> loadMbps(links.size());
    for (size_t id = 0; id < plan.lsps.size(); ++id)
    {
        const Lsp& lsp = plan.lsps[id];
        checker.CheckCarrier(fmt::format("LSP {}", id),
                             lsp.demand,
                             lsp.mbps,
                             checker.EndsOf(lsp.links));
        double delayMs = 0;
        for (const LinkId link : lsp.links)
        {
            loadMbps[link] += lsp.mbps;
            delayMs += links[link].delayMs;
        }
        const std::optional<double>& boundMs = plan.demands[lsp.demand].maxDelayMs;
        if (boundMs && delayMs > *boundMs * (1 + ROUNDING))
        {
            checker.Report(Fault::DELAY_BOUND,
                           fmt::format("LSP {} of {} takes {}, and may take {}",
                                       id,
                                       DescribeDemand(plan.network, plan.demands, lsp.demand),
                                       FormatTime(delayMs / 1000),
                                       FormatTime(*boundMs / 1000)));
        }
    }

    double highest = 0;
    double mean = 0;
    for (LinkId link = 0; link < links.size(); ++link)
    {
        const double capacityMbps = LinkCapacityMbps(plan, link);
        checker.CheckLoad(DescribeLink(plan.network, link), loadMbps[link], capacityMbps);
        highest = std::max(highest, loadMbps[link] / capacityMbps);
        mean += loadMbps[link] / capacityMbps / static_cast<double>(links.size());
    }
    checker.CheckDemandsCarried();
    return plan.minimizes == Objective::MEAN ? mean : highest;
}

} // namespace ns3::optinet
