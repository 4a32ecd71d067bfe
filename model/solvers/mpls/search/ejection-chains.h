// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "route-pool.h"
#include "route-proposer.h"

namespace ns3::optinet::mpls
{

/// Chooses one option for each commodity, for the least overload and then the least cost, as
/// Yagiura, Ibaraki and Glover (2004) assign jobs. A chain puts one commodity on another option,
/// and then the one that best relieves a row which that has overloaded, and so on. Its best start
/// is kept if that lowers
///
///     cost + sum over the rows of penalty * overload
///
/// A penalty rises when a chain fails to relieve its row, and otherwise decays toward the row's
/// price, so the search oscillates about the limits. Options are found along the way, and kept from
/// one run to the next. Under `--from`, moves that can be made in turn rank before cost.
class EjectionChainSearch
{
  public:
    struct Goal
    {
        std::vector<double> limitMbps; ///< By row.
        Prices prices{};               ///< Of the relaxation, if they are known.
        double enough = 0;             ///< It stops at this cost without overload.
        std::optional<uint32_t> maxMoves{};
        double moveCost = 0;
    };

    struct Result
    {
        Routing routing;
        double overloadMbps = UNLIMITED; ///< Unlimited if it has too many moves.
        bool isDeadlocked = false;       ///< No order was found in which its moves have room.
        double cost = 0;

        std::tuple<double, bool, double> Rank() const
        {
            return {overloadMbps, isDeadlocked, cost};
        }
    };

    EjectionChainSearch(const Model& model,
                        const RouteCosts& costs,
                        uint32_t maxSplits,
                        Random random);

    /// Makes the LSPs of each commodity an option. The first that it gets stays one for good.
    void AddOptions(const Routing& routing);

    /// Searches from the last of the routings. The result is no worse than any of them.
    Result Run(const Goal& goal, const std::vector<const Routing*>& starts, Effort effort);

  private:
    static constexpr uint32_t NONE = UINT32_MAX;

    struct Change
    {
        uint32_t commodity = NONE;
        uint32_t option = NONE;
        double delta = UNLIMITED; ///< Of the penalized cost.
    };

    struct User
    {
        uint32_t commodity = 0;
        uint32_t load = 0; ///< Its index among the option's loads.
    };

    const RouteOption& GetChosen(uint32_t commodity) const
    {
        return m_pool.GetOptions(commodity)[m_choices[commodity]];
    }

    double CostOf(const RouteOption& option) const
    {
        return option.cost + m_goal->moveCost * option.moves;
    }

    /// Starts afresh from these choices.
    void Place(std::vector<uint32_t> choices);
    void Enlist(uint32_t commodity);
    void Switch(uint32_t commodity, uint32_t option);
    void AddLoads(uint32_t commodity, double sign);
    void UpdateOverloaded(const RouteOption& option);

    /// The commodity's best other option, if its delta is below `maxDelta`. It has to load `row`
    /// less, or without a row to cost less.
    Change FindChange(uint32_t commodity, uint32_t row, double maxDelta = UNLIMITED);

    /// The best change of a user of the row that is not in the chain.
    Change FindEjection(uint32_t row);

    /// Of the overloaded rows that the chain loads, the one that pays most.
    uint32_t FindWorstRow() const;

    /// Returns whether any of the chain was kept.
    bool RunChain(Change first);
    void Propose(uint32_t commodity, uint32_t row);
    void Relieve(uint32_t row);
    void Economize(uint32_t commodity);

    /// Puts a commodity that has moved on a random option, since no penalty ends a deadlock.
    void Shake();
    void Step();

    /// Returns whether the choices are the best so far.
    bool KeepIfBest();
    void DecayPenalties();
    void ResetPenalties();

    const Model& m_model;
    RoutePool m_pool;
    RouteProposer m_proposer;
    Random m_random;
    const Goal* m_goal = nullptr;

    std::vector<uint32_t> m_choices;             ///< By commodity.
    std::vector<std::vector<uint32_t>> m_places; ///< By commodity and load, among the row's users.
    double m_cost = 0;
    PenalizedLoads m_loads;
    std::vector<double> m_leastPenalties; ///< By row, as are the next three.
    std::vector<double> m_roomMbps;       ///< What a move may fill.
    std::vector<std::vector<User>> m_users;
    std::vector<uint32_t> m_indexInOverloaded;
    std::vector<uint32_t> m_overloaded;
    std::vector<Change> m_chain; ///< With the options to go back to.
    double m_unitPenalty = 0;
    double m_rise = 0;

    Result m_best;
    std::vector<uint32_t> m_bestChoices;
    bool m_hasMetDeadlock = false; ///< Since the last step.
    uint64_t m_idleRounds = 0;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
