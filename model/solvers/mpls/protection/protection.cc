// SPDX-License-Identifier: GPL-2.0-only

#include "protection.h"

#include "backup-router.h"
#include "model/solvers/mpls/problem/placement.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

class ProtectionPlanner
{
  public:
    ProtectionPlanner(const Model& model, const Routing& routing, const CapacityCosts* costs)
        : m_model(model),
          m_working(model, routing),
          m_cuts(SingleCuts(*model.network)),
          m_cutsOf(model.CountLinks()),
          m_router(model, m_cuts, m_working.GetLoads(), costs)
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
        const std::vector<double>& loads = m_working.GetLoads();
        const auto busiestFirst = [&](LinkId link) { return -loads[m_model.RowOf(link)]; };
        for (const LinkId link : OrderBy(m_cutsOf.size(), busiestFirst))
        {
            if (m_working.GetUses(link).empty())
            {
                continue;
            }
            BackupPath backup{
                QueryAround(link),
                {loads.begin() + m_model.RowOf(link), loads.begin() + m_model.RowOf(link + 1)},
                m_cutsOf[link]};
            std::optional<size_t> number = AddBypass(link, backup);
            if (!number && LoosenBound(backup.query, link))
            {
                number = AddBypass(link, backup);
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
            for (const RoutedLsp& lsp : routing[id])
            {
                const BackupPath backup = DescribeBackup(id, lsp);
                for (const uint32_t cut : backup.cuts)
                {
                    m_router.Release(cut, lsp.links, backup.mbps);
                }
            }
        }
        for (const uint32_t id : m_model.OrderCommodities())
        {
            for (size_t lsp = 0; lsp < routing[id].size(); ++lsp)
            {
                // The ingress takes the first backup that is intact, so late ones come last.
                BackupPath backup = DescribeBackup(id, routing[id][lsp]);
                std::vector<Path> installed = ListInstalledBackups(id, routing[id][lsp]);
                backup.cuts = Cover(backup, id, lsp, installed);
                if (std::exchange(backup.query.maxResource, UNLIMITED) != UNLIMITED)
                {
                    Cover(backup, id, lsp, installed);
                }
            }
        }
    }

    ProtectedRouting Finish(uint64_t seed, const Effort& effort) &&
    {
        const size_t size = (m_bypasses.size() + m_backups.size()) * m_cutsOf.size();
        m_router.Improve({seed, 0},
                         effort.Stage(1, std::min(5e7, 5e3 * static_cast<double>(size))));
        ProtectedRouting plan{m_working.GetRouting()};
        for (const auto& [link, number] : m_bypasses)
        {
            plan.bypasses.push_back({link, m_router.Get(number).path});
        }
        for (const auto& [commodity, lsp, number] : m_backups)
        {
            plan.routing[commodity][lsp].backups.push_back(m_router.Get(number).path);
        }
        return plan;
    }

  private:
    struct LspBackup
    {
        uint32_t commodity;
        size_t lsp;
        size_t number; ///< In `m_router`.
    };

    /// A bypass may exceed its link's delay by the least slack among the LSPs on the link.
    PathQuery QueryAround(LinkId id) const
    {
        const Link& link = m_model.network->links[id];
        PathQuery around{link.from, link.to};
        for (const Placement::Use& use : m_working.GetUses(id))
        {
            for (const RoutedLsp& lsp : m_working.GetRouting()[use.commodity])
            {
                const PathQuery& query =
                    m_model.commodities[use.commodity].egresses[lsp.egress].backupQuery;
                if (query.maxResource != UNLIMITED && IsAmong(id, lsp.links))
                {
                    around.hopResource = std::max(around.hopResource, query.hopResource);
                    const double delayMs =
                        PathDelayMs(*m_model.network, lsp.links) +
                        query.hopResource * static_cast<double>(lsp.links.size());
                    const double slackMs = query.maxResource - delayMs;
                    around.maxResource =
                        std::min(around.maxResource, slackMs + link.delayMs + query.hopResource);
                }
            }
        }
        return around;
    }

    /// Raises the bound to the delay of the fastest bypass. Returns whether there is a bypass.
    bool LoosenBound(PathQuery& query, LinkId around) const
    {
        const Path& down = m_cuts[m_cutsOf[around].front()].links;
        const auto delay = [&](LinkId link) {
            return IsAmong(link, down) ? UNUSABLE
                                       : m_model.graph.resources[link] + query.hopResource;
        };
        Path path;
        query.maxResource =
            ConstrainedPathSearch(m_model.graph).Find({query.from, query.to}, delay, path);
        return !path.empty();
    }

