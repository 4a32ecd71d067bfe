// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "graph.h"
#include "optinet-coloring-methods.h"

namespace ns3::optinet::coloring
{

/// Li and Simha's construction.
Coloring ColorOneStep(const Graph& graph, Effort& effort);

/// Tabu search on the children of two parents, after Moalic and Gondran's HEAD.
Coloring ColorBest(const Graph& graph, const Budget& budget, const Effort& effort, double goal);

/// The size of a set of parts in which every two vertices of different parts are neighbors.
uint32_t FindCliqueBound(const Graph& graph);

/// Makes `found` the best coloring, and adds it to the progress.
void Record(Coloring& best, const Coloring& found, uint64_t moves, const Budget& budget);

} // namespace ns3::optinet::coloring
