// SPDX-License-Identifier: GPL-2.0-only

#include "offers.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

void
ReplaceOffers(Plan& plan, const std::vector<ModuleType>& types)
{
    size_t priced = 0;
    size_t unmeasured = 0;
    for (Link& link : plan.network.links)
    {
        const CapacityOffer& own = link.offer;
        priced += own.setupCost + own.routingCost + own.installedCost > 0 ? 1 : 0;
        unmeasured += link.lengthKm ? 0 : 1;
        const auto price = [&](const ModuleType& type) {
            return CapacityModule{type.mbps, type.cost + type.costPerKm * FiberKm(link)};
        };
        link.offer = {Transform(types, price), 0, own.isOneWay};
    }
    if (priced > 0)
    {
        plan.assumptions.push_back(
            fmt::format("{} takes the place of all costs of {}, for setup and routing too",
                        OptionName("modules"),
                        Plural(priced, "link")));
    }
    if (unmeasured > 0 && SumBy(types, &ModuleType::costPerKm) > 0)
    {
        plan.assumptions.push_back(
            fmt::format("for cost_per_km, the length of {} without one follows from the delay",
                        Plural(unmeasured, "link")));
    }
}

/// The search for the least cost steps from module to module.
void
RequireFewModules(const Plan& plan)
{
    constexpr uint64_t MOST_MODULES = 100'000;
    const double totalMbps = SumBy(plan.demands, &Demand::mbps);
    for (LinkId id = 0; id < plan.network.links.size(); ++id)
    {
        const std::vector<CapacityModule>& modules = plan.network.links[id].offer.modules;
        const auto largest = MaxBy(modules, &CapacityModule::mbps);
        if (largest != modules.end() && totalMbps > MOST_MODULES * largest->mbps)
        {
            throw std::invalid_argument(fmt::format(
                "the demands fill more than the limit of {} modules of {}, the largest that {} can "
                "get; check the units",
                FormatCount(MOST_MODULES),
                FormatRate(largest->mbps),
                DescribeLink(plan.network, id)));
        }
    }
}

} // namespace

bool
BuysModules(Problem problem, const SolveOptions& options)
{
    return IsPlainMpls(problem) && (options.objective == Objective::COST ||
                                    options.onOverload == OverloadPolicy::ADD_CAPACITY);
}

void
RequireModuleOptionsApply(Problem problem, const SolveOptions& options)
{
    if (!IsPlainMpls(problem))
    {
        return;
    }
    const std::string leastCost = OptionName("objective", "cost");
    if (!BuysModules(problem, options))
    {
        const std::string whom = fmt::format("a plan that buys nothing; add {} or {}",
                                             leastCost,
                                             OptionName("on-overload", "add-capacity"));
        RefuseIf(!options.modules.empty(), OptionName("modules"), whom);
        RefuseIf(options.oneModule, OptionName("one-module"), whom);
    }
    else if (options.onOverload)
    {
        RefuseIf(options.onOverload != OverloadPolicy::ADD_CAPACITY,
                 OptionName("on-overload", NameOf(*options.onOverload)),
                 leastCost + ", which buys what is needed");
    }
}

void
SettleOffers(Plan& plan, const SolveOptions& options)
{
    if (!options.modules.empty())
    {
        ReplaceOffers(plan, options.modules);
        RequireWellFormed(plan);
    }
    if (IsPlainMpls(plan.problem) && plan.minimizes == Objective::COST && !plan.oneModule)
    {
        RequireFewModules(plan);
    }
    for (Link& link : plan.network.links)
    {
        link.offer.installedCost =
            link.capacityMbps && !plan.installed ? link.offer.installedCost : 0;
    }
}

} // namespace ns3::optinet
