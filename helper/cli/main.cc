// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <CLI/CLI.hpp>

#include <iostream>

using namespace ns3::optinet;

namespace
{

uint32_t
ParseSmallCount(std::string_view text)
{
    const uint64_t count = ParseCount(text);
    if (count > INT32_MAX)
    {
        throw std::invalid_argument(Quote(text) + " is too large");
    }
    return static_cast<uint32_t>(count);
}

template <typename Parse>
auto
AboveZero(Parse parse)
{
    return [parse](std::string_view text) {
        const auto value = parse(text);
        if (value <= 0)
        {
            throw std::invalid_argument(Quote(text) + " is not above 0");
        }
        return value;
    };
}

std::string
AsText(std::string_view text)
{
    return std::string(text);
}

/// Adds options to one subcommand. Our own parsers read their values, since those know the units.
class Options
{
  public:
    Options(CLI::App* command, std::string group)
        : m_command(command),
          m_group(std::move(group))
    {
    }

    template <typename Value, typename Parse>
    CLI::Option* Add(const std::string& name,
                     const std::string& kind,
                     Value& value,
                     Parse parse,
                     const std::string& help) const
    {
        return AddStore(name, kind, help, [&value, parse](const std::string& text) {
            value = parse(text);
        });
    }

    void AddFlag(const std::string& name, bool& value, const std::string& help) const
    {
        m_command->add_flag(name, value, help)->group(m_group);
    }

  private:
    CLI::Option* AddStore(const std::string& name,
                          const std::string& kind,
                          const std::string& help,
                          const std::function<void(const std::string&)>& store) const
    {
        const auto storeOrFail = [name, store](const std::string& text) {
            try
            {
                store(text);
            }
            catch (const std::invalid_argument& error)
            {
                throw CLI::ValidationError(name, error.what());
            }
        };
        return m_command->add_option_function<std::string>(name, storeOrFail, help)
            ->type_name(kind)
            ->group(m_group);
    }

