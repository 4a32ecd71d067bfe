// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "inserter.h"
#include "ruin.h"
#include "stuck-moves.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::stack
{

/// Grooming on lightpaths that have their fibers, wavelengths and modes, around those that are
/// installed: ruin and recreate (Schrimpf et al., 2000) with simulated annealing, and then a
/// descent that shortens the routes. The cost alone changes too rarely to guide it, so the
/// annealing adds terms for the room that routes take, for half-empty lightpaths, and for moves.
class Regrooming
{
  public:
    /// Compared in order, with a tolerance: the rate that is left out, the moves unless they are
    /// being spent, the moves that find no room, the most parallel lightpaths or the delay if that
    /// is the objective, the cost, all moves, the LSPs, and the length of the routes.
    using Rank = std::array<double, 8>;

    /// Starts from what the task's plan has installed, or else from `groomed`. The task outlives
    /// it.
    Regrooming(const Task& task, const Solution& groomed, uint64_t lane);
    Regrooming(const Regrooming&) = delete;
    Regrooming& operator=(const Regrooming&) = delete;

    /// Places all demands, with few moves.
    void Construct(const Effort& clock);

    /// From now on, moves within the plan's limit may serve the objective.
    void SpendMoves();

    /// Searches, with this share of the default work, and stays at the best that it finds.
    void Improve(const Effort& clock, double workShare);

    bool IsBetterThan(const Regrooming& other) const
    {
        return Compare(m_rank, other.m_rank) < 0;
    }

    const Placement& GetPlacement() const
    {
        return m_placement;
    }

    /// The demands that are not carried in full, and why.
    std::vector<Unrouted> ListUnrouted();

    /// The fewest moves that were found to carry the growth, whatever the limit on moves.
    size_t GetNeededMoves() const
    {
        return m_neededMoves;
    }

  private:
    /// Positions in a rank.
    enum RankPlace : uint8_t
    {
        BY_MISSING,
        BY_FORCED_MOVES,
        BY_STUCK_MOVES,
        BY_OBJECTIVE,
        BY_COST,
        BY_MOVES,
        BY_LSPS,
        BY_LENGTH
    };

    /// What a step may do, and when it is given up.
    struct Step
    {
        Inserter::Style style{};
        bool rescues = false;       ///< It may leave demands out, and move more of them.
        bool mustCarryMore = false; ///< It has torn down an installed lightpath.
        bool polishes = false;
        double mostEnergy = UNUSABLE;
    };

    void FillHomes(const Effort& clock);
    void KeepMoveLimit();
    void ClearUnfit();
    void CompleteAll(const Inserter::Style& style, bool growsFirst);
    void LowerParallel(const Effort& clock);
    bool IsHopeless(DemandId demand);

    int Compare(const Rank& a, const Rank& b, size_t places = Rank().size()) const;
    Rank Measure();
    size_t CountMostParallel() const;
    double GetEnergy() const;
    bool IsSettled() const;
    double TakeWork();

    void Anneal(Effort effort);
    void Polish(Effort effort);
    void TakeStep(double temperature, bool polishes);
    void Demolish(Step& step);
    bool StartRescue(Step& step);
    DemandId PickWasteful();
    size_t ReturnHome();
    bool Recreate(Step step);
    bool IsLost(const Step& step, double leftMbps) const;
    bool Accepts(const Step& step, const Rank& rank) const;
    void ReturnToBest();

    const Task& m_task;
    const Plan& m_plan;
    Random m_random;
    Placement m_placement;
    Layers& m_layers;
    Inserter m_inserter;
    Ruin m_ruin;
    StuckMoveCounter m_stuckMoves;
    ShortestPaths m_fewestFibers;
    size_t m_mostMoves;
    bool m_spendsMoves = false;
    size_t m_neededMoves = 0;
    size_t m_hopeless = 0;            ///< Demands that no plan can carry.
    std::vector<DemandId> m_flexible; ///< Those that a step may start from.
    double m_totalMbps = 0;
    double m_sunkCost = 0; ///< Of the lightpaths that are kept.

    // Of a typical lightpath.
    double m_typicalPrice = 1;
    double m_typicalMbps = 1;

    double m_loadEnergy;
    double m_moveEnergy = 0;
    Rank m_rank{};
    Rank m_bestRank{}; ///< Of the placement before the changes in its journal.
};

} // namespace ns3::optinet::stack
