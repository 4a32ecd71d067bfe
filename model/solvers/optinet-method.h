// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-solve.h"

#include "ns3/optinet-restarts.h"

namespace ns3::optinet
{

/// What a method is given: a plan that has its network, demands and capacities, and nothing else.
struct Task
{
    const Plan& blank;
    const SolveOptions& options;
    double lowerBound = 0;
};

/// What a method returns: the arrays of a plan.
struct Solution
{
    Score score;
    std::vector<Ring> rings;
    std::vector<Lightpath> lightpaths;
    std::vector<Route> routes;
    std::vector<Lsp> lsps;
    std::vector<Unrouted> unrouted;
    std::vector<std::string> notes;

    std::vector<CircuitTurns> circuits;
    Summary figures; ///< What the method adds to the plan's summary.

    // Of MPLS.
    std::vector<Bypass> bypasses;
    std::vector<Purchase> purchases;
    std::optional<Network> network; ///< With what was bought.

    void LeaveUnrouted(DemandId demand, double mbps, std::string reason)
    {
        unrouted.push_back({demand, std::move(reason)});
        score.unroutedMbps += mbps;
    }
};

constexpr const char* NO_PATH = "no path joins its ends";

/// What the headroom leaves of a capacity.
inline double
Usable(const Plan& plan, double capacityMbps)
{
    return capacityMbps * (1 - plan.headroom);
}

/// Sums of decimal rates are not exact, so a load that passes its limit by a hair still fits.
inline bool
Fits(double load, double limit)
{
    return load <= limit * (1 + 1e-10);
}

/// On every link, the classes from `first` to `last` together stay within `share` of what is
/// usable.
struct ClassLimit
{
    TrafficClass first = TrafficClass::EF;
    TrafficClass last = TrafficClass::BE;
    double share = 1;

    bool Covers(TrafficClass trafficClass) const
    {
        return first <= trafficClass && trafficClass <= last;
    }
};

/// The limits that the plan's shares set.
std::vector<ClassLimit> ListShares(const Plan& plan);

/// The most of a link that the shares leave to a class.
double FindLeastShare(const std::vector<ClassLimit>& shares, TrafficClass trafficClass);

bool HasDelayBounds(const Plan& plan);

/// How many containers of `size` hold `amount`.
double ContainersFor(double amount, double size);

/// The demands that have a rate, from the smallest. Equal ones keep their order.
std::vector<DemandId> DemandsByRate(const Plan& plan);

} // namespace ns3::optinet
