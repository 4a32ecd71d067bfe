// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "design.h"
#include "protected-search.h"

namespace ns3::optinet::rwa
{

/// What a chain costs beside its value to the design. A typical chain's value is about 1.
struct Steering
{
    double valueWeight = 1;
    double routeCost = 0;    ///< For each chain, which favors fast modes.
    double openingShare = 1; ///< Of the price of a dark fiber or site. With 0, ports are free too.
    Costs fiberShares{};     ///< If set: by fiber, a factor on that. UNUSABLE closes the fiber.
    Costs tolls{};           ///< If set: by link.
    double noise = 0;        ///< The most by which the choice of a rate errs, as a fraction.
    bool mayGiveUp = false;  ///< On a chain that is hard to find.
};

/// Gives demands the cheapest chains that a design has room for, or makes room.
class ChainBuilder
{
  public:
    explicit ChainBuilder(const DesignProblem& problem);

    /// Whether a chain was found for the demand in an empty network.
    bool IsRoutable(DemandId demand);

    /// Adds chains until the demand is carried, and returns whether it is.
    bool Fill(Design& design, DemandId demand, const Steering& steering, Random& random);

    /// What it costs to evict a chain of this holder, or UNUSABLE.
    using EvictionCost = std::function<double(Channels::Holder)>;

    /// Adds one chain, and evicts those in its way. A full link costs `fullCost` more. Returns the
    /// links of its route that were full.
    Path Force(Design& design,
               DemandId demand,
               const Steering& steering,
               double fullCost,
               const EvictionCost& evictionCost,
               Random& random);

    bool MayShareCables(NodeId from, NodeId to)
    {
        return m_protected.MayShareCables(from, to);
    }

    /// By node, the least delay from there to `target`.
    const Costs& GetDelaysTo(NodeId target)
    {
        return m_search.GetDistancesTo(target).ms;
    }

    /// In the ticks that `Effort` counts.
    double GetWork() const
    {
        return m_work + m_search.GetWork() + m_protected.GetWork();
    }

  private:
    struct Choice
    {
        Chain chain;
        double count = 1; ///< Of such chains in the demand's cheapest cover.
    };

    double PriceOpening(const Design& design, const Steering& steering, LinkId link) const;
    void Aim(const Design& design,
             DemandId demand,
             const Steering& steering,
             double fullCost,
             double mbps);
    ChainSearch::Result Find(DemandId demand,
                             const RateClass& rateClass,
                             double moneyWeight,
                             const Channels* channels,
                             ProtectedSearch::Patience patience);
    std::optional<Choice> Choose(const Design& design,
                                 DemandId demand,
                                 const Steering& steering,
                                 double fullCost,
                                 Random& random);
    uint32_t FindCheapestWavelength(const Channels& channels,
                                    const Path& route,
                                    const EvictionCost& evictionCost,
                                    Random& random);
    void Trim(Design& design, DemandId demand) const;

    const DesignProblem& m_problem;
    ChainSearch m_search;
    ProtectedSearch m_protected;
    double m_moneyWeight = 0;
    Costs m_speeds; ///< By link, the cost of its delay or length for each Mb/s.
    Costs m_working;
    Costs m_backup;
    Tiers m_tiers;
    double m_work = 0;
};

} // namespace ns3::optinet::rwa
