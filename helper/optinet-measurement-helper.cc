// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-measurement-helper.h"

#include "collect-results.h"

#include "ns3/optinet-compat.h"

#include <chrono>
#include <memory>

namespace ns3::optinet
{

namespace
{

std::vector<Transmitter::ClassCounters>
ReadCounters(const Installation& net)
{
    std::vector<Transmitter::ClassCounters> counters;
    counters.reserve(net.hops.size());
    for (const InstalledHop& hop : net.hops)
    {
        counters.push_back(hop.transmitter ? hop.transmitter->GetClassCounters()
                                           : Transmitter::ClassCounters{});
    }
    return counters;
}

Ticks
NowTicks()
{
    return Simulator::Now().GetTimeStep();
}

} // namespace

MeasurementHelper::MeasurementHelper(InstalledPlan network)
    : m_network(std::move(network)),
      m_readings(std::make_shared<Readings>())
{
    const Installation& net = m_network.GetInstallation();
    if (NowTicks() > net.measuredFrom)
    {
        throw std::logic_error("the measured time has begun already");
    }
    Simulator::Schedule(Time(net.measuredFrom - NowTicks()),
                        AsEvent([plan = m_network, readings = m_readings] {
                            readings->atStart = ReadCounters(plan.GetInstallation());
                        }));
    for (Ticks quarter = 1; quarter < 4; ++quarter)
    {
        Simulator::Schedule(Time(net.measuredFrom +
                                 (net.measuredUntil - net.measuredFrom) / 4 * quarter - NowTicks()),
                            AsEvent([plan = m_network, readings = m_readings] {
                                readings->atQuarters.push_back(
                                    ReadCounters(plan.GetInstallation()));
                            }));
    }
    for (size_t phase = 1; !net.spans.empty() && phase < net.phases.size(); ++phase)
    {
        const Ticks start = net.measuredFrom + ToTicks(net.phases[phase].fromSeconds);
        if (start < net.measuredUntil)
        {
            Simulator::Schedule(Time(start - NowTicks()),
                                AsEvent([plan = m_network, readings = m_readings] {
                                    std::vector<double>& bits =
                                        readings->bitsAtChanges.emplace_back();
                                    for (const Transmitter::ClassCounters& counters :
                                         ReadCounters(plan.GetInstallation()))
                                    {
                                        bits.push_back(Transmitter::Counters::Sum(counters).bits);
                                    }
                                }));
        }
    }
    Simulator::Schedule(Time(net.measuredUntil - NowTicks()),
                        AsEvent([plan = m_network, readings = m_readings] {
                            readings->atEnd = ReadCounters(plan.GetInstallation());
                            readings->isComplete = true;
                        }));
    Simulator::ScheduleDestroy(AsEvent([readings = m_readings] { readings->isComplete = false; }));
}

void
MeasurementHelper::Run(const std::function<void(double)>& progress)
{
    const Installation& net = m_network.GetInstallation();
    const Ticks start = NowTicks();
    const Ticks expectedEnd =
        std::min(net.runsUntil, net.measuredUntil + ToTicks(net.longestPathSeconds));
    const auto advance = [&](Ticks step, Ticks limit) {
        const auto before = std::chrono::steady_clock::now();
        Simulator::Stop(Time(std::min(std::max<Ticks>(step, 1), limit - NowTicks())));
        Simulator::Run();
        m_readings->wallSeconds =
            m_readings->wallSeconds.value_or(0) +
            std::chrono::duration<double>(std::chrono::steady_clock::now() - before).count();
        if (progress)
        {
            progress(std::min(1.0,
                              static_cast<double>(NowTicks() - start) /
                                  static_cast<double>(std::max<Ticks>(1, expectedEnd - start))));
        }
    };
    constexpr Ticks STEPS = 200;
    while (!m_readings->isComplete)
    {
        advance((net.measuredUntil - start) / STEPS, net.measuredUntil);
    }
    while (net.ledger->HasFramesOutstanding() && NowTicks() < net.runsUntil)
    {
        advance((net.runsUntil - net.measuredUntil) / STEPS, net.runsUntil);
    }
}

Results
MeasurementHelper::GetResults() const
{
    if (!m_readings->isComplete)
    {
        throw std::logic_error(
            "results are there from the end of the measured time until Simulator::Destroy");
    }
    return CollectResults(m_network.GetInstallation(), *m_readings);
}

} // namespace ns3::optinet
