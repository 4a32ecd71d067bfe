// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/route-costs.h"
#include "tree-builder.h"

namespace ns3::optinet::mpls
{

/// Every commodity on its shortest paths by weight that keep its delay bounds.
Routing RouteShortest(const Model& model);

/// The same by other lengths, which are by link.
Routing RouteShortest(const Model& model, const std::vector<double>& lengths);

/// The same by what a pipe pays under these costs.
Routing RouteCheapest(const Model& model, const RouteCosts& costs);

/// The method `cspf`: by class and from the largest commodity, as `CspfRouter::Allocate` does.
Routing RouteCspf(const Model& model);

/// Constrained shortest path first: the shortest path by weight that keeps the delay bound, over
/// the links that have room. It is also the step First_Allocate of the ND algorithm.
class CspfRouter
{
  public:
    /// `shortest` is the result of `RouteShortest`. The arguments outlive the router.
    CspfRouter(const Model& model, const Routing& shortest, const Placement& placement)
        : m_model(model),
          m_shortest(shortest),
          m_placement(placement),
          m_builder(model)
    {
    }

    /// Routes each egress over links that have room under `limitMbps`, which is by row, or failing
    /// that over any links. It uses `avoided` only if there is no other path.
    LspSet Allocate(uint32_t commodity,
                    const std::vector<double>& limitMbps,
                    LinkId avoided = NO_LINK);

    /// The same without the fallback: it is empty unless all LSPs have room and stay off `avoided`.
    LspSet AllocateWithRoom(uint32_t commodity,
                            const std::vector<double>& limitMbps,
                            LinkId avoided);

    double TakeWork()
    {
        return m_builder.TakeWork();
    }

  private:
    bool CanUseShortest(uint32_t commodity,
                        const std::vector<double>& limitMbps,
                        LinkId avoided) const;

    auto WeightWithRoom(const Commodity& commodity,
                        const std::vector<double>& limitMbps,
                        LinkId avoided) const;

    const Model& m_model;
    const Routing& m_shortest;
    const Placement& m_placement;
    TreeBuilder m_builder;
};

} // namespace ns3::optinet::mpls
