// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-results.h"

#include <functional>

namespace ns3::optinet
{

constexpr uint32_t MOST_RUNS_FOR_PRECISION = 200;

/// How often each simulation is run. The seeds count up from the scenario's, or from 1.
struct Replication
{
    /// By default 1; with a precision, the most, by default 200.
    std::optional<uint32_t> runs;
    /// Run until the intervals of the totals are within this share of them, and at least five
    /// times.
    std::optional<double> precision;
    unsigned processes = 0; ///< 0 uses all cores. No result depends on it.

    /// Hears of each step of an experiment as it ends, with its results.
    std::function<void(const std::string& step, const Results&)> onStep{};

    void Announce(const std::string& step, const Results& results) const
    {
        if (onStep)
        {
            onStep(step, results);
        }
    }
};

struct SimulationJob
{
    const Plan* plan = nullptr;
    Scenario scenario;
};

/// Simulates each job equally often, in forked processes, and pools its runs.
std::vector<Results> RunJobs(std::vector<SimulationJob> jobs, const Replication& replication);

inline Results
SimulateRuns(const Plan& plan, const Scenario& scenario, const Replication& replication)
{
    return std::move(RunJobs({{&plan, scenario}}, replication).front());
}

} // namespace ns3::optinet
