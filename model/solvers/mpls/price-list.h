// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-plan.h"

namespace ns3::optinet::mpls
{

/// The cheapest set of modules for any capacity.
class PriceList
{
  public:
    /// Each module has a rate above 0, and there is at least one.
    explicit PriceList(std::vector<CapacityModule> modules);

    /// What the cheapest set that has `mbps` comes to in all.
    CapacityModule Quote(double mbps) const;

    std::vector<Purchase::Modules> Itemize(double mbps) const;

    /// The most that can be had for less than `mbps` costs.
    double StepDown(double mbps) const;

    /// The least cost of a Mb/s.
    double GetSlope() const
    {
        return m_modules[m_bulk].cost / m_modules[m_bulk].mbps;
    }

  private:
    /// A set that no other beats in both rate and cost: an earlier one and one module more.
    struct Step
    {
        CapacityModule total;
        size_t previous = 0;
        size_t module = 0;
    };

    /// How many bulk modules bring the rest within the steps, and the step for that rest.
    std::pair<double, size_t> Locate(double mbps) const;

    std::vector<CapacityModule> m_modules;
    size_t m_bulk = 0; ///< The module whose Mb/s are cheapest.
    std::vector<Step> m_steps;
};

} // namespace ns3::optinet::mpls
