// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/stack/route-search.h"
#include "placement.h"

namespace ns3::optinet::stack
{

/// Places demands: at home first, then in spare room, and the rest on new lightpaths.
class Inserter
{
  public:
    /// How routes are chosen.
    struct Style
    {
        bool mayBuy = true;
        bool seeksShortRoutes = false; ///< Else it seeks few hops.
        bool takesFewestHops = false;  ///< Whatever that costs.
        std::optional<NodePair> barred{};
        std::optional<NodeId> hub{};
    };

    /// The arguments outlive it.
    Inserter(Placement& placement, const SolveOptions& options, Random& random);

    /// Puts a demand that has no LSP on its installed routes, with as much of its growth as other
    /// routes could not take. If that does not fit, it changes nothing.
    bool PlaceAtHome(DemandId demand);

    /// Puts it on its installed routes as far as it fits.
    void PlacePartlyAtHome(DemandId demand);

    /// Adds up to `mbps` to the demand's LSPs. With `mayBuy`, lightpaths may take faster modes.
    void GrowInPlace(DemandId demand, double mbps, bool mayBuy);

    /// Places what is left of a demand. Returns whether all of it found a route.
    bool Complete(DemandId demand, const Style& style);

    /// That of a typical route.
    double GetMeanLength() const
    {
        return m_meanLength;
    }

    bool HasPath(DemandId demand);

    /// Why a demand found no route, if its delay bound is the reason.
    std::optional<std::string> ExplainLateness(DemandId demand);

    double TakeWork()
    {
        return m_search.TakeWork();
    }

    size_t maxParallel = SIZE_MAX; ///< Lightpaths from one node to another.

  private:
    double GetRoomMbps(DemandId demand, const Path& links, bool mayBuy) const;
    double RoundDown(double mbps) const;
    RouteSearch::Query MakeQuery(DemandId demand, const Style& style);
    bool PlaceFound(DemandId demand, double leastMbps, double mostMbps);
    bool PlaceInRoom(RouteSearch::Query query, double leastMbps, double mostMbps);
    bool PlaceOnNew(RouteSearch::Query query, double leastMbps, double leftMbps);

    Placement& m_placement;
    Layers& m_layers;
    RouteSearch m_search;
    Random& m_random;
    bool m_putsDelayFirst;
    std::vector<double> m_ratesMbps; ///< The usable ones, the fastest first.
    double m_meanLength = 1;
    double m_meanMs = 1;
};

} // namespace ns3::optinet::stack
