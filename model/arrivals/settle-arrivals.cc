// SPDX-License-Identifier: GPL-2.0-only

#include "arrival-options.h"
#include "policies.h"
#include "route-table.h"
#include "versions.inc"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

void
RefuseArrivalsIf(bool isWrong, const std::string& cause)
{
    if (isWrong)
    {
        throw std::invalid_argument(cause);
    }
}

std::vector<RequestSize>
ListSizes(const ArrivalScenario& scenario)
{
    if (!scenario.sizes.empty())
    {
        return scenario.sizes;
    }
    if (scenario.wavelengths && !scenario.modes.empty())
    {
        return {{MinBy(scenario.modes, &TransceiverMode::mbps)->mbps}};
    }
    return {{scenario.slots && scenario.modes.empty() ? 1000 * SLOT_GHZ : 100'000}};
}

void
RequireValidGrid(const ArrivalScenario& scenario)
{
    const std::string slots = OptionName("slots");
    RefuseArrivalsIf(scenario.slots.has_value() == scenario.wavelengths.has_value(),
                     "give either " + slots + " or " + OptionName("wavelengths"));
    RefuseArrivalsIf(scenario.guardSlots > 0 && !scenario.slots,
                     OptionName("guard-slots") + " needs " + slots);
    RefuseArrivalsIf(!scenario.slots && AnyOf(scenario.modes, &TransceiverMode::bitsPerHz),
                     OptionName("modes") + ": formats with bits_per_hz need " + slots);
    const std::vector<TransceiverMode> modes = ListModes(scenario);
    for (const TransceiverMode& mode : modes)
    {
        RequireOption("a mode's mbps", mode.mbps, MIN_CAPACITY_MBPS, MAX_RATE_MBPS);
    }
    for (const RequestSize& size : ListSizes(scenario))
    {
        RequireOption(OptionName("request"), size.mbps, 1, 1e9);
        RequireOption("a weight of " + OptionName("request"), size.weight, 1e-12, 1e12);
        const auto count = [&](const TransceiverMode& mode) {
            return CountRequestSlots(scenario, mode, size.mbps);
        };
        if (const uint32_t least = count(*MinBy(modes, count)); least > scenario.slots.value_or(1))
        {
            throw std::invalid_argument(
                fmt::format("{}: {} ", OptionName("request"), FormatRate(size.mbps)) +
                (scenario.slots
                     ? fmt::format("needs at least {} with its guard, and the band has {}",
                                   Plural(least, "slot"),
                                   *scenario.slots)
                     : "is more than any mode carries on a wavelength"));
        }
    }
}

void
RequireValidCuts(const ArrivalScenario& scenario)
{
    const std::string protection = OptionName("protection", NameOf(scenario.protection));
    const bool isDedicated = scenario.protection == Protection::ONE_PLUS_ONE;
    const bool reroutes = scenario.protection == Protection::REROUTE;
    RefuseIf(scenario.protection != Protection::NONE && !isDedicated && !reroutes,
             protection,
             "arrivals, which take 1+1 or reroute");
    RefuseIf(scenario.defragments && isDedicated, OptionName("defragment"), protection);
    RefuseArrivalsIf(reroutes && scenario.failures.empty(),
                     protection + " needs " + OptionName("fail"));
    for (const Failure& failure : scenario.failures)
    {
        RequireOption(OptionName("fail"), failure.atSeconds, 0, 1e8);
        RequireOption(OptionName("fail") + ": the repair",
                      failure.repairSeconds,
                      failure.atSeconds,
                      1e8);
    }
}

void
ListPairs(const Instance& instance, ArrivalResults& results, std::vector<double>& weights)
{
    constexpr size_t MOST_NODES = 1000;
    const size_t nodes = instance.network.nodes.size();
    std::map<std::pair<NodeId, NodeId>, double> rates;
    for (const Demand& demand : instance.demands)
    {
        RefuseArrivalsIf(std::max(demand.source, demand.target) >= nodes,
                         "a demand names a node that the network lacks");
        if (demand.mbps > 0 && demand.source != demand.target)
        {
            rates[{demand.source, demand.target}] += demand.mbps;
        }
    }
    results.assumptions.emplace_back(
        rates.empty()
            ? "all ordered pairs of nodes are requested equally often"
            : fmt::format("pairs are requested in proportion to the {}rates of their demands",
                          instance.matrices.empty() ? "" : "highest "));
    RefuseArrivalsIf(rates.empty() && nodes > MOST_NODES,
                     "above 1,000 nodes, " + OptionName("demands") +
                         " has to say which pairs are requested");
    const bool isUniform = rates.empty();
    for (size_t pair = 0; isUniform && pair < nodes * nodes; ++pair)
    {
        if (pair / nodes != pair % nodes)
        {
            rates[{pair / nodes, pair % nodes}] = 1;
        }
    }
    for (const auto& [ends, rate] : rates)
    {
        results.pairs.push_back(ends);
        weights.push_back(rate);
    }
}

void
NoteArrivalDefaults(const ArrivalScenario& scenario, ArrivalResults& results)
{
    const auto note = [&](bool applies, const std::string& text) {
        results.assumptions.insert(results.assumptions.end(), applies ? 1 : 0, text);
    };
    note(scenario.slots && scenario.modes.empty(),
         "a slot carries 12.5 Gb/s at any distance (" + OptionName("modes") + " sets that)");
    note(scenario.slots && scenario.sizes.empty(),
         fmt::format("each request is for {} ({} sets it)",
                     FormatRate(results.scenario.sizes.front().mbps),
                     OptionName("request")));
    note(AnyOf(scenario.modes, &TransceiverMode::minGsnrDb),
         "the GSNR is that of " + DescribeLineSystem(scenario.line));
    note(!AnyOf(scenario.modes, &TransceiverMode::minGsnrDb) &&
             AnyOf(OptionsOf(scenario.line), &Option::IsSet),
         "warning: the line system has no effect, since no mode has a min_gsnr_db");
    const ArrivalScenario usual;
    note(results.scenario.methods == usual.methods &&
             (scenario.routes != usual.routes || scenario.routeBy != usual.routeBy),
         fmt::format("warning: {} and {} have no effect, since best chooses its own routes",
                     OptionName("routes"),
                     OptionName("route-by")));
    const size_t unmeasured =
        results.network.links.size() - CountIf(results.network.links, &Link::lengthKm);
    note(unmeasured > 0 && (scenario.reachKm || !scenario.modes.empty()),
         fmt::format(
             "for the reach, the {} without a length_km have 1 km for each 4.897 µs of delay",
             Plural(unmeasured, "link")));
    note(scenario.holding == Holding::TRUNCATED,
         "loads are nominal: truncated holding times leave 0.687 of them");
    const double highest = scenario.erlangs.empty() ? 0 : results.scenario.erlangs.back();
    note(static_cast<double>(CountWarmupRequests(scenario, highest)) < 3 * highest,
         "warning: the warm-up has fewer than three requests for each Erlang, so blocking reads "
         "low");
}

} // namespace

uint64_t
CountWarmupRequests(const ArrivalScenario& scenario, double erlangs)
{
    return scenario.warmupRequests.value_or(std::max<uint64_t>(3000, std::llround(10 * erlangs)));
}

void
RequireValid(const ArrivalScenario& scenario)
{
    RequireInRange(OptionsOf(scenario));
    for (Option option : OptionsOf(scenario.line))
    {
        option.isCheckedInPlan = false;
        RequireInRange({option});
    }
    RefuseArrivalsIf(scenario.erlangs.empty() && !scenario.targetBlocking,
                     "give the load with " + OptionName("erlangs") + ", or a blocking with " +
                         OptionName("find-load"));
    RefuseArrivalsIf(scenario.methods.empty(), OptionName("method") + " names no method");
    std::set<size_t> named;
    for (const std::string& method : scenario.methods)
    {
        ApplyOption(OptionName("method"), [&] {
            RefuseArrivalsIf(!named.insert(FindName(method, ListPolicies())).second,
                             Quote(method) + " is named twice");
        });
    }
    RequireValidGrid(scenario);
    RequireValidCuts(scenario);
    const auto counted = static_cast<double>(scenario.requests) * scenario.runs;
    if (constexpr double LEAST_BLOCKED = 50;
        scenario.targetBlocking && counted * *scenario.targetBlocking < LEAST_BLOCKED)
    {
        throw std::invalid_argument(
            fmt::format("{}: so few blocked requests would show nothing; give {} of at least {}",
                        OptionName("find-load"),
                        OptionName("requests"),
                        FormatCount(std::llround(
                            std::ceil(LEAST_BLOCKED / *scenario.targetBlocking / scenario.runs)))));
    }
    const double kept = static_cast<double>(scenario.requests) +
                        static_cast<double>(scenario.warmupRequests.value_or(0));
    RefuseArrivalsIf(
        scenario.sendsPackets && kept > 200'000,
        OptionName("packets") +
            " keeps every lightpath in memory, and takes at most 200,000 requests in a run");
    RefuseArrivalsIf(scenario.logs && kept > 1e7,
                     OptionName("log") + " takes at most 10 million requests in a run");
}

std::pair<ArrivalResults, std::vector<double>>
SettleArrivals(const Instance& instance, const ArrivalScenario& scenario)
{
    RequireValid(scenario);
    Plan plan;
    plan.problem = Problem::RWA;
    plan.capacityMbps = 1;
    plan.network = instance.network;
    RequireWellFormed(plan);
    RefuseArrivalsIf(plan.network.links.empty() || plan.network.nodes.size() < 2,
                     "the network has no links between two nodes");
    for (const Failure& failure : scenario.failures)
    {
        ApplyOption(OptionName("fail"), [&] { FindCutLinks(plan.network, failure.where); });
    }
    ArrivalResults results;
    results.instance = instance.name;
    results.provenance.optinetVersion = OPTINET_VERSION;
    results.provenance.ns3Version = OPTINET_NS3;
    results.network = instance.network;
    results.assumptions = instance.assumptions;
    ArrivalScenario& settled = results.scenario = scenario;
    settled.sizes = ListSizes(scenario);
    const std::set<double> loads(scenario.erlangs.begin(), scenario.erlangs.end());
    settled.erlangs.assign(loads.begin(), loads.end());
    settled.methods = Transform(scenario.methods, [](const std::string& name) {
        return ListPolicies()[FindName(name, ListPolicies())];
    });
    std::vector<double> weights;
    ListPairs(instance, results, weights);
    NoteArrivalDefaults(scenario, results);
    return {std::move(results), std::move(weights)};
}

} // namespace ns3::optinet
