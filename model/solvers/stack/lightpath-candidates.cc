// SPDX-License-Identifier: GPL-2.0-only

#include "lightpath-candidates.h"

#include "model/solvers/grooming/problem/bypasses.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::stack
{

namespace
{

constexpr size_t DETOURS_PER_PAIR = 6; ///< Tried once its other routes have no free wavelength.

Plan
MakeUnlimitedRules(const Plan& plan)
{
    Plan rules = grooming::MakeOpticalRules(plan);
    rules.wavelengths.reset();
    rules.duplex = plan.duplex;
    return rules;
}

} // namespace

LightpathCandidates::LightpathCandidates(Layers& layers, std::optional<uint32_t> bypasses)
    : m_layers(layers),
      m_rules(MakeUnlimitedRules(layers.plan)),
      m_emptyOptics(m_rules),
      m_fibersFrom(m_rules.network.nodes.size()),
      m_neighbors(m_fibersFrom.size()),
      m_pairs(m_fibersFrom.size())
{
    const Plan& plan = layers.plan;
    const std::vector<Link>& fibers = plan.network.links;
    if (bypasses || plan.opaque)
    {
        m_bypassPairs = grooming::RankBypasses(plan, bypasses);
        SortUnique(*m_bypassPairs);
    }
    std::vector<double> prices;
    for (LinkId id = 0; id < fibers.size(); ++id)
    {
        m_fibersFrom[fibers[id].from].push_back(id);
        m_neighbors[fibers[id].from].push_back(fibers[id].to);
        prices.push_back(layers.ledger.PriceFiber(id) + layers.ledger.bypassPrice);
    }
    std::for_each(m_neighbors.begin(), m_neighbors.end(), SortUnique<NodeId>);
    const auto prefer = [this](const LinkCost& cost) {
        m_preferences.emplace_back(m_rules.network, [this, cost](LinkId fiber) {
            return m_emptyOptics.IsUsable(fiber) ? cost(fiber) : UNUSABLE;
        });
    };
    if (plan.wavelengths && !plan.routeBy)
    {
        prefer(CountHop);
    }
    if (!layers.measuresDelay)
    {
        prefer([&fibers](LinkId fiber) { return fibers[fiber].weight; });
    }
    prefer([&fibers](LinkId fiber) { return fibers[fiber].delayMs; });
    if (plan.reachKm || !plan.modes.empty())
    {
        prefer([&fibers](LinkId fiber) { return FiberKm(fibers[fiber]); });
    }
    if (layers.ledger.isPriced)
    {
        prefer([prices](LinkId fiber) { return prices[fiber]; });
    }
}

bool
LightpathCandidates::MayBypass(NodePair ends) const
{
    return !m_bypassPairs || std::binary_search(m_bypassPairs->begin(),
                                                m_bypassPairs->end(),
                                                NodePair(std::minmax(ends.first, ends.second)));
}

void
LightpathCandidates::Offer(const Lightpath& lightpath, std::vector<Candidate>& candidates)
{
    Candidate candidate{m_layers.Measure(lightpath)};
    if (candidate.mostMbps > 0 &&
        (lightpath.links.size() == 1 || MayBypass({candidate.link.from, candidate.link.to})))
    {
        candidates.push_back(std::move(candidate));
    }
}

void
LightpathCandidates::Offer(const Path& route, std::vector<Candidate>& candidates)
{
    if (!m_emptyOptics.IsUsable(route) ||
        AnyOf(candidates, [&](const Candidate& each) { return each.optical.links == route; }))
    {
        return;
    }
    if (const std::optional<Lightpath> lightpath = m_emptyOptics.TakeWhole(route))
    {
        m_emptyOptics.Release(*lightpath);
        Offer(*lightpath, candidates);
    }
}

void
LightpathCandidates::ListShortest(NodePair ends, std::vector<Candidate>& candidates)
{
    bool isJoined = false;
    for (size_t index = 0; MayBypass(ends) && index < m_preferences.size(); ++index)
    {
        if (const std::optional<Path> route = m_preferences[index].Find(ends.first, ends.second))
        {
            isJoined = isJoined || m_emptyOptics.IsUsable(*route);
            Offer(*route, candidates);
        }
    }
    for (const LinkId fiber : m_fibersFrom[ends.first])
    {
        if (m_rules.network.links[fiber].to == ends.second)
        {
            isJoined = true;
            Offer(Path{fiber}, candidates);
        }
    }
    // The shortest route may leave no backup, though a disjoint pair exists.
    if (isJoined && candidates.empty() && m_rules.protection == Protection::ONE_PLUS_ONE)
    {
        for (const Lightpath& lightpath : RouteLightpaths(m_rules, {ends}))
        {
            if (m_emptyOptics.IsUsable(lightpath.links) &&
                m_emptyOptics.IsUsable(lightpath.backup->links))
            {
                Offer(lightpath, candidates);
            }
        }
    }
}

std::vector<LightpathCandidates::Candidate>&
LightpathCandidates::List(NodeId from, NodeId to)
{
    m_pairs[from].resize(m_pairs.size());
    PairRoutes& pair = m_pairs[from][to];
    if (!pair.isListed)
    {
        pair.isListed = true;
        ListShortest({from, to}, pair.candidates);
        pair.hasDetours =
            !m_layers.plan.wavelengths || pair.candidates.empty() || !MayBypass({from, to});
    }
    if (!pair.hasDetours && !IsFree(pair.candidates.front()))
    {
        pair.hasDetours = true;
        const std::vector<std::vector<Path>> routes =
            ListShortestRoutes(m_rules.network, m_rules.reachKm, {{from, to}}, DETOURS_PER_PAIR);
        for (const Path& route : routes.front())
        {
            Offer(route, pair.candidates);
        }
    }
    return pair.candidates;
}

bool
LightpathCandidates::IsFree(Candidate& candidate)
{
    if (m_layers.plan.wavelengths && candidate.testedAt != m_layers.GetSpectrumVersion())
    {
        candidate.testedAt = m_layers.GetSpectrumVersion();
        const std::optional<Lightpath> fitted = m_layers.optics.Fit(candidate.optical);
        candidate.isFree = fitted.has_value();
    }
    return candidate.isFree;
}

} // namespace ns3::optinet::stack
