// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

/// What a plan needs beyond what was installed, or all of it if nothing was.
struct Additions
{
    std::string items;          ///< "4 lightpaths", or "nothing".
    std::optional<double> cost; ///< If there are prices. What one site gives up earns nothing.
    size_t released = 0;        ///< Installed lightpaths or rings that the plan does without.
};

Additions ListAdditions(const Plan& plan);

/// What fills first if all demands grow alike on their routes.
struct Bottleneck
{
    std::string name;
    double fill = 0; ///< Of what the headroom and the class shares leave.
};

/// A link or a ring. With lightpaths it is a fiber if the wavelengths are limited, and otherwise a
/// lightpath. Nothing if the plan carries no traffic.
std::optional<Bottleneck> FindBottleneck(const Plan& plan);

} // namespace ns3::optinet
