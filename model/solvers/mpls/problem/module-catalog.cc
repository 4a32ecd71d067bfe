// SPDX-License-Identifier: GPL-2.0-only

#include "module-catalog.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet::mpls
{

ModuleCatalog::ModuleCatalog(std::vector<CapacityModule> modules, bool oneModule)
    : m_modules(std::move(modules)),
      m_isLimited(oneModule || m_modules.empty()),
      m_steps(1)
{
    for (size_t index = 0; index < m_modules.size(); ++index)
    {
        m_bulk =
            m_modules[index].cost / m_modules[index].mbps < GetLeastUnitCost() ? index : m_bulk;
    }
    m_isLimited ? ListSingleModules() : ListMultisets();
}

void
ModuleCatalog::ListSingleModules()
{
    const auto cheapestFirst = [this](uint32_t index) {
        return std::pair(m_modules[index].cost, -m_modules[index].mbps);
    };
    for (const uint32_t index : OrderBy(m_modules.size(), cheapestFirst))
    {
        if (m_modules[index].mbps > m_steps.back().total.mbps)
        {
            m_steps.push_back({m_modules[index], 0, index});
        }
    }
}

void
ModuleCatalog::ListMultisets()
{
    // Beyond some multiple of the largest module, the cheapest sets differ only in bulk modules.
    constexpr double LARGEST_MODULES_COVERED = 20;
    constexpr size_t MAX_STEPS = 20'000;
    const double reachMbps =
        LARGEST_MODULES_COVERED * MaxBy(m_modules, &CapacityModule::mbps)->mbps;
    std::vector<size_t> baseOf(m_modules.size());
    while (m_steps.back().total.mbps < reachMbps && m_steps.size() < MAX_STEPS)
    {
        std::optional<Step> next;
        for (size_t index = 0; index < m_modules.size(); ++index)
        {
            size_t& base = baseOf[index];
            while (
                base + 1 < m_steps.size() &&
                Fits(m_steps[base].total.mbps + m_modules[index].mbps, m_steps.back().total.mbps))
            {
                ++base;
            }
            const CapacityModule total{m_steps[base].total.mbps + m_modules[index].mbps,
                                       m_steps[base].total.cost + m_modules[index].cost};
            if (!next ||
                std::pair(total.cost, -total.mbps) < std::pair(next->total.cost, -next->total.mbps))
            {
                next = Step{total, base, index};
            }
        }
        m_steps.push_back(next.value());
    }
}

std::pair<double, size_t>
ModuleCatalog::Locate(double mbps) const
{
    const double beyond = m_isLimited ? 0 : mbps - m_steps.back().total.mbps;
    const double bulk = beyond > 0 ? std::ceil(beyond / m_modules[m_bulk].mbps) : 0;
    const double rest = bulk > 0 ? mbps - bulk * m_modules[m_bulk].mbps : mbps;
    const auto step =
        std::partition_point(m_steps.begin(), m_steps.end() - 1, [&](const Step& each) {
            return !Fits(rest, each.total.mbps);
        });
    return {bulk, step - m_steps.begin()};
}

CapacityModule
ModuleCatalog::Quote(double mbps) const
{
    const auto [bulk, step] = Locate(mbps);
    if (bulk == 0)
    {
        return m_steps[step].total;
    }
    return {m_steps[step].total.mbps + bulk * m_modules[m_bulk].mbps,
            m_steps[step].total.cost + bulk * m_modules[m_bulk].cost};
}

std::vector<Purchase::Modules>
ModuleCatalog::Itemize(double mbps) const
{
    const auto [bulk, last] = Locate(mbps);
    std::vector<uint64_t> counts(m_modules.size());
    if (bulk > 0)
    {
        counts[m_bulk] = static_cast<uint64_t>(bulk);
    }
    for (size_t step = last; step > 0; step = m_steps[step].previous)
    {
        ++counts[m_steps[step].module];
    }
    std::vector<Purchase::Modules> items;
    for (size_t index = counts.size(); index-- > 0;)
    {
        if (counts[index] > 0)
        {
            items.push_back({m_modules[index].mbps, counts[index]});
        }
    }
    return items;
}

double
ModuleCatalog::StepDown(double mbps) const
{
    auto [bulk, step] = Locate(mbps);
    if (m_isLimited && !Fits(mbps, m_steps[step].total.mbps))
    {
        return m_steps[step].total.mbps;
    }
    const double cost = m_steps[step].total.cost;
    while (step > 0 && m_steps[step].total.cost == cost)
    {
        --step;
    }
    return m_steps[step].total.mbps + (bulk > 0 ? bulk * m_modules[m_bulk].mbps : 0);
}

} // namespace ns3::optinet::mpls
