// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-frame-source.h"

#include "model/simulation/link/hash.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

namespace
{

constexpr std::array<std::string_view, 4> PATTERNS{"poisson", "cbr", "onoff", "pareto"};
constexpr std::array<uint16_t, 12> IMIX_BYTES{40, 40, 40, 40, 40, 40, 40, 576, 576, 576, 576, 1500};
constexpr double IMIX_MEAN_BYTES = (7 * 40 + 4 * 576 + 1500) / 12.0;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(FrameSource);

TypeId
FrameSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::FrameSource")
            .SetParent<Application>()
            .SetGroupName("Optinet")
            .AddConstructor<FrameSource>()
            .AddAttribute("Mbps",
                          "The mean rate, in IP bytes.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&FrameSource::m_mbps),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "PacketSize",
                "Bytes of each IP packet, or 0 for IMIX: 40, 576 and 1,500 in the ratio 7:4:1.",
                UintegerValue(1000),
                MakeUintegerAccessor(&FrameSource::m_packetBytes),
                MakeUintegerChecker<uint16_t>())
            .AddAttribute("BurstPackets",
                          "The mean length of a burst.",
                          DoubleValue(50),
                          MakeDoubleAccessor(&FrameSource::m_burstPackets),
                          MakeDoubleChecker<double>(1))
            .AddAttribute("PeakRatio",
                          "The rate in a burst, over the mean rate.",
                          DoubleValue(4),
                          MakeDoubleAccessor(&FrameSource::m_peakRatio),
                          MakeDoubleChecker<double>(1))
            .AddAttribute("Shape",
                          "Of the Pareto distribution. Below 2, its variance is infinite.",
                          DoubleValue(1.5),
                          MakeDoubleAccessor(&FrameSource::m_shape),
                          MakeDoubleChecker<double>(1.1))
            .AddAttribute("Pattern",
                          "poisson; cbr, a constant rate with a random phase; or bursts and "
                          "pauses, which are exponential for onoff and heavy-tailed for pareto.",
                          StringValue("poisson"),
                          MakeStringAccessor(&FrameSource::SetPattern, &FrameSource::GetPattern),
                          MakeStringChecker())
            .AddAttribute("Dscp",
                          "The DiffServ code point of its packets.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&FrameSource::m_dscp),
                          MakeUintegerChecker<uint8_t>(0, 63))
            .AddAttribute("AttachPackets",
                          "Give each frame an ns3::Packet. It is slower, and changes no result.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&FrameSource::m_attachesPackets),
                          MakeBooleanChecker())
            .AddAttribute("Origin",
                          "The time from which its packets do not depend on when it started.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&FrameSource::m_origin),
                          MakeTimeChecker());
    return tid;
}

void
FrameSource::SetPattern(const std::string& pattern)
{
    const auto* found = std::find(PATTERNS.begin(), PATTERNS.end(), pattern);
    NS_ABORT_MSG_IF(found == PATTERNS.end(),
                    "the pattern is poisson, cbr, onoff or pareto, not " << pattern);
    m_pattern = static_cast<Pattern>(found - PATTERNS.begin());
}

std::string
FrameSource::GetPattern() const
{
    return std::string(PATTERNS.at(static_cast<size_t>(m_pattern)));
}

void
FrameSource::Connect(Ptr<Edge> edge, uint32_t port)
{
    m_edge = edge;
    m_port = port;
}

int64_t
FrameSource::AssignStreams(int64_t stream)
{
    // ns-3 keeps the upper half of the streams for numbers that are assigned.
    m_stream = (uint64_t{1} << 63) + static_cast<uint64_t>(stream);
    return 2;
}

void
FrameSource::SetActivity(const Time& interval, std::vector<double> shares)
{
    m_activityInterval = std::max<Ticks>(1, interval.GetTimeStep());
    m_activity = std::move(shares);
}

void
FrameSource::StartApplication()
{
    NS_ABORT_MSG_IF(!m_edge, "the source is not connected to an edge");
    if (m_mbps == 0)
    {
        return;
    }
    if (!m_stream)
    {
        m_stream = RngSeedManager::GetNextStreamIndex();
        RngSeedManager::GetNextStreamIndex();
    }
    m_alarm.SetContext(GetNode()->GetId());
    m_meanGap = 8 * (m_packetBytes > 0 ? m_packetBytes : IMIX_MEAN_BYTES) * TicksPerSecond() /
                (m_mbps * 1e6);
    m_originTicks = m_origin.GetTimeStep();
    const Ticks now = Simulator::Now().GetTimeStep();
    const auto offset = static_cast<double>(now - m_originTicks);
    Restart(m_pattern != Pattern::CBR && offset < 0, offset);
    SetAlarm(now);
}

void
FrameSource::StopApplication()
{
    m_alarm.Silence();
}

