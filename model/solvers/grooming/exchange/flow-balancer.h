// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layout.h"

namespace ns3::optinet::grooming
{

/// Lowers the cost of a layout's traffic on its lightpaths by gradient projection: each commodity
/// in turn shifts traffic from its dearer paths to the cheapest, by a Newton step.
class FlowBalancer
{
  public:
    /// The problem outlives it.
    explicit FlowBalancer(const LayoutProblem& problem);

    /// One pass over the commodities, which also empties and frees the bundles that have lost their
    /// lightpaths. Returns false, and leaves the layout spoiled, if a commodity has no path.
    bool Sweep(Layout& layout, bool isInSteps = false);

    /// Looks for a routing that fits the lightpaths, by the method of multipliers: the margins grow
    /// on the bundles that stay overloaded. It gives up once prices prove that there is none.
    std::optional<Routing> Fit(Layout& layout, Random& random);

    /// The sum of amount times distance at the bundles' prices, by Floyd's algorithm.
    double SumDistances(const std::vector<Layout::Bundle>& bundles, bool hasTolls);

    double work = 0; ///< In the ticks that `Effort` counts.

  private:
    /// Four numbers that the processor adds or compares at once.
    using Floats = float __attribute__((vector_size(16)));

    struct Hops
    {
        const BundleId* first;
        uint16_t count;
    };

    void Prepare(const Layout& layout);
    void GrowTree(SiteId source);
    double Measure(Hops path) const;
    void Load(Layout& layout, Hops path, double amount);
    void Keep(Hops path, double amount);
    double GetShift(Hops from, Hops to, double amount, double step, bool opensPath) const;
    void Balance(Layout& layout, SitePair ends, size_t first, size_t end, double step);
    void RoundToSteps(Layout& layout) const;
    bool IsTooSmall(const Layout& layout);

    const LayoutProblem* m_problem;
    size_t m_sites;

    // The lit bundles, by the site that they leave.
    std::vector<uint32_t> m_firstOut;
    std::vector<std::pair<SiteId, BundleId>> m_out;
    std::vector<double> m_prices; ///< By bundle.

    // The shortest-path tree of the source in turn.
    std::vector<double> m_distances;
    std::vector<BundleId> m_lastBundles;
    std::vector<uint8_t> m_isQueued;
    std::vector<BundleId> m_treePath;

    // The shares after this pass.
    std::vector<Layout::Share> m_shares;
    std::vector<BundleId> m_hops;
    size_t m_shareCount = 0;
    size_t m_hopCount = 0;

    // Tables with a row for each site.
    size_t m_width;
    std::vector<Floats> m_table;
    std::vector<Floats> m_amounts;
};

} // namespace ns3::optinet::grooming