    CLI::App* m_command;
    std::string m_group;
};

void
AddPlanOptions(CLI::App* command, Request& request)
{
    const Options arguments(command, "Positionals");
    arguments
        .Add("PROBLEM", "", request.problem, ParseName<Problem>, Join(NamesOf(Problem{}), ", "))
        ->required();
    arguments
        .Add("NETWORK",
             "",
             request.networkPath,
             AsText,
             "links table, SNDlib, REPETITA or .net file; for ring, demands will do")
        ->required();

    const Options options(command, "Planning");
    SolveOptions& solve = request.solveOptions;
    const auto parseCapacity = [&request](const std::string& text) {
        request.namedCapacity = IsNamedRate(text) ? std::optional(text) : std::nullopt;
        return ParseRate(text);
    };
    options.Add("--demands",
                "FILE",
                request.demandsPath,
                AsText,
                "table, matrix, REPETITA demands or .trf file");
    options.Add("--capacity",
                "RATE",
                solve.capacityMbps,
                parseCapacity,
                "of a ring, a wavelength, or a link that has none: 155, 10Gbps, OC-48\n[a standard "
                "rate that suits the demands]");
    options.Add("--headroom",
                "F",
                solve.headroom,
                ParseNumber,
                "share of every queue's rate to keep free [0]");
    options.Add("--method",
                "NAME",
                solve.method,
                AsText,
                "ring: cut; rwa: first-fit; groom: shortest; mpls: shortest, cspf [best]");
    options.Add("--objective",
                "NAME",
                solve.objective,
                ParseName<Objective>,
                "mpls: min-max or mean; groom: total [the first]");
    options.Add("--wavelengths", "N", solve.wavelengths, ParseSmallCount, "per fiber [no limit]");
    options.AddFlag("--opaque", solve.opaque, "groom without optical bypass");
    options.Add("--lightpaths",
                "N",
                solve.lightpaths,
                ParseSmallCount,
                "groom with at most N node pairs as candidate bypasses [no limit]");
    options.Add("--time",
                "T",
                solve.budget.seconds,
                AboveZero(ParseTime),
                "stop searching after this time: 2, 500ms");
    options.Add("--iterations",
                "N",
                solve.budget.iterations,
                AboveZero(ParseCount),
                "stop searching after N tries [work worth a few seconds]");
    options.Add("--target",
                "V",
                solve.budget.target,
                ParseNumber,
                "stop searching at a feasible plan with this objective");
    options.Add("--threads",
                "N",
                solve.budget.threads,
                AboveZero(ParseSmallCount),
                "without --time, the plan does not depend on it [all cores]");
}

void
AddSimulateOptions(CLI::App* command, Request& request)
{
    const Options options(command, "Simulation");
    Scenario& scenario = request.scenario;
    options.Add("--load",
                "F",
                scenario.load,
                AboveZero(ParseNumber),
                "traffic as a multiple of the demands [1 for mpls, else 0.8]");
    options.Add("--duration",
                "T",
                scenario.durationSeconds,
                ParseTime,
                "measured time [such that a run takes seconds]");
    options.Add("--warmup",
                "T",
                scenario.warmupSeconds,
                ParseTime,
                "time before it [such that paths and queues have filled]");
    options.Add("--traffic",
                "NAME",
                scenario.traffic,
                ParseName<TrafficPattern>,
                "poisson or cbr [poisson]");
    options.Add("--packet-size",
                "N",
                scenario.packetBytes,
                ParseSmallCount,
                "bytes of an IP packet [1000]");
    options.Add("--framing",
                "NAME",
                scenario.framing,
                ParseName<Framing>,
                "ppp, gfp or ethernet [ppp for mpls, else gfp]");
    options.Add("--buffer",
                "N",
                scenario.bufferPackets,
                ParseSmallCount,
                "packets that may wait in each queue [1000]");
    options.Add("--max-delay",
                "T",
                scenario.maxDelaySeconds,
                ParseTime,
                "limit on p99 delay, for demands without their own [none]");
    options.Add("--max-loss",
                "F",
                scenario.maxLoss,
                ParseNumber,
                "limit on the share of a flow's packets that is lost [0.001]");
    options.AddFlag("--strict", request.strict, "exit with 1 if the plan does not hold");
}

void
AddSeedAndOutput(CLI::App* command,
                 Request& request,
                 const std::string& kind,
                 const std::string& help)
{
    const Options options(command, "Options");
    options.Add("-o,--output", kind, request.outputPath, AsText, help)->required();
    options.Add("--seed",
                "N",
                request.solveOptions.budget.seed,
                ParseCount,
                "of all that is random [1]");
}

ExitStatus
ParseAndRun(int argc, char** argv)
{
    Request request;
    CLI::App app(
        "Plans SONET rings, WDM lightpaths and MPLS LSPs, and measures them under traffic in ns-3.",
        "optinet");
    app.set_version_flag("--version", "optinet " OPTINET_VERSION);
    app.require_subcommand(0, 1);
    app.footer("A bare rate is in Mb/s, and a bare time in seconds. Exit status: 0 done, 1 the "
               "plan is\ninfeasible or fails its check, 2 bad input or usage.");

    CLI::App* run = app.add_subcommand("run", "plan, simulate and report");
    AddSeedAndOutput(run, request, "DIR", "folder for plan.json, results.json and report.html");
    AddPlanOptions(run, request);
    AddSimulateOptions(run, request);
    CLI::App* plan = app.add_subcommand("plan", "make a plan");
    AddSeedAndOutput(plan, request, "FILE", "the plan, as JSON");
    AddPlanOptions(plan, request);
    CLI::App* check = app.add_subcommand("check", "recompute a plan, and name each violation");
    check->add_option("PLAN", request.planPath, "a plan file")->type_name("")->required();
    CLI::App* simulate =
        app.add_subcommand("simulate", "install a plan, and measure it under traffic");
    simulate->add_option("PLAN", request.planPath, "a plan file")->type_name("")->required();
    AddSeedAndOutput(simulate, request, "DIR", "folder for results.json and its tables");
    AddSimulateOptions(simulate, request);
    CLI::App* report = app.add_subcommand("report", "write report.html beside each results.json");
    report->add_option("DIR", request.resultFolders, "folders that simulate wrote")
        ->type_name("")
        ->required();

    try
    {
        app.parse(argc, argv);
    }
    catch (const CLI::Success& help)
    {
        app.exit(help);
        return DONE;
    }
    catch (const CLI::ParseError& error)
    {
        const std::string subcommand =
            app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ";
        throw std::invalid_argument(error.what() + ("\nSee optinet " + subcommand + "--help."));
    }
    request.scenario.seed = request.solveOptions.budget.seed;

    using Command = ExitStatus (*)(const Request&);
    for (const auto& [subcommand, command] :
         std::map<CLI::App*, Command>{{run, RunCommand},
                                      {plan, PlanCommand},
                                      {check, CheckCommand},
                                      {simulate, SimulateCommand},
                                      {report, ReportCommand}})
    {
        if (subcommand->parsed())
        {
            return command(request);
        }
    }
    std::cerr << app.help();
    return BAD_INPUT;
}

} // namespace

int
main(int argc, char** argv)
{
    try
    {
        return ParseAndRun(argc, argv);
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << "optinet: out of memory\n";
    }
    catch (const std::exception& error)
    {
        std::cerr << "optinet: " << error.what() << '\n';
    }
    return BAD_INPUT;
}
