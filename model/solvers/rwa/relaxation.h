// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::rwa
{

/// Some of a pair's lightpaths, which need not be whole ones. Blocked ones have an empty way.
struct Strand
{
    Way way;
    double amount = 0;
};

/// The problem without wavelength continuity and without whole lightpaths: a multicommodity flow.
struct Relaxation
{
    uint64_t bound = 0;
    std::vector<std::vector<Strand>> strands; ///< By pair: a nearly best flow, on short routes.
    Costs prices; ///< What makes those routes the cheapest. The mean over their hops is 1.
};

/// Its bound is on the wavelengths that carry every request.
Relaxation RelaxWavelengths(const Model& model, const Effort& effort);

/// Its bound is on the requests that so many wavelengths leave blocked.
Relaxation RelaxBlocking(const Model& model, uint32_t wavelengths, const Effort& effort);

} // namespace ns3::optinet::rwa
