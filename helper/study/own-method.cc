// SPDX-License-Identifier: GPL-2.0-only

#include "own-method.h"

#include "ns3/optinet-files.h"
#include "ns3/optinet-graph-file.h"
#include "ns3/optinet-moves.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-process.h"
#include "ns3/optinet-results.h"
#include "ns3/optinet-stopwatch.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// In one pass, so that a value is never taken for a placeholder.
std::string
FillIn(std::string_view text, const Placeholders& values)
{
    std::string filled;
    while (!text.empty())
    {
        const auto value = text.front() == '{'
                               ? values.find(std::string(text.substr(1, text.find('}') - 1)))
                               : values.end();
        const bool isKnown = value != values.end() && text.find('}') != std::string_view::npos;
        filled += isKnown ? value->second : std::string(1, text.front());
        text.remove_prefix(isKnown ? value->first.size() + 2 : 1);
    }
    return filled;
}

/// A shell gets the values as its arguments, and so never reads them as code.
std::vector<std::string>
ListArguments(const StudyMethod& method, const Placeholders& values)
{
    std::vector<std::string> arguments;
    if (!method.isForShell)
    {
        for (const std::string& argument : method.command)
        {
            arguments.push_back(FillIn(argument, values));
        }
        return arguments;
    }
    arguments = {"sh", "-c", "", "sh"};
    Placeholders references;
    for (const auto& [name, value] : values)
    {
        arguments.push_back(value);
        references[name] = fmt::format("\"${{{}}}\"", arguments.size() - 4);
    }
    arguments[2] = FillIn(method.command.front(), references);
    return arguments;
}

/// Returns what `read(path)` makes of the command's file, with a summary that has its time.
template <typename Reader>
auto
RunAndRead(const StudyMethod& method,
           Placeholders values,
           const TemporaryFolder& folder,
           const Reader& read)
{
    const std::string path = values["plan"] = values["output"] = folder.GetPath() / "plan.json";
    const Stopwatch watch;
    const ProcessResult run = RunProcess(ListArguments(method, values), ".");
    const double seconds = watch.GetSeconds();
    // As with ours, a status of 1 may stand for an infeasible plan. A crash says more.
    const bool hasWritten = std::filesystem::exists(path);
    if (run.status > (run.errors.empty() ? 1 : 0) || !hasWritten)
    {
        const std::string_view errors = Trim(run.errors);
        throw std::runtime_error(fmt::format("the command ended with status {}{}{}{}",
                                             run.status,
                                             hasWritten ? "" : ", and wrote nothing to {plan}",
                                             errors.empty() ? "" : ": ",
                                             errors.substr(errors.rfind('\n') + 1, 500)));
    }
    try
    {
        auto solved = read(path);
        solved.summary = {};
        solved.summary.method = method.name;
        solved.summary.seconds = seconds;
        return solved;
    }
    catch (const InputError& error)
    {
        // The temporary folder's name would differ from run to run.
        throw std::runtime_error(
            "the command's " +
            std::string(error.what()).substr(folder.GetPath().string().size() + 1));
    }
}

void
RequireSameInstance(const Plan& own, const Plan& blank)
{
    const auto sameNode = [&](NodeId a, NodeId b) {
        return own.network.nodes[a].name == blank.network.nodes[b].name;
    };
    const auto require =
        [](const auto& a, const auto& b, const auto& areSame, std::string_view what) {
            if (!std::equal(a.begin(), a.end(), b.begin(), b.end(), areSame))
            {
                throw std::runtime_error(fmt::format(
                    "the command's plan has other {} than the study, or in another order",
                    what));
            }
        };
    if (own.problem != blank.problem)
    {
        throw std::runtime_error("the command's plan is for " + NameOf(own.problem));
    }
    require(
        own.demands,
        blank.demands,
        [&](const Demand& a, const Demand& b) {
            return sameNode(a.source, b.source) && sameNode(a.target, b.target);
        },
        "demands");
    if (LayerOf(own.problem) != Layer::SONET)
    {
        require(
            own.network.links,
            blank.network.links,
            [&](const Link& a, const Link& b) {
                return sameNode(a.from, b.from) && sameNode(a.to, b.to);
            },
            "links");
    }
}

/// The command may list the nodes in any order.
std::vector<Ring>
RenumberSites(const Plan& own, const Network& network)
{
    std::map<std::string_view, NodeId> ids;
    for (const Site& site : network.nodes)
    {
        ids.emplace(site.name, ids.size());
    }
    std::vector<Ring> rings = own.rings;
    for (Ring& ring : rings)
    {
        for (NodeId& site : ring.sites)
        {
            const auto found = ids.find(own.network.nodes[site].name);
            if (found == ids.end())
            {
                throw std::runtime_error("the study has no site " +
                                         Quote(own.network.nodes[site].name));
            }
            site = found->second;
        }
    }
    return rings;
}

} // namespace

Plan
RunOwnPlanner(const StudyMethod& method, Plan blank, Placeholders values)
{
    const TemporaryFolder folder;
    WritePlan(blank, values["instance"] = folder.GetPath() / "instance.json");
    Plan own = RunAndRead(method, std::move(values), folder, ReadPlan);
    RequireSameInstance(own, blank);
    blank.rings = RenumberSites(own, blank.network);
    blank.circuits = std::move(own.circuits);
    blank.lightpaths = std::move(own.lightpaths);
    blank.routes = std::move(own.routes);
    blank.lsps = std::move(own.lsps);
    blank.bypasses = std::move(own.bypasses);
    blank.unrouted = std::move(own.unrouted);
    blank.summary = std::move(own.summary);
    RequireWellFormed(blank);
    blank.moves = blank.installed ? ListMoves(blank) : blank.moves;
    return blank;
}

Coloring
RunOwnColorer(const StudyMethod& method, const PartitionedGraph& graph, Placeholders values)
{
    const TemporaryFolder folder;
    values["instance"] = values["network"];
    return RunAndRead(method, std::move(values), folder, [&](const std::string& path) {
        return ReadColoring(path, graph);
    });
}

} // namespace ns3::optinet
