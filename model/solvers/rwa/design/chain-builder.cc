// SPDX-License-Identifier: GPL-2.0-only

#include "chain-builder.h"

#include "cover.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::rwa
{

namespace
{

constexpr double TIE_WEIGHT = 1e-6;       ///< Of what only decides between chains of equal value.
constexpr double LEAST_STEP_COST = 1e-12; ///< Of a link or a lightpath, so that none is used idly.

} // namespace

ChainBuilder::ChainBuilder(const DesignProblem& problem)
    : m_problem(problem),
      m_search(problem.graph),
      m_protected(problem),
      m_working(problem.graph.CountLinks()),
      m_backup(m_working)
{
    const bool isForDelay = problem.goal == DesignProblem::Goal::DELAY;
    const bool isForMoney = !isForDelay && (problem.isPriced || problem.regenerates);
    const double chains = std::max(1.0, SumBy(problem.needs, &Need::count));
    const double chainMbps =
        std::accumulate(problem.mbps.begin(), problem.mbps.end(), MIN_CAPACITY_MBPS) / chains;
    const double sharedPrice = std::accumulate(problem.fiberPrices.begin(),
                                               problem.fiberPrices.end(),
                                               problem.sitePrice * problem.graph.CountNodes());
    const double chainPrice =
        problem.classes[problem.CountClassesFor(chainMbps) - 1].tiers.back().price +
        problem.portPrice + problem.bypassPrice + sharedPrice / chains;
    m_moneyWeight = (isForMoney ? 1 : TIE_WEIGHT) / (chainPrice > 0 ? chainPrice : 1);
    m_speeds = Transform(
        isForDelay ? problem.graph.delayCosts : problem.graph.lengths,
        [&](double length) { return (isForMoney ? TIE_WEIGHT : 1) * length / chainMbps; });
}

double
ChainBuilder::PriceOpening(const Design& design, const Steering& steering, LinkId link) const
{
    const FiberId fiber = m_problem.fiberOf[link];
    const double share = steering.fiberShares.empty() ? 1 : steering.fiberShares[fiber];
    if (share == UNUSABLE || design.IsLit(fiber))
    {
        return share == UNUSABLE ? UNUSABLE : 0;
    }
    const double sitePrice =
        design.IsSiteLit(m_problem.graph.ends[link].to) ? 0 : m_problem.sitePrice;
    return share * steering.openingShare * steering.valueWeight * m_moneyWeight *
           (m_problem.fiberPrices[fiber] + sitePrice);
}

void
ChainBuilder::Aim(const Design& design,
                  DemandId demand,
                  const Steering& steering,
                  double fullCost,
                  double mbps)
{
    for (LinkId link = 0; link < m_working.size(); ++link)
    {
        const double cost = LEAST_STEP_COST + PriceOpening(design, steering, link) +
                            (steering.tolls.empty() ? 0 : steering.tolls[link]) +
                            (design.GetChannels().IsFull(link) ? fullCost : 0);
        const double speed = steering.valueWeight * mbps * m_speeds[link];
        m_working[link] = cost + speed;
        m_backup[link] = cost + BACKUP_WEIGHT * speed;
    }
    m_work += 100 + 0.7 * static_cast<double>(m_working.size());
    const NodeId target = m_problem.needs[demand].pair.target;
    m_problem.graph.routesPerRequest > 1 ? m_protected.Aim(target, m_working, m_backup)
                                         : m_search.Aim(target, m_working);
}

ChainSearch::Result
ChainBuilder::Find(DemandId demand,
                   const RateClass& rateClass,
                   double moneyWeight,
                   const Channels* channels,
                   ProtectedSearch::Patience patience)
{
    constexpr uint32_t LABELS_WITH_WAVELENGTHS = 8;
    m_tiers = rateClass.tiers;
    for (Tier& tier : m_tiers)
    {
        tier.price = LEAST_STEP_COST + moneyWeight * tier.price;
    }
    const Pair& pair = m_problem.needs[demand].pair;
    ChainQuery query{pair.source,
                     &m_tiers,
                     pair.maxMs,
                     moneyWeight * m_problem.bypassPrice,
                     moneyWeight * m_problem.regeneratorPrice};
    m_work += 50;
    if (m_problem.graph.routesPerRequest > 1)
    {
        return m_protected.Find(query, channels, patience);
    }
    if (channels != nullptr)
    {
        query.taken = &channels->GetTaken();
        query.wavelengths = channels->GetLimit();
        query.maxLabels = LABELS_WITH_WAVELENGTHS;
    }
    return m_search.Find(query);
}

bool
ChainBuilder::IsRoutable(DemandId demand)
{
    const NodeId target = m_problem.needs[demand].pair.target;
    const Costs& costs = m_problem.graph.delayCosts;
    m_problem.graph.routesPerRequest > 1 ? m_protected.Aim(target, costs, costs)
                                         : m_search.Aim(target, costs);
    return !Find(demand,
                 m_problem.classes.front(),
                 m_moneyWeight,
                 nullptr,
                 ProtectedSearch::Patience::THOROUGH)
                .routes.empty();
}

// It finds a chain of each class, and takes the one with which the demand is covered most cheaply
// if the rest can have more of the same. Only the first pays for what is dark.
std::optional<ChainBuilder::Choice>
ChainBuilder::Choose(const Design& design,
                     DemandId demand,
                     const Steering& steering,
                     double fullCost,
                     Random& random)
{
    const double missingMbps = m_problem.mbps[demand] - design.GetCapacityMbps(demand);
    const double mbps = std::min(missingMbps, m_problem.classes.back().mbps);
    const double moneyWeight = steering.valueWeight * m_moneyWeight;
    const double endCost =
        steering.routeCost +
        (steering.openingShare > 0 ? moneyWeight * design.PricePorts(demand) : 0);
    const Channels* channels =
        fullCost == UNUSABLE && design.GetChannels().IsTight() ? &design.GetChannels() : nullptr;
    const auto patience = steering.mayGiveUp || channels != nullptr
                              ? ProtectedSearch::Patience::BRIEF
                              : ProtectedSearch::Patience::UNTIL_ANY;
    Aim(design, demand, steering, fullCost, mbps);
    std::vector<Chain> chains;
    std::vector<CoverItem> items;
    std::vector<double> speeds;
    std::vector<double> openings;
    for (size_t index = 0; index < m_problem.CountClassesFor(missingMbps); ++index)
    {
        const ChainSearch::Result found =
            Find(demand, m_problem.classes[index], moneyWeight, channels, patience);
        if (found.routes.empty())
        {
            break;
        }
        chains.push_back(m_problem.MakeChain(found.routes, m_problem.classes[index]));
        double& speed = speeds.emplace_back(0);
        double& opening = openings.emplace_back(0);
        for (size_t path = 0; path < found.routes.size(); ++path)
        {
            const double weight = path % m_problem.graph.routesPerRequest == 0 ? 1 : BACKUP_WEIGHT;
            speed += weight * steering.valueWeight * SumOver(found.routes[path], m_speeds);
            opening += SumBy(found.routes[path],
                             [&](LinkId link) { return PriceOpening(design, steering, link); });
        }
        const double cost = std::max(0.0, found.cost - opening - mbps * speed) + endCost;
        items.push_back({chains.back().mbps, cost * (1 + steering.noise * random.Uniform())});
    }
    for (size_t index = 0; index < items.size(); ++index)
    {
        const double excess = speeds[index] - *std::min_element(speeds.begin(), speeds.end());
        items[index].cost += excess * std::min(missingMbps, items[index].mbps);
    }
    std::optional<Choice> best;
    double leastCost = UNUSABLE;
    for (size_t index = items.size(); index-- > 0;)
    {
        const Cover rest =
            FindCover(items,
                      Fits(missingMbps, items[index].mbps) ? 0 : missingMbps - items[index].mbps);
        if (const double cost = items[index].cost + openings[index] + rest.cost;
            cost < leastCost * (1 - LEAST_STEP_COST))
        {
            best = {std::move(chains[index]), 1 + rest.counts[index]};
            leastCost = cost;
        }
    }
    return best;
}

/// Removes the dearest chains that the demand can spare, but for those installed.
void
ChainBuilder::Trim(Design& design, DemandId demand) const
{
    const std::vector<Chain>& chains = design.GetChains()[demand];
    const auto saving = [&](const Chain& chain) {
        const bool isSpare = !chain.installed && Fits(m_problem.mbps[demand] + chain.mbps,
                                                      design.GetCapacityMbps(demand));
        return std::pair(isSpare,
                         m_problem.goal == DesignProblem::Goal::DELAY ? chain.ms : chain.price);
    };
    while (chains.size() > 1 && saving(*MaxBy(chains, saving)).first)
    {
        design.Remove(demand, MaxBy(chains, saving) - chains.begin());
    }
}

bool
ChainBuilder::Fill(Design& design, DemandId demand, const Steering& steering, Random& random)
{
    constexpr double CHAINS_PER_COPY = 8; // Of many chains, a part share one search.
    while (design.IsShort(demand))
    {
        const std::optional<Choice> choice = Choose(design, demand, steering, UNUSABLE, random);
        if (!choice || !design.Light(demand, choice->chain))
        {
            return false;
        }
        auto copies = static_cast<uint64_t>(choice->count / CHAINS_PER_COPY);
        while (copies-- > 0 && design.Light(demand, choice->chain))
        {
            m_work += 50;
        }
    }
    Trim(design, demand);
    m_work += 30 * static_cast<double>(design.GetChains()[demand].size());
    return true;
}

/// The one whose holders cost least to evict, or BLOCKED.
uint32_t
ChainBuilder::FindCheapestWavelength(const Channels& channels,
                                     const Path& route,
                                     const EvictionCost& evictionCost,
                                     Random& random)
{
    constexpr uint32_t MAX_TRIES = 200;
    constexpr double NOISE = 0.5;
    uint32_t best = channels.FindFree(route);
    double leastCost = best == BLOCKED ? UNUSABLE : 0;
    const uint32_t first = best == BLOCKED ? random.Below(channels.GetLimit()) : 0;
    for (uint32_t step = 0; step < std::min(MAX_TRIES, channels.GetLimit()) && leastCost > 0;
         ++step)
    {
        const uint32_t wavelength = (first + step) % channels.GetLimit();
        double cost = 0;
        DemandId latest = Channels::NOBODY;
        for (const LinkId link : route)
        {
            const Channels::Holder holder = channels.GetHolder(link, wavelength);
            if (std::exchange(latest, holder.demand) != holder.demand && latest != Channels::NOBODY)
            {
                cost += evictionCost(holder);
            }
        }
        cost *= 1 + NOISE * random.Uniform();
        best = cost < leastCost ? wavelength : best;
        leastCost = std::min(leastCost, cost);
        m_work += 1 + static_cast<double>(route.size());
    }
    return best;
}

Path
ChainBuilder::Force(Design& design,
                    DemandId demand,
                    const Steering& steering,
                    double fullCost,
                    const EvictionCost& evictionCost,
                    Random& random)
{
    std::optional<Choice> choice = Choose(design, demand, steering, fullCost, random);
    if (!choice)
    {
        return {};
    }
    const Channels& channels = design.GetChannels();
    const auto clear = [&](const Path& route) {
        const uint32_t wavelength = FindCheapestWavelength(channels, route, evictionCost, random);
        for (size_t hop = 0; wavelength != BLOCKED && hop < route.size(); ++hop)
        {
            design.Evict(route[hop], wavelength);
        }
    };
    Path full;
    for (const OpticalPath& path : choice->chain.paths)
    {
        std::copy_if(path.links.begin(),
                     path.links.end(),
                     std::back_inserter(full),
                     [&](LinkId link) { return channels.IsFull(link); });
    }
    // With regenerators, any free channel on each link may do.
    if (m_problem.regenerates && !full.empty() && random.Below(2) == 0)
    {
        for (const LinkId link : full)
        {
            clear({link});
        }
        choice = Choose(design, demand, steering, UNUSABLE, random).value_or(*choice);
    }
    for (const OpticalPath& path : choice->chain.paths)
    {
        clear(path.links);
    }
    design.Light(demand, std::move(choice->chain));
    Trim(design, demand);
    return full;
}

} // namespace ns3::optinet::rwa
