// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-matrix-loads.h"

#include "optinet-mpls-links.h"

namespace ns3::optinet
{

double
LspMbpsUnder(const Plan& plan, const Lsp& lsp, const DemandMatrix& matrix)
{
    const double highestMbps = plan.demands[lsp.demand].mbps;
    return highestMbps > 0 ? lsp.mbps / highestMbps * matrix.mbps[lsp.demand] : 0;
}

std::vector<ClassRates>
ReservationsUnder(const Plan& plan, const DemandMatrix& matrix)
{
    std::vector<ClassRates> rates(CountMplsLinks(plan));
    for (const Lsp& lsp : plan.lsps)
    {
        const double mbps = LspMbpsUnder(plan, lsp, matrix);
        for (const LinkId link : lsp.links)
        {
            rates[link][plan.demands[lsp.demand].trafficClass] += mbps;
        }
    }
    return rates;
}

std::vector<ClassRates>
ReservationsOfPeaks(const Plan& plan)
{
    std::vector<ClassRates> rates(CountMplsLinks(plan));
    for (const std::vector<const Lsp*>& group : GroupLsps(plan))
    {
        AddReservations(plan, group, 1, rates);
    }
    return rates;
}

Utilizations
MeasureUtilizations(const Plan& plan, const std::vector<ClassRates>& reserved)
{
    Utilizations figures;
    for (LinkId link = 0; link < reserved.size(); ++link)
    {
        const double utilization = SumOf(reserved[link]) / LinkCapacityMbps(plan, link);
        figures.busiestLink = utilization > figures.highest ? link : figures.busiestLink;
        figures.highest = std::max(figures.highest, utilization);
        figures.mean += utilization / static_cast<double>(reserved.size());
    }
    return figures;
}

} // namespace ns3::optinet
