// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-files.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-read-matrices.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-stopwatch.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// Each demand follows a daily curve in the local time midway between its ends, which it shifts by
/// some hours of its own, with log-normal noise.
void
WriteDay(const Instance& base, uint32_t matrices, double scale, const std::filesystem::path& folder)
{
    constexpr double PEAK_HOUR = 15;
    constexpr double SWING = 0.4;
    constexpr double SHIFT_HOURS = 2;
    constexpr double NOISE = 0.2;
    const std::vector<Site>& nodes = base.network.nodes;
    std::vector<std::string> tables(matrices, "source,target,mbps\n");
    Random random(1, 0);
    const auto drawNormal = [&random] {
        const double radius = std::sqrt(-2 * std::log(1 - random.Uniform()));
        return radius * std::cos(2 * M_PI * random.Uniform());
    };
    for (const Demand& demand : base.demands)
    {
        const Site& source = nodes[demand.source];
        const Site& target = nodes[demand.target];
        const double zone = (source.position->x + target.position->x) / 2 / 15;
        const double shift = zone + SHIFT_HOURS * drawNormal() - PEAK_HOUR;
        for (uint32_t matrix = 0; matrix < matrices; ++matrix)
        {
            const double phase = 2 * M_PI * (24.0 * matrix / matrices + shift) / 24;
            tables[matrix] +=
                fmt::format("{},{},{:.4f}\n",
                            source.name,
                            target.name,
                            scale * demand.mbps * (1 - SWING + SWING * std::cos(phase)) *
                                std::exp(NOISE * drawNormal()));
        }
    }
    FileSet files;
    for (uint32_t matrix = 0; matrix < matrices; ++matrix)
    {
        files[folder / fmt::format("{}.csv", matrix)] = tables[matrix];
    }
    WriteFiles(files);
}

Plan
SolveDay(Problem problem, const Instance& instance, uint32_t maxSplits, double capacityMbps)
{
    SolveOptions options;
    options.budget.threads = 2;
    options.maxSplits = maxSplits;
    options.capacityMbps = capacityMbps;
    Plan plan = Solve(problem, instance, options);
    if (const CheckResult check = Check(plan); !check.violations.empty())
    {
        throw std::runtime_error(check.violations.front().message);
    }
    return plan;
}

/// The bound is no more than the linear program's optimum, so the gap to that is no wider.
bool
MeetsDay(const std::string& name, const std::string& network, const std::vector<std::string>& paths)
{
    constexpr double CAPACITY_MBPS = 40'000;
    const Stopwatch watch;
    const Instance instance = ReadMatrices(network, paths);
    const Plan split = SolveDay(Problem::MPLS, instance, ANY_SPLITS, CAPACITY_MBPS);
    const double splitSeconds = watch.GetSeconds();
    const Stopwatch again;
    const Plan single = SolveDay(Problem::MPLS, ReadMatrices(network, paths), 1, CAPACITY_MBPS);
    const double singleSeconds = again.GetSeconds();

    Instance peaks = instance;
    peaks.matrices.clear();
    Plan ofPeaks = SolveDay(Problem::MPLS, peaks, ANY_SPLITS, CAPACITY_MBPS);
    ofPeaks.matrices = instance.matrices;
    const auto above = [&](const Plan& plan) {
        return 100 * (Check(plan).objective / *split.summary.lowerBound - 1);
    };
    fmt::print("{:<16}{:>9}{:>10.6f}{:>9.3f}{:>7.1f}{:>10.3f}{:>7.1f}{:>9.1f}",
               name,
               instance.matrices.size(),
               *split.summary.lowerBound,
               above(split),
               splitSeconds,
               above(single),
               singleSeconds,
               above(ofPeaks));
    return EndLine(above(split) <= 0.5 && std::max(splitSeconds, singleSeconds) <= 30);
}

bool
MeetsStackDay(const std::string& name, Instance instance, double capacityMbps)
{
    const Plan day = SolveDay(Problem::STACK, instance, 1, capacityMbps);
    instance.matrices.clear();
    const Plan peaks = SolveDay(Problem::STACK, instance, 1, capacityMbps);
    fmt::print("stack on {}: {} transceivers in {:.1f} s, with a bound of {}; {} for the peaks",
               name,
               *day.summary.objective,
               *day.summary.seconds,
               *day.summary.lowerBound,
               *peaks.summary.objective);
    return EndLine(day.summary.objective < peaks.summary.objective);
}

} // namespace

bool
MeetsDayFigures()
{
    const std::string folder = DataFolder("sndlib");
    const auto networkOf = [&](const std::string& name) {
        return folder + "native/" + name + ".txt";
    };
    fmt::print("{:<16}{:>9}{:>10}{:>9}{:>7}{:>10}{:>7}{:>9}\n",
               "% above bound",
               "matrices",
               "bound",
               "split",
               "s",
               "one path",
               "s",
               "peaks");
    bool isMet = true;
    for (const char* name : {"abilene", "geant"})
    {
        std::vector<std::string> paths;
        for (const MatrixFile& file : ListMatrixFiles({folder + "dynamic"}))
        {
            paths.insert(paths.end(), file.name.find(name) != std::string::npos ? 1 : 0, file.path);
        }
        isMet = MeetsDay(name + std::string(", real"), networkOf(name), paths) && isMet;
    }
    const TemporaryFolder days;
    for (const auto& [name, matrices, scale] :
         {std::tuple("geant", 288U, 0.02), std::tuple("nobel-us", 24U, 5.0)})
    {
        WriteDay(ReadInstance(networkOf(name)), matrices, scale, days.GetPath() / name);
        isMet = MeetsDay(name, networkOf(name), {days.GetPath() / name}) && isMet;
    }
    const Instance small = ReadMatrices(networkOf("nobel-us"), {days.GetPath() / "nobel-us"});
    return MeetsStackDay("nobel-us", small, 1000) && isMet;
}

} // namespace ns3::optinet
