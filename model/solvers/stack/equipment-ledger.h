// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"
#include "ns3/optinet-paths.h"

#include <memory>

namespace ns3::optinet::stack
{

/// A transceiver mode, or the one rate of a plan without modes.
struct LineRate
{
    std::optional<uint32_t> mode;
    double usableMbps = 0; ///< Less the headroom, and in whole slots.
    double reachKm = UNUSABLE;
    double price = 0; ///< Of the transceivers of a lightpath, its backup and its reverse.
};

/// What lightpaths cost, as they come and go: all equipment at its prices if the plan minimizes
/// cost, and otherwise 1 for each transceiver. In a duplex plan, one stands for its reverse too.
class EquipmentLedger
{
  public:
    /// The plan outlives the ledger.
    explicit EquipmentLedger(const Plan& plan);

    /// The cheapest first. They stay in place for as long as any copy of the ledger lives.
    const std::vector<LineRate>& ListRates() const
    {
        return *m_rates;
    }

    /// The cheapest rate that reaches `km` and holds `mbps`, else the fastest that reaches, if any.
    const LineRate* ChooseRate(double km, double mbps) const;

    /// Adds or, with a `sign` of -1, takes away all of a lightpath but its transceivers.
    void CountOptics(const Lightpath& lightpath, int sign);

    void Charge(double price)
    {
        m_cost += price;
    }

    /// What `CountOptics` would add. A site that it opens may count twice.
    double PriceOptics(const Lightpath& lightpath) const;

    /// Of lighting the fiber, and the site at its end; 0 if it is lit.
    double PriceFiber(LinkId fiber) const;

    double GetCost() const
    {
        return m_cost;
    }

    bool isPriced = false;
    double bypassPrice = 0;    ///< For each node that a lightpath passes.
    double switchingPrice = 0; ///< For each Mb/s that changes lightpaths.
    double unitPrice = 1;      ///< Of a typical lightpath. It is above 0, and scales the searches.

  private:
    struct SiteCounts
    {
        int64_t transmitters = 0;
        int64_t receivers = 0;
        int64_t fibers = 0;
    };

    void CountPath(const Path& route, int sign);
    double PricePath(const Path& route) const;
    double PricePorts(NodeId node, int transmitters, int receivers) const;

    const Network& m_network;
    int m_sides;
    std::shared_ptr<const std::vector<LineRate>> m_rates;
    double m_portPrice = 0;
    double m_sitePrice = 0;
    std::vector<LinkId> m_cableOf;     ///< By fiber, the first of it and its reverse.
    std::vector<double> m_cablePrices; ///< By that fiber.
    std::vector<int64_t> m_pathsIn;    ///< By that fiber.
    std::vector<SiteCounts> m_sites;
    double m_cost = 0;
};

} // namespace ns3::optinet::stack
