// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-check.h"

#include "checker.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

void
CheckSummary(const Summary& summary, CheckResult& result)
{
    // Room for a utilization that was written with six decimals.
    constexpr double TOLERANCE = 1e-6;
    const auto report = [&](std::string message) {
        result.violations.push_back({Fault::FALSE_SUMMARY, std::move(message)});
    };
    const std::string objective = FormatNumber(result.objective, 7);
    if (summary.feasible && *summary.feasible != result.feasible)
    {
        report(result.feasible ? "the summary says infeasible, and the plan is feasible"
                               : "the summary says feasible, and the plan is not");
    }
    if (summary.objective && !(std::abs(*summary.objective - result.objective) <= TOLERANCE))
    {
        report(fmt::format("the summary gives the objective as {}, and it is {}",
                           FormatNumber(*summary.objective, 7),
                           objective));
    }
    if (summary.lowerBound && result.feasible && *summary.lowerBound > result.objective + TOLERANCE)
    {
        report(fmt::format("the summary's lower bound of {} is above this plan's objective of {}",
                           FormatNumber(*summary.lowerBound, 7),
                           objective));
    }
}

} // namespace

std::vector<std::string>
NamesOf(Fault /*unused*/)
{
    return {"over capacity",
            "ring membership",
            "wavelength clash",
            "wavelength limit",
            "broken path",
            "forbidden route",
            "demand not carried in full",
            "delay bound",
            "false summary"};
}

CheckResult
Check(const Plan& plan)
{
    RequireWellFormed(plan);
    Checker checker(plan);
    CheckResult result;
    switch (plan.problem)
    {
    case Problem::RING:
        result.objective = CheckRings(plan, checker);
        break;
    case Problem::RWA:
    case Problem::GROOM:
        result.objective = CheckLightpaths(plan, checker);
        break;
    case Problem::MPLS:
        result.objective = CheckLsps(plan, checker);
        break;
    }
    result.violations = checker.TakeViolations();
    result.feasible = result.violations.empty();
    CheckSummary(plan.summary, result);
    return result;
}

} // namespace ns3::optinet
