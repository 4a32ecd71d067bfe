// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::mpls
{

/// What a method is asked to route.
struct Job
{
    const Model& model;
    const SolveOptions& options;
    const Effort& effort;
};

struct Outcome
{
    Routing routing;
    std::optional<double> lowerBound{}; ///< On plans without overload, if the method has found one.
    std::vector<std::string> notes{};
};

struct Method
{
    Outcome (*route)(const Job&) = nullptr;
    /// Makes a given routing better. Only a method that has this may have its routes changed in
    /// rejecting trunks or in buying capacity; the others are judged as they are.
    Outcome (*improve)(const Job&, const Routing&) = nullptr;
};

/// Routes by the method, deals with overload, plans the protection, and bounds the objective.
Solution Dimension(const Task& task, const Method& method);

} // namespace ns3::optinet::mpls
