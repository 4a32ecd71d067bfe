// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/route-costs.h"

namespace ns3::optinet::mpls
{

struct RowLoad
{
    uint32_t row = 0;
    double mbps = 0;
};

/// One way to route a commodity.
struct RouteOption
{
    LspSet lsps;
    std::vector<RowLoad> loads{};
    double cost = 0;
    uint32_t moves = 0;
};

/// The options that a search has for each commodity, with their loads and costs worked out. Moves
/// count as a load on one more row, so that their limit is kept like a capacity.
class RoutePool
{
  public:
    RoutePool(const Model& model, const RouteCosts& costs);

    uint32_t GetMovesRow() const
    {
        return m_movesRow;
    }

    /// The mean rate of an egress, which is also the load of one move.
    double GetUnitMbps() const
    {
        return m_unitMbps;
    }

    const std::vector<RouteOption>& GetOptions(uint32_t commodity) const
    {
        return m_options[commodity];
    }

    /// Returns the position of the option. If it is new, it takes the place of `spare`, or without
    /// that comes last.
    uint32_t Add(uint32_t commodity, const LspSet& lsps, std::optional<uint32_t> spare = {});

    /// Whether a greedy search finds an order in which each of the commodities, which are sorted,
    /// has room to move from its installed LSPs to its choice.
    bool CanMoveInTurn(std::vector<uint32_t> moved,
                       const std::vector<uint32_t>& choices,
                       const std::vector<double>& limitMbps) const;

  private:
    RouteOption Describe(uint32_t commodity, const LspSet& lsps);

    const Model& m_model;
    const RouteCosts& m_costs;
    ReservationCalculator m_calculator;
    uint32_t m_movesRow;
    double m_unitMbps;
    std::vector<std::vector<RouteOption>> m_options;
    std::vector<RouteOption> m_installed; ///< By commodity, at the present rates.
    std::vector<double> m_installedMbps;  ///< By row.
};

} // namespace ns3::optinet::mpls
