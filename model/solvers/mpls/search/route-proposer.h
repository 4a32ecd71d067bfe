// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/route-costs.h"
#include "tree-builder.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

/// The state of a search that may exceed its limits, at a price. All is by row.
struct PenalizedLoads
{
    std::vector<double> loadMbps;
    std::vector<double> limitMbps;
    std::vector<double> penalties; ///< For each Mb/s over the limit.

    double GetExcess(uint32_t row) const
    {
        return loadMbps[row] - limitMbps[row];
    }

    /// The penalty for `mbps` more, on top of `heldMbps` more.
    double Charge(uint32_t row, double mbps, double heldMbps = 0) const
    {
        const double overMbps = GetExcess(row) + heldMbps + mbps;
        return overMbps > 0 ? penalties[row] * std::min(overMbps, mbps) : 0;
    }
};

/// Finds other LSPs for a commodity that are cheap under the penalties.
class RouteProposer
{
  public:
    RouteProposer(const Model& model, const RouteCosts& costs, uint32_t maxSplits)
        : m_model(model),
          m_costs(costs),
          m_maxSplits(maxSplits),
          m_builder(model)
    {
    }

    /// A random variation of `lsps`, whose loads are not in `loads`; or none. If `from` is a link,
    /// it takes traffic off that, of which `excessMbps` would be enough.
    LspSet Propose(const Commodity& commodity,
                   const LspSet& lsps,
                   const PenalizedLoads& loads,
                   LinkId from,
                   double excessMbps,
                   Random& random);

    double TakeWork()
    {
        return m_builder.TakeWork();
    }

  private:
    const Model& m_model;
    const RouteCosts& m_costs;
    uint32_t m_maxSplits;
    TreeBuilder m_builder;
};

} // namespace ns3::optinet::mpls
