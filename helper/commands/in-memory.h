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

/// Each fails now if its counterpart below could not write to the request's output.
void RequireReportable(const Request& request);
void RequireArrivalsFolder(const Request& request);

/// Writes the results, their points and the report.
void WriteRun(const Request& request, Measured& measured);
void WriteArrivals(const Request& request, const ArrivalResults& results);

void PrintArrivals(const Request& request, const ArrivalResults& results);

/// Gives the plan the request's failure rates and target, and its missed targets. It writes the
/// report if the request has an output, and returns the tables.
FileSet JudgeAvailability(const Request& request, Plan& plan);

} // namespace ns3::optinet
