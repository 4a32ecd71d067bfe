// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "chain-builder.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::rwa
{

/// By demand, its value in an empty network, or 0 once the time is up.
std::vector<double> ListFloors(const DesignProblem& problem,
                               ChainBuilder& builder,
                               Random& random,
                               const Effort& effort);

/// Lowers a design's value by ruin and recreate (Schrimpf and others, 2000) under simulated
/// annealing. A step removes a few demands, those on a fiber that it closes, or those that a fiber
/// which it offers for nothing would serve. It refills them, and evicts others where it has to.
class Annealing
{
  public:
    static constexpr double MILD_HEAT = 0.05;

    /// `floors` are those of `ListFloors`.
    Annealing(const DesignProblem& problem,
              Design start,
              ChainBuilder builder,
              const std::vector<double>& floors,
              Random random);

    /// Cools from `heat`, which is a fraction of a chain's or a fiber's value, until the effort is
    /// spent or the value is `enough`. With 0 it only descends. It ends at the best design that it
    /// has seen.
    void Run(Effort effort, double heat, double enough);

    /// Tries each move back, and each demand afresh, until nothing improves.
    void Sweep(Effort effort);

    const Design& GetDesign() const
    {
        return m_design;
    }

  private:
    bool MayLift(DemandId demand, bool isInstalled) const;
    void Lift(DemandId demand);
    bool LiftAt(LinkId link, uint32_t wavelength);
    void Force(DemandId demand);
    void Steer();
    DemandId PickDemand();
    void RuinDemands();
    bool CloseFiber();
    void OfferFiber();
    bool RuinFibers();
    bool Recreate(double maxValue);
    bool Step(bool changesFibers, double maxValue);
    double TakeWork();

    const DesignProblem& m_problem;
    Design m_design;
    ChainBuilder m_builder;
    const std::vector<double>& m_floors;
    Random m_random;
    std::vector<DemandId> m_demands; ///< Those that may change.
    size_t m_maxMoves = 0;
    double m_workTaken = 0;

    // Of the present step.
    Steering m_steering;
    bool m_mayMove = false;
};

} // namespace ns3::optinet::rwa
