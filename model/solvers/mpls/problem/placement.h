// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

namespace ns3::optinet::mpls
{

struct LinkLoad
{
    LinkId link = 0;
    double mbps = 0;
};

/// Computes what a commodity's LSPs reserve: on each link, the most that an admissible mix puts
/// there. For a tree, that is min(ingress rate, sum of the rates of the egresses behind the link).
class ReservationCalculator
{
  public:
    explicit ReservationCalculator(const Model& model)
        : m_slotOf(model.CountLinks(), NO_SLOT)
    {
    }

    /// One entry for each link that the LSPs cross. The list is valid until the next call.
    const std::vector<LinkLoad>& Reserve(const Commodity& commodity, const LspSet& lsps);

  private:
    static constexpr uint32_t NO_SLOT = UINT32_MAX;

    double WorstMixOn(const Commodity& commodity, const LspSet& lsps, LinkId link);

    std::vector<uint32_t> m_slotOf; ///< By link, its index in `m_loads`.
    std::vector<LinkLoad> m_loads;
    std::vector<bool> m_isUneven; ///< By slot: an LSP crosses it twice, or with part of an egress.
    std::vector<std::pair<double, double>> m_crossings;
};

/// Rounds to 34 bits, so that sums which differ only in their order of addition compare equal.
double RoundOffNoise(double value);

/// The quality of a routing.
struct Figures
{
    double overloadMbps = 0;
    double shareOverloadMbps = 0; ///< The part of it that exceeds class shares.
    uint64_t overloadedLinks = 0;
    double meanUtilization = 0;
    double maxUtilization = 0;
    double objective = 0; ///< A utilization, or a delay in ms.

    /// Compares lexicographically, and less is better. Under `min-max` the objective ranks before
    /// the overload of whole links, since lowering it removes that overload.
    std::array<double, 4> Rank(const Model& model) const;
};

/// A routing with its loads, indexed both by link and by commodity for constant-time updates.
class Placement
{
  public:
    /// A commodity's reservation on a link.
    struct Use
    {
        uint32_t commodity = 0;
        uint32_t reservation = 0; ///< Its index among the commodity's reservations.
        double mbps = 0;
    };

    struct Reservation : LinkLoad
    {
        uint32_t use = 0; ///< Its index among the link's uses.
    };

    /// Without a routing, nothing is placed.
    explicit Placement(const Model& model, const Routing& routing = {});

    /// Reserves capacity for a commodity that is not placed.
    void Put(uint32_t commodity, LspSet lsps);

    /// Frees what the commodity reserves, and returns its LSPs.
    LspSet Take(uint32_t commodity);

    /// Reserves capacity for other LSPs, and returns the former ones.
    LspSet Replace(uint32_t commodity, LspSet lsps)
    {
        LspSet former = Take(commodity);
        Put(commodity, std::move(lsps));
        return former;
    }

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

    const std::vector<Reservation>& GetReservations(uint32_t commodity) const
    {
        return m_reservations[commodity];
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
    double MeasureMeanDelayMs() const;

    const Model* m_model;
    ReservationCalculator m_calculator;
    Routing m_routing;
    std::vector<double> m_loadMbps; ///< By row.
    std::vector<std::vector<Use>> m_uses;
    std::vector<std::vector<Reservation>> m_reservations;
};

} // namespace ns3::optinet::mpls
