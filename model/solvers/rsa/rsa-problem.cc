// SPDX-License-Identifier: GPL-2.0-only

#include "rsa-problem.h"

#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

namespace ns3::optinet
{

RsaProblem::RsaProblem(const Plan& blank)
    : plan(blank),
      modes(ListModes(blank)),
      gsnr(blank.network, blank.line),
      byDelay(blank.network.nodes.size()),
      byKm(byDelay),
      m_stretchLimitsMs(ListStretchLimitsMs(blank))
{
    for (const Link& link : plan.network.links)
    {
        byDelay.AddLink(link.from, link.to, link.delayMs);
        byKm.AddLink(link.from, link.to, FiberKm(link));
    }
}

PathQuery
RsaProblem::Ask(DemandId demand) const
{
    const Demand& own = plan.demands[demand];
    return {own.source,
            own.target,
            0,
            std::min(m_stretchLimitsMs[demand], own.maxDelayMs.value_or(UNUSABLE))};
}

uint64_t
RsaProblem::CountSlots(const TransceiverMode& mode, double mbps) const
{
    return CountSlotsFor(mode, mode.bitsPerHz ? mbps / Usable(plan, 1) : mode.mbps) +
           plan.guardSlots;
}

std::optional<RsaChoice>
RsaProblem::Choose(const Path& route, double mbps) const
{
    std::optional<RsaChoice> best;
    for (uint32_t id = 0; id < modes.size(); ++id)
    {
        const TransceiverMode& mode = modes[id];
        const uint64_t slots = CountSlots(mode, mbps);
        // Of equally narrow modes, the slowest is the most robust.
        if (slots <= *plan.slots && (mode.bitsPerHz || Fits(mbps, Usable(plan, mode.mbps))) &&
            (!best || std::pair(slots, mode.mbps) <
                          std::pair(uint64_t{best->slots}, modes[best->mode].mbps)) &&
            gsnr.Reaches(mode, route))
        {
            best = {route, id, static_cast<uint32_t>(slots)};
        }
    }
    return best;
}

std::vector<double>
RsaProblem::Divide(DemandId demand, const Path& route, uint32_t widest) const
{
    const double mbps = plan.demands[demand].mbps;
    const std::vector<rwa::CoverItem> items = Transform(modes, [&](const TransceiverMode& mode) {
        // A format takes a demand whole, or as much as the widest lightpath holds.
        const double most = Usable(plan, mode.mbps * (widest - plan.guardSlots));
        const double rate = mode.bitsPerHz ? std::min(mbps, most) : Usable(plan, mode.mbps);
        const uint64_t slots = CountSlots(mode, rate);
        // The fraction prefers fewer transceivers.
        return rwa::CoverItem{rate,
                              slots <= *plan.slots && gsnr.Reaches(mode, route)
                                  ? static_cast<double>(slots) + 1e-6
                                  : UNUSABLE};
    });
    const rwa::Cover cover = rwa::FindCover(items, mbps);
    std::vector<double> rates;
    for (size_t mode = 0; mode < items.size(); ++mode)
    {
        rates.insert(rates.end(),
                     static_cast<size_t>(std::min<double>(cover.counts[mode], MAX_LIGHTPATHS)),
                     items[mode].mbps);
    }
    // All are filled to the same fraction.
    const double fill = mbps / std::max(mbps, SumBy(rates, [](double rate) { return rate; }));
    return Transform(rates, [&](double rate) { return rate * fill; });
}

std::vector<RsaRequest>
RsaProblem::MakeRequests(DemandId demand, const std::vector<Path>& routes, uint32_t widest) const
{
    std::vector<RsaRequest> requests;
    for (auto first = routes.begin(); first != routes.end() && requests.empty(); ++first)
    {
        for (const double mbps : Divide(demand, *first, widest))
        {
            RsaRequest& request = requests.emplace_back(RsaRequest{demand, mbps});
            for (auto route = first; route != routes.end(); ++route)
            {
                if (std::optional<RsaChoice> choice = Choose(*route, mbps))
                {
                    request.choices.push_back(std::move(*choice));
                }
            }
        }
    }
    return requests;
}

rwa::Cover
RsaProblem::BoundCost(DemandId demand, const std::vector<double>& slotPrices) const
{
    // A format is bought slot by slot. Of its guards, the bound counts just one for the demand.
    const bool hasFormats = AnyOf(modes, &TransceiverMode::bitsPerHz);
    std::vector<rwa::CoverItem> items;
    for (size_t id = 0; id < modes.size(); ++id)
    {
        items.push_back({Usable(plan, modes[id].mbps),
                         slotPrices[id] * (CountCarrierSlots(modes[id]) +
                                           (hasFormats ? 0.0 : plan.guardSlots))});
    }
    rwa::Cover cover = rwa::FindCover(items, plan.demands[demand].mbps * (1 - CARRIED_TOLERANCE));
    if (hasFormats && plan.guardSlots > 0)
    {
        cover.leastCost +=
            plan.guardSlots * *std::min_element(slotPrices.begin(), slotPrices.end());
    }
    return cover;
}

} // namespace ns3::optinet
