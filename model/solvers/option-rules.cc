// SPDX-License-Identifier: GPL-2.0-only

#include "option-rules.h"

#include "model/solvers/igp/igp-methods.h"
#include "offers.h"
#include "registry.h"

#include "ns3/optinet-problem.h"
#include "ns3/optinet-protection.h"

#include <algorithm>

namespace ns3::optinet
{

void
RequireOptionsApply(Problem problem, const Instance& instance, const SolveOptions& options)
{
    const std::string name = NameOf(problem);
    RequireApplies(OptionsOf(options), problem, name);
    RefuseIf(instance.demandsAreLightpaths && !HasLightpaths(problem),
             "a .trf file, which lists lightpaths and no rates,",
             name);
    RefuseIf(!instance.trunks.empty() && !DescriptorOf(problem).HasOnly(Layer::MPLS),
             "a table of trunks",
             name);
    RefuseIf(!instance.trunks.empty() && RoutesByIgp(problem, options),
             "a table of trunks",
             "the method " + options.method);
    RefuseIf(!instance.matrices.empty() && !HasLsps(problem),
             "more than one matrix of demands",
             name);
    RefuseIf(!options.modules.empty() && !IsPlainMpls(problem), OptionName("modules"), name);
    RequireModuleOptionsApply(problem, options);
    RefuseIf(!options.modes.empty() && !HasLightpaths(problem), OptionName("modes"), name);
    RefuseIf(!options.modes.empty() && options.capacityMbps,
             OptionName("capacity"),
             "a plan with " + OptionName("modes") + ", which give the rates");
    RefuseIf(options.installed && (options.slots || options.installed->slots),
             OptionName("from") + " or " + OptionName("growth"),
             "a plan on a flexible grid");
    RefuseIf(options.maxMoves && !options.installed,
             OptionName("max-moves"),
             "a plan without " + OptionName("from"));
    RefuseIf(options.opaque && options.lightpaths > 0U, OptionName("lightpaths"), "an opaque plan");
    RefuseIf(options.survive && HasRings(problem), OptionName("survive"), name);
    RefuseIf(options.survive && options.protection == Protection::NONE &&
                 !RoutesByIgp(problem, options),
             OptionName("survive"),
             "a plan without " + OptionName("protection"));
    RefuseIf(options.wavelengthContinuity && options.protection != Protection::NONE,
             OptionName("wavelength-continuity"),
             "a plan with " + OptionName("protection"));
    if (HasLspsOverLightpaths(problem) && options.onOverload)
    {
        RefuseIf(options.onOverload == OverloadPolicy::REJECT,
                 OptionName("on-overload", "reject"),
                 name);
        RefuseIf(options.protection != Protection::FRR,
                 OptionName("on-overload"),
                 name + " without " + OptionName("protection", "frr"));
    }
}

void
RequireOptionsFitMethod(Problem problem, const SolveOptions& options)
{
    const RegisteredMethod& method = *FindMethod(problem, options.method);
    const std::string whom = "the method " + options.method;
    // First, since the limits that it brings were not given by the user.
    RefuseIf(options.installed && !method.FindOption("from"), OptionName("from"), whom);
    OptionTable table = OptionsOf(options);
    for (Option& option : table)
    {
        const std::optional<MethodOption> taken =
            method.FindOption(std::string(option.name).c_str());
        RefuseIf(option.isByMethod && option.IsSet() && !taken, OptionName(option.name), whom);
        if (taken && taken->maximum && option.range)
        {
            option.range->second = *taken->maximum;
        }
    }
    const MethodTraits traits = method.traits.value_or(MethodTraits());
    const bool splits = traits.splitsFreely
                            ? options.maxSplits.has_value()
                            : options.maxSplits > 1U && !method.FindOption("max-splits");
    RefuseIf(splits && (HasLsps(problem) || IsGroomed(problem)), OptionName("max-splits"), whom);
    RefuseIf(!options.modes.empty() && !options.slots && !method.FindOption("modes"),
             OptionName("modes"),
             whom);
    RefuseIf(options.maxWaypoints && options.method != "segments" && !options.comparesWithIgp,
             OptionName("max-waypoints"),
             whom);
    RefuseIf(options.maxMoves && options.method == "segments", OptionName("max-moves"), whom);
    RefuseIf(RoutesByIgp(problem, options) && options.onOverload > OverloadPolicy::REPORT,
             OptionName("on-overload"),
             whom);
    if (options.objective && method.traits)
    {
        const auto isIn = [&](const std::vector<Objective>& list) {
            return std::count(list.begin(), list.end(), options.objective) > 0;
        };
        const bool takesAny = traits.objectives.empty() && options.objective != Objective::DELAY &&
                              options.objective != Objective::COST;
        RefuseIf(isIn(DescriptorOf(problem).objectives) && !isIn(traits.objectives) && !takesAny,
                 OptionName("objective", NameOf(*options.objective)),
                 whom);
    }
    RefuseIf(options.method == "exact" && options.protection == Protection::SHARED,
             OptionName("protection", "shared"),
             whom);
    const std::string unlinked = options.method + " with " + OptionName("no-relinking");
    RefuseIf(options.skipsRelinking && options.pool, OptionName("pool"), unlinked);
    RefuseIf(options.skipsRelinking && options.period, OptionName("period"), unlinked);
    // In RWA, the hop limit is that of greedy-edp, whose routes the shortest ones replace.
    RefuseIf(options.maxHops && options.routes && !IsGroomed(problem),
             OptionName("max-hops"),
             whom);
    RequireInRange(table);
}

} // namespace ns3::optinet
