// SPDX-License-Identifier: GPL-2.0-only

#include "design.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

#include <cmath>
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

size_t
Rank::FindDifference(const Rank& other) const
{
    constexpr double ROUNDING = 1e-10;
    size_t at = 0;
    while (at < terms.size() &&
           std::abs(terms[at] - other.terms[at]) <= ROUNDING * (1e-3 + std::abs(terms[at])))
    {
        ++at;
    }
    return at;
}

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

void
Design::Sums::Add(const Sums& other, double sign)
{
    for (double Sums::*term : {&Sums::darkened,
                               &Sums::missing,
                               &Sums::price,
                               &Sums::delay,
                               &Sums::length,
                               &Sums::lightpaths})
    {
        this->*term += sign * other.*term;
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

size_t
Design::CountStuckMoves() const
{
    std::set<DemandId> waiting(m_moved.ids.begin(), m_moved.ids.end());
    const auto waits = [&](DemandId demand) {
        const auto isHeldUp = [&](const OpticalPath& path) {
            return AnyOf(path.links, [&](LinkId link) {
                const DemandId former = m_former->GetHolder(link, path.wavelength).demand;
                return former != demand && waiting.count(former) > 0;
            });
        };
        return AnyOf(m_chains[demand],
                     [&](const Chain& chain) { return AnyOf(chain.paths, isHeldUp); });
    };
    for (size_t before = SIZE_MAX; waiting.size() < before;)
    {
        before = waiting.size();
        for (auto at = waiting.begin(); at != waiting.end();)
        {
            at = waits(*at) ? std::next(at) : waiting.erase(at);
        }
    }
    return waiting.size();
}

// Equal fills leave each chain the same headroom. For the least delay, the faster ones fill first.
std::vector<double>
Design::Share(DemandId demand) const
{
    const std::vector<Chain>& chains = m_chains[demand];
    const bool fillsFastest = m_problem->goal == DesignProblem::Goal::DELAY;
    double leftMbps = m_problem->mbps[demand];
    if (!m_problem->regenerates && !fillsFastest)
    {
        const double count =
            std::max<double>(chains.size(), ContainersFor(leftMbps, m_problem->classes[0].mbps));
        return std::vector(chains.size(), leftMbps / count);
    }
    const auto place = [&](uint32_t index) {
        return fillsFastest ? static_cast<float>(chains[index].ms) : 0;
    };
    const std::vector<uint32_t> order = OrderBy(chains.size(), place);
    std::vector<double> sharesMbps(chains.size());
    for (size_t first = 0, end = 0; first < order.size(); first = end)
    {
        double capacityMbps = 0;
        for (; end < order.size() && place(order[end]) == place(order[first]); ++end)
        {
            capacityMbps += chains[order[end]].mbps;
        }
        const double takenMbps = Fits(leftMbps, capacityMbps) ? leftMbps : capacityMbps;
        for (size_t at = first; at < end; ++at)
        {
            sharesMbps[order[at]] = takenMbps * (chains[order[at]].mbps / capacityMbps);
        }
        leftMbps -= takenMbps;
    }
    return sharesMbps;
}

void
Design::Refresh()
{
    for (const DemandId demand : m_stale)
    {
        DemandState& state = m_demands[demand];
        Sums sums;
        const std::vector<double> sharesMbps = Share(demand);
        for (size_t index = 0; index < sharesMbps.size(); ++index)
        {
            const Chain& chain = m_chains[demand][index];
            sums.price += chain.price;
            sums.delay += sharesMbps[index] * chain.ms;
            sums.length += sharesMbps[index] * chain.length;
            sums.lightpaths += static_cast<double>(chain.modes.size());
        }
        if (IsShort(demand))
        {
            const double mbps = m_problem->mbps[demand];
            sums.darkened = state.kept < state.staying ? 1 : 0;
            sums.missing = m_problem->regenerates
                               ? mbps - state.capacityMbps
                               : ContainersFor(mbps, m_problem->classes[0].mbps) - sums.lightpaths;
        }
        m_sums.Add(std::exchange(state.sums, sums), -1);
        m_sums.Add(sums, 1);
        state.isStale = false;
    }
    m_stale.clear();
    m_sums.missing = m_short.ids.empty() ? 0 : m_sums.missing;
}

double
Design::SelectValue(const Sums& sums, double sharedCost) const
{
    if (m_problem->goal == DesignProblem::Goal::DELAY)
    {
        return sums.delay;
    }
    return m_problem->isPriced || m_problem->regenerates ? sums.price + sharedCost : sums.length;
}

double
Design::GetValue()
{
    Refresh();
    return SelectValue(m_sums, m_sharedCost);
}

double
Design::GetValue(DemandId demand)
{
    Refresh();
    return SelectValue(m_demands[demand].sums, 0);
}

// Without a number of moves to spend, only carrying more justifies one. Moves that cannot be made
// one by one interrupt traffic, which a wavelength is worth, and a lower cost or delay is not.
Rank
Design::GetRank()
{
    const double value = GetValue();
    const auto moves = static_cast<double>(m_moved.ids.size());
    const double forced = m_problem->plan.maxMoves ? 0 : moves;
    const double stuck = moves > 1 ? static_cast<double>(CountStuckMoves()) : 0;
    const Sums& sums = m_sums;
    if (m_problem->goal == DesignProblem::Goal::WAVELENGTHS)
    {
        const double used = m_channels.CountUsed();
        return {{sums.darkened,
                 sums.missing,
                 forced,
                 used,
                 stuck,
                 moves,
                 value,
                 sums.length,
                 sums.lightpaths},
                6};
    }
    const double cost = sums.price + m_sharedCost;
    return {{sums.darkened,
             sums.missing,
             forced,
             stuck,
             value,
             moves,
             cost,
             sums.length,
             sums.lightpaths},
            4};
}

} // namespace ns3::optinet::rwa
