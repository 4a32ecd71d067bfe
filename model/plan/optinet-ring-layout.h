// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

#include "ns3/optinet-paths.h"

namespace ns3::optinet
{

// Where the circuits of a ring plan run. A local ring's stations are its sites and then its
// cross-connect; the federal ring's are the cross-connects. Span i leads from station i to the
// next.

/// A BLSR identifies its nodes in four bits.
constexpr uint32_t MAX_BLSR_STATIONS = 16;

/// The two-way circuit of a pair of sites, at the larger of its two directions.
struct Circuit
{
    DemandId demand = 0; ///< The first that it carries, which gives it its source and target.
    NodeId source = 0;
    NodeId target = 0;
    double mbps = 0;
    double widenedMbps = 0; ///< With the plan's headroom, and the largest of its demands'.
};

/// In the order of their first demands.
std::vector<Circuit> ListCircuits(const Plan& plan);

/// A circuit's bandwidth with its headroom: in VT1.5 slots on a SONET line rate, else in Mb/s.
double WidthOf(const Plan& plan, const Circuit& circuit);

/// A span's bandwidth for working circuits, in the same unit.
double WorkingWidth(const Plan& plan);

/// "12 VT1.5 slots", or "40 Mb/s".
std::string FormatWidth(const Plan& plan, double width);

/// "OC-3", or "155 Mb/s".
std::string FormatRingRate(const Plan& plan);

/// The same as a value of the option "capacity": "OC-3", or "155".
std::string FormatCapacityOption(const Plan& plan);

/// The part of a circuit on one ring.
struct Section
{
    uint32_t ring = 0; ///< The federal ring comes after the local ones.
    uint32_t from = 0;
    uint32_t to = 0;
    Turn turn = Turn::FORWARD;
};

inline Turn
Opposite(Turn turn)
{
    return turn == Turn::FORWARD ? Turn::BACKWARD : Turn::FORWARD;
}

uint32_t CountStations(const Plan& plan, uint32_t ring);

/// By circuit, from its source; none if one of its ends is on no ring. On a BLSR, a circuit that
/// the plan gives no turns gets those that keep the highest span load least.
std::vector<std::vector<Section>> RouteCircuits(const Plan& plan,
                                                const std::vector<Circuit>& circuits);

/// Calls `visit(span)` in the order of travel.
template <typename Visit>
void
ForEachSpan(const Section& section, uint32_t stations, const Visit& visit)
{
    for (uint32_t at = section.from; at != section.to;)
    {
        const bool isForward = section.turn == Turn::FORWARD;
        const uint32_t next = (at + (isForward ? 1 : stations - 1)) % stations;
        visit(isForward ? at : next);
        at = next;
    }
}

/// The delays of spans between sites, or between the cross-connects that stand at them.
class SpanDelays
{
  public:
    enum class Rule : uint8_t
    {
        SAME_SITE,
        LINKS,
        DISTANCE,
        DEFAULT
    };

    explicit SpanDelays(const Network& network);

    /// The delay in ms, and the rule that gave it.
    std::pair<double, Rule> Find(NodeId from, NodeId to);

    /// The links that give it its delay, under `Rule::LINKS`.
    std::optional<Path> FindPath(NodeId from, NodeId to);

  private:
    const Network& m_network;
    ShortestPaths m_fastest;
};

} // namespace ns3::optinet
