// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/design/cover.h"

#include "ns3/optinet-constrained-paths.h"
#include "ns3/optinet-gsnr.h"

namespace ns3::optinet
{

/// A way to light a lightpath.
struct RsaChoice
{
    Path links;
    uint32_t mode = 0;
    uint32_t slots = 0; ///< Guard included.
};

/// A lightpath that a demand needs.
struct RsaRequest
{
    DemandId demand = 0;
    double mbps = 0;                  ///< That it carries.
    std::vector<RsaChoice> choices{}; ///< The first is on the demand's first route.
};

/// A plan's network and modes, as the searches and the bound of a flexible grid ask for them.
class RsaProblem
{
  public:
    explicit RsaProblem(const Plan& blank);

    /// The demand's ends, and the limit on its delay.
    PathQuery Ask(DemandId demand) const;

    /// The lightpaths with the fewest slots that carry the demand on the first of `routes` that any
    /// mode reaches, each with its choices among all. None if no route is reached. On that first
    /// route, none in a format takes more than `widest` slots.
    std::vector<RsaRequest> MakeRequests(DemandId demand,
                                         const std::vector<Path>& routes,
                                         uint32_t widest) const;

    /// What any lightpaths cost at least that carry the demand, given the price of a slot by mode.
    rwa::Cover BoundCost(DemandId demand, const std::vector<double>& slotPrices) const;

    /// Of the least lightpath of the mode for that rate, guard included.
    uint64_t CountSlots(const TransceiverMode& mode, double mbps) const;

    const Plan& plan;
    std::vector<TransceiverMode> modes;
    GsnrModel gsnr;
    Digraph byDelay;
    Digraph byKm;

  private:
    std::optional<RsaChoice> Choose(const Path& route, double mbps) const;

    /// The rates of its lightpaths.
    std::vector<double> Divide(DemandId demand, const Path& route, uint32_t widest) const;

    std::vector<double> m_stretchLimitsMs;
};

/// Prices of the fibers, under which the cheapest lightpaths prove a lower bound.
struct RsaRelaxation
{
    double bound = 0;
    Costs prices; ///< Their mean is 1.
    std::vector<std::vector<Path>>
        routes; ///< By demand: those that were cheapest in the last rounds.
};

class Effort;

/// For any prices p, a plan needs at least (the cheapest lightpaths of all demands) / (the sum of
/// p) slots. The prices come from the Frank-Wolfe method on a smoothed highest load.
RsaRelaxation Relax(const RsaProblem& problem,
                    const std::vector<DemandId>& demands,
                    const Effort& effort);

} // namespace ns3::optinet
