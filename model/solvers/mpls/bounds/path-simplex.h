// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "lu-factors.h"
#include "model/solvers/mpls/problem/route-costs.h"

namespace ns3::optinet::mpls
{

/// The least-cost multicommodity flow within limits on the rows, by the primal simplex method with
/// paths generated as they are needed (Ford and Fulkerson, 1958).
///
/// Each LSP of the starting routing is a flow of its own, with one key path that carries whatever
/// its other paths do not (Dantzig and Van Slyke, 1967). The basis then has only as many other
/// paths as there are full rows. No step adds overload or cost, so it can stop at any time. If it
/// starts with overload, it minimizes that first.
class PathSimplex
{
  public:
    /// Without `maxPaths` it solves the relaxation, in which each hose sends its proportional mix
    /// on any paths. With it, hoses stay as they are, and a pipe has at most that many paths. So
    /// does the part of each pipe that is in `staying`, if that is given. Tiny demands count by
    /// their own rates.
    PathSimplex(const Model& model,
                const RouteCosts& costs,
                std::vector<double> limitMbps,
                const Routing& start,
                std::optional<uint32_t> maxPaths = {},
                Routing staying = {});

    void Run(Effort effort);

    Routing GetRouting() const;

    /// By row: 0 or more.
    Prices GetPrices() const;

    /// In the relaxation: what all traffic pays on its cheapest paths at these prices, less what
    /// the limits are worth. For any prices, no routing within the limits costs less.
    double BoundAt(const Prices& prices);

  private:
    static constexpr uint32_t NONE = UINT32_MAX;

    struct Flow
    {
        uint32_t commodity = 0;
        uint32_t egress = 0;
        double mbps = 0;
        double lengthWeight = 1; ///< The demand's Mb/s for each that it loads a link with.
        Path key;
        double keyMbps = 0;
    };

    /// A path in the basis that is not a key.
    struct Alternative
    {
        uint32_t flow = 0;
        Path links;
        double mbps = 0;
        double slope = 0; ///< Its change for each unit of the current step.
    };

    /// What ends a step: a row that fills, an alternative that empties, or the key of a flow.
    struct Blocker
    {
        double step = UNLIMITED;
        double slope = 0;
        uint32_t row = NONE;
        uint32_t alternative = NONE;
        uint32_t flow = NONE;
    };

    void AddFlows(uint32_t id, const LspSet& lsps);

    /// What a Mb/s of the flow pays on the link.
    double Pay(const Flow& flow, const Prices& prices, LinkId link) const;
    double Pay(const Flow& flow, const Prices& prices, const Path& path) const;

    /// Calls `visit(row, sign)` with 1 for the rows of the path, and -1 for those of its key.
    template <typename Visit>
    void ForEachRow(const Alternative& alternative, const Visit& visit) const;

    /// Calls `visit(flow, find)` for each flow until it returns false. `find()` sets `m_path` to
    /// the cheapest path at the prices of when its source's turn began, and returns what that
    /// costs.
    template <typename Visit>
    void PricePaths(const Prices& prices, const Visit& visit);

    /// Factors the basis, and sets the prices.
    void Refactor();

    /// Lets go of full rows whose prices are out of range.
    void ReleaseRows(Effort& effort);

    /// Sets the slopes, given what the alternatives have to take off each full row.
    Blocker FindStep(std::vector<double> relief);
    void TakeStep(const Blocker& blocker);

    /// Returns whether `m_path` has entered the basis.
    bool Enter(uint32_t flow);

    /// Whether the last alternative leaves its pipe with few enough paths.
    bool KeepsPathLimit(const Blocker& blocker) const;

    const Model& m_model;
    const RouteCosts& m_costs;
    std::vector<double> m_limitMbps;
    std::optional<uint32_t> m_maxPaths;
    Routing m_staying;
    ConstrainedPathSearch m_tree;
    ConstrainedPathSearch m_fallback;

    std::vector<Flow> m_flows;
    std::vector<uint32_t> m_firstFlow; ///< By commodity, and one more.
    /// The flows that one tree serves: by class, ingress and `lengthWeight`.
    std::map<std::tuple<TrafficClass, NodeId, double>, std::vector<uint32_t>> m_groups;
    std::vector<Alternative> m_alternatives;
    std::vector<uint32_t> m_fullRows;
    LuFactors m_basis; ///< Full rows by alternatives.
    bool m_isSingular = false;

    std::vector<double> m_loadMbps; ///< By row, as are the next four.
    std::vector<uint32_t> m_placeAmongFull;
    std::vector<bool> m_isOver;
    Prices m_prices;
    std::vector<double> m_slopes;
    std::vector<uint32_t> m_slopedRows;
    std::map<uint32_t, double> m_keySlopes; ///< By flow.
    double m_overloadPrice = UNLIMITED;
    double m_tolerance = 0; ///< Of prices.

    Path m_path;
    double m_work = 0;
};

/// The ticks for a `PathSimplex` that no budget limits.
double EstimateSimplexWork(const Model& model);

} // namespace ns3::optinet::mpls
