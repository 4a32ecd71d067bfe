// SPDX-License-Identifier: GPL-2.0-only

#include "describe.h"
#include "format-figures.h"

#include "ns3/optinet-comparison.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// Adds the columns of a simulation's figures.
Cells
WithFigures(Cells cells, const RunFigures& row)
{
    Append(cells,
           {{"verdict", DescribeOutcome(row)},
            {"lost", LossOrDash(row.loss, row.ci95)},
            {"mean wait", TimeOrDash(row.waitMeanSeconds, row.ci95, "wait_mean_s")},
            {"mean delay", TimeOrDash(row.delayMeanSeconds, row.ci95, "delay_mean_s")},
            {"p99", TimeOrDash(row.delayP99Seconds, row.ci95, "delay_p99_s")}});
    return cells;
}

std::string
MarkIfInfeasible(const std::string& text, bool feasible)
{
    return feasible ? text : text + " (infeasible)";
}

/// Takes out the columns that have nothing but dashes.
HtmlTable
DropEmptyColumns(HtmlTable table)
{
    for (size_t column = table.headings.size(); column-- > table.textColumns;)
    {
        if (AllOf(table.rows, [&](const auto& row) { return row.cells[column] == "–"; }))
        {
            table.headings.erase(table.headings.begin() + static_cast<ptrdiff_t>(column));
            for (HtmlTable::Row& row : table.rows)
            {
                row.cells.erase(row.cells.begin() + static_cast<ptrdiff_t>(column));
            }
        }
    }
    return table;
}

std::string
SweepSection(const std::vector<SweepPoint>& sweep)
{
    HtmlTable table;
    for (const SweepPoint& row : sweep)
    {
        const Cells cells{
            {"candidates", FormatCount(row.candidates)},
            {"transceivers", MarkIfInfeasible(FormatCount(row.transceivers), row.feasible)},
            {"lower bound", NumberOrDash(row.lowerBound, 12)},
            {"cost", CostOrDash(row.cost)},
            {"lightpaths ridden", fmt::format("{:.2f}", row.lightpathsMean)},
            {"propagation", FormatTime(row.propagationMeanSeconds)}};
        table.AddRow(WithFigures(cells, row), row.holds == false);
    }
    return DropEmptyColumns(table).FormatSection("swept plan",
                                                 sweep.size(),
                                                 "of which the rest of this page shows the best",
                                                 "sweep.csv");
}

std::string
StretchSection(const Plan& plan, const std::vector<StretchPoint>& points)
{
    HtmlTable table;
    for (const StretchPoint& row : points)
    {
        const Cells cells{
            {"limit", FormatNumber(row.limit, 6)},
            {NameObjective(plan),
             MarkIfInfeasible(FormatObjective(plan, row.objective), row.feasible)},
            {"lower bound", row.lowerBound ? FormatObjective(plan, *row.lowerBound) : "–"},
            {"cost", plan.minimizes == Objective::COST ? "–" : CostOrDash(row.cost)},
            {"propagation", FormatTime(row.propagationMeanSeconds)},
            {"mean stretch", fmt::format("{:.2f}", row.meanStretch)},
            {"worst stretch", fmt::format("{:.2f}", row.maxStretch)}};
        table.AddRow(WithFigures(cells, row), row.holds == false);
    }
    return DropEmptyColumns(table).FormatSection("stretch limit",
                                                 points.size(),
                                                 "of which the rest of this page shows the best",
                                                 "stretches.csv");
}

std::string
PeriodSection(const Plan& plan, const std::vector<Period>& periods)
{
    HtmlTable table{3};
    for (const Period& row : periods)
    {
        const Cells cells{
            {"period", std::to_string(row.period)},
            {"adds", row.purchases},
            {"first to fill", row.firstToFill},
            {"after growth of", row.growthToFill ? FormatPercent(*row.growthToFill) : "–"},
            {"demands", FormatRate(row.demandMbps, 4)},
            {"price", CostOrDash(row.cost)},
            {"moves", FormatCount(row.moves)},
            {NameObjective(plan),
             MarkIfInfeasible(FormatObjective(plan, row.objective), row.feasible)}};
        table.AddRow(WithFigures(cells, row), row.holds == false);
    }
    return DropEmptyColumns(table).FormatSection("period",
                                                 periods.size(),
                                                 "of which the rest of this page shows the last",
                                                 "periods.csv");
}

