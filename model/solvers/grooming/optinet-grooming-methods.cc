// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-grooming-methods.h"

#include "model/solvers/grooming/problem/bypasses.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet
{

uint32_t
CountCandidates(const Plan& plan)
{
    return static_cast<uint32_t>(grooming::RankBypasses(plan, std::nullopt).size());
}

std::optional<double>
FindCommonRate(const Plan& plan)
{
    constexpr int MAX_PARTS = 1024;
    const double usableMbps = Usable(plan, *plan.capacityMbps);
    for (int parts = 1; parts <= MAX_PARTS; ++parts)
    {
        const auto divides = [&](double mbps) {
            const double units = mbps / usableMbps * parts;
            return std::abs(units - std::round(units)) <= 1e-11 * units;
        };
        if (AllOf(plan.demands, [&](const Demand& demand) { return divides(demand.mbps); }) &&
            AllOf(plan.modes, [&](const auto& mode) { return divides(Usable(plan, mode.mbps)); }))
        {
            return usableMbps / parts;
        }
    }
    return std::nullopt;
}

} // namespace ns3::optinet
