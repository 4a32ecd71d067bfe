// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "way-finder.h"

namespace ns3::optinet::rwa
{

using PairId = uint32_t;
using RequestId = uint32_t;

/// One route of a request, with its wavelength. A request's rays are consecutive.
using RayId = uint32_t;
using Ray = OpticalPath;

/// The wavelength of a blocked request's rays. They still have routes that keep the rules.
constexpr uint32_t DARK = UINT32_MAX;

/// By ray.
using Assignment = std::vector<Ray>;

/// The lightpaths that a plan asks for, in a random order.
struct Model
{
    /// All that are asked for between the same two nodes.
    struct Bundle : Pair
    {
        uint32_t requests = 0;
        Way fewestHops{}; ///< Of those, the one with the least delay.
    };

    struct Request
    {
        PairId pair;
        DemandId demand;
    };

    Model(const Plan& plan, Random random);

    RayId GetFirstRay(RequestId request) const
    {
        return request * graph.routesPerWay;
    }

    RequestId GetRequest(RayId ray) const
    {
        return ray / graph.routesPerWay;
    }

    PairId GetPair(RayId ray) const
    {
        return requests[GetRequest(ray)].pair;
    }

    /// Each request on its fewest hops, and blocked.
    Assignment MakeDark() const;

    /// Puts the request on the way.
    void Assign(Assignment& rays, RequestId request, const Way& way, uint32_t wavelength) const;

    uint64_t CountBlocked(const Assignment& rays) const;

    /// Gives `visit` each pair and its cheapest way, if one is found.
    template <typename Visit>
    void ForEachCheapestWay(WayFinder& finder, const Costs& costs, const Visit& visit) const
    {
        for (PairId pair = 0; pair < pairs.size(); ++pair)
        {
            if (StartsSource(pair))
            {
                finder.StartAt(pairs[pair].source, costs);
            }
            visit(pair, finder.Find(pairs[pair], WayFinder::Aim::CHEAP_WAY));
        }
    }

    bool StartsSource(PairId pair) const
    {
        return pair == 0 || pairs[pair - 1].source != pairs[pair].source;
    }

    FiberGraph graph;
    Costs hopCosts;            ///< 1, and a little for the delay.
    Costs delayCosts;          ///< In proportion to the delay, with a mean of about 1.
    std::vector<Bundle> pairs; ///< By source.
    std::vector<Request> requests;
    std::vector<Unrouted> impossible; ///< Demands that have no way, and so no request.

  private:
    void SetCosts();
};

/// One more than the highest in use.
uint32_t CountWavelengths(const Assignment& rays);

/// Keeps the `count` wavelengths that have the most rays, numbers them from 0, and blocks the
/// requests on the others.
void KeepWavelengths(const Model& model, Assignment& rays, uint32_t count);

} // namespace ns3::optinet::rwa
