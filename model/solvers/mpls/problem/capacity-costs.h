// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"
#include "module-catalog.h"

namespace ns3::optinet::mpls
{

/// The cost of adding capacity. It is bought per span: a link and its reverse, or a one-way link.
class CapacityCosts
{
  public:
    /// A link without a capacity of its own has nothing installed. The options say whether a link
    /// gets one module at most, and whether routing and installed capacity count.
    explicit CapacityCosts(const Model& model, const SolveOptions& options = {});

    size_t CountSpans() const
    {
        return m_spans.size();
    }

    uint32_t SpanOf(LinkId link) const
    {
        return m_spanOf[link];
    }

    const std::vector<LinkId>& GetLinks(uint32_t span) const
    {
        return m_spans[span].links;
    }

    const ModuleCatalog& GetCatalog(uint32_t span) const
    {
        return *m_spans[span].prices;
    }

    double GetSetupCost(uint32_t span) const
    {
        return m_spans[span].setupCost;
    }

    double GetInstalledMbps(LinkId link) const
    {
        return m_installedMbps[link];
    }

    /// What every plan pays for the capacity that is installed.
    double GetInstalledCost() const
    {
        return m_installedCost;
    }

    /// For a Mb/s on the link.
    double GetRoutingCost(LinkId link) const
    {
        return m_routingCosts[link];
    }

    /// `loadMbps` is by row.
    double SumRoutingCosts(const std::vector<double>& loadMbps) const;

    /// The capacity to add so that the row holds `loadMbps`; negative if it has room to spare.
    double Shortfall(uint32_t row, double loadMbps) const
    {
        return loadMbps / (m_model.GetUsableShare(m_model.LinkOf(row)) *
                           m_model.limits[m_model.LimitOf(row)].share) -
               m_installedMbps[m_model.LinkOf(row)];
    }

    /// The largest shortfall among the span's rows, or 0. `loadMbps` is by row.
    double ShortfallOf(uint32_t span, const std::vector<double>& loadMbps) const;

    /// The rate and the cost of the cheapest purchase that adds `shortfallMbps`. If none does, the
    /// cost has a penalty that outweighs any plan's cost, and grows with the overload.
    CapacityModule Quote(uint32_t span, double shortfallMbps) const;

    /// Of the quotes for all spans.
    double TotalCost(const std::vector<double>& loadMbps) const;

    /// Whether the modules on offer can hold the loads.
    bool CanHold(const std::vector<double>& loadMbps) const
    {
        return TotalCost(loadMbps) < m_overloadPenalty;
    }

    std::vector<Purchase> Buy(const std::vector<double>& loadMbps) const;

    /// The assumptions behind the costs, for the plan's notes.
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    struct Span
    {
        std::vector<LinkId> links;
        std::shared_ptr<const ModuleCatalog> prices;
        double setupCost = 0;
    };

    /// Gives the standard rates to the spans that have no modules.
    void AddStandardModules(const SolveOptions& options);

    void SetOverloadPenalty();

    const Model& m_model;
    std::vector<double> m_installedMbps;
    std::vector<double> m_routingCosts;
    double m_installedCost = 0;
    double m_overloadPenalty = 0; ///< For any overload, and again for each `m_meanTrunkMbps` of it.
    double m_meanTrunkMbps = 1;
    std::vector<Span> m_spans;
    std::vector<uint32_t> m_spanOf;
    std::vector<std::string> m_notes;
};

} // namespace ns3::optinet::mpls
