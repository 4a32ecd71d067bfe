// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "chain-builder.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::rwa
{

/// The most demands that the design may move: those that the plan allows, else as many as it does.
size_t GetMoveLimit(const DesignProblem& problem, const Design& design);

/// Removes a moved demand's chains, and adds those installed in place of whatever is in their way.
void MoveBack(const DesignProblem& problem, Design& design, DemandId demand);

/// Fits all demands into a design's wavelengths. A step forces in a chain of a demand that is
/// short, and refills the demands that this evicts. It is kept unless it raises the weighted number
/// of missing chains. A demand's weight grows while it is short, as in guided ejection search
/// (Nagata and Bräysy, 2009), and a link's toll while it is full.
class EjectionSearch
{
  public:
    /// `prices` are those of the flow bound.
    EjectionSearch(const DesignProblem& problem,
                   ChainBuilder& builder,
                   Costs prices,
                   Random random);

    /// Leaves the best design that it has seen, and returns whether that carries everything. It
    /// allows itself more moves only as it stalls, up to `maxMoves`.
    bool Fit(Design& design, size_t maxMoves, Effort& effort);

    /// Takes wavelengths away from a design that carries everything, down to `enough`.
    void Narrow(Design& design, double enough, Effort& effort);

  private:
    double Weigh(DemandId demand, double capacityMbps) const;
    void Refill(Design& design);
    void Step(Design& design, size_t allowedMoves);

    const DesignProblem& m_problem;
    ChainBuilder& m_builder;
    Costs m_prices;
    Random m_random;
    Steering m_steering;
    std::vector<double> m_weights; ///< By demand.
};

} // namespace ns3::optinet::rwa
