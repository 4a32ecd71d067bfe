// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-generators.h"
#include "ns3/optinet-read-options.h"
#include "ns3/optinet-scenario.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-write-instance.h"

namespace ns3::optinet
{

enum ExitStatus : int
{
    DONE = 0,
    WANTING = 1,
    BAD_INPUT = 2,
    INTERRUPTED = 130 ///< As a shell reports Ctrl-C.
};

/// Of `--lightpaths FROM:TO:STEP`.
struct CountRange
{
    uint32_t from = 0;
    uint32_t to = 0;
    uint32_t step = 1;
};

/// All that the command line asks for. Each subcommand reads its own part.
struct Request
{
    Problem problem = Problem::MPLS;
    std::string networkPath;
    std::optional<std::string> demandsPath;
    std::optional<std::string> nodesPath;
    ReadOptions readOptions;
    std::optional<InstanceFormat> format;
    bool printsJson = false;
    SolveOptions solveOptions;
    std::optional<std::string> namedCapacity; ///< As typed, if it was a name such as OC-48.
    std::optional<uint32_t> runs; ///< Of the solver; on `run` and `simulate`, of the simulation.
    std::optional<CountRange> sweep;
    std::optional<std::string> pricesPath;
    std::optional<std::string> shownDemand;
    bool splitsNothing = false;
    std::string planPath;
    Scenario scenario;
    bool strict = false;
    bool captures = false;
    std::vector<std::string> replayPaths;
    std::optional<std::string> levelsPath;
    std::optional<std::string> y1541;
    std::optional<double> maxLoss; ///< As typed, for all classes.
    std::vector<double> loads;     ///< Of a sweep.
    std::optional<double> precision;
    std::optional<uint32_t> simulatedCuts; ///< Of `--fail each`.
    bool findsLimit = false;
    bool replans = false;
    std::optional<uint32_t> mostRounds;
    bool predicts = false;
    std::string command; ///< For a shell, without its output.

    NetworkRecipe networkRecipe;
    DemandRecipe demandRecipe;
    GraphRecipe graphRecipe;
    RingRecipe ringRecipe;
    std::string studyPath;
    bool listsRuns = false;
    bool merges = false;
    std::optional<uint32_t> onlyRun; ///< Counted from 1.

    std::string outputPath;
    std::vector<std::string> resultFolders;
};

// Each throws for bad input, and has then written nothing.

ExitStatus RunCommand(const Request& request);
ExitStatus PlanCommand(const Request& request);
ExitStatus CheckCommand(const Request& request);
ExitStatus SimulateCommand(const Request& request);
ExitStatus ReportCommand(const Request& request);
ExitStatus StudyCommand(const Request& request);
ExitStatus InfoCommand(const Request& request);
ExitStatus ConvertCommand(const Request& request);
ExitStatus ColorCommand(const Request& request);
ExitStatus GenerateGraphCommand(const Request& request);
ExitStatus GenerateSitesCommand(const Request& request,
                                RingInstance (*generate)(const RingRecipe&));
ExitStatus GenerateNetworkCommand(const Request& request,
                                  Network (*generate)(const NetworkRecipe&));
ExitStatus GenerateDemandsCommand(const Request& request,
                                  Instance (*generate)(const Network&, const DemandRecipe&));

} // namespace ns3::optinet
