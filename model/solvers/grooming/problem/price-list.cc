// SPDX-License-Identifier: GPL-2.0-only

#include "price-list.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::grooming
{

double
GetItemPrice(const Plan& plan, Equipment item)
{
    const auto found = plan.prices.find(item);
    return found != plan.prices.end() ? found->second : 0;
}

PriceList::PriceList(const Plan& blank)
    : plan(blank),
      isInMoney(plan.minimizes == Objective::COST)
{
    CountCapacities();
    const auto priceOf = [this](Equipment item) {
        return isInMoney ? GetItemPrice(plan, item) : 0;
    };
    // A site has max(sent, received) = (sent + received + |sent - received|) / 2 duplex ports.
    const double halfPort = priceOf(Equipment::DUPLEX_PORT) / 2;
    const double ends = TransceiversPerLightpath(plan);
    for (uint32_t mode = 0; mode < capacities.size(); ++mode)
    {
        const auto own = plan.modes.empty() ? std::nullopt : std::optional(mode);
        m_lightpathMoney.push_back(ends * (GetTransceiverPrice(plan, own) + halfPort));
    }
    const double perMbps = priceOf(Equipment::SWITCHED_GBPS) / 1000;
    money = *std::max_element(m_lightpathMoney.begin(), m_lightpathMoney.end());
    money = money > 0 ? money : std::max(priceOf(Equipment::BYPASS), perMbps * *plan.capacityMbps);
    money = money > 0 ? money : 1;
    // No item may outweigh a lightpath so far that the sums of prices lose their exactness.
    constexpr double MAX_RATIO = 100;
    money = std::max(
        {money, priceOf(Equipment::BYPASS) / MAX_RATIO, perMbps * *plan.capacityMbps / MAX_RATIO});
    switching = perMbps * unitMbps / money;
    imbalance = RoundPrice(halfPort * ends / 2 / money);
    FindTariff(0, 0);
}

void
PriceList::CountCapacities()
{
    const double fastestMbps = Usable(plan, *plan.capacityMbps);
    const std::optional<double>& slot = plan.granularityMbps;
    unitMbps = slot.value_or(fastestMbps * 0x1p-40);
    const double totalMbps = SumBy(plan.demands, &Demand::mbps);
    const auto count = [&](double mbps) -> Units {
        if (mbps < fastestMbps && totalMbps > mbps * MAX_LIGHTPATHS)
        {
            return 0;
        }
        if (slot)
        {
            return static_cast<Units>(mbps / *slot * (1 + 2e-10));
        }
        // Rounded up, so that a multiple of the mode's rate fits as many of its lightpaths.
        return mbps < fastestMbps ? static_cast<Units>(mbps / unitMbps * (1 + 1e-14)) + 1
                                  : Units{1} << 40;
    };
    for (const TransceiverMode& mode : plan.modes)
    {
        capacities.push_back(count(Usable(plan, mode.mbps)));
    }
    if (capacities.empty())
    {
        capacities = {count(fastestMbps)};
    }
}

std::optional<uint32_t>
PriceList::FindTariff(const OpticalLayer& optics, const Lightpath& lightpath)
{
    if (plan.modes.empty() && !isInMoney)
    {
        return 0;
    }
    const size_t bypasses =
        lightpath.links.size() - 1 + (lightpath.backup ? lightpath.backup->links.size() - 1 : 0);
    return FindTariff(optics.MeasureKm(lightpath),
                      isInMoney && GetItemPrice(plan, Equipment::BYPASS) > 0 ? bypasses : 0);
}

std::optional<uint32_t>
PriceList::FindTariff(double km, size_t bypasses)
{
    const auto reaches = [km](const TransceiverMode& mode) { return Fits(km, mode.reachKm); };
    const auto [entry, isNew] = m_tariffOf.try_emplace({CountIf(plan.modes, reaches), bypasses});
    if (!isNew)
    {
        return entry->second;
    }
    constexpr double PER_LIGHTPATH = 0x1p-22; // Of equally cheap plans, the one with fewer.
    constexpr double TIE_WEIGHT = 0x1p-12;
    const double bypassMoney =
        GetItemPrice(plan, Equipment::BYPASS) * static_cast<double>(bypasses);
    std::vector<Tariff::Offer> offers;
    for (uint32_t mode = 0; mode < capacities.size(); ++mode)
    {
        if (capacities[mode] > 0 && (plan.modes.empty() || reaches(plan.modes[mode])))
        {
            const double price = (m_lightpathMoney[mode] + bypassMoney) / money;
            offers.push_back(
                {mode,
                 capacities[mode],
                 RoundPrice(isInMoney ? price + PER_LIGHTPATH : 1 + TIE_WEIGHT * price)});
        }
    }
    if (!offers.empty())
    {
        entry->second = static_cast<uint32_t>(tariffs.size());
        tariffs.emplace_back(std::move(offers), !isInMoney);
    }
    return entry->second;
}

} // namespace ns3::optinet::grooming
