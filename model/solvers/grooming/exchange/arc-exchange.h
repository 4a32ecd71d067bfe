// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "arc-moves.h"
#include "flow-balancer.h"

namespace ns3::optinet::grooming
{

/// A search on the lightpaths themselves, as a lane of `RunRace`. It drops a lightpath, and then
/// exchanges others until the traffic fits again. A move is chosen by the Lagrangian dual of the
/// layout's cost at the present prices, which takes one computation of distances, and is accepted
/// by the cost after `FlowBalancer` has rerouted all traffic.
class ArcExchange
{
  public:
    /// It stops at `goal` lightpaths. The problem outlives it.
    ArcExchange(const LayoutProblem& problem, Random random, double goal);

    uint64_t Advance(double work, uint64_t maxMoves);

    /// From now on it keeps the best number of lightpaths, and shortens the routes.
    void TurnToLength();

    /// The lightpaths of the best routing, plus less than one for its length once that counts.
    double GetScore() const
    {
        return m_count + (m_isShortening ? m_length / (1 + m_length) : 0);
    }

    bool IsDone() const
    {
        return !m_isShortening && m_count <= m_goal;
    }

    void Follow(const ArcExchange& leader);

    /// Nothing if it found none better than the one that it started from.
    const std::optional<Routing>& GetRouting() const
    {
        return m_routing;
    }

  private:
    double GetToll(SitePair ends) const;
    double GetWork() const;
    void Adopt();
    void Reprice(double memory, int sweeps);
    BundleId Apply(const ArcChange& change, std::vector<Layout::Bundle>& bundles) const;
    double EvaluateDual(const std::vector<Layout::Bundle>& bundles);
    double GuessPrice(const ArcMove& move, SitePair ends) const;
    double Estimate(const ArcMove& move);
    std::optional<ArcMove> Choose(ArcMoves::Kind kind, double most);
    bool Try(const ArcMove& move, double most);
    void Settle();
    void DropMany();
    void DropOne();
    void Exchange();

    const LayoutProblem* m_problem;
    FlowBalancer m_balancer;
    ArcMoves m_moves;
    Random m_random;
    double m_goal;
    bool m_isShortening = false;
    double m_toll; ///< Of an arc of the mean length.

    // The best.
    Layout m_best;
    std::optional<Routing> m_routing;
    double m_count;
    double m_length;

    // The present layout.
    Layout m_layout;
    double m_cost = 0;
    double m_dual = 0;
    double m_meanPrice = 0;
    bool m_fits = true;

    Layout m_trial;
    std::vector<Layout::Bundle> m_bundles; ///< Those of a move that is being estimated.
    uint32_t m_batch;                      ///< How many lightpaths to drop at once.
    uint64_t m_steps = 0;
    double m_nextSettling = 0; ///< The work before which it does not look for a routing again.
    double m_allowedWork = 0;
};

} // namespace ns3::optinet::grooming
