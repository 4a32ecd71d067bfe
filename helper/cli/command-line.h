// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "commands.h"

#include <functional>

namespace ns3::optinet
{

struct Invocation
{
    Request request;
    std::function<ExitStatus(const Request&)> run;
};

/// `arguments` are those after the program's name.
/// \throws std::invalid_argument
Invocation ParseCommandLine(const std::vector<std::string>& arguments);

enum class OptionKind : uint8_t
{
    FLAG,
    VALUE,
    LIST
};

/// By their names, without the dashes before them. `subcommand` is as in {"generate", "waxman"}.
/// \throws std::invalid_argument if there is no such subcommand.
std::map<std::string, OptionKind> ListOptions(const std::vector<std::string>& subcommand);

} // namespace ns3::optinet
