// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/problem/model.h"

#include "ns3/optinet-effort.h"
#include "ns3/optinet-method.h"

namespace ns3::optinet::rwa
{

/// Lowers the mean length of the routes, weighted by rate, by ejection chains, unless the options
/// keep the routes. It has the wavelengths in use, or `wavelengths` if that is more. Then it admits
/// the blocked requests that fit, the shortest first.
void Polish(const Model& model,
            const SolveOptions& options,
            const Effort& effort,
            Assignment& paths,
            uint32_t wavelengths = 0);

} // namespace ns3::optinet::rwa
