// SPDX-License-Identifier: GPL-2.0-only

#include "protection.h"

#include "placement.h"
#include "spare-ways.h"

#include <numeric>
#include <utility>

namespace ns3::optinet::mpls
{
namespace
{

class Protector
{
  public:
    Protector(const Model& model, const Routing& routing, const Market* market)
        : m_model(model),
          m_working(model, routing),
          m_cuts(SingleCuts(*model.network)),
          m_cutsOf(model.capacityMbps.size()),
          m_ways(model, m_cuts, m_working.GetLoads(), market)
    {
        for (uint32_t cut = 0; cut < m_cuts.size(); ++cut)
        {
            for (const LinkId link : m_cuts[cut].links)
            {
                m_cutsOf[link].push_back(cut);
            }
        }
    }

    void AddBypasses()
    {
        std::vector<LinkId> links(m_cutsOf.size());
        std::iota(links.begin(), links.end(), 0);
        const std::vector<double>& loads = m_working.GetLoads();
        std::stable_sort(links.begin(), links.end(), [&](LinkId a, LinkId b) {
            return loads[m_model.RowOf(a)] > loads[m_model.RowOf(b)];
        });
        for (const LinkId link : links)
        {
            if (m_working.GetUses(link).empty())
            {
                continue;
            }
            SpareWay way{
                TripAround(link),
                {loads.begin() + m_model.RowOf(link), loads.begin() + m_model.RowOf(link + 1)},
                m_cutsOf[link]};
            std::optional<size_t> number = m_ways.Add(way);
            if (!number && LoosenBound(way.trip, link))
            {
                number = m_ways.Add(way);
            }
            if (number)
            {
                m_bypasses.emplace(link, *number);
            }
        }
    }

    void AddBackups()
    {
        const Routing& routing = m_working.GetRouting();
        for (uint32_t id = 0; id < routing.size(); ++id)
        {
            for (const Leg& leg : routing[id])
            {
                const SpareWay way = DescribeBackup(id, leg);
                for (const uint32_t cut : way.cuts)
                {
                    m_ways.Release(cut, leg.links, way.mbps);
                }
            }
        }
        for (const uint32_t id : m_model.OrderCommodities())
        {
            for (size_t leg = 0; leg < routing[id].size(); ++leg)
            {
                // The ingress takes the first that is whole, so those that are late come last.
                SpareWay way = DescribeBackup(id, routing[id][leg]);
                way.cuts = Cover(way, id, leg);
                if (std::exchange(way.trip.maxDelayMs, UNLIMITED) != UNLIMITED)
                {
                    Cover(way, id, leg);
                }
            }
        }
    }

    ProtectedRouting Finish(uint64_t seed, const Effort& effort) &&
    {
        const auto ways = static_cast<double>(m_bypasses.size() + m_backups.size());
        m_ways.Improve(
            {seed, 0},
            effort.Stage(1, std::min(5e7, 5e3 * ways * static_cast<double>(m_cutsOf.size()))));
        ProtectedRouting plan{m_working.GetRouting()};
        for (const auto& [link, number] : m_bypasses)
        {
            plan.bypasses.push_back({link, m_ways.Get(number).path});
        }
        for (const Backup& backup : m_backups)
        {
            plan.routing[backup.commodity][backup.leg].backups.push_back(
                m_ways.Get(backup.way).path);
        }
        return plan;
    }

  private:
    struct Backup
    {
        uint32_t commodity;
        size_t leg;
        size_t way;
    };

    /// A bypass may take as much longer than its link as the tightest LSP there has to spare.
    Trip TripAround(LinkId id) const
    {
        const Link& link = m_model.network->links[id];
        Trip around{link.from, link.to};
        for (const Placement::Use& use : m_working.GetUses(id))
        {
            for (const Leg& leg : m_working.GetRouting()[use.commodity])
            {
                const Trip& trip = m_model.commodities[use.commodity].egresses[leg.egress].trip;
                if (trip.maxDelayMs != UNLIMITED &&
                    std::count(leg.links.begin(), leg.links.end(), id) > 0)
                {
                    around.allowanceMs = std::max(around.allowanceMs, trip.allowanceMs);
                    around.maxDelayMs =
                        std::min(around.maxDelayMs,
                                 trip.maxDelayMs - m_model.DelayMs(leg.links, trip.allowanceMs) +
                                     link.delayMs + trip.allowanceMs);
                }
            }
        }
        return around;
    }

    /// Sets the bound to that of the fastest way around. Returns whether there is one.
    bool LoosenBound(Trip& trip, LinkId around) const
    {
        const Path& down = m_cuts[m_cutsOf[around].front()].links;
        Path path;
        trip.maxDelayMs =
            PathFinder(m_model.arcsFrom)
                .Find(
                    {trip.from, trip.to},
                    [&](LinkId link) {
                        return std::count(down.begin(), down.end(), link) > 0
                                   ? UNUSABLE
                                   : m_model.network->links[link].delayMs + trip.allowanceMs;
                    },
                    path);
        return !path.empty();
    }

    /// A hose counts with its proportional mix, which is good enough for choosing ways.
    SpareWay DescribeBackup(uint32_t id, const Leg& leg) const
    {
        const Commodity& commodity = m_model.commodities[id];
        const Egress& egress = commodity.egresses[leg.egress];
        SpareWay way{egress.trip, std::vector<double>(m_model.limits.size())};
        for (const uint32_t limit : m_model.limitsOf[commodity.trafficClass])
        {
            way.mbps[limit] = leg.share * commodity.ProportionalMbps(leg.egress);
        }
        for (const LinkId link : leg.links)
        {
            way.cuts.insert(way.cuts.end(), m_cutsOf[link].begin(), m_cutsOf[link].end());
        }
        std::sort(way.cuts.begin(), way.cuts.end());
        way.cuts.erase(std::unique(way.cuts.begin(), way.cuts.end()), way.cuts.end());
        return way;
    }

    /// Adds backups until each of the way's cuts has one. Returns the cuts that none avoids.
    std::vector<uint32_t> Cover(SpareWay way, uint32_t id, size_t leg)
    {
        std::vector<uint32_t> uncovered;
        while (!way.cuts.empty())
        {
            const std::optional<size_t> number = m_ways.Add(way);
            const std::vector<uint32_t> done =
                number ? m_ways.Get(*number).cuts : std::vector{way.cuts.front()};
            if (number)
            {
                m_backups.push_back({id, leg, *number});
            }
            else
            {
                uncovered.push_back(way.cuts.front());
            }
            std::vector<uint32_t> left;
            std::set_difference(way.cuts.begin(),
                                way.cuts.end(),
                                done.begin(),
                                done.end(),
                                std::back_inserter(left));
            way.cuts = std::move(left);
        }
        return uncovered;
    }

    const Model& m_model;
    Placement m_working;
    std::vector<Cut> m_cuts;
    std::vector<std::vector<uint32_t>> m_cutsOf; ///< By link: that of its two ends, then its group.
    SpareWays m_ways;
    std::map<LinkId, size_t> m_bypasses;
    std::vector<Backup> m_backups;
};

} // namespace

ProtectedRouting
Protect(const Model& model,
        Routing routing,
        Protection protection,
        const Market* market,
        uint64_t seed,
        const Effort& effort)
{
    if (protection == Protection::NONE)
    {
        return {std::move(routing)};
    }
    Protector protector(model, routing, market);
    if (protection == Protection::FRR)
    {
        protector.AddBypasses();
    }
    else
    {
        protector.AddBackups();
    }
    return std::move(protector).Finish(seed, effort);
}

} // namespace ns3::optinet::mpls
