// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"

#include <fmt/core.h>

#include <filesystem>
#include <set>

namespace ns3::optinet
{

namespace
{

/// Prints the plan's transceivers, its bound and the gap, and returns that in percent.
double
MeasureGroomingGap(const Instance& instance, std::optional<double> meanDemands)
{
    SolveOptions options;
    options.budget.threads = 2;
    if (meanDemands)
    {
        options.capacityMbps = *meanDemands * SumBy(instance.demands, &Demand::mbps) /
                               static_cast<double>(instance.demands.size());
    }
    const Plan plan = Solve(Problem::GROOM, instance, options);
    if (const CheckResult check = Check(plan); !check.violations.empty())
    {
        throw std::runtime_error(check.violations.front().message);
    }
    const double gap = 100 * (*plan.summary.objective / *plan.summary.lowerBound - 1);
    fmt::print("{:>8}{:>6}{:>6.1f}%", *plan.summary.objective, *plan.summary.lowerBound, gap);
    return gap;
}

} // namespace

bool
MeetsGroomingGapFigures()
{
    namespace fs = std::filesystem;
    fmt::print("transceivers, bound and gap, by the mean demands that a wavelength holds\n");
    fmt::print("{:<15}{:>21}{:>21}{:>21}\n", "network", "4", "the default rate", "200");
    const std::vector<std::optional<double>> sizes{4, std::nullopt, 200};
    std::vector<std::vector<double>> gaps(sizes.size());
    const fs::directory_iterator files(DataFolder("sndlib/native"));
    for (const fs::path& path : std::set<fs::path>(begin(files), end(files)))
    {
        const Instance instance = ReadInstance(path);
        fmt::print("{:<15}", path.stem().string());
        for (size_t size = 0; size < sizes.size(); ++size)
        {
            gaps[size].push_back(MeasureGroomingGap(instance, sizes[size]));
        }
        fmt::print("\n");
    }
    std::vector<double> medians;
    double worst = 0;
    for (std::vector<double>& column : gaps)
    {
        std::sort(column.begin(), column.end());
        medians.push_back((column[(column.size() - 1) / 2] + column[column.size() / 2]) / 2);
        worst = std::max(worst, column.back());
    }
    fmt::print("{:<15}{:>20.1f}%{:>20.1f}%{:>20.1f}%",
               "median",
               medians[0],
               medians[1],
               medians[2]);
    const bool isMet = EndLine(medians[0] <= 4.5);
    fmt::print("worst gap: {:.1f}%", worst);
    return EndLine(worst < 25) && isMet;
}

} // namespace ns3::optinet
