// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-network.h"
#include "ns3/optinet-sonet.h"

#include <map>
#include <stdexcept>

namespace ns3::optinet
{

using LightpathId = uint32_t;

constexpr uint32_t MAX_LIGHTPATHS = 1'000'000;
constexpr double MAX_PRICE = 1e15;

/// A demand counts as carried in full if it lacks no more than this share, as thirds written in
/// decimals do.
constexpr double CARRIED_TOLERANCE = 1e-6;

enum class Problem : uint8_t
{
    RING,
    RWA,
    GROOM,
    MPLS,
    STACK ///< MPLS over groomed lightpaths.
};

std::vector<std::string> NamesOf(Problem);

inline bool
HasLsps(Problem problem)
{
    return problem == Problem::MPLS || problem == Problem::STACK;
}

/// Demands share its lightpaths, and it counts transceivers.
inline bool
IsGroomed(Problem problem)
{
    return problem == Problem::GROOM || problem == Problem::STACK;
}

inline bool
HasLightpaths(Problem problem)
{
    return problem == Problem::RWA || IsGroomed(problem);
}

enum class Objective : uint8_t
{
    MIN_MAX, ///< MPLS: the highest link utilization. Grooming: the most parallel lightpaths.
    MEAN,    ///< MPLS: the mean link utilization.
    TOTAL    ///< Grooming: all transceivers.
};

std::vector<std::string> NamesOf(Objective);

enum class Protection : uint8_t
{
    NONE,
    FRR,          ///< The router before a cut link sends its traffic through a bypass tunnel.
    REROUTE,      ///< The ingress moves each LSP that a cut breaks.
    ONE_PLUS_ONE, ///< Each lightpath is sent on two disjoint routes, and its receiver selects one.
    UPSR,         ///< Each circuit is sent both ways round a ring, and its receiver selects one.
    BLSR ///< The nodes beside a cut loop circuits back over the half of a ring that is kept free.
};

std::vector<std::string> NamesOf(Protection);

/// What a lightpath and its backup must not share, beside a risk group.
enum class Disjointness : uint8_t
{
    LINK, ///< A fiber, in either direction.
    NODE  ///< That, or a node between their ends.
};

std::vector<std::string> NamesOf(Disjointness);

/// What a class's share of a link limits (RFC 4125 and RFC 4127).
enum class ShareModel : uint8_t
{
    MAXIMUM_ALLOCATION, ///< The class alone.
    RUSSIAN_DOLLS       ///< The class and all those above it, together.
};

std::vector<std::string> NamesOf(ShareModel);

/// How an MPLS plan treats one class.
struct ClassPolicy
{
    std::optional<double> share;  ///< Of what the headroom leaves of each link.
    double hopAllowanceMs = 0;    ///< For queueing: each hop adds it to a path's planned delay.
    std::optional<double> weight; ///< In fair queueing; by default it follows the reservations.
};

/// A local ring. Its cross-connect follows the last site.
struct Ring
{
    std::vector<NodeId> sites; ///< In fiber order.
};

/// Which demands count against a local ring.
enum class RingRule : uint8_t
{
    INCIDENT, ///< Those with an end on it, which are what it really carries.
    INTERNAL  ///< Those with both ends on it.
};

std::vector<std::string> NamesOf(RingRule);

/// Along the order of a ring's stations, or against it.
enum class Turn : uint8_t
{
    FORWARD,
    BACKWARD
};

std::vector<std::string> NamesOf(Turn);

/// Which way round a circuit goes on a BLSR.
struct CircuitTurns
{
    DemandId demand = 0;     ///< The first that it carries.
    std::vector<Turn> turns; ///< From that one's source: on its one ring, or on all three.
};

/// One wavelength along a route.
struct OpticalPath
{
    std::vector<LinkId> links;
    uint32_t wavelength = 0;
};

struct Lightpath
{
    std::vector<LinkId> links;
    uint32_t wavelength = 0;
    std::optional<OpticalPath> backup{}; ///< Under 1+1, it carries a copy of everything.
};

/// Part or all of a demand, over one lightpath after another.
struct Route
{
    DemandId demand = 0;
    double mbps = 0;
    std::vector<LightpathId> lightpaths;
};

/// Part or all of a demand, over one link after another. In a stack plan, the links of LSPs and of
/// bypasses are lightpaths.
struct Lsp
{
    DemandId demand = 0;
    double mbps = 0;
    std::vector<LinkId> links;
    std::vector<std::vector<LinkId>>
        backups{}; ///< After a cut, it moves to the first that is whole.
};

/// A tunnel from the start of a link to its end, for when the link is cut.
struct Bypass
{
    LinkId link = 0;
    std::vector<LinkId> links;
};

/// Capacity to buy for a link. The plan's capacities include it.
struct Purchase
{
    struct Modules
    {
        double mbps = 0;
        uint64_t count = 0;
    };

