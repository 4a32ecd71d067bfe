// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/design/chain-builder.h"

#include "ns3/optinet-integer-program.h"

namespace ns3::optinet::rwa
{

/// A `DesignProblem` as an integer program over every chain. A chain is a sequence of hops between
/// regenerator sites. A hop stands for one route, or under 1+1 for all pairs of routes with that
/// working route, or with those ends if the demand's delay does not matter.
///
///     y_c  chains c of a demand, whose rates hold it
///     z_o  lightpaths on option o of a hop: as many as chains have the hop
///     x_rw route r has wavelength w: as many as lightpaths have the route, and one to a channel
///     l_f  fiber f is lit, or has no lightpath
///
/// It minimizes the design's value.
class ChainProgram
{
  public:
    /// `limit` may be BLOCKED. Without `choosesWavelengths` it only limits each link's load.
    /// \throws std::invalid_argument if the program would be too large.
    ChainProgram(const DesignProblem& problem,
                 ChainBuilder& builder,
                 uint32_t limit,
                 bool choosesWavelengths);

    const IntegerProgram& GetProgram() const
    {
        return m_program;
    }

    /// The design's value is this multiple of the program's objective.
    double GetScale() const
    {
        return m_scale;
    }

    /// Where the program chooses no wavelengths, first fit does, and may leave demands short.
    Design Read(std::vector<double> values) const;

  private:
    using Variable = IntegerProgram::Variable;
    using Sum = IntegerProgram::Sum;
    using RouteId = uint32_t;

    struct Hop
    {
        std::vector<std::pair<Variable, std::vector<RouteId>>> options;
        Sum balance;
    };

    /// A class, two sites, and the working route if it matters.
    using HopKey = std::tuple<size_t, NodeId, NodeId, std::optional<RouteId>>;

    struct Column
    {
        Variable variable;
        DemandId demand;
        size_t rateClass;
        std::vector<const Hop*> hops;
    };

    /// A chain while it is enumerated.
    struct Prefix
    {
        DemandId demand;
        size_t rateClass;
        std::vector<bool> isVisited; ///< By node.
        std::vector<HopKey> hops{};
    };

    void RequireRoom();
    const std::vector<RouteId>& GetRoutes(NodeId from, NodeId to);
    Hop& GetHop(const HopKey& key);
    void AddOption(Hop& hop, size_t rateClass, const std::vector<RouteId>& routes);
    void Extend(Prefix& prefix, NodeId at, double ms);
    void TryHop(Prefix& prefix, const HopKey& key, double ms);
    void AddColumn(const Prefix& prefix, double ms);
    void AddDemand(DemandId demand);
    void AddConnectivity(const Pair& pair);
    void AddChannels();
    void AddSites();

    const DesignProblem& m_problem;
    const FiberGraph& m_graph;
    ChainBuilder& m_builder;
    uint32_t m_limit;
    bool m_choosesWavelengths;
    bool m_isForDelay;
    double m_scale = 1;
    size_t m_steps = 0;
    IntegerProgram m_program;
    Sum m_objective;
    std::vector<Variable> m_isLit; ///< By fiber.
    std::vector<Path> m_routes;
    std::vector<Sum> m_uses;              ///< By route.
    std::vector<Variable> m_firstChannel; ///< By route, x for wavelength 0.
    std::map<std::pair<NodeId, NodeId>, std::vector<RouteId>> m_routesOf;
    std::map<HopKey, Hop> m_hops;
    std::vector<Column> m_columns;

    // Of the present demand.
    Sum m_carried;
    std::map<std::pair<size_t, FiberId>, Sum> m_onFiber; ///< By class and fiber.
};

} // namespace ns3::optinet::rwa
