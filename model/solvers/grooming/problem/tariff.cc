// SPDX-License-Identifier: GPL-2.0-only

#include "tariff.h"

#include "ns3/optinet-ranges.h"

#include <queue>
#include <tuple>

namespace ns3::optinet::grooming
{

Tariff::Tariff(std::vector<Offer> offers, bool countsLightpaths)
    : m_countsLightpaths(countsLightpaths),
      m_singleSteps(1)
{
    SortBy(offers, [](const Offer& offer) { return std::pair(offer.price, -offer.capacity); });
    for (const Offer& offer : offers)
    {
        if (offer.capacity > m_singleSteps.back().capacity)
        {
            m_singleSteps.push_back(
                {offer.capacity, offer.price, 1, 0, static_cast<uint32_t>(m_offers.size())});
            m_offers.push_back(offer);
        }
    }
    const auto perUnit = [&](const Offer& offer) {
        return (countsLightpaths ? 1 : offer.price) / static_cast<double>(offer.capacity);
    };
    m_thriftiest = static_cast<uint32_t>(MinBy(m_offers, perUnit) - m_offers.begin());
    ListPooledSteps();
}

/// Dijkstra's algorithm on capacities. Beyond a few lightpaths of the fastest mode, a cheapest mix
/// grows by the thriftiest offer alone.
void
Tariff::ListPooledSteps()
{
    constexpr Units HORIZON = 4;
    constexpr size_t MAX_STEPS = 1024;
    const auto isLater = [](const Step& a, const Step& b) {
        return std::tie(a.price, b.capacity, a.lightpaths, a.previous) >
               std::tie(b.price, a.capacity, b.lightpaths, b.previous);
    };
    std::priority_queue<Step, std::vector<Step>, decltype(isLater)> queue(isLater);
    queue.emplace();
    while (m_pooledSteps.empty() || m_pooledSteps.back().capacity < HORIZON * GetMostUnits())
    {
        const Step step = queue.top();
        queue.pop();
        if (!m_pooledSteps.empty() && step.capacity <= m_pooledSteps.back().capacity)
        {
            continue;
        }
        const auto number = static_cast<uint32_t>(m_pooledSteps.size());
        m_pooledSteps.push_back(step);
        if (number >= MAX_STEPS && step.capacity >= m_offers[m_thriftiest].capacity)
        {
            return;
        }
        // After that many steps, slower offers would only add ever more of them.
        for (uint32_t offer = number < MAX_STEPS ? 0 : m_thriftiest; offer < m_offers.size();
             ++offer)
        {
            queue.push({step.capacity + m_offers[offer].capacity,
                        step.price + m_offers[offer].price,
                        step.lightpaths + 1,
                        number,
                        offer});
        }
    }
}

Tariff::Choice
Tariff::Choose(Units load, bool isPooled) const
{
    const std::vector<Step>& steps =
        isPooled || load > GetMostUnits() ? m_pooledSteps : m_singleSteps;
    const Units period = m_offers[m_thriftiest].capacity;
    const Units beyond = load - steps.back().capacity;
    const int64_t repeats = beyond > 0 ? (beyond + period - 1) / period : 0;
    const Units rest = load - repeats * period;
    const auto found = std::partition_point(steps.begin(), steps.end(), [rest](const Step& step) {
        return step.capacity < rest;
    });
    return {steps, static_cast<size_t>(found - steps.begin()), repeats};
}

Tariff::Mix
Tariff::Fit(Units load, bool isPooled) const
{
    if (load <= 0)
    {
        return {};
    }
    const auto [steps, index, repeats] = Choose(load, isPooled);
    const Units moreUnits = repeats * m_offers[m_thriftiest].capacity;
    const double morePrice = static_cast<double>(repeats) * m_offers[m_thriftiest].price;
    const int64_t lightpaths = steps[index].lightpaths + repeats;
    const double price = steps[index].price + morePrice;
    if (m_countsLightpaths)
    {
        const Units capacity = lightpaths * GetMostUnits();
        return {lightpaths, capacity, price, capacity - GetMostUnits(), price - 1};
    }
    return {lightpaths,
            steps[index].capacity + moreUnits,
            price,
            steps[index - 1].capacity + moreUnits,
            steps[index - 1].price + morePrice};
}

std::vector<uint32_t>
Tariff::ListModes(Units load, bool isPooled) const
{
    const Choice choice = Choose(load, isPooled);
    std::vector<uint32_t> offers(choice.repeats, m_thriftiest);
    for (size_t step = choice.step; step != 0; step = choice.steps[step].previous)
    {
        offers.push_back(choice.steps[step].offer);
    }
    std::sort(offers.rbegin(), offers.rend());
    return Transform(offers, [this](uint32_t offer) { return m_offers[offer].mode; });
}

} // namespace ns3::optinet::grooming
