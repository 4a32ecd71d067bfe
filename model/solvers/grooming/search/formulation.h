// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "lightpath-choices.h"
#include "model/solvers/grooming/problem/lightpath-loads.h"

#include "ns3/optinet-integer-program.h"

#include <set>

namespace ns3::optinet::grooming
{

/// Grooming as a network design program. An integer y counts the lightpaths of each kind in each
/// pool, and each demand is a flow x over the pools:
///
///     minimize sum y  subject to  flow conservation  and  sum of x on p <= sum of capacity * y on
///     p
///
/// The objective may instead be the delay of x, or the price of y, of x and of the fibers that y
/// lights. A demand with limited splits is a binary path for each piece, one with a hop limit flows
/// through a layer for each hop, and one with a limit on delay has a variable for each path that
/// keeps it. Wavelengths need not be continuous, so under their limit the program is a relaxation.
class Formulation
{
  public:
    struct Aim
    {
        bool minimizesParallel = false; ///< The most on one arc, and not the plan's objective.
        int64_t mostParallel = MAX_LIGHTPATHS;
        double mostObjective = UNUSABLE; ///< In transceivers, ms or money.
        double margin = 0; ///< The share of each lightpath kept free for the solver's rounding.
        bool onePerCandidate = false;
    };

    /// The topology and the choices outlive it.
    /// \throws std::invalid_argument if it is too large.
    Formulation(const VirtualTopology& topology, const LightpathChoices& choices, const Aim& aim);

    const IntegerProgram& GetProgram() const
    {
        return m_program;
    }

    /// The aim's objective, from the program's.
    double ReadObjective(double value) const;

    Routing Read(std::vector<double> values) const;

  private:
    using Variable = IntegerProgram::Variable;
    using Sum = IntegerProgram::Sum;

    /// By layer, then by pool.
    using Flow = std::vector<std::vector<std::optional<Variable>>>;

    /// A piece whose path is chosen by `flow`, or a demand that `flow` splits freely.
    struct DemandFlow
    {
        DemandId demand;
        Flow flow;
        std::optional<Variable> size; ///< Of one piece among several.
    };

    /// A part of a demand on a given path.
    struct PathFlow
    {
        DemandId demand;
        Path pools;
        Variable amount;
    };

    /// Lightpaths on one arc that act as one capacity. In a duplex plan, pool `p ^ 1` has their
    /// reverses, and the same variables.
    struct Pool
    {
        ArcId arc;
        NodeId from;
        NodeId to;
        double delayMs;
        const std::vector<LightpathChoices::Kind>* kinds;
        Variable firstCount; ///< Those of the other kinds follow.
        ByClass<Sum> loads{};
    };

    static void RequireSmall(size_t variables);

    /// The same sum, with each variable once.
    static Sum Merge(const Sum& terms);

    // formulation.cc: the lightpaths.
    double GetSize(const LightpathChoices::Kind& kind) const;
    double CountNeeded(const LightpathChoices::Kind& kind) const;
    int64_t CountCopies(const LightpathChoices::Group& group) const;
    void AddPools(ArcId arc, const LightpathChoices::Group& group, int64_t most);
    /// The pool's lightpaths, each times the weight of its capacity.
    Sum SumLightpaths(const Pool& pool, const std::function<double(double)>& weigh) const;
    std::vector<Sum> SumByArc() const;
    void LimitLoads();
    void CountAtCut(const std::function<bool(NodeId)>& isInside, const std::set<double>& sizes);
    void CountAtCuts();
    void SetObjective();

    // formulation-equipment.cc: the fibers, and what all costs.
    void LimitFibersByFlow();
    void LimitFibersByRoute();
    std::map<LinkId, Variable> AddLitFibers();
    void ConnectLitFibers(const std::map<LinkId, Variable>& lit);
    void PriceFibers();
    void PriceLightpaths();

    // formulation-flows.cc: the demands.
    double GetAmount(DemandId id) const;
    Variable AddAmount(double most);
    Flow AddFlow(const Request& request, size_t layers, const std::function<Variable()>& add);
    void Conserve(const Request& request,
                  const Flow& flow,
                  double supply,
                  std::optional<Variable> size);
    void Load(DemandId id, PoolId pool, const Sum& amount);
    void LimitDelay(const Request& request, const Flow& flow, double amount);
    std::optional<std::vector<Path>> ListPathsInTime(const Request& request) const;
    void AddPaths(DemandId id, std::vector<Path> paths);
    void AddSplitDemand(DemandId id);
    void AddPiece(DemandId id, std::optional<Variable> size);
    void AddDemand(DemandId id);

    // formulation-routing.cc: the solution.
    Units ToUnits(double amount) const;
    std::optional<Piece> TakePath(const DemandFlow& demandFlow, std::vector<double>& values) const;
    Routing SplitByKind(const std::vector<Pieces>& pieces, const std::vector<double>& values) const;

    const VirtualTopology& m_topology;
    const Plan& m_plan;
    Aim m_aim;
    /// Amounts are in slots, or else in a power of ten of Mb/s, which the solver prints exactly.
    double m_perMbps;
    double m_capacity; ///< In the fastest mode.
    double m_totalAmount = 0;
    double m_totalMbps = 0;
    IntegerProgram m_program;
    std::vector<Pool> m_pools;
    std::vector<DemandFlow> m_flows;
    std::vector<PathFlow> m_paths;
    Sum m_objective;    ///< In ms or money.
    double m_scale = 1; ///< Of the program's objective.
};

} // namespace ns3::optinet::grooming
