// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "route-set-finder.h"

#include <boost/range/irange.hpp>

namespace ns3::optinet::rwa
{

using PairId = uint32_t;
using RequestId = uint32_t;

/// Numbers the working and backup paths of all requests. Those of one request are consecutive.
using PathId = uint32_t;

/// The wavelength of a blocked request's paths. They still have routes that keep the rules.
constexpr uint32_t BLOCKED = UINT32_MAX;

/// By `PathId`.
using Assignment = std::vector<OpticalPath>;

/// The lightpaths that one demand needs.
struct Need
{
    Pair pair;
    uint32_t count = 0;
    double mbps = 0; ///< On each.
};

/// By demand. The limit on stretch is left out for a groomed plan, where it is one on whole routes.
std::vector<Need> ListNeeds(const Plan& plan, const FiberGraph& graph);

/// Why the search for the pair's routes has failed.
std::string ExplainNoRoutes(const FiberGraph& graph, const Pair& pair, bool isProven);

/// An RWA problem: a request for each lightpath that the demands need, in a random order.
struct Model
{
    /// All requests between the same two nodes, with the same limits.
    struct Commodity : Pair
    {
        uint32_t requests = 0;
        RouteSet shortest{}; ///< By the graph's routing costs.
    };

    struct Request
    {
        PairId pair;
        DemandId demand;
        double mbps;
    };

    /// `reachesKm`, if there are any, is by demand, and limits its lightpaths further.
    Model(const Plan& plan, Random random, const std::vector<double>& reachesKm = {});

    /// The positions in `needs` stand for demands.
    Model(FiberGraph fibers, const std::vector<Need>& needs, Random random);

    PathId GetFirstPath(RequestId request) const
    {
        return request * graph.routesPerRequest;
    }

    boost::integer_range<PathId> GetPaths(RequestId request) const
    {
        return boost::irange(GetFirstPath(request), GetFirstPath(request + 1));
    }

    RequestId GetRequest(PathId path) const
    {
        return path / graph.routesPerRequest;
    }

    PairId GetPair(PathId path) const
    {
        return requests[GetRequest(path)].pair;
    }

    /// Every request blocked, on its shortest routes.
    Assignment MakeAllBlocked() const;

    void Assign(Assignment& paths,
                RequestId request,
                const RouteSet& routeSet,
                uint32_t wavelength) const;

    uint64_t CountBlocked(const Assignment& paths) const;

    /// The wavelengths of these paths and of the installed ones.
    uint32_t CountUsed(const Assignment& paths) const;

    /// Under 1+1, the shorter path is the working one, if it is in time.
    PathId GetWorkingPath(const Assignment& paths, RequestId request) const;

    /// On the plan's links.
    Lightpath MakeLightpath(const Assignment& paths, RequestId request) const;

    /// Calls `visit` with each pair and the result of the search for its cheapest routes.
    template <typename Visit>
    void ForEachCheapest(RouteSetFinder& finder, const Costs& costs, const Visit& visit) const
    {
        for (PairId pair = 0; pair < pairs.size(); ++pair)
        {
            if (StartsSource(pair))
            {
                finder.StartAt(pairs[pair].source, costs);
            }
            visit(pair, finder.Find(pairs[pair], RouteSetFinder::Depth::CHEAP));
        }
    }

    bool StartsSource(PairId pair) const
    {
        return pair == 0 || pairs[pair - 1].source != pairs[pair].source;
    }

    FiberGraph graph;
    std::vector<Commodity> pairs; ///< Sorted by source.
    std::vector<Request> requests;
    std::vector<Unrouted> impossible; ///< Demands that have no route, and so no request.
    Assignment installed; ///< Paths that stay, on wavelengths that are numbered without gaps.

  private:
    void AddRequests(const std::vector<Need>& needs, Random& random);
};

/// One more than the highest wavelength in use.
uint32_t CountWavelengths(const Assignment& paths);

/// Keeps the `count` wavelengths that have the most paths, renumbers them from 0, and blocks the
/// requests on the others. Those of installed paths keep their numbers.
void KeepWavelengths(const Model& model, Assignment& paths, uint32_t count);

} // namespace ns3::optinet::rwa
