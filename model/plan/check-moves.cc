// SPDX-License-Identifier: GPL-2.0-only

#include "checker.h"
#include "optinet-moves.h"
#include "optinet-problem.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

std::optional<size_t>
CheckMoves(const Plan& plan, Checker& checker)
{
    const std::vector<uint32_t> moved = ListMoves(plan);
    const bool hasRings = HasRings(plan.problem);
    if (plan.maxMoves && moved.size() > *plan.maxMoves)
    {
        checker.Report(Fault::FALSE_MOVES,
                       fmt::format("the plan moves {}, and may move {}",
                                   Plural(moved.size(), hasRings ? "site" : "demand"),
                                   *plan.maxMoves));
    }
    std::vector<uint32_t> listed = plan.moves;
    std::sort(listed.begin(), listed.end());
    if (listed == moved)
    {
        return CountFittingMoves(plan);
    }
    std::vector<uint32_t> wrong;
    std::set_symmetric_difference(listed.begin(),
                                  listed.end(),
                                  moved.begin(),
                                  moved.end(),
                                  std::back_inserter(wrong));
    const uint32_t first = wrong.front();
    checker.Report(
        Fault::FALSE_MOVES,
        fmt::format("{} {}",
                    hasRings ? plan.network.nodes[first].name : DescribeDemand(plan, first),
                    std::binary_search(moved.begin(), moved.end(), first)
                        ? "moves, and is not listed once among the moves"
                        : "is listed among the moves, and stays"));
    return std::nullopt;
}

} // namespace ns3::optinet
