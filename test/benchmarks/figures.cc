// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-files.h"

#include <fmt/core.h>

#include <sstream>

namespace ns3::optinet
{

namespace
{

Plan
SolveAllowing(std::optional<Fault> allowed,
              Problem problem,
              const Instance& instance,
              SolveOptions options)
{
    options.budget.threads = 2;
    Plan plan = Solve(problem, instance, options);
    for (const Violation& violation : Check(plan).violations)
    {
        if (violation.fault != allowed)
        {
            throw std::runtime_error(violation.message);
        }
    }
    return plan;
}

} // namespace

Plan
SolveChecked(Problem problem, const Instance& instance, const SolveOptions& options)
{
    return SolveAllowing(std::nullopt, problem, instance, options);
}

Plan
SolveAllowingUnrouted(Problem problem, const Instance& instance, const SolveOptions& options)
{
    return SolveAllowing(Fault::DEMAND_NOT_CARRIED, problem, instance, options);
}

std::string
DataFolder(const std::string& name)
{
    const char* data = std::getenv("OPTINET_DATA");
    if (data == nullptr)
    {
        throw std::invalid_argument("OPTINET_DATA has to name the folder with " + name + "\n");
    }
    return fmt::format("{}/{}/", data, name);
}

std::vector<std::vector<std::string>>
ReadRows(const std::string& path, char separator)
{
    std::istringstream lines(ReadFile(path));
    std::vector<std::vector<std::string>> rows;
    std::string line;
    for (std::getline(lines, line); std::getline(lines, line);)
    {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, separator);)
        {
            rows.back().push_back(cell);
        }
    }
    return rows;
}

bool
EndLine(bool isMet)
{
    fmt::print("{}\n", isMet ? "" : "  missed");
    std::fflush(stdout);
    return isMet;
}

} // namespace ns3::optinet
