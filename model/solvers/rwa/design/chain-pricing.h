// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "design-problem.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::rwa
{

/// The graph in which a demand's regenerated chains are routes: without the links that no mode can
/// cross. Under 1+1, a chain holds two routes that share no fiber, but may share any other risk.
FiberGraph RelaxForRegenerators(const DesignProblem& problem);

/// The same for the limits of a demand.
Pair RelaxForRegenerators(const DesignProblem& problem, Pair pair);

/// Lower bounds on what a demand's chains cost in an empty network, for the Lagrangian bounds.
class ChainPricing
{
  public:
    /// Even when the time is up, a bound gets this much work.
    static constexpr double WORK_DESPITE_TIME = 3e7;

    struct Priced
    {
        double cost = UNUSABLE;
        double chains = 0;
        std::vector<std::pair<LinkId, double>> loads{}; ///< A link can appear more than once.
        Path marked{}; ///< The links of the chain that pays shares.
    };

    /// Without `paysPrices`, chains cost only their tolls.
    ChainPricing(const DesignProblem& problem, bool paysPrices, const Effort& effort);

    /// The highest rate that the demand's chains can have, or 0.
    double FindHighestMbps(DemandId demand);

    /// Each chain pays `tolls` and `endCost`, but one pays `shares` in place of the tolls.
    Priced PriceCover(DemandId demand, const Costs& tolls, const Costs* shares, double endCost);

    /// Each chain pays `tolls`, and each Mb/s its delay.
    Priced PriceDelay(DemandId demand, const Costs& tolls);

    double GetWork() const
    {
        return m_work + m_search.GetWork() + m_pairs.GetWork();
    }

  private:
    struct Quote
    {
        double cost = UNUSABLE;
        Path links{};
    };

    Quote QuoteSingle(DemandId demand, const Tiers& tiers, double bypassCost);
    Quote QuotePair(DemandId demand, const Costs& costs, double bypassCost);
    std::vector<Quote> QuoteClasses(DemandId demand, const Costs& costs, size_t count);
    Quote QuoteDelay(DemandId demand, size_t rateClass, double mbps, const Costs& tolls);
    std::vector<Costs> ListLeastReaches(const Effort& effort);
    void PriceProtectedLightpaths(const Effort& effort);

    const DesignProblem& m_problem;
    std::vector<Tiers> m_tiers; ///< By class.
    double m_bypassCost;
    double m_regeneratorCost;
    FiberGraph m_relaxed;
    ChainSearch m_search;
    RouteSetFinder m_pairs;
    std::vector<Costs> m_lightpathCosts; ///< Under 1+1: by demand, then by class.
    Costs m_costs;
    double m_work = 0;
};

} // namespace ns3::optinet::rwa
