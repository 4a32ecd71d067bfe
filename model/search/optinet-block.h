// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace ns3::optinet
{

/// Eight small numbers that the processor adds or compares at once. SSE2 and NEON both have this
/// width, so it needs no compiler flag.
using Block = int16_t __attribute__((vector_size(16), may_alias));

constexpr uint32_t BLOCK_SIZE = 8;

inline uint32_t
BlocksFor(uint32_t count)
{
    return (count + BLOCK_SIZE - 1) / BLOCK_SIZE;
}

inline Block
Filled(int value)
{
    return Block{} + static_cast<int16_t>(value);
}

/// `numbers` is aligned as a std::vector's are, plus whole blocks.
inline Block*
AsBlocks(int16_t* numbers)
{
    return reinterpret_cast<Block*>(numbers);
}

inline const Block*
AsBlocks(const int16_t* numbers)
{
    return reinterpret_cast<const Block*>(numbers);
}

inline Block
Least(Block a, Block b)
{
    return a < b ? a : b;
}

inline int16_t
LeastOf(Block block)
{
    int16_t least = block[0];
    for (uint32_t index = 1; index < BLOCK_SIZE; ++index)
    {
        least = std::min<int16_t>(least, block[index]);
    }
    return least;
}

inline bool
HasAny(Block block)
{
    using Halves = uint64_t __attribute__((vector_size(16)));
    const auto halves = reinterpret_cast<Halves>(block);
    return (halves[0] | halves[1]) != 0;
}

/// Calls `visit(index)` for each number that a comparison has set.
template <typename Visit>
void
ForEachSet(Block comparison, const Visit& visit)
{
    if (!HasAny(comparison))
    {
        return;
    }
    const Block bits = comparison & Block{1, 2, 4, 8, 16, 32, 64, 128};
    uint32_t mask = 0;
    for (uint32_t index = 0; index < BLOCK_SIZE; ++index)
    {
        mask |= static_cast<uint32_t>(bits[index]);
    }
    for (; mask != 0; mask &= mask - 1)
    {
        visit(static_cast<uint32_t>(__builtin_ctz(mask)));
    }
}

} // namespace ns3::optinet
