// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/protection/protection.h"

namespace ns3::optinet::mpls
{

struct Outcome
{
    Routing routing;
    std::optional<double> lowerBound{}; ///< If the method has one, for plans without overload.
    std::vector<std::string> notes{};
};

struct Design;

struct Method
{
    Outcome (*route)(const Job&) = nullptr;
    /// Improves a given routing. Only a method that has this is rerouted when trunks are rejected
    /// or capacity is bought; the others are judged on their own routes.
    Outcome (*improve)(const Job&, const Routing&) = nullptr;
    /// Under `cost`, in place of both. From an installed plan it gets a routing that keeps the
    /// limit on moves, and otherwise an empty one.
    Design (*design)(const Job&, const Routing&) = nullptr;
};

/// The steps of every MPLS method: routing, the overload policy, protection and the lower bound.
Solver MakeSolver(const Method& method);

/// A network with the capacity that was bought. Links that have none are left out, and all link ids
/// here are those of the remaining network.
struct Expansion
{
    Network network;
    std::vector<Purchase> purchases;
    ProtectedRouting routes;
    std::vector<std::string> notes;
};

/// Buys the capacity that the routing lacks, under every single cut if it is to be protected. With
/// `mayReroute`, it also tries routings that may cost less. `findPeaks` replaces `FindPeakLoads`.
Expansion ExpandCapacity(
    const Job& job,
    const Routing& routing,
    bool mayReroute,
    const std::function<std::vector<double>(const ProtectedRouting&)>& findPeaks = {});

} // namespace ns3::optinet::mpls
