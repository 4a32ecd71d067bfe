// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include <algorithm>

namespace ns3::optinet::mpls
{

struct LinkLoad
{
    LinkId link = 0;
    double mbps = 0;
};

/// Works out what a layout reserves: on each link, the most that any admissible mix brings there.
class Reserver
{
  public:
    explicit Reserver(const Model& model)
        : m_slotOf(model.capacityMbps.size(), NO_SLOT)
    {
    }

    /// One entry for each link that it crosses. The list is valid until the next call.
    const std::vector<LinkLoad>& Reserve(const Commodity& commodity, const Layout& layout);

  private:
    static constexpr uint32_t NO_SLOT = UINT32_MAX;

    double WorstMixOn(const Commodity& commodity, const Layout& layout, LinkId link);

    std::vector<uint32_t> m_slotOf;
    std::vector<LinkLoad> m_loads;
    std::vector<bool> m_isUneven; ///< By slot: not every packet of its egresses crosses just once.
    std::vector<std::pair<double, double>> m_crossings;
};

/// Makes sums equal that differ only in their order of addition.
double RoundOffNoise(double value);

/// How good the loads are.
struct Figures
{
    double overloadMbps = 0;
    double shareOverloadMbps = 0; ///< The part of that which is in class shares.
    uint64_t overloadedLinks = 0;
    double meanUtilization = 0;
    double maxUtilization = 0;
    double objective = 0;

    /// Less is better. Under `min-max`, lowering the objective is itself the cure for a full link.
    std::array<double, 4> Rank(const Model& model) const;
};

/// A routing, its loads, and who uses each link.
class Placement
{
  public:
    /// A commodity's reservation on a link.
    struct Use
    {
        uint32_t commodity = 0;
        uint32_t holding = 0; ///< Where in the commodity's holdings it is.
        double mbps = 0;
    };

    struct Holding : LinkLoad
    {
        uint32_t use = 0; ///< Where in the link's uses it is.
    };

    /// Without a routing, nothing is placed.
    explicit Placement(const Model& model, const Routing& routing = {});

    /// The commodity is not placed yet.
    void Put(uint32_t commodity, Layout layout);

    /// Frees what the commodity reserves, and returns its layout.
    Layout Take(uint32_t commodity);

    const Routing& GetRouting() const
    {
        return m_routing;
    }

    const std::vector<double>& GetLoads() const
    {
        return m_loadMbps;
    }

    const std::vector<Use>& GetUses(LinkId link) const
    {
        return m_uses[link];
    }

    const std::vector<Holding>& GetHoldings(uint32_t commodity) const
    {
        return m_holdings[commodity];
    }

    /// Whether `mbps` more keeps every row of the class within `limitMbps`.
    bool HasRoom(LinkId link,
                 TrafficClass trafficClass,
                 double mbps,
                 const std::vector<double>& limitMbps) const
    {
        const std::vector<uint32_t>& limits = m_model->limitsOf[trafficClass];
        return std::all_of(limits.begin(), limits.end(), [&](uint32_t limit) {
            const uint32_t row = m_model->RowOf(link, limit);
            return Fits(m_loadMbps[row] + mbps, limitMbps[row]);
        });
    }

    /// By how much a row is over the model's limit, or 0.
    double GetExcess(uint32_t row) const
    {
        return ExcessOver(m_loadMbps[row], m_model->limitMbps[row]);
    }

    Figures Measure() const;

  private:
    const Model* m_model;
    Reserver m_reserver;
    Routing m_routing;
    std::vector<double> m_loadMbps; ///< By row.
    std::vector<std::vector<Use>> m_uses;
    std::vector<std::vector<Holding>> m_holdings;
};

} // namespace ns3::optinet::mpls
