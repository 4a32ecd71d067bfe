// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-channel-grid.h"

#include "ns3/optinet-units.h"

#include <algorithm>

namespace ns3::optinet
{

std::string
ChannelGrid::GetName(uint32_t wavelength) const
{
    return "C" + FormatNumber((firstGhz + wavelength * spacingGhz - 190'000) / 100, 6);
}

uint64_t
CountChannels(const Plan& plan)
{
    uint64_t count = plan.wavelengths.value_or(0);
    ForEachOpticalPath(plan, [&](const auto& /*links*/, uint32_t wavelength, bool /*isBackup*/) {
        count = std::max(count, uint64_t{wavelength} + 1);
    });
    return count;
}

std::optional<ChannelGrid>
ChooseGrid(const Plan& plan)
{
    const auto channels = static_cast<double>(CountChannels(plan));
    for (const double spacingGhz : {100.0, 50.0, 25.0, 12.5})
    {
        // Systems of 40 or 80 channels start at C21, and those of 48 or 96 at C13.
        if (channels * spacingGhz <= 4800)
        {
            return ChannelGrid{channels * spacingGhz <= 4000 ? 192'100.0 : 191'300.0, spacingGhz};
        }
    }
    return std::nullopt;
}

} // namespace ns3::optinet
