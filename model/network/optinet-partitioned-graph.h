// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace ns3::optinet
{

constexpr uint32_t MAX_VERTICES = 100'000;
constexpr uint64_t MAX_EDGES = 100'000'000;

/// An undirected graph whose vertices are split into parts. Plain coloring has one in each.
struct PartitionedGraph
{
    std::vector<uint32_t> partOf; ///< By vertex. Parts count from 0, and none is empty.
    std::vector<std::pair<uint32_t, uint32_t>> edges{}; ///< Those inside a part have no effect.
    uint32_t firstNumber = 0;                           ///< What its file calls vertex 0.
    std::string name{};
    std::vector<std::string> assumptions{};

    uint32_t CountParts() const;
};

/// \throws std::invalid_argument for an empty part, a vertex out of range, or a size past a limit.
void RequireWellFormed(const PartitionedGraph& graph);

} // namespace ns3::optinet
