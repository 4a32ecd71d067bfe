// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"
#include "test/support/rwa-cases.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-read-instance.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// Percentages by which one figure lies above another.
struct RwaExcesses
{
    void Add(double figure, double least)
    {
        all.push_back(100 * (figure / least - 1));
        std::sort(all.begin(), all.end());
    }

    std::string Describe() const
    {
        return fmt::format("{:>8.2f}{:>7.2f}", all[all.size() / 2], all.back());
    }

    std::vector<double> all;
};

bool
CompareRwaWithExact(bool isProtected, bool isTight)
{
    constexpr uint64_t CASES = 8;
    RwaExcesses overExact;
    RwaExcesses overBound;
    RwaExcesses singleOverMixed;
    uint64_t proved = 0;
    for (uint64_t seed = 1; overExact.all.size() < CASES; ++seed)
    {
        auto [instance, options] = MakeRwaCase(seed, 6, 12);
        options.protection = isProtected ? Protection::ONE_PLUS_ONE : Protection::NONE;
        if (isTight)
        {
            options.wavelengths =
                std::max(
                    1.0,
                    *SolveAllowingUnrouted(Problem::RWA, instance, options).summary.objective) +
                seed % 2;
        }
        options.objective = Objective::COST;
        const Summary best = SolveAllowingUnrouted(Problem::RWA, instance, options).summary;
        if (best.feasible == false)
        {
            continue;
        }
        SolveOptions single = options;
        double singleCost = INFINITY;
        for (const TransceiverMode& mode : options.modes)
        {
            single.modes = {mode};
            const Summary alone = SolveAllowingUnrouted(Problem::RWA, instance, single).summary;
            singleCost =
                alone.feasible == true ? std::min(singleCost, *alone.objective) : singleCost;
        }
        options.method = "exact";
        const Summary exact = SolveAllowingUnrouted(Problem::RWA, instance, options).summary;
        proved += exact.objective == exact.lowerBound ? 1 : 0;
        overExact.Add(*best.objective, *exact.lowerBound);
        overBound.Add(*best.objective, *best.lowerBound);
        singleOverMixed.Add(singleCost, *best.objective);
    }
    fmt::print("{:<12}{:<13}{:>3} of {}{}{}{:>13.2f}",
               isProtected ? "1+1" : "none",
               isTight ? "tight" : "any",
               proved,
               CASES,
               overExact.Describe(),
               overBound.Describe(),
               singleOverMixed.all.front());
    return EndLine(overExact.all.back() <= 2 && singleOverMixed.all.front() >= -1e-7);
}

bool
CompareRwaDelays()
{
    fmt::print(
        "\nnetwork    wavelengths  default, ms  least delay  bound  default above bound, %\n");
    RwaExcesses excesses;
    for (const char* name :
         {"abilene", "cost266", "geant", "germany50", "janos-us", "nobel-eu", "polska"})
    {
        const Instance instance = ReadInstance(DataFolder("sndlib/native") + name + ".txt");
        const Summary fewest = SolveAllowingUnrouted(Problem::RWA, instance, {}).summary;
        SolveOptions options;
        options.objective = Objective::DELAY;
        options.wavelengths = *fewest.objective;
        const Summary fastest = SolveAllowingUnrouted(Problem::RWA, instance, options).summary;
        excesses.Add(*fewest.meanDelayMs, *fastest.lowerBound);
        fmt::print("{:<11}{:>11}{:>13.3f}{:>13.3f}{:>7.3f}{:>24.2f}\n",
                   name,
                   *fewest.objective,
                   *fewest.meanDelayMs,
                   *fastest.objective,
                   *fastest.lowerBound,
                   100 * (*fewest.meanDelayMs / *fastest.lowerBound - 1));
    }
    fmt::print("median and worst:{}", excesses.Describe());
    return EndLine(excesses.all[excesses.all.size() / 2] <= 2);
}

} // namespace

bool
MeetsRwaDesignFigures()
{
    fmt::print("six nodes, in %: the median and worst cost of best above the bound of exact, and "
               "above its own;\nand the least by which a single mode is dearer\n"
               "protection  wavelengths   proved    above exact    above bound  single mode\n");
    bool isMet = true;
    for (const bool isProtected : {false, true})
    {
        for (const bool isTight : {false, true})
        {
            isMet = CompareRwaWithExact(isProtected, isTight) && isMet;
        }
    }
    return CompareRwaDelays() && isMet;
}

} // namespace ns3::optinet
