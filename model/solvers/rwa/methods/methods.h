// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/bounds/relaxation.h"

#include "ns3/optinet-method.h"

namespace ns3::optinet::rwa
{

/// What an RWA method is given. The model has at least one request.
struct Job
{
    const Model& model;
    const SolveOptions& options;
    const Relaxation& relaxation;
    Effort effort;

    /// The number of wavelengths at which a search stops.
    double GetGoal() const
    {
        return std::max(static_cast<double>(relaxation.bound), options.budget.target.value_or(0));
    }
};

/// What it returns: paths without conflicts, within the limit on wavelengths.
struct Outcome
{
    Assignment paths;
    Score score{};
    std::vector<Improvement> progress{};
    uint64_t wavelengthBound = 0; ///< If it proves more than the relaxation.
    std::optional<uint64_t> blockedBound{};
    std::vector<std::string> notes{};
    std::string prover{}; ///< The solver, if the notes say that it has proved optimality.
};

/// Scores the paths, and makes that score the only entry of the progress.
Outcome Evaluate(const Model& model, Assignment paths);

/// Gives the requests, in this order, the lowest wavelengths that are free on their routes, or on
/// parallel fibers if `mayChangeFibers`. One that finds none stays blocked.
void FitFirst(const Job& job,
              Assignment& paths,
              const std::vector<RequestId>& order,
              bool mayChangeFibers);

/// The steps of every RWA method: the lower bound, `assign`, and with `polishes` the shortening of
/// routes and the admission of blocked requests that then fit.
Solution SolveWith(const Task& task,
                   Outcome (*assign)(const Job&),
                   bool polishes,
                   const std::vector<double>& reachesKm = {});

Solver MakeSolver(Outcome (*assign)(const Job&), bool polishes = true);

/// The method `best`: rounds the relaxation's flow, and improves that by `ConflictSearch`.
Outcome AssignBest(const Job& job);

/// One pass of `greedy-edp` over at most this many wavelengths.
Assignment PassGreedily(const Job& job, uint32_t wavelengths, Random& random, Effort& effort);

} // namespace ns3::optinet::rwa
