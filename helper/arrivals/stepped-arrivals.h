// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "request-stream.h"

#include <queue>

namespace ns3::optinet
{

/// One run of arrivals, in which the caller decides each request in turn. It leaves ns-3's
/// simulator alone, so several can live at once.
class SteppedArrivals
{
  public:
    /// The scenario has one load and one method, which decides the requests of the warm-up.
    /// \throws std::invalid_argument for settings that are impossible, or that need a clock.
    SteppedArrivals(const Instance& instance, const ArrivalScenario& scenario);

    const ArrivalResults& GetSetting() const
    {
        return m_setting;
    }

    /// Warms up, with the requests that `SimulateArrivals` draws for this seed.
    void Start(uint64_t seed);

    /// The request that waits. \throws std::invalid_argument before `Start`.
    Arrival GetArrival();

    /// Admits the request there, or blocks it, and goes on to the next. Returns whether it is
    /// admitted: not if the slots are taken.
    bool Decide(size_t route, uint32_t firstSlot);

    /// Since the warm-up.
    const BlockedShare& GetCounts() const
    {
        return m_counts;
    }

  private:
    using Departure = std::pair<Ticks, Admission::Id>;

    bool Admit();
    void DrawNext();

    ArrivalResults m_setting;
    std::vector<double> m_pairWeights;
    std::optional<RouteTable> m_table;
    std::optional<Admission> m_admission;
    std::optional<RequestStream> m_requests;
    std::priority_queue<Departure, std::vector<Departure>, std::greater<>> m_departures;
    Ticks m_now = 0;
    LightpathRequest m_request;
    Ticks m_holding = 0;
    std::optional<Allocation> m_choice;
    BlockedShare m_counts;
};

} // namespace ns3::optinet
