// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-availability-figures.h"
#include "ns3/optinet-request-steps.h"
#include "ns3/optinet-solver-runs.h"

namespace ns3::optinet
{

// The commands' work between reading their inputs and writing their outputs, for Python.

/// The best plan, and with `--runs` all runs. Not for a series.
std::pair<Plan, std::vector<SolverRuns>> SolveAsRequested(const Request& request,
                                                          const Instance& instance);

struct Measured
{
    Experiment experiment; ///< After Ctrl-C, it has just its plan.
    FileSet files{};       ///< To go beside the results.
    bool passes = true;    ///< The plan's check.
};

Measured RunAsRequested(const Request& request, const Instance& instance);
Measured SimulateAsRequested(const Request& request, const Plan& plan);
Results PredictAsRequested(const Request& request, const Plan& plan);

/// Fails now if `WriteRun` could not write to the request's output.
void RequireReportable(const Request& request);

/// Writes the plan, the results, their points and the report.
void WriteRun(const Request& request, Measured& measured);

/// If it `writes` the report, the output is examined before `read` is called.
ArrivalResults RunArrivals(const Request& request,
                           const std::function<Instance()>& read,
                           bool writes);

struct JudgedAvailability
{
    Availability availability;
    bool passes = true; ///< The plan's check.
};

/// Gives the plan the request's failure rates and target, and its missed targets. It writes the
/// report if the request has an output.
JudgedAvailability JudgeAvailability(const Request& request, Plan& plan);

} // namespace ns3::optinet
