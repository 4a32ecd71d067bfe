// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "placement.h"
#include "tree-builder.h"

namespace ns3::optinet::mpls
{

/// Every commodity on its shortest paths by weight that keep its delay bounds.
Routing RouteShortest(const Model& model);

/// The same, by class and from the largest, but over links that still have room if it can.
Routing RouteWithRoom(const Model& model);

/// Places commodities as constraint-based routers do, and as First_Allocate of the ND algorithm.
class Allocator
{
  public:
    /// `shortest` is that of `RouteShortest`. All three have to outlive this object.
    Allocator(const Model& model, const Routing& shortest, const Placement& placement)
        : m_model(model),
          m_shortest(shortest),
          m_placement(placement),
          m_builder(model)
    {
    }

    /// Each egress on its shortest path that has room, else on its shortest path.
    /// It uses `avoided` only if the commodity has no other way.
    Layout Allocate(uint32_t commodity,
                    const std::vector<double>& limitMbps,
                    LinkId avoided = NO_LINK);

    /// The same, but empty unless all has room and stays off `avoided`.
    Layout AllocateWithRoom(uint32_t commodity,
                            const std::vector<double>& limitMbps,
                            LinkId avoided = NO_LINK);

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
