// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace ns3::optinet
{

namespace
{

Summary
MeasureRwa(const Instance& instance, const std::string& method, std::optional<double> seconds)
{
    SolveOptions options;
    options.method = method;
    options.budget.threads = 2;
    options.budget.seconds = seconds;
    options.budget.iterations = seconds ? std::nullopt : std::optional<uint64_t>(1);
    options.keepsRoutes = !seconds;
    options.patience = method == "ts-pcp" ? std::optional(0.1) : std::nullopt;
    const Plan plan = Solve(Problem::RWA, instance, options);
    if (const CheckResult check = Check(plan); !check.violations.empty())
    {
        throw std::runtime_error(check.violations.front().message);
    }
    return plan.summary;
}

struct SetTotals
{
    double bound = 0;
    double record = 0;
    double firstFit = 0;
    double greedy = 0;
    double tabu = 0;
    double brief = 0;
    double full = 0;
    double slowest = 0;
    int atBound = 0;
    int belowRecord = 0;
    int aboveRecord = 0;
};

void
AddInstance(const std::vector<std::string>& row, SetTotals& totals)
{
    const std::string folder = DataFolder("rwa");
    const Instance instance = ReadInstance(folder + row[2], folder + row[3]);
    const double record = std::stod(row[7]);
    const Summary brief = MeasureRwa(instance, "best", row[1] == "W" ? 2 : 12);
    const bool isSettled = brief.objective == brief.lowerBound || row[1] == "W";
    const Summary full = isSettled ? brief : MeasureRwa(instance, "best", 30);
    const double wavelengths = full.objective.value();
    fmt::print("{:<13}{:>6}{:>7}{:>6}{:>6}{:>7.2f}{:>12}{}\n",
               row[0],
               full.lowerBound.value(),
               record,
               brief.objective.value(),
               wavelengths,
               full.seconds.value(),
               full.progress.back().iterations,
               wavelengths < record ? "  new record" : "");
    std::fflush(stdout);
    totals.bound += *full.lowerBound;
    totals.record += record;
    totals.brief += *brief.objective;
    totals.full += wavelengths;
    totals.slowest = std::max(totals.slowest, *full.seconds);
    totals.atBound += wavelengths == full.lowerBound ? 1 : 0;
    totals.belowRecord += wavelengths < record ? 1 : 0;
    totals.aboveRecord += wavelengths > record ? 1 : 0;
    totals.firstFit += MeasureRwa(instance, "first-fit", std::nullopt).objective.value();
    totals.greedy += MeasureRwa(instance, "greedy-edp", std::nullopt).objective.value();
    totals.tabu += MeasureRwa(instance, "ts-pcp", std::nullopt).objective.value();
}

} // namespace

bool
MeetsRwaFigures()
{
    fmt::print("instance      bound record  12 s  30 s      s  iterations\n");
    std::map<std::string, SetTotals> sets;
    for (const std::vector<std::string>& row : ReadRows(DataFolder("rwa") + "best-known.csv", ','))
    {
        AddInstance(row, sets[row[1]]);
    }
    const std::map<std::string, double> publishedIn2020{{"Y", 4691}, {"Z", 3271}};
    bool isMet = true;
    fmt::print(
        "\nset  bound record  12 s  30 s  at bound, below and above record  slowest  first-fit "
        "greedy-edp ts-pcp\n");
    for (const auto& [name, set] : sets)
    {
        fmt::print("{:<4}{:>6}{:>7}{:>6}{:>6}{:>10}{:>7}{:>10}{:>16.2f}{:>11}{:>11}{:>7}",
                   name,
                   set.bound,
                   set.record,
                   set.brief,
                   set.full,
                   set.atBound,
                   set.belowRecord,
                   set.aboveRecord,
                   set.slowest,
                   set.firstFit,
                   set.greedy,
                   set.tabu);
        isMet = EndLine(name == "W" ? set.aboveRecord == 0 && set.slowest <= 2
                                    : set.brief < publishedIn2020.at(name) &&
                                          set.full <= 1.01 * set.record) &&
                isMet;
    }
    return isMet;
}

} // namespace ns3::optinet
