// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/model.h"

namespace ns3::optinet::mpls
{

/// How many of the commodity's demands these LSPs move off its installed ones, as `ListMoves`
/// counts.
uint32_t CountMoves(const Commodity& commodity, const LspSet& lsps);

uint32_t CountMoves(const Model& model, const Routing& routing);

/// The installed LSPs at the present rates, in their former proportions and without backups.
LspSet ScaleInstalled(const Commodity& commodity);

/// The part of these LSPs that has to stay if a pipe is not to move: none if it has moved or is
/// new, all if it has not grown, and otherwise its former rates.
LspSet FindStayingPart(const Commodity& commodity, const LspSet& lsps);

/// Every commodity on its installed LSPs. A demand that is new, or whose LSPs break its bounds or
/// are more than `maxSplits`, takes a short path that has room, or failing that any.
Routing KeepInstalled(const Model& model, uint32_t maxSplits);

} // namespace ns3::optinet::mpls
