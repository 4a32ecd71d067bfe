// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "virtual-topology.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::grooming
{

/// A lane of a race: ruin and recreate under annealing. It takes the traffic off a poorly used
/// lightpath and off some around it, and puts that back wherever there is room.
class Regroomer
{
  public:
    /// It stops at `goal` transceivers. The arguments outlive it.
    Regroomer(const Plan& plan,
              const VirtualTopology& topology,
              uint64_t lane,
              uint64_t seed,
              double goal);

    uint64_t Advance(double work, uint64_t mostMoves);

    /// The transceivers of the best routing; infinite if the demands found no room at the start.
    double GetScore() const
    {
        return m_score;
    }

    bool IsDone() const;

    /// Each lane keeps to its own annealing.
    void Follow(const Regroomer& leader)
    {
        m_best = leader.m_best;
        m_score = leader.m_score;
    }

    const Routing& GetBest() const
    {
        return m_best;
    }

  private:
    void Step();
    double GetTemperature();
    ArcId PickPoorArc();
    void Ruin(ArcId arc);
    void Remove(DemandId demand);
    void Clear(DemandId demand);
    bool Insert(DemandId id, ArcId barred);
    bool FindRoom(const Demand& demand, Units least, uint32_t mostHops);
    bool FindCheapest(const Demand& demand, Units units, ArcId barred);
    void TraceBack(const Demand& demand);
    void Add(DemandId demand, Units units);
    void Load(ArcId arc, Units units);
    double GetCost(Units load, int64_t lightpaths) const;
    void Record();

    const Plan* m_plan;
    const VirtualTopology* m_topology;

    Random m_random;
    double m_goal;
    Routing m_routing;
    std::vector<DemandId> m_active; ///< Those that have a rate.

    // By arc.
    std::vector<Units> m_loads;
    std::vector<Units> m_spare;
    std::vector<std::vector<DemandId>> m_users; ///< Once for each piece.

    std::vector<std::vector<ArcId>> m_roomyFrom; ///< By node, the arcs with spare room.
    int64_t m_lightpaths = 0;
    double m_cost = 0;
    bool m_isWhole = false;   ///< Every demand found room at the start.
    uint32_t m_extraHops = 0; ///< Over lightpaths, beyond the two that bypasses mostly leave.
    Routing m_best;
    double m_score;
    uint64_t m_moves = 0;
    uint64_t m_cycleStart = 0;
    uint64_t m_cycleLength;
    double m_work = 0;

    // Within a move.
    std::vector<DemandId> m_removed;
    Routing m_saved; ///< By demand.
    std::vector<bool> m_isRemoved;
    std::vector<ArcId> m_route;
    std::vector<ArcId> m_lastArc;
    std::vector<double> m_distance;
    std::vector<NodeId> m_open;
};

} // namespace ns3::optinet::grooming
