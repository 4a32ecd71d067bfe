// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "gnuplot.h"

#include "ns3/optinet-results.h"

namespace ns3::optinet
{

/// The report as one HTML page, with the rendered figures inside it.
std::string FormatPage(const Results& results, const std::vector<Figure>& figures);

} // namespace ns3::optinet
