// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "commands.h"

#include "ns3/optinet-files.h"
#include "ns3/optinet-summary.h"

namespace ns3::optinet
{

// What several subcommands do, each with what it prints.

void Print(const Facts& facts);

/// "500 vertices in 250 parts, 62,000 edges".
std::string DescribeGraph(const PartitionedGraph& graph);

Instance ReadAsRequested(const Request& request);

/// The same, but it has to have what the problem needs.
Instance ReadRequested(const Request& request);

/// The same error, with the option in place of the plan's key.
std::invalid_argument NameOption(const MalformedPlan& error);

/// Under every load that was swept, too.
bool Holds(const Results& results);

/// Its errors name options, where those of `Solve` name the keys of a plan. At Ctrl-C it returns
/// the best plan so far.
Plan SolveRequested(Problem problem, const Instance& instance, const SolveOptions& options);

/// What a plan or a coloring says of itself after Ctrl-C.
constexpr const char* INTERRUPTION =
    "warning: the search was interrupted, and this is its best so far";

/// Prints what was assumed, and what the checker finds. Returns whether it finds nothing wrong.
bool PrintCheckedPlan(const Plan& plan, size_t mostViolations = 10);

/// That of `--show-demand`, by its number or as "A-B".
std::optional<DemandId> FindShownDemand(const Request& request,
                                        Problem problem,
                                        const Network& network,
                                        const std::vector<Demand>& demands);

void UseFastScheduler();

/// Prints the settings and the estimate first, and shows progress on a terminal.
/// Adds any captures to `files`.
Results SimulateAloud(const Plan& plan, const Scenario& scenario, bool captures, FileSet& files);

/// What the simulation assumed, and its scenario.
void PrintSettings(const Results& results);

/// The output's path, with this in place of its extension.
std::filesystem::path BesideOutput(const Request& request, std::string_view ending);

/// Fails now if `output` cannot be written, or is a file that the request reads.
void RequireSafeOutput(const Request& request, const std::filesystem::path& output);

/// The same for tables of results, which have to be such if they exist.
void RequireOursOrNew(const Request& request,
                      const std::filesystem::path& folder,
                      const std::vector<std::filesystem::path>& names);

/// The same for a folder of results. A table of the user's own there is never overwritten.
void RequireSafeResultsFolder(const Request& request);

/// Clears the folders below `points` of the plans and results that are not among those `written`.
void RemoveOutdatedPoints(const Request& request,
                          const std::filesystem::path& folder,
                          const FileSet& written);

/// Writes the files to the output folder, and removes the tables, captures, points and report of
/// earlier results that they outdate.
void ReplaceResults(const Request& request, FileSet files);

} // namespace ns3::optinet