std::string
LoadSection(const Results& results)
{
    HtmlTable table;
    for (const LoadPoint& row : results.loads)
    {
        const Cells cells{{"load", FormatNumber(row.load, 6)},
                          {"busiest queue", Percent(row.highestOffered.value_or(0))},
                          {"predicted loss", LossOrDash(row.predictedLoss)},
                          {"predicted wait", TimeOrDash(row.predictedWaitSeconds)}};
        table.AddRow(WithFigures(cells, row), row.holds == false);
    }
    const std::string order =
        "of which the rest of this page shows " + NumberOrDash(results.scenario.load);
    return table.FormatSection("load", results.loads.size(), order, "loads.csv");
}

std::string
CutSection(const Results& results)
{
    HtmlTable table{3};
    for (const CutRow& row : results.cuts)
    {
        const std::vector<std::string> lost = NameLostDemands(results.plan, row);
        const Cells cells{
            {"cut", row.cut},
            {"busiest queue", row.worstQueue},
            {"demands without service", lost.empty() ? "none" : ListSome(lost, 2)},
            {"offered to it", Percent(row.worstOffered)},
            {"traffic lost", FormatRate(row.lostMbps, 4)},
            {"interruption", TimeOrDash(row.interruptionSeconds, row.ci95, "interruption_s")},
            {"outage", TimeOrDash(row.outageSeconds, row.ci95, "outage_s")}};
        table.AddRow(WithFigures(cells, row),
                     row.holds == false || row.lostMbps > 0 || row.worstOffered >= 1);
    }
    return DropEmptyColumns(table).FormatSection("single cut",
                                                 results.cuts.size(),
                                                 "from the worst, as computed once protection has "
                                                 "acted; those with a verdict were simulated",
                                                 "cuts.csv");
}

std::string
WorstLoadSection(const std::vector<WorstLoad>& loads)
{
    HtmlTable table{4};
    for (const WorstLoad* row : Worst(loads, &WorstLoad::worstOffered))
    {
        table.AddRow({{"layer", row->layer},
                      {"link", fmt::format("{} ({} -> {})", row->id, row->from, row->to)},
                      {"cut with most offered", row->worstOfferedCut.value_or("none")},
                      {"cut with most carried", row->worstCarriedCut.value_or("none")},
                      {"offered without a cut", Percent(row->offered)},
                      {"most offered", Percent(row->worstOffered)},
                      {"most carried", Percent(row->worstCarried)}},
                     row->worstOffered >= 1);
    }
    return table.FormatSection("worst load",
                               loads.size(),
                               "one for each link, as computed over all single cuts",
                               "worst_loads.csv");
}

std::string
RoundSection(const std::vector<Round>& rounds)
{
    HtmlTable table{2};
    for (const Round& row : rounds)
    {
        const Cells cells{
            {"round", std::to_string(row.round)},
            {"change", row.change},
            {"objective", MarkIfInfeasible(FormatNumber(row.objective), row.feasible)},
            {"capacity", row.capacityMbps ? FormatRate(*row.capacityMbps, 4) : "–"},
            {"cost", CostOrDash(row.cost)}};
        table.AddRow(WithFigures(cells, row), row.holds == false);
    }
    return DropEmptyColumns(table).FormatSection(
        "step",
        rounds.size(),
        "of planning and simulating, of which the rest of this page shows the last",
        "rounds.csv");
}

