// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// \throws std::runtime_error if the checker finds anything but overload.
Plan
PlanMplsChecked(const Instance& instance, SolveOptions options = {})
{
    options.budget.threads = 2;
    Plan plan = Solve(Problem::MPLS, instance, options);
    for (const Violation& violation : Check(plan).violations)
    {
        if (violation.fault != Fault::OVER_CAPACITY)
        {
            throw std::runtime_error(violation.message);
        }
    }
    return plan;
}

/// The plan's network and demands, with capacities on which it has this highest utilization.
Instance
ResizeFor(const Plan& plan, double utilization)
{
    Instance instance{plan.network, plan.demands};
    for (Link& link : instance.network.links)
    {
        *link.capacityMbps *= *plan.summary.maxUtilization / utilization;
    }
    return instance;
}

/// In percent, above a lower bound on the mean delay of any flow at the plan's utilization.
double
MeasureExcessDelay(const Plan& plan)
{
    SolveOptions options;
    options.objective = Objective::DELAY;
    options.maxSplits = ANY_SPLITS;
    const Plan flow = PlanMplsChecked(ResizeFor(plan, 1), options);
    return 100 * (*plan.summary.meanDelayMs / flow.summary.lowerBound.value() - 1);
}

/// Prints a row, and returns the figure for single paths.
double
ReportTies(const std::string& name, const Instance& instance)
{
    SolveOptions splitting;
    splitting.maxSplits = 2;
    const Plan plan = PlanMplsChecked(instance);
    const double excess = MeasureExcessDelay(plan);
    fmt::print("{:<18}{:>10.2f}{:>10.2f}{:>10.1f}{:>7.2f}\n",
               name,
               excess,
               MeasureExcessDelay(PlanMplsChecked(instance, splitting)),
               *plan.summary.maxStretch,
               *plan.summary.seconds);
    return excess;
}

bool
MeetsTies(const std::string& folder)
{
    constexpr double GOAL = 2;
    fmt::print("{:<18}{:>10}{:>10}{:>10}{:>7}\n",
               "% above LP delay",
               "one path",
               "2 paths",
               "stretch",
               "s");
    std::vector<double> excesses;
    double ofGeant = 0;
    for (const std::vector<std::string>& row : ReadRows(folder + "FACTS.tsv", '\t'))
    {
        if (row.back() == "geo")
        {
            excesses.push_back(ReportTies(row[0], ReadInstance(folder + row[1])));
            ofGeant = row[0] == "geant" ? excesses.back() : ofGeant;
        }
    }
    for (const std::string time : {"0000", "0600", "1200", "1800"})
    {
        const std::string matrix =
            fmt::format("{}dynamic/demandMatrix-geant-uhlig-15min-20050505-{}.xml", folder, time);
        ReportTies("geant at " + time, ReadInstance(folder + "native/geant.txt", matrix));
    }
    std::sort(excesses.begin(), excesses.end());
    const double median = (excesses[excesses.size() / 2] + excesses[(excesses.size() - 1) / 2]) / 2;
    fmt::print("{:<18}{:>10.2f}", "median of SNDlib", median);
    return EndLine(median <= GOAL && ofGeant <= GOAL);
}

/// Each demand grows by 0 to 60%, on capacities that a new plan then fills to 99%.
bool
MeetsMoves(const std::string& folder, const std::string& name)
{
    Plan installed = PlanMplsChecked(ReadInstance(fmt::format("{}native/{}.txt", folder, name)));
    Instance instance{installed.network, installed.demands};
    Random random(1, 0);
    for (Demand& demand : instance.demands)
    {
        demand.mbps *= 1 + 0.6 * random.Uniform();
    }
    constexpr double FILL = 0.99;
    const Plan anew = PlanMplsChecked(instance);
    instance = ResizeFor(anew, FILL);
    installed.network = instance.network;
    SolveOptions options;
    options.installed = std::make_shared<Plan>(installed);
    size_t movedAnew = 0;
    for (size_t id = 0; id < anew.lsps.size(); ++id)
    {
        movedAnew += anew.lsps[id].links != options.installed->lsps[id].links ? 1 : 0;
    }
    fmt::print("{:<11}{:>5}{:>8.2f}", name, movedAnew, 100 * FILL);
    bool isMet = true;
    for (const std::optional<uint32_t> moves :
         std::vector<std::optional<uint32_t>>{0, {}, 5, 10, 20})
    {
        options.maxMoves = moves;
        const Plan plan = PlanMplsChecked(instance, options);
        fmt::print("{:>5}{:>8.2f}", plan.moves.size(), 100 * *plan.summary.objective);
        isMet = isMet && *plan.summary.movesFit &&
                (moves || (*plan.summary.feasible && 4 * plan.moves.size() <= movedAnew)) &&
                (moves != 20U || *plan.summary.objective <= 1.005 * FILL);
    }
    return EndLine(isMet);
}

} // namespace

bool
MeetsMplsDelayFigures()
{
    const std::string folder = DataFolder("sndlib");
    const bool meetsTies = MeetsTies(folder);
    fmt::print("\n{:<11}{:>13}{:>13}{:>13}{:>13}{:>13}{:>13}\n",
               "moves, %",
               "anew",
               "none",
               "as needed",
               "up to 5",
               "up to 10",
               "up to 20");
    const bool meetsGeant = MeetsMoves(folder, "geant");
    return MeetsMoves(folder, "germany50") && meetsGeant && meetsTies;
}

} // namespace ns3::optinet
