// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-results.h"

#include <array>

namespace ns3::optinet
{

/// How long a lightpath is held.
enum class Holding : uint8_t
{
    EXPONENTIAL,
    TRUNCATED ///< Drawn again if it is twice the mean or more, which leaves 0.687 of the load.
};

std::vector<std::string> NamesOf(Holding);

/// A rate that is requested, and how often, relative to the others.
struct RequestSize
{
    double mbps = 0;
    double weight = 1;
};

/// Requests for lightpaths that arrive as a Poisson process, and the grid that they compete for.
struct ArrivalScenario
{
    std::vector<double> erlangs; ///< The loads to try, each of the whole network.
    std::vector<std::string> methods{"best"};
    std::optional<double> targetBlocking; ///< If set, each method's load at this is searched for.

    std::optional<uint32_t> wavelengths; ///< Of a fixed grid, on which each request takes one.
    std::optional<uint32_t> slots;       ///< Of a flexible grid.
    uint32_t guardSlots = 0;
    std::vector<TransceiverMode> modes; ///< Without any, a slot carries 12.5 Gb/s.
    std::optional<double> reachKm;
    LineSystem line;

    std::vector<RequestSize> sizes; ///< By default 100 Gb/s; one slot if there are no modes.
    bool duplex = false;            ///< A request takes the same spectrum both ways.
    Holding holding = Holding::EXPONENTIAL;
    double holdingSeconds = 1; ///< The mean, before any truncation.

    uint32_t routes = 5; ///< For each pair, and each method but `best`.
    RoutingMetric routeBy = RoutingMetric::HOPS;
    Protection protection = Protection::NONE;
    std::vector<Failure> failures; ///< Their times count from the end of the warm-up.
    bool defragments = false;
    bool sendsPackets = false;
    bool logs = false;

    uint64_t requests = 10'000;             ///< That are counted, in each run.
    std::optional<uint64_t> warmupRequests; ///< By default 3,000, or ten for each Erlang.
    uint32_t runs = 10;
    uint64_t seed = 1;      ///< ns-3's run number, for the first run.
    unsigned processes = 0; ///< 0 uses all cores. No result depends on it.
};

/// A mean over runs.
struct Estimate
{
    double mean = 0;
    std::optional<double> ci95{}; ///< The half-width of its interval, which takes two runs.
};

/// The 95% limit on a share of which none was seen, by the rule of three.
inline double
BoundUnseenShare(uint64_t requests)
{
    return requests > 3 ? 3 / static_cast<double>(requests) : 1;
}

/// The requests of one pair or one size, in all runs.
struct BlockedShare
{
    uint64_t requests = 0;
    uint64_t blocked = 0;
    std::optional<double> ci95{}; ///< Of their ratio.
};

/// One method at one load. Counts are of all runs, and shares are fractions.
struct ArrivalPoint
{
    std::string method;
    double erlangs = 0;
    uint64_t requests = 0;
    uint64_t blocked = 0;
    std::optional<Estimate> blocking{};
    std::optional<Estimate> bandwidthBlocking{};
    std::optional<Estimate> utilization{}; ///< Of the slots of all fibers.
    std::optional<Estimate>
        fragmentation{}; ///< Of a fiber's free slots, those not in its widest gap.
    std::optional<Estimate> meanHops{};
    std::optional<Estimate> moves{};            ///< With defragmentation, for each request.
    std::optional<Estimate> interrupted{};      ///< With cuts: the requests that they hit in a run.
    std::optional<Estimate> dropped{};          ///< Those of them that kept no lightpath.
    std::optional<Estimate> packets{};          ///< With packets: those of a run.
    std::optional<Estimate> loss{};             ///< Of those.
    std::optional<Estimate> delayMeanSeconds{}; ///< Of those.
    /// Its blocking less that of the first method, on the same requests.
    std::optional<Estimate> blockingDifference{};
    std::vector<BlockedShare> byPair{};
    std::vector<BlockedShare> bySize{};
};

/// The figures of a run, by their names in files.
constexpr std::array<std::pair<const char*, std::optional<Estimate> ArrivalPoint::*>, 11>
    ARRIVAL_FIGURES{{{"blocking", &ArrivalPoint::blocking},
                     {"bandwidth_blocking", &ArrivalPoint::bandwidthBlocking},
                     {"utilization", &ArrivalPoint::utilization},
                     {"fragmentation", &ArrivalPoint::fragmentation},
                     {"mean_hops", &ArrivalPoint::meanHops},
                     {"moves", &ArrivalPoint::moves},
                     {"interrupted", &ArrivalPoint::interrupted},
                     {"dropped", &ArrivalPoint::dropped},
                     {"packets", &ArrivalPoint::packets},
                     {"loss", &ArrivalPoint::loss},
                     {"delay_mean_s", &ArrivalPoint::delayMeanSeconds}}};

/// The load at which a method has the target blocking.
struct CarriedLoad
{
    std::string method;
    std::optional<Estimate> erlangs{}; ///< Unset if it blocks more at any load.
};

/// A lightpath from its set-up to its release, or a blocked request, which has no links.
struct LoggedRequest
{
    uint64_t request = 0; ///< Counted from 0. One that is protected or moved has several rows.
    double startSeconds = 0;
    double endSeconds = 0;
    NodeId source = 0;
    NodeId target = 0;
    double mbps = 0;
    std::vector<LinkId> links{};
    uint32_t firstSlot = 0;
    uint32_t slots = 0;
};

struct ArrivalResults
{
    std::string instance; ///< Its name.
    Network network;
    ArrivalScenario scenario; ///< With its defaults filled in.
    std::vector<std::pair<NodeId, NodeId>> pairs;
    std::vector<ArrivalPoint> points; ///< By method, then by rising load.
    std::vector<CarriedLoad> loads;
    std::vector<LoggedRequest> log; ///< Of the first run of the first method, at the first load.
    std::vector<std::string> assumptions;
    Provenance provenance;
};

/// The figures of one run: `requests`, `blocked`, and those of `ARRIVAL_FIGURES` that it has.
using ArrivalFigures = std::map<std::string, double>;

/// `baseline` has the runs of the first method on the same requests, unless it is empty.
ArrivalPoint PoolArrivalRuns(const std::string& method,
                             double erlangs,
                             const std::vector<ArrivalFigures>& runs,
                             const std::vector<ArrivalFigures>& baseline);

} // namespace ns3::optinet
