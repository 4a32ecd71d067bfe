// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <optional>
#include <string>

namespace ns3::optinet
{

/// What input files leave open, and how their demands are to be changed.
struct ReadOptions
{
    std::optional<std::string> rateUnit{};  ///< Where a file names none: "Gbps", "kbit/s".
    std::optional<std::string> delayUnit{}; ///< The same: "ms", "us".
    std::optional<char> decimalMark{};      ///< Of tables that do not settle it: '.' or ','.
    double scale = 1;                       ///< Multiplies every demand.
    bool symmetric = false;    ///< Gives both directions of each pair the larger of their rates.
    bool needsNoLinks = false; ///< A lone table with a column of "bandwidth" then holds demands.
};

} // namespace ns3::optinet
