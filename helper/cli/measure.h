// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "commands.h"

#include "ns3/optinet-experiments.h"
#include "ns3/optinet-files.h"

namespace ns3::optinet
{

// How `run` and `simulate` measure, once or in an experiment.

std::string QuoteForShell(const std::string& word);

/// The arguments as a shell would read them, without the output and the threads.
std::string FormatCommand(const std::vector<std::string>& arguments);

/// Fails now for bad values, and for experiments that do not go together.
void RequireOneExperiment(const Request& request);

/// The request's scenario, with its presets and what its files say.
Scenario CompleteScenario(const Request& request,
                          const Network& network,
                          const std::vector<Demand>& demands);

/// It prints a line for each step.
Replication MakeReplication(const Request& request);

/// Prints the settings first. Adds any captures to `files`.
Experiment Measure(const Plan& plan,
                   const Scenario& scenario,
                   const Request& request,
                   FileSet& files);

/// Adds the results and the points to `files`, writes all, and prints the measurements.
void StoreExperiment(Experiment& experiment, const Request& request, FileSet files);

} // namespace ns3::optinet
