// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-report.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-stopwatch.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace ns3::optinet
{

namespace
{

namespace fs = std::filesystem;

bool
MeetsBestKnown()
{
    const std::string folder = DataFolder("grooming");
    bool isMet = true;
    fmt::print("{:<20}{:<8}{:>6}{:>6}{:>9}{:>7}{:>6}{:>9}\n",
               "network",
               "mode",
               "known",
               "best",
               "seconds",
               "bound",
               "sas",
               "seconds");
    for (const std::vector<std::string>& row : ReadRows(folder + "best-known.csv", ','))
    {
        const Instance instance = ReadInstance(folder + row[0], folder + row[1]);
        SolveOptions options;
        options.capacityMbps = std::stod(row[2]);
        options.opaque = row[3] == "opaque";
        options.budget.seconds = 10;
        const Summary best = SolveChecked(Problem::GROOM, instance, options).summary;
        options.method = "sas";
        options.budget.seconds.reset();
        const Summary sas = SolveChecked(Problem::GROOM, instance, options).summary;
        fmt::print("{:<20}{:<8}{:>6}{:>6}{:>9.2f}{:>7}{:>6}{:>9.2f}",
                   row[0],
                   row[3],
                   row[5],
                   *best.objective,
                   *best.seconds,
                   *best.lowerBound,
                   *sas.objective,
                   *sas.seconds);
        isMet = EndLine(*best.objective <= std::stod(row[5]) && *best.seconds <= 10 &&
                        *sas.seconds < 2) &&
                isMet;
    }
    return isMet;
}

bool
BeatsSas(const fs::path& path)
{
    const Instance instance = ReadInstance(path);
    SolveOptions options;
    options.capacityMbps =
        4 * TotalMbps({}, instance.demands) / static_cast<double>(instance.demands.size());
    options.budget.seconds = 10;
    const Plan best = SolveChecked(Problem::GROOM, instance, options);
    const Summary& summary = best.summary;
    fmt::print("{:<15}{:>7}{:>9.1f}{:>7}{:>7.1f}%",
               path.stem().string(),
               *summary.objective,
               *summary.seconds,
               *summary.lowerBound,
               100 * (*summary.objective / *summary.lowerBound - 1));
    options.method = "sas";
    options.budget.seconds.reset();
    const uint32_t all = CountCandidates(best);
    bool isMet = *summary.seconds <= 10;
    for (const uint32_t candidates : {0U, all / 4, all / 2, all})
    {
        options.lightpaths = candidates;
        const double sas = *SolveChecked(Problem::GROOM, instance, options).summary.objective;
        fmt::print("{:>8}", sas);
        isMet = isMet && *summary.objective <= sas;
    }
    return EndLine(isMet);
}

/// What `optinet run stack` does.
bool
RunsStackInTime(Protection protection, const char* name)
{
    const Stopwatch watch;
    SolveOptions options;
    options.protection = protection;
    const Plan plan = SolveChecked(Problem::STACK,
                                   ReadInstance(DataFolder("sndlib/native") + "germany50.txt"),
                                   options);
    Scenario scenario;
    scenario.failures = {ParseFailure("Frankfurt-Giessen@0.5")};
    const Results results = Simulate(plan, scenario);
    const TemporaryFolder folder;
    WriteResults(results, folder.GetPath());
    WriteReport(ReadResults(folder.GetPath()), folder.GetPath());
    fmt::print("stack on germany50, {}: {} transceivers, {} packets, {:.1f} s",
               name,
               *plan.summary.objective,
               results.totals.sent,
               watch.GetSeconds());
    return EndLine(watch.GetSeconds() < 60);
}

} // namespace

bool
MeetsGroomingFigures()
{
    bool isMet = MeetsBestKnown();
    fmt::print("\n{:<15}{:>7}{:>9}{:>7}{:>8}{:>8}{:>8}{:>8}{:>8}\n",
               "network",
               "best",
               "seconds",
               "bound",
               "gap",
               "sas: 0",
               "1/4",
               "1/2",
               "all");
    const fs::directory_iterator files(DataFolder("sndlib/native"));
    for (const fs::path& path : std::set<fs::path>(begin(files), end(files)))
    {
        isMet = BeatsSas(path) && isMet;
    }
    fmt::print("\n");
    isMet = RunsStackInTime(Protection::NONE, "no protection") && isMet;
    isMet = RunsStackInTime(Protection::FRR, "frr") && isMet;
    return RunsStackInTime(Protection::ONE_PLUS_ONE, "1+1") && isMet;
}

} // namespace ns3::optinet
