// SPDX-License-Identifier: GPL-2.0-only

#include "design.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

#include <set>

namespace ns3::optinet::rwa
{

namespace
{

bool
HaveSameRoutes(const Chain& a, const Chain& b)
{
    return a.modes == b.modes &&
           std::equal(a.paths.begin(), a.paths.end(), b.paths.begin(), [](auto& one, auto& other) {
               return one.links == other.links;
           });
}

bool
HaveSameWavelengths(const Chain& a, const Chain& b)
{
    return std::equal(a.paths.begin(), a.paths.end(), b.paths.begin(), [](auto& one, auto& other) {
        return one.wavelength == other.wavelength;
    });
}

Channels
ListFormerChannels(const DesignProblem& problem)
{
    Channels former(problem.graph.CountLinks(), BLOCKED);
    for (DemandId demand = 0; demand < problem.installed.size(); ++demand)
    {
        for (const Chain& chain : problem.installed[demand])
        {
            for (const OpticalPath& path : chain.paths)
            {
                if (former.IsFree(path))
                {
                    former.Take(path, {demand});
                }
            }
        }
    }
    return former;
}

} // namespace

void
Design::DemandSet::Set(DemandId demand, bool isMember)
{
    if (isMember && !Has(demand))
    {
        places[demand] = ids.size();
        ids.push_back(demand);
    }
    else if (!isMember && Has(demand))
    {
        places[ids.back()] = places[demand];
        ids[places[demand]] = ids.back();
        ids.pop_back();
        places[demand] = Channels::NOBODY;
    }
}

Design::Design(const DesignProblem& problem, uint32_t limit)
    : m_problem(&problem),
      m_chains(problem.mbps.size()),
      m_channels(problem.graph.CountLinks(), limit),
      m_former(std::make_shared<Channels>(ListFormerChannels(problem))),
      m_demands(m_chains.size()),
      m_short{std::vector(m_chains.size(), Channels::NOBODY)},
      m_moved(m_short),
      m_fiberUses(problem.fiberPrices.size()),
      m_sites(problem.graph.CountNodes())
{
    for (DemandId demand = 0; demand < m_chains.size(); ++demand)
    {
        m_demands[demand].staying = CountIf(problem.installed[demand], &Chain::installed);
        m_stale.push_back(demand);
        Classify(demand);
    }
}

void
Design::Touch(DemandId demand)
{
    if (!std::exchange(m_demands[demand].isInJournal, true))
    {
        m_journal.emplace_back(demand, m_chains[demand]);
    }
    if (!std::exchange(m_demands[demand].isStale, true))
    {
        m_stale.push_back(demand);
    }
}

void
Design::Count(DemandId demand, const Chain& chain, int sign)
{
    const DesignProblem& problem = *m_problem;
    const auto use = [&](int64_t& uses, double price) {
        m_sharedCost += uses == 0 || uses + sign == 0 ? sign * price : 0;
        uses += sign;
    };
    for (const OpticalPath& path : chain.paths)
    {
        for (const LinkId link : path.links)
        {
            const FiberId fiber = problem.fiberOf[link];
            use(m_fiberUses[fiber], problem.fiberPrices[fiber]);
            use(m_sites[problem.graph.ends[link].from].uses, problem.sitePrice);
            use(m_sites[problem.graph.ends[link].to].uses, problem.sitePrice);
        }
    }
    m_sharedCost += sign > 0 ? PricePorts(demand) : 0;
    m_sites[problem.needs[demand].pair.source].leaving += sign;
    m_sites[problem.needs[demand].pair.target].arriving += sign;
    m_sharedCost -= sign < 0 ? PricePorts(demand) : 0;
    DemandState& state = m_demands[demand];
    state.capacityMbps += sign * chain.mbps;
    state.kept += chain.installed ? sign : 0;
}

double
Design::PricePorts(DemandId demand) const
{
    const SiteState& source = m_sites[m_problem->needs[demand].pair.source];
    const SiteState& target = m_sites[m_problem->needs[demand].pair.target];
    return m_problem->portPrice * ((source.leaving >= source.arriving ? 1 : 0) +
                                   (target.arriving >= target.leaving ? 1 : 0));
}

void
Design::Classify(DemandId demand)
{
    DemandState& state = m_demands[demand];
    state.capacityMbps = m_chains[demand].empty() ? 0 : state.capacityMbps;
    const bool isShort = !Fits(m_problem->mbps[demand], state.capacityMbps);
    m_short.Set(demand, isShort);
    m_moved.Set(demand,
                state.kept <
                        std::min(m_problem->installed[demand].size(), m_chains[demand].size()) ||
                    (isShort && state.kept < state.staying));
}

bool
Design::Add(DemandId demand, Chain chain)
{
    chain.installed.reset();
    for (const Chain& former : m_problem->installed[demand])
    {
        if (HaveSameRoutes(former, chain) && HaveSameWavelengths(former, chain))
        {
            chain.installed = former.installed;
        }
    }
    // Under 1+1, two lightpaths of one chain can share a link.
    for (size_t index = 0; index < chain.paths.size(); ++index)
    {
        OpticalPath& path = chain.paths[index];
        path.wavelength =
            path.wavelength == BLOCKED ? ChooseWavelength(demand, path.links) : path.wavelength;
        if (!m_channels.IsFree(path))
        {
            while (index > 0)
            {
                m_channels.Release(chain.paths[--index]);
            }
            return false;
        }
        m_channels.Take(path, {demand, chain.installed.has_value()});
    }
    Touch(demand);
    Count(demand, chain, 1);
    m_chains[demand].push_back(std::move(chain));
    Classify(demand);
    return true;
}

/// A demand that moves avoids the channels of others, for which it would have to wait.
uint32_t
Design::ChooseWavelength(DemandId demand, const Path& route) const
{
    const uint32_t lowest = m_channels.FindFree(route);
    for (uint32_t wavelength = lowest;
         wavelength != BLOCKED && !m_problem->installed[demand].empty();
         wavelength = m_channels.FindFree(route, wavelength + 1))
    {
        if (AllOf(route, [&](LinkId link) {
                const DemandId former = m_former->GetHolder(link, wavelength).demand;
                return former == demand || former == Channels::NOBODY;
            }))
        {
            return wavelength;
        }
    }
    return lowest;
}

bool
Design::Light(DemandId demand, Chain chain)
{
    for (const Chain& former : m_problem->installed[demand])
    {
        if (former.installed && HaveSameRoutes(former, chain) && Add(demand, former))
        {
            return true;
        }
    }
    for (OpticalPath& path : chain.paths)
    {
        path.wavelength = BLOCKED;
    }
    return Add(demand, std::move(chain));
}

void
Design::Remove(DemandId demand, size_t index)
{
    Touch(demand);
    std::vector<Chain>& chains = m_chains[demand];
    for (const OpticalPath& path : chains[index].paths)
    {
        m_channels.Release(path);
    }
    Count(demand, chains[index], -1);
    std::swap(chains[index], chains.back());
    chains.pop_back();
    Classify(demand);
}

void
Design::Evict(LinkId link, uint32_t wavelength)
{
    const DemandId demand = m_channels.GetHolder(link, wavelength).demand;
    const auto holds = [&](const OpticalPath& path) {
        return path.wavelength == wavelength && IsAmong(link, path.links);
    };
    for (size_t index = 0; demand != Channels::NOBODY && index < m_chains[demand].size(); ++index)
    {
        if (AnyOf(m_chains[demand][index].paths, holds))
        {
            Remove(demand, index);
            return;
        }
    }
}

void
Design::SetLimit(uint32_t limit)
{
    for (uint32_t wavelength = m_channels.GetWidth(); wavelength > limit; --wavelength)
    {
        for (LinkId link = 0; link < m_problem->graph.CountLinks(); ++link)
        {
            Evict(link, wavelength - 1);
        }
    }
    m_channels.SetLimit(limit);
}

void
Design::Load(const Chains& chains)
{
    *this = Design(*m_problem, m_channels.GetLimit());
    for (DemandId demand = 0; demand < chains.size(); ++demand)
    {
        for (const Chain& chain : chains[demand])
        {
            Add(demand, chain);
        }
    }
    Commit();
}

void
Design::Compact()
{
    const uint32_t fixed = m_former->GetWidth();
    std::set<uint32_t> used;
    std::vector<std::pair<DemandId, Chain>> loose;
    Design packed(*m_problem, m_channels.GetLimit());
    for (DemandId demand = 0; demand < m_chains.size(); ++demand)
    {
        for (const Chain& chain : m_chains[demand])
        {
            for (const OpticalPath& path : chain.paths)
            {
                used.insert(path.wavelength);
            }
            chain.installed ? void(packed.Add(demand, chain))
                            : void(loose.emplace_back(demand, chain));
        }
    }
    SortBy(loose, [](const auto& each) {
        return -SumBy(each.second.paths, [](const OpticalPath& path) { return path.links.size(); });
    });
    const auto fits = [&](const auto& each) { return packed.Light(each.first, each.second); };
    if (AllOf(loose, fits) && packed.m_channels.CountUsed() < m_channels.CountUsed() &&
        !(GetRank() < packed.GetRank()))
    {
        Load(packed.m_chains);
        return;
    }
    const std::vector<uint32_t> added(used.lower_bound(fixed), used.end());
    Chains chains = m_chains;
    for (std::vector<Chain>& own : chains)
    {
        for (Chain& chain : own)
        {
            for (OpticalPath& path : chain.paths)
            {
                const auto place = std::lower_bound(added.begin(), added.end(), path.wavelength);
                path.wavelength =
                    std::min<uint32_t>(path.wavelength, fixed + (place - added.begin()));
            }
        }
    }
    Load(chains);
}

void
Design::Commit()
{
    for (const auto& [demand, chains] : m_journal)
    {
        m_demands[demand].isInJournal = false;
    }
    m_journal.clear();
}

void
Design::Undo()
{
    for (const auto& [demand, chains] : m_journal)
    {
        while (!m_chains[demand].empty())
        {
            Remove(demand, m_chains[demand].size() - 1);
        }
    }
    for (auto& [demand, chains] : m_journal)
    {
        for (Chain& chain : chains)
        {
            Add(demand, std::move(chain));
        }
    }
    Commit();
}

} // namespace ns3::optinet::rwa
