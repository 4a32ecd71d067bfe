// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

/// Where a plan's wavelengths lie on the grid of ITU-T G.694.1.
struct ChannelGrid
{
    double firstGhz = 0;
    double spacingGhz = 0;

    double GetThz(uint32_t wavelength) const
    {
        return (firstGhz + wavelength * spacingGhz) / 1000;
    }

    /// As vendors count: channel c is at 190 + c / 10 THz, so "C21" or "C21.5".
    std::string GetName(uint32_t wavelength) const;
};

/// The limit, else one more than the highest that is used.
uint64_t CountChannels(const Plan& plan);

/// The widest spacing at which the plan's channels fit the C band, if any does.
std::optional<ChannelGrid> ChooseGrid(const Plan& plan);

/// Calls `visit(links, wavelength, isBackup)` for each lightpath and each backup.
template <typename Visit>
void
ForEachOpticalPath(const Plan& plan, const Visit& visit)
{
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        visit(lightpath.links, lightpath.wavelength, false);
        if (lightpath.backup)
        {
            visit(lightpath.backup->links, lightpath.backup->wavelength, true);
        }
    }
}

} // namespace ns3::optinet
