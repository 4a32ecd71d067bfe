// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-jobs.h"

#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

// doc/experiments.md describes each.

struct Experiment
{
    Results results; ///< Of the simulation that says most, with the experiment's own table.
    std::map<std::string, Results> points{}; ///< All that it made, by names such as "load-0.8".
};

/// Its results are those at the highest load below which all hold, or else at the lowest.
Experiment SweepLoad(const Plan& plan,
                     const Scenario& scenario,
                     std::vector<double> loads,
                     const Replication& replication = {});

/// Its results are those of the scenario, with `Verdict::limitLoad`.
Experiment FindLimit(const Plan& plan,
                     const Scenario& scenario,
                     const Replication& replication = {});

/// Ranks all single cuts, and simulates the worst so many. Its results are those of the worst that
/// fails, or else of the worst.
Experiment FailEach(const Plan& plan,
                    const Scenario& scenario,
                    uint32_t simulated,
                    const Replication& replication = {});

/// Measures plans for the same demands on the same packets. Its results are those of the best that
/// holds, or else of the best.
Experiment ComparePlans(const std::vector<std::pair<std::string, Plan>>& plans,
                        const Scenario& scenario,
                        bool findsLimits,
                        const Replication& replication = {});

/// Plans, simulates and plans again with more room where limits broke. Its results are those of the
/// plan that holds, on fresh seeds, or else of the last that gained anything.
Experiment PlanUntilHolds(Problem problem,
                          const Instance& instance,
                          const SolveOptions& options,
                          const Scenario& scenario,
                          uint32_t mostRounds,
                          const Replication& replication = {});

} // namespace ns3::optinet
