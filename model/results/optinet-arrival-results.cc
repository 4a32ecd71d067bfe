// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-arrival-results.h"

#include "optinet-sample.h"

namespace ns3::optinet
{

std::vector<std::string>
NamesOf(Holding /*unused*/)
{
    return {"exponential", "truncated"};
}

ArrivalPoint
PoolArrivalRuns(const std::string& method,
                double erlangs,
                const std::vector<ArrivalFigures>& runs,
                const std::vector<ArrivalFigures>& baseline)
{
    const auto estimate = [](const Sample95& sample) {
        return sample.GetCount() > 0
                   ? std::optional(Estimate{sample.GetMean(), sample.GetHalfWidth()})
                   : std::nullopt;
    };
    ArrivalPoint point{method, erlangs};
    for (const auto& [name, figure] : ARRIVAL_FIGURES)
    {
        Sample95 sample;
        for (const ArrivalFigures& run : runs)
        {
            if (const auto found = run.find(name); found != run.end())
            {
                sample.Add(found->second);
            }
        }
        point.*figure = estimate(sample);
    }
    Sample95 difference;
    for (size_t run = 0; run < runs.size(); ++run)
    {
        point.requests += static_cast<uint64_t>(runs[run].at("requests"));
        point.blocked += static_cast<uint64_t>(runs[run].at("blocked"));
        if (baseline.size() == runs.size())
        {
            difference.Add(runs[run].at("blocking") - baseline[run].at("blocking"));
        }
    }
    // The ratio of the counts has no error of summing.
    if (point.blocking && point.requests > 0)
    {
        point.blocking->mean =
            static_cast<double>(point.blocked) / static_cast<double>(point.requests);
    }
    for (std::optional<Estimate>* share : {&point.blocking, &point.bandwidthBlocking})
    {
        if (point.blocked == 0 && point.requests > 0 && *share && (*share)->ci95)
        {
            (*share)->ci95 = BoundUnseenShare(point.requests);
        }
    }
    point.blockingDifference = estimate(difference);
    return point;
}

} // namespace ns3::optinet