    /// A hose counts with its proportional mix here. `FindPeakLoads` counts its worst one.
    BackupPath DescribeBackup(uint32_t id, const RoutedLsp& lsp) const
    {
        const Commodity& commodity = m_model.commodities[id];
        const Egress& egress = commodity.egresses[lsp.egress];
        BackupPath backup{egress.backupQuery, std::vector<double>(m_model.limits.size())};
        for (const uint32_t limit : m_model.limitsOf[commodity.trafficClass])
        {
            backup.mbps[limit] = lsp.share * commodity.ProportionalMbps(lsp.egress);
        }
        for (const LinkId link : lsp.links)
        {
            backup.cuts.insert(backup.cuts.end(), m_cutsOf[link].begin(), m_cutsOf[link].end());
        }
        SortUnique(backup.cuts);
        return backup;
    }

    /// The backup on an installed path, for those of its cuts that the path avoids.
    BackupPath Keep(BackupPath backup, const Path& path) const
    {
        EraseIf(backup.cuts, [&](uint32_t cut) {
            return AnyOf(path, [&](LinkId link) { return IsAmong(cut, m_cutsOf[link]); });
        });
        backup.path = path;
        backup.isInstalled = true;
        return backup;
    }

    /// Keeps the link's installed bypass, unless it is late or a new one survives more of the cuts.
    std::optional<size_t> AddBypass(LinkId link, const BackupPath& backup)
    {
        for (const Bypass& bypass : m_model.installedBypasses)
        {
            if (bypass.link == link && backup.query.Allows(m_model.graph, bypass.links))
            {
                BackupPath kept = Keep(backup, bypass.links);
                if (kept.cuts == backup.cuts ||
                    (IsAmong(backup.cuts.front(), kept.cuts) && !CanAvoidAll(backup)))
                {
                    return m_router.Add(std::move(kept));
                }
            }
        }
        return m_router.Add(backup);
    }

    bool CanAvoidAll(const BackupPath& backup) const
    {
        const auto cost = [&](LinkId link) {
            return AnyOf(m_cutsOf[link], [&](uint32_t cut) { return IsAmong(cut, backup.cuts); })
                       ? UNUSABLE
                       : 1;
        };
        Path path;
        return ConstrainedPathSearch(m_model.graph).Find(backup.query, cost, path) != UNUSABLE;
    }

    std::vector<Path> ListInstalledBackups(uint32_t id, const RoutedLsp& lsp) const
    {
        for (const RoutedLsp& former : m_model.commodities[id].installed)
        {
            if (former.egress == lsp.egress && former.links == lsp.links)
            {
                return former.backups;
            }
        }
        return {};
    }

    /// Adds backups until each of the cuts has one. The `installed` ones that keep the bound come
    /// first, and are taken out of that list. Returns the cuts that no path avoids.
    std::vector<uint32_t> Cover(BackupPath backup,
                                uint32_t id,
                                size_t lsp,
                                std::vector<Path>& installed)
    {
        const bool isCovered = backup.cuts.empty();
        for (const Path& path : std::exchange(installed, {}))
        {
            if (isCovered || !backup.query.Allows(m_model.graph, path))
            {
                installed.push_back(path);
                continue;
            }
            const BackupPath kept = Keep(backup, path);
            m_backups.push_back({id, lsp, m_router.Add(kept).value()});
            EraseIf(backup.cuts, [&](uint32_t cut) { return IsAmong(cut, kept.cuts); });
        }
        std::vector<uint32_t> uncovered;
        while (!backup.cuts.empty())
        {
            if (const std::optional<size_t> number = m_router.Add(backup))
            {
                m_backups.push_back({id, lsp, *number});
                EraseIf(backup.cuts,
                        [&](uint32_t cut) { return IsAmong(cut, m_router.Get(*number).cuts); });
            }
            else
            {
                uncovered.push_back(backup.cuts.front());
                backup.cuts.erase(backup.cuts.begin());
            }
        }
        return uncovered;
    }

    const Model& m_model;
    Placement m_working;
    std::vector<Cut> m_cuts;
    std::vector<std::vector<uint32_t>> m_cutsOf; ///< By link: its own cut, then its risk groups'.
    BackupRouter m_router;
    std::map<LinkId, size_t> m_bypasses;
    std::vector<LspBackup> m_backups;
};

} // namespace

ProtectedRouting
Protect(const Job& job, Routing routing, const CapacityCosts* costs)
{
    if (job.options.protection == Protection::NONE)
    {
        return {std::move(routing)};
    }
    ProtectionPlanner planner(job.model, routing, costs);
    if (job.options.protection == Protection::FRR)
    {
        planner.AddBypasses();
    }
    else
    {
        planner.AddBackups();
    }
    return std::move(planner).Finish(job.options.budget.seed, job.effort);
}

} // namespace ns3::optinet::mpls
