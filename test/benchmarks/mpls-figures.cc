// SPDX-License-Identifier: GPL-2.0-only

#include "apart.h"
#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-generators.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace ns3::optinet
{

namespace
{

struct Figures
{
    double objective = 0;
    double bound = 0;
    double overloadMbps = 0;
    double seconds = 0;
};

/// The objective and the overload are the checker's.
Figures
MeasureMpls(const Instance& instance, SolveOptions options)
{
    options.budget.threads = 2;
    const Plan plan = Solve(Problem::MPLS, instance, options);
    const CheckResult check = Check(plan);
    for (const Violation& violation : check.violations)
    {
        if (violation.fault != Fault::OVER_CAPACITY)
        {
            throw std::runtime_error(violation.message);
        }
    }
    return {check.objective,
            plan.summary.lowerBound.value(),
            check.loads->totalOverloadMbps,
            plan.summary.seconds.value()};
}

double
PercentAbove(double value, double reference)
{
    return 100 * (value / reference - 1);
}

bool
MeetsRepetita(const std::string& folder)
{
    // Where a large demand keeps single paths more than 1% above the linear program.
    const std::map<std::string, double> singlePathOptima{{"Netrail", 0.9186}};
    fmt::print("{:<15}{:>10}{:>10}{:>7}{:>10}{:>10}{:>7}\n",
               "% above the LP",
               "LP",
               "one path",
               "s",
               "4 paths",
               "bound",
               "s");
    bool isMet = true;
    for (const std::vector<std::string>& row : ReadRows(folder + "FACTS.tsv", '\t'))
    {
        const Instance instance = ReadInstance(folder + row.at(1), folder + row.at(2));
        const double optimum = std::stod(row.at(6));
        SolveOptions splitting;
        splitting.maxSplits = 4;
        const Figures one = MeasureMpls(instance, {});
        const Figures four = MeasureMpls(instance, splitting);
        fmt::print("{:<15}{:>10.6f}{:>10.3f}{:>7.2f}{:>10.3f}{:>10.3f}{:>7.2f}",
                   row[0],
                   optimum,
                   PercentAbove(one.objective, optimum),
                   one.seconds,
                   PercentAbove(four.objective, optimum),
                   PercentAbove(four.bound, optimum),
                   four.seconds);
        const double reference =
            singlePathOptima.count(row[0]) > 0 ? singlePathOptima.at(row[0]) : optimum;
        isMet = EndLine(one.objective <= 1.01 * reference && four.objective <= 1.005 * optimum &&
                        four.bound >= 0.99 * optimum && std::max(one.seconds, four.seconds) <= 5) &&
                isMet;
    }
    return isMet;
}

bool
MeetsHoses(const std::string& folder, Objective objective)
{
    fmt::print("\n{:<15}{:>8}{:>8}{:>7}{:>18}{:>18}{:>18}\n",
               NameOf(objective),
               "best",
               "bound",
               "s",
               "nd, overload",
               "grasp-vnd",
               "grasp-vns");
    bool isMet = true;
    SolveOptions options;
    options.objective = objective;
    for (const std::vector<std::string>& row : ReadRows(folder + "planted.csv", ','))
    {
        const Instance instance = ReadInstance(folder + row.at(0), folder + row.at(1));
        options.method = "best";
        const Figures best = MeasureMpls(instance, options);
        fmt::print("{:<15}{:>8.4f}{:>8.4f}{:>7.2f}",
                   row[1],
                   best.objective,
                   best.bound,
                   best.seconds);
        bool isBest = best.overloadMbps == 0 && best.seconds <= 2;
        for (const char* method : {"nd", "grasp-vnd", "grasp-vns"})
        {
            options.method = method;
            const Figures other = MeasureMpls(instance, options);
            fmt::print("{:>11.4f}{:>7.0f}", other.objective, other.overloadMbps);
            isBest = isBest && (other.overloadMbps > 0 || best.objective <= other.objective + 1e-9);
        }
        isMet = EndLine(isBest) && isMet;
    }
    return isMet;
}

bool
MeetsScale()
{
    NetworkRecipe network;
    network.nodes = 1000;
    DemandRecipe plain;
    plain.count = 100'000;
    DemandRecipe bounded = plain;
    bounded.delaySlack = 1.5;
    fmt::print("\n{:<40}{:>14}{:>7}{:>7}\n",
               "1,000 nodes, 100,000 demands",
               "% above bound",
               "s",
               "MB");
    bool isMet = true;
    const auto run = [&](const char* name,
                         Network (*generate)(const NetworkRecipe&),
                         const DemandRecipe& demands) {
        const auto [figures, megabytes] = RunApart<Figures>(
            [&] { return MeasureMpls(GeneratePipes(generate(network), demands), {}); });
        fmt::print("{:<40}{:>14.3f}{:>7.1f}{:>7.0f}",
                   name,
                   PercentAbove(figures.objective, figures.bound),
                   figures.seconds,
                   megabytes);
        isMet = EndLine(figures.objective <= 1.05 * figures.bound && figures.seconds <= 60 &&
                        megabytes <= 2000) &&
                isMet;
    };
    run("Waxman", GenerateWaxman, plain);
    run("transit-stub", GenerateTransitStub, plain);
    run("Waxman, delay within 1.5 of the least", GenerateWaxman, bounded);
    network.degree = 8;
    run("Waxman of degree 8", GenerateWaxman, plain);
    return isMet;
}

} // namespace

bool
MeetsMplsFigures()
{
    const std::array<bool, 4> areMet{MeetsRepetita(DataFolder("repetita")),
                                     MeetsHoses(DataFolder("hose"), Objective::MIN_MAX),
                                     MeetsHoses(DataFolder("hose"), Objective::MEAN),
                                     MeetsScale()};
    return std::count(areMet.begin(), areMet.end(), false) == 0;
}

} // namespace ns3::optinet
