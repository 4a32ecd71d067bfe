// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "dual.h"
#include "placement.h"
#include "tree-builder.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

/// Local search on unsplit routes. It sets limits a little better than the best routing keeps, and
/// moves one commodity after another off the rows that pass them, each to its cheapest way. A row
/// that stays over its limit gets dearer, until others make room.
///
/// Each aim starts from the best routing so far, and never returns a worse one. Rows that earlier
/// aims have settled stay within what they reached.
class Negotiator
{
  public:
    /// `prices` tell which links are scarce.
    Negotiator(const Model& model, const Routing& start, const Prices& prices, Random random);

    /// Lowers the sum of the overloads under these of the model's limits.
    void Relieve(const std::vector<uint32_t>& limits, Effort effort);

    /// Lowers the model's objective, to `enough` if it can. No routing is below `bound`.
    void Minimize(double bound, double enough, Effort effort);

    const Routing& GetBest() const
    {
        return m_best;
    }

  private:
    enum class Aim : uint8_t
    {
        RELIEVE,
        LEVEL,
        CHEAPEN
    };

    void Search(Aim aim, double enough, Effort& effort);
    void Prepare();
    void Step();

    /// What the aim lowers; UNLIMITED if a settled row is over its limit.
    double Evaluate() const;

    /// Starts the penalties anew.
    void Forget();

    void AimBelowBest();
    void Fade();

    /// Gives some commodity a way at random prices, whatever that does to the others.
    void Kick();

    /// Places a commodity that was taken off `before`.
    void Replace(uint32_t commodity, const Layout& before, const Layout& after);
    std::optional<uint32_t> PickUser(uint32_t row);

    /// Returns whether the commodity's new way is cheaper than the old.
    bool Move(uint32_t commodity, LinkId from);

    template <typename Price>
    void ReshapeTree(const Commodity& commodity, LinkId from, const Price& cost, Layout& layout);

    double Cost(LinkId link, TrafficClass trafficClass, double heldMbps, double addedMbps) const;
    double CostOf(const Commodity& commodity, const Layout& layout);
    void Review(LinkId link);
    void KeepAsBest();
    void ReturnToBest();

    const Model& m_model;
    const Prices& m_prices;
    Random m_random;
    Placement m_placement;
    TreeBuilder m_builder;
    Reserver m_reserver;

    Aim m_aim = Aim::RELIEVE;
    bool m_passesLimits = false;     ///< Some overload could not be relieved.
    std::vector<bool> m_isSettled;   ///< By limit.
    std::vector<double> m_limitMbps; ///< By row, as are the next three.
    std::vector<double> m_penalty;   ///< For each Mb/s over the limit.
    std::vector<double> m_leastPenalty;
    std::vector<uint32_t> m_placeAmongOver;
    std::vector<uint32_t> m_over; ///< The rows that pass their limits.
    std::vector<double> m_toll;   ///< By link, for each Mb/s.
    double m_entryMbps = 0;       ///< Passing a limit at all counts as this much more.
    double m_meanEgressMbps = 0;
    double m_mean = 0;
    double m_bound = 0;
    double m_reach = 0; ///< The part of the way from the best to the bound that is tried for.

    Routing m_best;
    double m_bestValue = UNLIMITED;
    std::vector<uint32_t> m_changed; ///< Commodities that differ from the best.
    std::vector<bool> m_hasChanged;

    Layout m_candidate;
    std::vector<uint32_t> m_detached;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
