// SPDX-License-Identifier: GPL-2.0-only

// Packet hops per processor second, against stock ns-3 on the same work; and memory against
// simulated time. With the argument `mpls`, the quality of MPLS plans. Exits with 1 if a target is
// missed.

#include "apart.h"
#include "figures.h"
#include "workload.h"

#include "ns3/global-value.h"
#include "ns3/optinet-text.h"
#include "ns3/string.h"

#include <fmt/core.h>

#include <algorithm>

using namespace ns3;
using namespace ns3::optinet;

namespace
{

constexpr const char* OUR_SCHEDULER = "ns3::optinet::WheelScheduler";
constexpr int ROUNDS = 5;

struct Case
{
    std::string name;
    const char* scheduler;
    double target; ///< Times stock ns-3; 0 for stock ns-3 itself.
    std::function<Sample()> run;
    std::vector<double> rates{};

    double GetMedianRate()
    {
        std::sort(rates.begin(), rates.end());
        return rates[rates.size() / 2];
    }
};

Outcome<Sample>
RunOn(const char* scheduler, const std::function<Sample()>& run)
{
    return RunApart<Sample>([&] {
        GlobalValue::Bind("SchedulerType", StringValue(scheduler));
        return run();
    });
}

bool
CompareSpeeds(const Plan& plan)
{
    const auto stock = [&] { return RunStock(plan, 0.2); };
    std::vector<Case> cases{{"stock ns-3, map scheduler", "ns3::MapScheduler", 0, stock},
                            {"stock ns-3, priority queue", "ns3::PriorityQueueScheduler", 0, stock},
                            {"optinet, built-in traffic",
                             OUR_SCHEDULER,
                             30,
                             [&] { return RunOptinet(plan, 5, Payload::BUILT_IN); }},
                            {"optinet, packets attached",
                             OUR_SCHEDULER,
                             15,
                             [&] { return RunOptinet(plan, 3, Payload::PACKETS); }},
                            {"optinet, UDP sockets", OUR_SCHEDULER, 2, [&] {
                                 return RunOptinet(plan, 0.5, Payload::UDP);
                             }}};
    // The cases take turns, so that a slow spell of the machine falls on all of them.
    for (int round = 0; round < ROUNDS; ++round)
    {
        for (Case& each : cases)
        {
            const Sample sample = RunOn(each.scheduler, each.run).result;
            each.rates.push_back(sample.packetHops / sample.cpuSeconds);
        }
    }
    const double baseline = std::max(cases[0].GetMedianRate(), cases[1].GetMedianRate());
    bool met = true;
    fmt::print("{:<28}{:>14}{:>13}{:>8}\n",
               fmt::format("median of {} rounds", ROUNDS),
               "packet hops/s",
               "times stock",
               "target");
    for (Case& each : cases)
    {
        const double ratio = each.GetMedianRate() / baseline;
        met = met && ratio >= each.target;
        fmt::print("{:<28}{:>14}{:>13.1f}{:>8}{}\n",
                   each.name,
                   FormatCount(static_cast<uint64_t>(each.GetMedianRate())),
                   ratio,
                   each.target > 0 ? fmt::format("{}", each.target) : "",
                   ratio < each.target ? "  missed" : "");
    }
    return met;
}

bool
CompareMemory(const Plan& plan)
{
    const auto peakAfter = [&](double seconds) {
        return RunOn(OUR_SCHEDULER, [&] { return RunOptinet(plan, seconds, Payload::BUILT_IN); })
            .peakMegabytes;
    };
    const double brief = peakAfter(5);
    const double tenfold = peakAfter(50);
    const bool met = tenfold <= 1.05 * brief;
    fmt::print("\npeak memory: {:.1f} MB for 5 simulated seconds, {:.1f} MB for 50{}\n",
               brief,
               tenfold,
               met ? "" : "  missed");
    return met;
}

} // namespace

int
main(int argc, char** argv)
try
{
    const std::string part = argc > 1 ? argv[1] : "simulation";
    const std::map<std::string, bool (*)()> solvers{{"mpls", MeetsMplsFigures},
                                                    {"rwa", MeetsRwaFigures},
                                                    {"color", MeetsColoringFigures},
                                                    {"ring", MeetsRingFigures},
                                                    {"groom", MeetsGroomingFigures}};
    if (const auto solver = solvers.find(part); solver != solvers.end())
    {
        return solver->second() ? 0 : 1;
    }
    if (part != "simulation")
    {
        throw std::invalid_argument("usage: test/bench [simulation|mpls|rwa|color|ring|groom]\n");
    }
    const Plan plan = MakeWorkload();
    const bool isFast = CompareSpeeds(plan);
    const bool isLean = CompareMemory(plan);
    return isFast && isLean ? 0 : 1;
}

catch (const std::exception& error)
{
    std::fputs(error.what(), stderr);
    return 2;
}
