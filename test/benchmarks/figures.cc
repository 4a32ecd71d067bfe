// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-files.h"

#include <fmt/core.h>

#include <sstream>

namespace ns3::optinet
{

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
