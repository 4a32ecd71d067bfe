// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "dimension.h"
#include "protection.h"

namespace ns3::optinet::mpls
{

/// A network with the capacity that was bought. A link that has none is left out, and all link ids
/// here are those of what remains.
struct Expansion
{
    Network network;
    std::vector<Purchase> purchases;
    ProtectedRouting routes;
    std::vector<std::string> notes;
};

/// Buys what the routing lacks, under every single cut if it is to be protected.
/// If it `mayReroute`, it looks for routes that need less.
Expansion Expand(const Job& job, const Routing& routing, bool mayReroute);

} // namespace ns3::optinet::mpls
