// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-study-summary.h"

#include <cmath>
#include <set>
#include <tuple>

namespace ns3::optinet
{

namespace
{

std::optional<double>
FindComparable(const StudyRow& row, const std::string& column)
{
    const bool isOfPlan = column == "objective" || column == "cost";
    return !isOfPlan || row.Find("comparable") == 1 ? row.Find(column) : std::nullopt;
}

/// The highest utilization cannot be set against the mean one, nor either against a delay or a
/// cost.
using ObjectiveKind = std::array<std::optional<double>, 3>;

ObjectiveKind
KindOfObjective(const StudyRow& row)
{
    return {row.Find("overload_first"), row.Find("minimizes_delay"), row.Find("minimizes_cost")};
}

/// Negative if the plan of `a` is the better one. Of two that are not comparable, neither is.
int
OrderPlans(const StudyRow& a, const StudyRow& b)
{
    const bool countsParallel = a.Find("parallel_first") == 1 && b.Find("parallel_first") == 1;
    const bool countsCost = a.Find("cost") && b.Find("cost");
    const auto rank = [&](const StudyRow& row) {
        const std::optional<double> objective = FindComparable(row, "objective");
        return std::array{row.Find("feasible") == 1 ? 0.0 : 1.0,
                          objective ? 0.0 : 1.0,
                          objective && row.Find("overload_first") == 1
                              ? row.Find("total_overload_mbps").value_or(0)
                              : 0,
                          objective && countsCost ? row.Find("cost").value_or(0) : 0,
                          objective && countsParallel ? row.Find("most_parallel").value_or(0) : 0,
                          objective.value_or(0)};
    };
    const auto [left, right] = std::pair(rank(a), rank(b));
    for (size_t index = 0; index < left.size(); ++index)
    {
        if (std::abs(left[index] - right[index]) > 1e-9 * std::abs(right[index]))
        {
            return left[index] < right[index] ? -1 : 1;
        }
    }
    return 0;
}

/// By network, method and seed: a row for each plan that was made.
using StudyPlans =
    std::map<std::string, std::map<std::string, std::map<uint64_t, const StudyRow*>>>;

std::map<ObjectiveKind, const StudyRow*>
FindBestOfEachKind(const StudyPlans::mapped_type& byMethod)
{
    std::map<ObjectiveKind, const StudyRow*> bests;
    for (const auto& [method, bySeed] : byMethod)
    {
        for (const auto& [seed, row] : bySeed)
        {
            const StudyRow*& best = bests[KindOfObjective(*row)];
            best = best == nullptr || OrderPlans(*row, *best) < 0 ? row : best;
        }
    }
    return bests;
}

void
AddRelativeDifference(const StudyRow& row,
                      const StudyRow& first,
                      const char* column,
                      Sample95& sample)
{
    const std::optional<double> own = FindComparable(row, column);
    if (const std::optional<double> base = FindComparable(first, column); own && base > 0)
    {
        sample.Add(*own / *base - 1);
    }
}

void
AddNetwork(const StudyPlans::mapped_type& byMethod, std::vector<StudyStanding>& standings)
{
    const auto bests = FindBestOfEachKind(byMethod);
    for (StudyStanding& standing : standings)
    {
        const auto plansOf = [&](const StudyStanding& each) {
            const auto found = byMethod.find(each.method);
            return found != byMethod.end() ? found->second : std::map<uint64_t, const StudyRow*>();
        };
        const std::map<uint64_t, const StudyRow*> firsts = plansOf(standings.front());
        const uint64_t atBestBefore = standing.atBest;
        Sample95 relative;
        Sample95 relativeCost;
        for (const auto& [seed, row] : plansOf(standing))
        {
            ++standing.plans;
            standing.feasible += static_cast<uint64_t>(row->Find("feasible") == 1);
            standing.atBest +=
                static_cast<uint64_t>(row->Find("comparable") == 1 &&
                                      OrderPlans(*row, *bests.at(KindOfObjective(*row))) <= 0);
            standing.seconds.Add(row->Find("plan_seconds").value_or(0));
            const auto first = firsts.find(seed);
            if (first == firsts.end() || first->second == row ||
                KindOfObjective(*row) != KindOfObjective(*first->second))
            {
                continue;
            }
            ++*std::array{&standing.better, &standing.equal, &standing.worse}.at(
                1 + OrderPlans(*row, *first->second));
            AddRelativeDifference(*row, *first->second, "objective", relative);
            AddRelativeDifference(*row, *first->second, "cost", relativeCost);
        }
        standing.networksAtBest += static_cast<uint64_t>(standing.atBest > atBestBefore);
        if (relative.GetCount() > 0)
        {
            standing.relativeDifference.Add(relative.GetMean());
        }
        if (relativeCost.GetCount() > 0)
        {
            standing.relativeCost.Add(relativeCost.GetMean());
        }
    }
}

} // namespace

std::vector<StudyCell>
SummarizeCells(const std::vector<StudyRow>& rows)
{
    using Case = std::tuple<std::string, std::optional<double>, std::string>;
    std::map<std::pair<Case, uint64_t>, const StudyRow*> firsts;
    std::map<std::pair<Case, std::string>, size_t> positions;
    std::vector<StudyCell> cells;
    for (const StudyRow& row : rows)
    {
        const Case own{row.network, row.load, row.failure};
        const auto [position, isNew] = positions.emplace(std::pair(own, row.method), cells.size());
        StudyCell& cell = isNew ? cells.emplace_back(StudyCell{&row}) : cells[position->second];
        const StudyRow& first = *firsts.emplace(std::pair(own, row.seed), &row).first->second;
        if (row.error || row.isMissing)
        {
            continue;
        }
        ++cell.runs;
        cell.feasible += static_cast<uint64_t>(row.Find("feasible") == 1);
        cell.holding += static_cast<uint64_t>(row.Find("holds") == 1);
        for (const char* column : SUMMARIZED)
        {
            const std::optional<double> value = FindComparable(row, column);
            if (value)
            {
                cell.figures[column].Add(*value);
            }
            const bool isAlike = KindOfObjective(row) == KindOfObjective(first) ||
                                 std::string_view(column) != "objective";
            if (const auto base = FindComparable(first, column);
                value && base && isAlike && &first != &row)
            {
                cell.differences[column].Add(*value - *base);
            }
        }
    }
    return cells;
}

std::vector<StudyStanding>
RankMethods(const std::vector<StudyRow>& rows)
{
    std::vector<StudyStanding> standings;
    std::set<std::string> methods;
    StudyPlans plans;
    std::map<std::string, std::set<std::pair<std::string, uint64_t>>> failures;
    for (const StudyRow& row : rows)
    {
        if (methods.insert(row.method).second)
        {
            standings.push_back({row.method});
        }
        if (row.Find("feasible"))
        {
            plans[row.network][row.method][row.seed] = &row;
        }
        else if (row.error)
        {
            failures[row.method].emplace(row.network, row.seed);
        }
    }
    for (StudyStanding& standing : standings)
    {
        standing.failed = failures[standing.method].size();
    }
    for (const auto& [network, byMethod] : plans)
    {
        AddNetwork(byMethod, standings);
    }
    return standings;
}

} // namespace ns3::optinet