void
FrameSource::Restart(bool leadIn, double offset)
{
    m_random.emplace(RngSeedManager::GetSeed(),
                     *m_stream + (leadIn ? 1 : 0),
                     m_run.value_or(RngSeedManager::GetRun()));
    m_inLeadIn = leadIn;
    m_offset = offset;
    m_phase = m_random->RandU01();
    m_salt = Scramble(static_cast<uint64_t>(m_phase * 0x1p53));
    m_number = m_pattern != Pattern::CBR
                   ? 0
                   : static_cast<int64_t>(std::ceil(offset / m_meanGap - m_phase));
    if (m_pattern == Pattern::ONOFF || m_pattern == Pattern::PARETO)
    {
        // As found at a random time, so that the mean rate holds from the start.
        const double burst = m_burstPackets * m_meanGap / m_peakRatio;
        const bool isOn = m_random->RandU01() * m_peakRatio < 1;
        m_offset += isOn ? 0 : DrawPeriod(burst * (m_peakRatio - 1), true);
        m_burstLeft = DrawPeriod(burst, isOn);
        m_bursts = 0;
        // The first frame comes after a part of the gap.
        m_offset -= m_phase * m_meanGap / m_peakRatio;
        m_burstLeft += m_phase * m_meanGap / m_peakRatio;
    }
}

double
FrameSource::DrawPeriod(double mean, bool isUnderWay)
{
    const double chance = m_random->RandU01();
    if (m_pattern == Pattern::ONOFF)
    {
        return -mean * std::log(chance);
    }
    const double least = mean * (m_shape - 1) / m_shape;
    if (!isUnderWay)
    {
        return least * std::pow(chance, -1 / m_shape);
    }
    return chance * m_shape > 1 ? mean * (1 - chance)
                                : least * std::pow(chance * m_shape, -1 / (m_shape - 1));
}

void
FrameSource::StepRandomly()
{
    if (m_pattern == Pattern::POISSON)
    {
        m_offset -= m_meanGap * std::log(m_random->RandU01());
        return;
    }
    // Frames follow a clock that runs only during bursts.
    const double gap = m_meanGap / m_peakRatio;
    m_offset += gap;
    for (m_burstLeft -= gap; m_burstLeft < 0; ++m_bursts)
    {
        m_offset += DrawPeriod(m_burstPackets * (m_meanGap - gap), false);
        m_burstLeft += DrawPeriod(m_burstPackets * gap, false);
    }
}

void
FrameSource::SetAlarm(Ticks now)
{
    if (m_pattern != Pattern::CBR)
    {
        StepRandomly();
        if (m_inLeadIn && m_offset >= 0)
        {
            // Both streams are stationary, so starting anew at the origin leaves no seam in the
            // rate.
            Restart(false, 0);
            StepRandomly();
        }
    }
    else
    {
        m_offset = (static_cast<double>(m_number) + m_phase) * m_meanGap;
    }
    if (m_offset < FAR_TICKS)
    {
        m_alarm.Set(std::max(now, m_originTicks + static_cast<Ticks>(std::floor(m_offset))), now);
    }
}

bool
FrameSource::IsSkipped(uint64_t number, Ticks now)
{
    const auto interval =
        static_cast<size_t>(std::max<Ticks>(0, now - m_originTicks) / m_activityInterval);
    const double share = m_activity[std::min(interval, m_activity.size() - 1)];
    if (m_pattern != Pattern::CBR)
    {
        return static_cast<double>(Scramble(~m_salt + number) >> 11) * 0x1p-53 >= share;
    }
    m_credit = (number == 0 ? m_phase : m_credit) + share;
    const bool isDue = m_credit >= 1;
    m_credit -= isDue ? 1 : 0;
    return !isDue;
}

// Each frame passes here, so what it calls is inlined.
__attribute__((flatten)) void
FrameSource::Emit(Ticks now)
{
    // Random microflows split Poisson traffic into Poisson traffic. At a constant rate they take
    // turns in steps of the golden ratio, so that every share of them is spread evenly in time.
    constexpr uint64_t GOLDEN_STEP = 2'654'435'769;
    m_edge->ExpectToSend(m_port);
    const auto number = static_cast<uint64_t>(m_number++);
    if (!m_activity.empty() && IsSkipped(number, now))
    {
        SetAlarm(now);
        return;
    }
    Frame frame;
    // A burst is one microflow.
    frame.microflow = static_cast<uint32_t>(
        m_pattern == Pattern::CBR
            ? m_salt + number * GOLDEN_STEP
            : Scramble(m_salt + (m_pattern == Pattern::POISSON ? number : m_bursts)));
    frame.bytes = m_packetBytes > 0
                      ? m_packetBytes
                      : IMIX_BYTES[(Scramble(m_salt + number) >> 32) % IMIX_BYTES.size()];
    frame.dscp = m_dscp;
    if (m_attachesPackets)
    {
        frame.packet = PacketHolder(Create<Packet>(frame.bytes));
    }
    SetAlarm(now);
    m_edge->Send(m_port, frame, now);
}

void
FrameSource::DoDispose()
{
    m_alarm.Silence();
    m_edge = nullptr;
    Application::DoDispose();
}

} // namespace ns3::optinet
