// SPDX-License-Identifier: GPL-2.0-only

#include "offers.h"
#include "solve-steps.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-ring-methods.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

void
Choose(Plan& plan, double capacityMbps, const std::string& whose, std::string_view why)
{
    plan.capacityMbps = capacityMbps;
    plan.assumptions.push_back(fmt::format("{} {}: {} ({} sets it)",
                                           whose,
                                           FormatRate(capacityMbps),
                                           why,
                                           OptionName("capacity")));
}

/// The least capacity that holds these rates, each class within its share.
double
CapacityFilledBy(const Plan& plan, const ByClass<double>& mbps)
{
    double withThoseAbove = 0;
    double filled = 0;
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        withThoseAbove += mbps[trafficClass];
        const double inShare =
            plan.shareModel == ShareModel::RUSSIAN_DOLLS ? withThoseAbove : mbps[trafficClass];
        filled = std::max(
            {filled, withThoseAbove, inShare / plan.classes[trafficClass].share.value_or(1)});
    }
    return filled;
}

double
BusiestUnsizedLinkMbps(const Plan& plan)
{
    const std::vector<Link>& links = plan.network.links;
    ShortestPaths paths(plan.network, [&](LinkId link) { return links[link].weight; });
    std::vector<ByClass<double>> loadMbps(links.size());
    for (const Demand& demand : plan.demands)
    {
        for (const LinkId link : paths.Find(demand.source, demand.target).value_or(Path{}))
        {
            loadMbps[link][demand.trafficClass] += demand.mbps;
        }
    }
    double busiest = 0;
    for (LinkId link = 0; link < links.size(); ++link)
    {
        busiest = links[link].capacityMbps
                      ? busiest
                      : std::max(busiest, CapacityFilledBy(plan, loadMbps[link]));
    }
    return busiest;
}

void
SettleLinks(Plan& plan, bool buysCapacity)
{
    std::vector<Link>& links = plan.network.links;
    const size_t unsized = links.size() - CountIf(links, &Link::capacityMbps);
    if (unsized == 0)
    {
        if (plan.capacityMbps)
        {
            plan.assumptions.push_back(OptionName("capacity") +
                                       " is not used: every link has a capacity of its own");
        }
        plan.capacityMbps.reset();
        return;
    }
    if (!plan.capacityMbps)
    {
        constexpr double FILL = 0.8;
        const double busiest = BusiestUnsizedLinkMbps(plan);
        if (buysCapacity)
        {
            // The links keep none of their own: this rate serves only for a first routing.
            plan.capacityMbps = StandardRateFor(busiest / Usable(plan, FILL));
            plan.assumptions.push_back(
                fmt::format("nothing is installed on the {} without a capacity",
                            Plural(unsized, "link")));
            return;
        }
        Choose(plan,
               StandardRateFor(busiest / Usable(plan, FILL)),
               fmt::format("capacity of {} without one is", Plural(unsized, "link")),
               fmt::format(
                   "the least standard rate that keeps what shortest paths need, {}, within {}",
                   FormatRate(busiest),
                   FormatPercent(Usable(plan, FILL))));
    }
    for (Link& link : links)
    {
        link.capacityMbps = link.capacityMbps.value_or(*plan.capacityMbps);
    }
}

void
ChooseRingRate(Plan& plan, const SolveOptions& options)
{
    if (RaiseRingRate(plan, 0, options.budget, Effort(options.budget).Share(0.5)))
    {
        Choose(plan,
               *plan.capacityMbps,
               "a ring has",
               "the least standard rate at which a short search finds a feasible plan");
        return;
    }
    const double totalMbps = SumBy(plan.demands, &Demand::mbps);
    Choose(plan,
           StandardRateFor(totalMbps / Usable(plan, plan.protection == Protection::BLSR ? 0.5 : 1)),
           "a ring has",
           "enough for all demands, since a short search finds no feasible plan at any SONET rate");
}

void
ChooseWavelengthRate(Plan& plan, bool demandsAreLightpaths)
{
    if (demandsAreLightpaths)
    {
        Choose(plan, 10'000, "a wavelength has", "a common rate, since the demands name none");
        return;
    }
    double largest = 0;
    double mean = 0;
    for (const Demand& demand : plan.demands)
    {
        largest = std::max(largest, demand.mbps);
        mean += demand.mbps / static_cast<double>(plan.demands.size());
    }
    const bool grooms = IsGroomed(plan.problem);
    Choose(plan,
           StandardRateFor((grooms ? 4 * mean : largest) / Usable(plan, 1)),
           "a wavelength has",
           grooms ? "the least standard rate that holds four demands of the mean size"
                  : "the least standard rate that holds the largest demand");
}

} // namespace

void
SettleCapacities(Plan& plan, bool demandsAreLightpaths, const SolveOptions& options)
{
    const Layer lowest = DescriptorOf(plan.problem).layers.front();
    const bool hasRings = lowest == Layer::SONET;
    if (lowest == Layer::MPLS)
    {
        SettleLinks(plan, BuysModules(plan.problem, options));
        return;
    }
    const std::vector<Link>& links = plan.network.links;
    if (AnyOf(links, &Link::capacityMbps))
    {
        plan.assumptions.emplace_back(
            "the links' own capacities are not used: only mpls reads them");
    }
    if (hasRings && AnyOf(links, [](const Link& link) { return !GetRiskGroups(link).empty(); }))
    {
        plan.assumptions.emplace_back(
            "the links' risk groups are not used: each span of a ring fails alone");
    }
    if (!plan.capacityMbps && hasRings)
    {
        ChooseRingRate(plan, options);
    }
    else if (!plan.capacityMbps)
    {
        ChooseWavelengthRate(plan, demandsAreLightpaths);
    }
    if (hasRings)
    {
        plan.assumptions.emplace_back(
            "ring circuits are two-way, at the larger of a pair's two directions");
    }
    if (plan.lineRate)
    {
        plan.assumptions.push_back(fmt::format("an {} has {} slots of one VT1.5, or 28 for each "
                                               "STS-1; each circuit takes the containers that "
                                               "hold it in the fewest",
                                               NameOf(*plan.lineRate),
                                               FormatCount(CountSlots(*plan.lineRate))));
    }
    if (demandsAreLightpaths)
    {
        const double usableMbps = Usable(plan, *plan.capacityMbps);
        for (Demand& demand : plan.demands)
        {
            demand.mbps = usableMbps;
        }
        plan.assumptions.push_back(
            "each requested lightpath is a demand for its whole usable rate, " +
            FormatRate(usableMbps));
    }
}

} // namespace ns3::optinet
