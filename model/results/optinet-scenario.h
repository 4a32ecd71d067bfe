// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::optinet
{

enum class TrafficPattern : uint8_t
{
    POISSON,
    CBR
};

std::vector<std::string> NamesOf(TrafficPattern);

enum class Framing : uint8_t
{
    PPP,
    GFP,
    ETHERNET
};

std::vector<std::string> NamesOf(Framing);

/// Bytes that the framing adds to each packet.
uint32_t OverheadBytes(Framing framing);

/// Bytes to which the framing pads a shorter packet.
uint32_t LeastPayloadBytes(Framing framing);

/// The conditions of one simulation. What is left unset is chosen to suit the plan.
struct Scenario
{
    std::optional<double> load; ///< Traffic as a multiple of the demands: 1 for MPLS, else 0.8.
    std::optional<double> durationSeconds; ///< The measured time.
    std::optional<double> warmupSeconds;   ///< The time before it.
    TrafficPattern traffic = TrafficPattern::POISSON;
    uint32_t packetBytes = 1000;           ///< Of an IP packet.
    std::optional<Framing> framing;        ///< PPP for MPLS, else GFP.
    uint32_t bufferPackets = 1000;         ///< Waiting in a queue, beside the one being sent.
    std::optional<double> maxDelaySeconds; ///< Limit on p99 delay, for demands without their own.
    double maxLoss = 0.001;                ///< Limit on the share of a flow's packets that is lost.
    std::optional<uint64_t> seed;          ///< ns-3's run number; by default the program's RngRun.
};

constexpr double MAX_SIMULATED_SECONDS = 1e6;

/// \throws std::invalid_argument that names the option out of range.
void RequireValid(const Scenario& scenario);

} // namespace ns3::optinet
