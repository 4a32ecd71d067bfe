// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-plan.h"

#include <cmath>

namespace ns3::optinet
{

/// How much of the time a demand is not carried in full. Fractions are of all time.
struct DemandAvailability
{
    DemandId demand = 0;
    double unavailability = 0; ///< From the enumerated states, and from samples of the others.
    double lowerBound = 0;     ///< If it were up in all states that were not enumerated.
    double upperBound = 0;     ///< If it were down in all of them.
    double ci95 = 0;           ///< The half-width of the 95% interval that sampling leaves.
    double disconnected = 0;   ///< The part of `unavailability` in which some of it has no path.
    double lostMbps = 0;       ///< In the mean, for want of a path.
    double overloadedMbps = 0; ///< In the mean, for want of capacity.
    std::optional<double> target{};
    /// What is down in the state that adds most to `unavailability`.
    std::vector<std::string> likeliestFailure{};
    std::vector<std::string> likeliestDisconnection{}; ///< The same for `disconnected`.

    double GetDowntimeMinutes() const
    {
        return unavailability * 365 * 24 * 60;
    }

    /// 3 for 99.9%; nothing if it is never down.
    std::optional<double> GetNines() const
    {
        return unavailability > 0 ? std::optional(0 - std::log10(unavailability)) : std::nullopt;
    }
};

/// A link, risk group or node that fails.
struct OutageCause
{
    std::string name;
    std::vector<LinkId> spans; ///< Rows of `Results::links`.
    double unavailability = 0;
    /// How much less traffic would be lost in the mean if it never failed. A loss that takes two
    /// failures counts for both.
    double savedMbps = 0;
};

/// The availability of a plan's demands under random failures and repairs.
struct Availability
{
    std::vector<DemandAvailability> demands; ///< Those with a rate above 0, in the plan's order.
    std::vector<OutageCause> causes;         ///< The most harmful first.
    uint64_t states = 0;                     ///< That were enumerated.
    uint32_t completeOrder = 0; ///< All states with up to this many failures are among them.
    double remainder = 0;       ///< The probability of all others.
    uint64_t samples = 0;       ///< Of those others.
    std::vector<std::string> assumptions;
};

} // namespace ns3::optinet
