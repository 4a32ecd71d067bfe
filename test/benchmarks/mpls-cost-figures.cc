// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"

#include <fmt/core.h>

namespace ns3::optinet
{

bool
MeetsMplsCostFigures()
{
    constexpr double MAX_EXCESS = 1.01;
    constexpr double MAX_SECONDS = 60;
    constexpr double RECORD_DIGITS = 1e-5; // One record is rounded to five.
    fmt::print("{:<11}{:>8}{:>14}{:>14}{:>9}{:>10}{:>8}{:>7}\n",
               "network",
               "variant",
               "best known",
               "cost",
               "% above",
               "bound, %",
               "LP, %",
               "s");
    bool isMet = true;
    for (const std::vector<std::string>& row :
         ReadRows(DataFolder("sndlib-optima") + "optima.csv", ','))
    {
        const std::string& variant = row.at(1);
        const double record = std::stod(row.at(2));
        const double plainBound = std::stod(row.at(4));
        ReadOptions reading;
        reading.twoWay = variant.at(1) == 'U';
        SolveOptions options;
        options.objective = Objective::COST;
        options.maxSplits = ANY_SPLITS;
        options.oneModule = variant.at(2) == 'E';
        options.budget.seconds = MAX_SECONDS;
        options.budget.target = record * (1 + RECORD_DIGITS);
        options.budget.threads = 2;
        const Plan plan =
            Solve(Problem::MPLS,
                  ReadInstance(DataFolder("sndlib/native") + row[0] + ".txt", {}, {}, reading),
                  options);
        const CheckResult check = Check(plan);
        const double bound = plan.summary.lowerBound.value();
        fmt::print("{:<11}{:>8}{:>14.2f}{:>14.2f}{:>9.2f}{:>10.1f}{:>8.1f}{:>7.1f}",
                   row[0],
                   variant,
                   record,
                   check.objective,
                   100 * (check.objective / record - 1),
                   100 * bound / record,
                   100 * plainBound / record,
                   plan.summary.seconds.value());
        isMet &= EndLine(check.violations.empty() && check.objective <= MAX_EXCESS * record &&
                         bound > plainBound && bound <= record * (1 + RECORD_DIGITS));
    }
    return isMet;
}

} // namespace ns3::optinet