std::string
EscapeLatex(std::string_view text)
{
    const std::map<std::string_view, std::string_view> words{{"\\", "\\textbackslash{}"},
                                                             {"~", "\\textasciitilde{}"},
                                                             {"^", "\\textasciicircum{}"},
                                                             {"<", "\\textless{}"},
                                                             {">", "\\textgreater{}"},
                                                             {"|", "\\textbar{}"},
                                                             {"[", "{[}"},
                                                             {"*", "{*}"},
                                                             {"±", "$\\pm$"},
                                                             {"µ", "$\\mu$"},
                                                             {"–", "--"},
                                                             {"Δ", "$\\Delta$"}};
    std::string escaped;
    while (!text.empty())
    {
        const auto word = std::find_if(words.begin(), words.end(), [&](const auto& each) {
            return text.substr(0, each.first.size()) == each.first;
        });
        escaped +=
            std::string_view("#$%&_{}").find(text.front()) != std::string_view::npos ? "\\" : "";
        escaped += word != words.end() ? word->second : text.substr(0, 1);
        text.remove_prefix(word != words.end() ? word->first.size() : 1);
    }
    return escaped;
}

} // namespace

std::vector<std::string>
NameLostDemands(const Plan& plan, const CutRow& row)
{
    return Transform(row.lostDemands, [&](DemandId id) {
        return DescribeEnds(plan.network, plan.demands.at(id).source, plan.demands.at(id).target);
    });
}

HtmlTable
MakeComparisonTable(const std::vector<ComparedPlan>& rows)
{
    const bool shareObjective = AllOf(rows, [&](const ComparedPlan& row) {
        return !row.objectiveName.empty() && row.objectiveName == rows.front().objectiveName;
    });
    HtmlTable table{1};
    for (const ComparedPlan& row : rows)
    {
        Cells cells =
            WithFigures({{"plan", row.name},
                         {"cost", CostOrDash(row.cost)},
                         {shareObjective ? row.objectiveName : "objective",
                          MarkIfInfeasible(FormatNumber(row.objective), row.feasible)},
                         {"its gap", row.gap ? fmt::format("{:.2f}%", 100 * *row.gap) : "–"},
                         {"solved in", TimeOrDash(row.solvingSeconds)},
                         {"saturates at", NumberOrDash(row.saturationLoad, 4)},
                         {"limit load", NumberOrDash(row.limitLoad, 4)}},
                        row);
        Append(cells,
               {{"Δ lost", LossOrDash(row.lossDifference, row.ci95, "loss_difference")},
                {"Δ mean delay",
                 TimeOrDash(row.delayMeanDifference, row.ci95, "delay_mean_difference_s")},
                {"Δ p99", TimeOrDash(row.delayP99Difference, row.ci95, "delay_p99_difference_s")}});
        table.AddRow(cells, row.holds == false);
    }
    return DropEmptyColumns(std::move(table));
}

std::string
FormatComparisonLatex(const std::vector<ComparedPlan>& rows)
{
    const HtmlTable table = MakeComparisonTable(rows);
    const auto formatRow = [](const std::vector<std::string>& cells) {
        return Join(Transform(cells, EscapeLatex), " & ") + " \\\\\n";
    };
    std::string text = "% Plans side by side. Differences are from the first, and intervals are of "
                       "95%.\n\\begin{tabular}{l" +
                       std::string(table.headings.size() - 1, 'r') + "}\n\\hline\n" +
                       formatRow(table.headings) + "\\hline\n";
    for (const HtmlTable::Row& row : table.rows)
    {
        text += formatRow(row.cells);
    }
    return text + "\\hline\n\\end{tabular}\n";
}

std::string
FormatExperimentSections(const Results& results)
{
    const HtmlTable compared = MakeComparisonTable(results.comparison);
    return compared.FormatSection("compared plan",
                                  compared.rows.size(),
                                  "on the same packets, of which the rest of this page shows the "
                                  "best; Δ is the difference from the first, run by run",
                                  "comparison.csv") +
           RoundSection(results.rounds) + SweepSection(results.sweep) +
           StretchSection(results.plan, results.stretches) +
           PeriodSection(results.plan, results.periods) + LoadSection(results) +
           CutSection(results) + WorstLoadSection(results.worstLoads);
}

} // namespace ns3::optinet
