// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"
#include "ns3/optinet-paths.h"

#include <map>
#include <memory>
#include <utility>

namespace ns3::optinet::mpls
{

constexpr double UNLIMITED = std::numeric_limits<double>::infinity();
constexpr uint32_t ANY_SPLITS = std::numeric_limits<uint32_t>::max();
constexpr LinkId NO_LINK = std::numeric_limits<LinkId>::max();

/// The two ends of a path to be found, and how long it may take.
struct Trip
{
    NodeId from = 0;
    NodeId to = 0;
    double allowanceMs = 0; ///< For each hop.
    double maxDelayMs = UNLIMITED;
    const double* leastDelayToEnd =
        nullptr; ///< By node, if it is known. It only speeds a search up.
};

struct Egress
{
    DemandId demand = 0;
    double mbps = 0; ///< No more than the ingress rate.
    Trip trip;
};

/// What is routed as one: a trunk, or a demand that is in none.
struct Commodity
{
    NodeId ingress = 0;
    TrafficClass trafficClass = TrafficClass::BE;
    double ingressMbps = 0; ///< No more than `egressMbps`.
    double egressMbps = 0;  ///< Of all its egresses.
    std::vector<Egress> egresses{};

    bool IsHose() const
    {
        return egresses.size() > 1;
    }

    /// What an egress gets when all get the same part of their rates.
    double ProportionalMbps(uint32_t egress) const
    {
        return egresses[egress].mbps * (ingressMbps / egressMbps);
    }
};

/// An LSP.
struct Leg
{
    uint32_t egress = 0;
    double share = 1;
    Path links{};
    std::vector<Path> backups{};
};

/// The LSPs of a commodity; none if it is not carried.
using Layout = std::vector<Leg>;

/// A layout for each commodity.
using Routing = std::vector<Layout>;

using Limit = ClassLimit;

/// A link as a path search reads it.
struct Arc
{
    LinkId link = 0;
    NodeId to = 0;
    double delayMs = 0;
};

/// An MPLS problem in the form that all its methods work on.
/// A row is one limit on one link. Limit 0 is the link as a whole.
struct Model
{
    /// Leaves out each egress that no path reaches within its delay bound.
    explicit Model(const Plan& blank);

    /// Takes over the plan's links, on which all commodities still have their paths.
    void ReadLinks(const Plan& plan);

    void AddLimit(const Limit& limit);

    /// Drops the shares, and under `mean` the links' limits too.
    void LiftLimits();

    double GetUsableShare(LinkId link) const
    {
        return usableShare * (1 - network->links[link].headroom);
    }

    uint32_t RowOf(LinkId link, uint32_t limit = 0) const
    {
        return link * static_cast<uint32_t>(limits.size()) + limit;
    }

    LinkId LinkOf(uint32_t row) const
    {
        return row / static_cast<uint32_t>(limits.size());
    }

    uint32_t LimitOf(uint32_t row) const
    {
        return row % static_cast<uint32_t>(limits.size());
    }

    /// Under `min-max`, a link as a whole is held down by the objective, and has no fixed limit.
    bool IsLevelRow(uint32_t row) const
    {
        return !minimizesMean && LimitOf(row) == 0;
    }

    double Weight(LinkId link) const
    {
        return network->links[link].weight;
    }

    double DelayMs(const Path& path, double allowanceMs) const;

    bool IsInTime(const Path& path, const Trip& trip) const
    {
        return trip.maxDelayMs == UNLIMITED ||
               Fits(DelayMs(path, trip.allowanceMs), trip.maxDelayMs);
    }

    bool HasHoses() const;
    bool HasDelayBounds() const;

    /// From the highest class, and within it from the largest.
    std::vector<uint32_t> OrderCommodities() const;

    /// Those of one class, from the largest.
    std::vector<uint32_t> OrderCommodities(TrafficClass trafficClass) const;

    /// The classes that have commodities, from the highest.
    std::vector<TrafficClass> ListClasses() const;

    const Network* network = nullptr;
    bool minimizesMean;
    double usableShare; ///< What the plan's headroom leaves.
    std::vector<double> capacityMbps;
    std::vector<std::vector<Arc>> arcsFrom;

    std::vector<Commodity> commodities;
    std::vector<Unrouted> unrouted;

    std::vector<Limit> limits;
    ByClass<std::vector<uint32_t>> limitsOf{};
    std::vector<double> limitMbps; ///< By row.

    /// By target and allowance. Trips point into it, and so copies of the model share it.
    std::shared_ptr<std::map<std::pair<NodeId, double>, std::vector<double>>> leastDelays;

  private:
    void SizeRows();
};

/// By how much a load is over its limit, or 0.
inline double
ExcessOver(double loadMbps, double limitMbps)
{
    return Fits(loadMbps, limitMbps) ? 0 : loadMbps - limitMbps;
}

/// The most that any admissible mix comes to. Each egress is what a Mb/s to it counts for, and its
/// rate. Sorts them.
double WorstMix(double ingressMbps, std::vector<std::pair<double, double>>& egresses);

/// The arcs of a search that goes against the links.
std::vector<std::vector<Arc>> Reverse(const Model& model);

} // namespace ns3::optinet::mpls
