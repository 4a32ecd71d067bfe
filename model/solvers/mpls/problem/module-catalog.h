// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-plan.h"

namespace ns3::optinet::mpls
{

/// The cheapest multiset of capacity modules for any rate: an unbounded knapsack, solved by listing
/// the Pareto front of rate and cost. With `oneModule`, it is the cheapest single one.
class ModuleCatalog
{
  public:
    /// Each module has a rate above 0. Without any, nothing can be bought.
    explicit ModuleCatalog(std::vector<CapacityModule> modules, bool oneModule = false);

    /// The total rate and cost of the cheapest set that has at least `mbps`, else of the largest.
    CapacityModule Quote(double mbps) const;

    std::vector<Purchase::Modules> Itemize(double mbps) const;

    /// The highest rate that costs less than `mbps` does, or can be had if that cannot.
    double StepDown(double mbps) const;

    /// The least cost of a Mb/s.
    double GetLeastUnitCost() const
    {
        return m_modules.empty() ? 0 : m_modules[m_bulk].cost / m_modules[m_bulk].mbps;
    }

    const std::vector<CapacityModule>& GetModules() const
    {
        return m_modules;
    }

    /// Whether at most one module can be bought.
    bool IsLimited() const
    {
        return m_isLimited;
    }

  private:
    /// A set on the Pareto front: an earlier one plus one module.
    struct Step
    {
        CapacityModule total;
        size_t previous = 0;
        size_t module = 0;
    };

    void ListSingleModules();
    void ListMultisets();

    /// How many bulk modules bring the remainder within the front, and the step that covers it.
    std::pair<double, size_t> Locate(double mbps) const;

    std::vector<CapacityModule> m_modules;
    bool m_isLimited;
    size_t m_bulk = 0; ///< The module with the least cost per Mb/s.
    std::vector<Step> m_steps;
};

} // namespace ns3::optinet::mpls
