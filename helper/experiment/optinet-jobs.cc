// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-jobs.h"

#include "results-bytes.h"

#include "ns3/optinet-run-pool.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-units.h"
#include "ns3/optinet-workers.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

constexpr double MOST_RUNS = 1e6;

void
AddOptions(OptionTable& table, Replication& replication)
{
    const OptionSection section{table, "Experiments", "run simulate"};
    section.Add("runs", Option::COUNT, &replication.runs)
        .Help("[independent runs](experiments.md#confidence-intervals), for 95% intervals; with "
              "{precision}, "
              "the most",
              "1; 200")
        .Positive()
        .Range(1, MOST_RUNS);
    section.Add("precision", Option::SHARE, &replication.precision)
        .Help("run until the totals' intervals are this tight: `2%`")
        .Positive()
        .Range(1e-6, 1);
}

std::vector<Results>
RunJobs(std::vector<SimulationJob> jobs, const Replication& replication)
{
    constexpr size_t LEAST_RUNS_FOR_PRECISION = 5;
    RequireOption(OptionName("runs"), replication.runs, replication.precision ? 2 : 1, MOST_RUNS);
    RequireInRange(OptionsOf(replication));
    for (SimulationJob& job : jobs)
    {
        job.scenario.seed = job.scenario.seed.value_or(1);
        job.scenario = SettleThinning(*job.plan, job.scenario);
    }
    const uint32_t runs = replication.GetMostRuns();
    std::vector<RunPool> pools(jobs.size());
    const auto isPrecise = [&](const RunPool& pool) {
        return pool.IsPrecise(replication.precision.value());
    };
    const auto simulate = [&](size_t index) {
        SimulationJob& job = jobs[index % jobs.size()];
        *job.scenario.seed += index / jobs.size();
        return PackResults(Simulate(*job.plan, job.scenario));
    };
    RunInWorkers(
        runs * jobs.size(),
        replication.processes,
        simulate,
        [&](size_t index, const std::string& bytes) {
            const SimulationJob& job = jobs[index % jobs.size()];
            pools[index % jobs.size()].Add(UnpackResults(bytes, *job.plan, job.scenario));
            if (replication.onRun)
            {
                replication.onRun(static_cast<double>(index + 1) /
                                  static_cast<double>(runs * jobs.size()));
            }
            return !replication.precision || (index + 1) % jobs.size() != 0 ||
                   (index + 1) / jobs.size() < LEAST_RUNS_FOR_PRECISION ||
                   !std::all_of(pools.begin(), pools.end(), isPrecise);
        },
        AtInterrupt::END);
    std::vector<Results> all;
    for (RunPool& pool : pools)
    {
        const bool fallsShort = replication.precision && !isPrecise(pool);
        Results& results = all.emplace_back(std::move(pool).Finish());
        if (fallsShort)
        {
            results.verdict.warnings.push_back(
                fmt::format("{} runs did not reach the precision of {}; more {} or a longer {} may",
                            runs,
                            FormatPercent(*replication.precision),
                            OptionName("runs"),
                            OptionName("duration")));
        }
    }
    return all;
}

} // namespace ns3::optinet