    std::vector<LinkId> links; ///< The link, and its way back if the modules serve both.
    std::vector<Modules> modules;
    double cost = 0;
};

/// What a site needs for a plan's lightpaths.
enum class Equipment : uint8_t
{
    TRANSCEIVER,   ///< One at each end of a lightpath, and of its backup.
    DUPLEX_PORT,   ///< A transmitter and a receiver, whether both are used or not.
    FIBER_PORT,    ///< An end of a fiber that is lit, in either direction.
    BYPASS,        ///< A wavelength that passes as light.
    SWITCHED_GBPS, ///< Of traffic that changes lightpaths there.
    SITE           ///< One, if any light comes or goes.
};

std::vector<std::string> NamesOf(Equipment);

/// Why a demand is not carried in full.
struct Unrouted
{
    DemandId demand = 0;
    std::string reason;
};

/// The best solution that a search had after so many of its moves or runs.
struct Improvement
{
    uint64_t iterations = 0;
    double objective = 0;
    uint64_t blocked = 0; ///< Lightpaths.
};

/// What the plan's author claims. `Check` tests each claim that is made.
struct Summary
{
    std::optional<bool> feasible;
    std::optional<double> objective;
    std::optional<double> lowerBound;
    std::string instance; ///< The name of what was solved.
    std::string method;
    std::optional<uint64_t> seed;
    std::optional<double> seconds;

    // Of an MPLS plan.
    std::optional<double> totalOverloadMbps; ///< Summed over links and class shares.
    std::optional<uint64_t> overloadedLinks;
    std::optional<double> meanUtilization;
    std::optional<double> maxUtilization;
    std::optional<double>
        worstCutUtilization; ///< The highest under any single cut, once protected.

    // Of an RWA plan that has too few wavelengths.
    std::optional<uint64_t> blockedLightpaths;
    std::optional<uint64_t> blockedLowerBound;

    std::vector<Improvement> progress;

    // Of an infeasible ring plan.
    std::optional<bool> provenInfeasible; ///< No other plan is feasible either.
    std::string obstacle;                 ///< Why, if so.
    std::string sufficientRate;           ///< The least standard one that was found to do.

    // Of a groom plan that minimizes the most lightpaths from one node to another.
    std::optional<uint64_t> mostParallel;
    std::optional<uint64_t> mostParallelLowerBound;
};

struct Plan
{
    Problem problem = Problem::MPLS;
    std::optional<double> capacityMbps; ///< Of a ring, a wavelength, or an MPLS link that has none.
    double headroom = 0;                ///< The share of every queue's rate that stays free.
    std::optional<uint32_t> wavelengths; ///< Per fiber.
    bool opaque = false;                 ///< No lightpath may bypass a node.
    std::optional<Objective> minimizes;
    std::optional<uint32_t> maxSplits; ///< LSPs or routes per demand, unless it needs more.
    Protection protection = Protection::NONE;
    ShareModel shareModel = ShareModel::MAXIMUM_ALLOCATION;
    ByClass<ClassPolicy> classes{};
    Network network;
    std::vector<Trunk> trunks;
    std::vector<Demand> demands;
    std::vector<Ring> rings;
    std::vector<Lightpath> lightpaths;
    std::vector<Route> routes;
    std::vector<Lsp> lsps;
    std::vector<Bypass> bypasses;
    std::vector<Purchase> purchases;
    std::vector<Unrouted> unrouted;
    std::vector<std::string> assumptions;
    Summary summary;
    std::optional<double> reachKm; ///< No lightpath may be longer.
    Disjointness disjoint = Disjointness::LINK;
    std::optional<SonetRate>
        lineRate; ///< Of rings with real containers; the capacity is its payload.
    RingRule ringRule = RingRule::INCIDENT;
    std::optional<uint32_t> maxSites; ///< On a local ring.
    std::vector<CircuitTurns> circuits;
    std::optional<double> granularityMbps; ///< Of the slots into which a lightpath divides.
    std::optional<uint32_t> maxHops;       ///< Lightpaths per route or LSP.
    bool duplex = false; ///< Each lightpath has one that leads back, on its fibers and wavelength.
    std::map<Equipment, double> prices;
};

/// A plan that means nothing, as against one that is merely infeasible.
class MalformedPlan : public std::invalid_argument
{
  public:
    MalformedPlan(const std::string& where, const std::string& why)
        : std::invalid_argument(where + ": " + why),
          pointer(where),
          cause(why)
    {
    }

    std::string pointer; ///< A JSON pointer into the plan file, such as "/lsps/3/links/0".
    std::string cause;
};

/// \throws MalformedPlan for an id or a number out of range, or a missing capacity.
void RequireWellFormed(const Plan& plan);

/// \throws std::invalid_argument for a rate at which there is no BLSR.
void RequireBlsrRate(std::optional<SonetRate> rate);

/// The capacity of a link that LSPs cross: its own, else the plan's.
double LinkCapacityMbps(const Plan& plan, LinkId link);

/// "demand 3 (A -> B)", or "trunk t1 (A -> B)" for an egress of one.
std::string DescribeDemand(const Plan& plan, DemandId demand);

} // namespace ns3::optinet
