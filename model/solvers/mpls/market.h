// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"
#include "price-list.h"

#include <memory>

namespace ns3::optinet::mpls
{

/// What capacity costs. It is bought by duct: a link and its way back, or a one-way link alone.
class Market
{
  public:
    /// A link without a capacity of its own has nothing installed.
    explicit Market(const Model& model);

    size_t GetDuctCount() const
    {
        return m_ducts.size();
    }

    uint32_t DuctOf(LinkId link) const
    {
        return m_ductOf[link];
    }

    const std::vector<LinkId>& GetLinks(uint32_t duct) const
    {
        return m_ducts[duct].links;
    }

    const PriceList& GetPriceList(uint32_t duct) const
    {
        return *m_ducts[duct].prices;
    }

    /// The capacity to add so that the row holds `loadMbps`; negative if it has room to spare.
    double Lack(uint32_t row, double loadMbps) const
    {
        return loadMbps / (m_model.GetUsableShare(m_model.LinkOf(row)) *
                           m_model.limits[m_model.LimitOf(row)].share) -
               m_installedMbps[m_model.LinkOf(row)];
    }

    /// The most that a row of the duct lacks, or 0. `loadMbps` is by row.
    double LackOf(uint32_t duct, const std::vector<double>& loadMbps) const;

    /// The rate and the cost of the cheapest purchase that adds `lackMbps`.
    CapacityModule Quote(uint32_t duct, double lackMbps) const;

    double TotalCost(const std::vector<double>& loadMbps) const;

    std::vector<Purchase> Buy(const std::vector<double>& loadMbps) const;

    /// What the costs rest on.
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    struct Duct
    {
        std::vector<LinkId> links;
        std::shared_ptr<const PriceList> prices;
        double setupCost = 0;
    };

    void PriceTheRest();

    const Model& m_model;
    std::vector<double> m_installedMbps;
    std::vector<Duct> m_ducts;
    std::vector<uint32_t> m_ductOf;
    std::vector<std::string> m_notes;
};

} // namespace ns3::optinet::mpls
