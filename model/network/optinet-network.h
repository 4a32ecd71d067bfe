// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::optinet
{

// An id is a position in the array that holds the item.
using NodeId = uint32_t;
using LinkId = uint32_t;
using DemandId = uint32_t;

constexpr double DEFAULT_DELAY_MS = 1;
constexpr double FIBER_MS_PER_KM = 4.897e-3;

// Far above real use, and low enough that sums and simulated times cannot overflow.
constexpr double MIN_CAPACITY_MBPS = 1e-6;
constexpr double MAX_RATE_MBPS = 1e12;
constexpr double MAX_DELAY_MS = 1e6;
constexpr double MAX_WEIGHT = 1e15;
constexpr uint32_t MAX_NODES = 100'000;

struct Position
{
    double x = 0; ///< Longitude, in a geographic network.
    double y = 0; ///< Latitude, in a geographic network.
};

/// A node of the network. (`Node` is ns-3's simulated one.)
struct Site
{
    std::string name;
    std::optional<Position> position{};
};

/// One direction of a link or fiber.
struct Link
{
    NodeId from = 0;
    NodeId to = 0;
    std::optional<double> capacityMbps{}; ///< Only MPLS uses it.
    double delayMs = DEFAULT_DELAY_MS;
    double weight = 1;
    std::optional<double> lengthKm{};
    std::string riskGroup{};
};

struct Network
{
    std::vector<Site> nodes;
    std::vector<Link> links;
    bool geographic = false; ///< Positions are degrees, and not places on a drawing.
};

/// DiffServ classes, from the highest priority.
enum class TrafficClass : uint8_t
{
    EF,
    AF4,
    AF3,
    AF2,
    AF1,
    BE
};

std::vector<std::string> NamesOf(TrafficClass);

/// Traffic in one direction. The rate counts IP bytes.
struct Demand
{
    NodeId source = 0;
    NodeId target = 0;
    double mbps = 0;
    TrafficClass trafficClass = TrafficClass::BE;
    std::optional<double> maxDelayMs{};
};

/// What a solver is given.
struct Instance
{
    Network network;
    std::vector<Demand> demands;
    bool demandsAreLightpaths = false; ///< Each asks for one whole wavelength, whatever its rate.
    std::vector<std::string> assumptions{}; ///< What was taken for granted in reading it.
    std::string name{};                     ///< Of its files, for a report's title.
};

/// The great-circle distance, if both nodes have a place on the globe.
std::optional<double> DistanceKm(const Network& network, NodeId from, NodeId to);

/// Gives each of `links` the delay of its length, else of its nodes' distance, else the default.
void AssumeDelays(Network& network,
                  const std::vector<LinkId>& links,
                  std::vector<std::string>& assumptions);

/// "A -> B".
std::string DescribeEnds(const Network& network, NodeId from, NodeId to);

/// "link 3 (A -> B)".
std::string DescribeLink(const Network& network, LinkId link);

/// "demand 3 (A -> B)".
std::string DescribeDemand(const Network& network,
                           const std::vector<Demand>& demands,
                           DemandId demand);

} // namespace ns3::optinet
