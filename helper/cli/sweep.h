// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "commands.h"

#include "ns3/optinet-files.h"
#include "ns3/optinet-results.h"

namespace ns3::optinet
{

// What `--lightpaths FROM:TO:STEP` does to `plan` and `run`.

/// \throws std::invalid_argument
CountRange ParseCountRange(std::string_view text);

struct Sweep
{
    Plan best;
    std::vector<SweepPoint> points;
    FileSet files; ///< Each point's plan and results, in a folder of its own below `points`.
};

/// Plans for each number of candidates, simulates if asked to, and prints a line for each.
Sweep RunSweep(const Request& request, const Instance& instance, bool simulates);

} // namespace ns3::optinet
