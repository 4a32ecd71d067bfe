// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "segment-relaxation.h"

namespace ns3::optinet::igp
{

/// A list of waypoints for each flow, the loads that they give, and changes to try.
class SegmentMoves
{
  public:
    SegmentMoves(const SegmentProblem& problem, const SegmentRelaxation& relaxation, Random& random)
        : m_problem(problem),
          m_relaxation(relaxation),
          m_random(random),
          m_crossing(problem.linkCount)
    {
    }

    void Start(std::vector<WaypointList> lists);

    const std::vector<WaypointList>& GetLists() const
    {
        return m_lists;
    }

    SoftMaximum& GetUtilizations()
    {
        return m_utilizations;
    }

    /// Gives a flow that is late the waypoints that make it least so.
    void Hasten(uint32_t flow);

    /// Renews which flows cross each link, and which waypoints look cheap at these prices of the
    /// links. Returns for how many moves that should last.
    uint64_t Review(std::vector<double> prices);

    /// The larger flows more often. With a link, one that crosses it.
    uint32_t DrawFlow(std::optional<LinkId> link);

    WaypointList Propose(uint32_t flow);

    /// Tentatively. Returns false, and adds nothing, if the list is the present one, or would make
    /// the flow late, or later.
    bool Offer(uint32_t flow, const WaypointList& list);

    void Adopt(uint32_t flow, const WaypointList& list)
    {
        m_utilizations.Keep();
        m_lists[flow] = list;
    }

    /// Takes the waypoints from every flow that can do with fewer, without passing `most` on any
    /// link.
    void Simplify(double most);

    /// Of one move, in the ticks that `Effort` counts.
    double GetWork() const
    {
        return 25 + 3 * m_problem.meanShares +
               0.1 * static_cast<double>(m_problem.linkCount + m_problem.nodeCount);
    }

  private:
    size_t DrawWaypoint(size_t before, size_t after);

    const SegmentProblem& m_problem;
    const SegmentRelaxation& m_relaxation;
    Random& m_random;
    std::vector<WaypointList> m_lists;
    SoftMaximum m_utilizations;
    std::vector<std::vector<uint32_t>> m_crossing; ///< By link, as of the last review.
    std::vector<float> m_pairCosts;
};

} // namespace ns3::optinet::igp
