// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "auxiliary-graph-search.h"

#include "ns3/optinet-effort.h"

#include <boost/container/static_vector.hpp>

namespace ns3::optinet::grooming
{

/// The search of `best`, as a lane of `RunRace`: ruin and recreate (Schrimpf et al., 2000) with
/// simulated annealing. A move removes the demands on a poorly used lightpath and a few related
/// ones, and reinserts them. A pool of n lightpaths, the last with utilization u, costs
///
///     LIGHTPATH_COST * n + LOAD_COST * (load + reverse load) + CONCAVE_COST * (sqrt(u) - u)
///
/// with loads in lightpaths; without duplex, the load counts twice. Since n alone changes too
/// rarely to guide a search, the other terms favor short routes, and draining the emptiest
/// lightpaths. On a priced topology, n is the price of the pool's mix of modes, the load is that
/// price interpolated between the tariff's steps, and u is the part of the last step that is used.
class RuinAndRecreate
{
  public:
    /// What each lightpath in excess of a limit adds to a score: more than any plan has.
    static constexpr double EXCESS = 1e9;

    /// It stops at a score of `goal`. The topology and the limits outlive it.
    RuinAndRecreate(const VirtualTopology& topology,
                    const LightpathLimits& limits,
                    uint64_t seed,
                    uint64_t lane,
                    double goal,
                    const Effort& clock);

    /// Takes over a routing if it is no worse. Its topology may be another one of the same plan: a
    /// demand that it lacks, or whose route does not fit here, is routed anew.
    bool StartFrom(const Routing& routing, const VirtualTopology& itsTopology);

    uint64_t Advance(double work, uint64_t maxMoves);

    /// The lightpaths of this lane's best routing, or its price, plus the charge for their excess.
    double GetOwnScore() const
    {
        return m_score;
    }

    double GetScore() const
    {
        return std::min(m_score, m_leadingScore);
    }

    bool IsDone() const
    {
        return GetScore() <= m_goal || m_active.empty();
    }

    /// Takes over only the score: each lane continues its own annealing.
    void Follow(const RuinAndRecreate& leader)
    {
        m_leadingScore = leader.GetScore();
    }

    /// The best routing, with its routes shortened by moves that leave its score no worse. Under
    /// `Objective::DELAY`, their length comes before the score. Copies of a lane that are given
    /// different `branch` numbers go different ways.
    Routing Finish(Effort effort, uint64_t branch = 0);

    /// Of the best routing, in the order of importance. Less is better.
    std::tuple<int64_t, double, double> GetRank() const
    {
        return m_rank;
    }

    /// After `Finish`.
    int64_t CountLightpaths() const
    {
        return m_loads.CountLightpaths();
    }

  private:
    /// How an initial routing is built.
    struct Style
    {
        std::optional<NodeId> hub{};
        bool takesFewestHops = false;
    };

    using Prices = AuxiliaryGraphSearch::Prices;

    /// Pools that each give up a lightpath, and the arcs that get one in its place.
    struct Exchange
    {
        boost::container::static_vector<PoolId, 3> pools{};
        std::array<ArcId, 3> arcs{NO_ARC, NO_ARC, NO_ARC};
        double gain = 0; ///< In the lightpaths' length.
    };

    // The routing and its cost, in ruin-and-recreate.cc.
    void StartOver(const Style& style, const Effort& clock);
    bool Adopt(DemandId id,
               const Routing& routing,
               const VirtualTopology& itsTopology,
               std::vector<PoolId>& poolOf);
    double GetCurrentScore() const;
    std::tuple<int64_t, double, double> GetCurrentRank() const;
    double GetCost(PoolId id) const;
    double GetCost() const;
    double GetLeastCost(DemandId demand) const;
    double GetTemperature();
    void ReduceCost();
    void AcceptOrUndo(bool isKept);
    void Add(DemandId demand, Piece piece);
    void Load(DemandId demand, const Piece& piece, int sign);
    void Clear(DemandId demand);
    void Record();
    void Restore();

    // In ruin.cc.
    PoolId PickUsedPool();
    PoolId PickPoorPool();
    void Empty(PoolId pool);
    void RemoveRelated(uint32_t count);
    void Remove(DemandId demand);

    // In recreate.cc.
    bool Insert(DemandId id, ArcId barred, const Style& style);
    bool InsertCheapest(DemandId id, const Prices& exchange);
    Prices DrawPrices(Units units);
    Units DrawPieceSize(const Request& request, Units left, Units least);
    Units GetSmallerPiece(const Request& request, Units units) const;

    // In shortening.cc.
    void Shorten(Effort& effort, double until, double hottest, double coldest);
    void ReduceLength(double temperature);
    Prices RuinForLength();
    NodeId PickNear(NodeId node);
    Exchange DrawExchange(PoolId pool);
    double GetHope(DemandId demand);
    double GetLength(DemandId demand, const Piece& piece);
    bool PassesNodeTwice(DemandId demand, const Piece& piece);

    const VirtualTopology* m_topology;
    LightpathLoads m_loads;
    AuxiliaryGraphSearch m_search;
    AuxiliaryGraphSearch m_roomSearch; ///< For a second route, to compare with the first.
    uint64_t m_seed;
    Random m_random;
    double m_goal;
    std::vector<Pieces> m_pieces;
    std::vector<DemandId> m_active;             ///< Those that are carried.
    std::vector<std::vector<DemandId>> m_users; ///< By pool, once for each piece.
    double m_cost = 0;
    double m_excessPrice = 1; ///< It rises while a limit is exceeded, until a detour pays.
    uint32_t m_extraHops = 0; ///< A route over lit lightpaths may have up to 2 plus this many.

    double m_switching = 0;    ///< The price of all traffic that changes lightpaths.
    double m_scale = 1;        ///< The mean price of a lightpath.
    double m_stepWeight = 0.4; ///< Of a mix's own price in its cost, against the interpolated one.

    bool m_isLengthFirst;
    double m_length = 0;      ///< Load in lightpaths times length, over all routes and their loops.
    double m_loopLength = 0;  ///< What it adds that a route passes a node twice.
    double m_lengthPrice = 0; ///< Above 0 while routes are being shortened.
    std::vector<uint64_t> m_visits; ///< By node: the last walk that passed it.
    uint64_t m_walk = 0;

    std::vector<Pieces> m_best;
    std::tuple<int64_t, double, double> m_rank;
    std::vector<DemandId> m_changed; ///< The demands that differ from `m_best`.
    std::vector<bool> m_isChanged;
    double m_score = UNUSABLE;
    double m_leadingScore = UNUSABLE;
    uint64_t m_moves = 0;
    uint64_t m_cycleStart = 0;
    uint64_t m_cycleLength = 0;
    double m_work = 0;

    // Within a move.
    bool m_mayLight = true; ///< False if one more lightpath would get the move rejected.
    std::vector<DemandId> m_removed;
    std::vector<Pieces> m_saved; ///< By demand.
    std::vector<double> m_hopes; ///< For each removed demand, about the least that it will cost.
};

} // namespace ns3::optinet::grooming
