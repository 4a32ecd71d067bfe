// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ns3::optinet
{

struct ProcessResult
{
    int status = 0; ///< The exit status, or 128 plus the signal that ended the process.
    std::string output;
    std::string errors;
    bool wasAskedToEnd = false; ///< At Ctrl-C, or when its time was up.
};

/// Runs a program in `folder` and waits for it. No shell sees the arguments.
/// \throws std::system_error if it cannot be started.
ProcessResult RunProcess(std::vector<std::string> arguments,
                         const std::filesystem::path& folder,
                         std::optional<double> mostSeconds = std::nullopt);

} // namespace ns3::optinet
