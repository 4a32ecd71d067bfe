// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-option.h"
#include "ns3/optinet-results.h"

namespace ns3::optinet
{

/// How often each simulation is run. The seeds count up from the scenario's, or from 1.
struct Replication
{
    /// By default 1; with a precision, the most, by default 200.
    std::optional<uint32_t> runs;
    /// Run until the 95% intervals of the totals are within this fraction of them, and at least
    /// five times.
    std::optional<double> precision;
    unsigned processes = 0; ///< Runs at a time; 0 uses all cores. No result depends on it.

    /// Hears of each step of an experiment as it ends, with its results.
    std::function<void(const std::string& step, const Results&)> onStep{};
    /// Hears of each run as it ends, with the share of its step's runs that is done.
    std::function<void(double done)> onRun{};

    uint32_t GetMostRuns() const
    {
        return runs.value_or(precision ? 200 : 1);
    }

    /// Calls `onStep`, if there is one.
    void Announce(const std::string& step, const Results& results) const
    {
        if (onStep)
        {
            onStep(step, results);
        }
    }
};

/// The rows of `runs` and `precision` in the table of options.
void AddOptions(OptionTable& table, Replication& replication);

/// One plan under one scenario.
struct SimulationJob
{
    const Plan* plan = nullptr;
    Scenario scenario;
};

/// Simulates each job equally often, and returns the pooled runs of each. It forks, so no other
/// thread or simulation may be running.
/// \throws std::invalid_argument for a bad scenario or replication, and std::runtime_error if the
/// process of a run dies.
std::vector<Results> RunJobs(std::vector<SimulationJob> jobs, const Replication& replication);

/// `RunJobs` for one job. With several runs, the results have confidence intervals.
inline Results
SimulateRuns(const Plan& plan, const Scenario& scenario, const Replication& replication)
{
    return std::move(RunJobs({{&plan, scenario}}, replication).front());
}

} // namespace ns3::optinet
