// SPDX-License-Identifier: GPL-2.0-only

#include "provision.h"

#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::grooming
{

namespace
{

/// First fit, from the longest lightpath.
std::vector<Chain>
FitFirst(const Task& task, const std::vector<Lightpath>& wanted, bool areReserved)
{
    const auto longestFirst = [&](size_t id) { return SIZE_MAX - wanted[id].links.size(); };
    OpticalLayer optics(task.blank);
    std::vector<Chain> chains(wanted.size());
    for (const size_t id : OrderBy(wanted.size(), longestFirst))
    {
        const Lightpath& lightpath = wanted[id];
        if (const auto fitted =
                areReserved && lightpath.links.size() > 1 ? lightpath : optics.Fit(lightpath))
        {
            optics.Take(*fitted);
            chains[id] = {*fitted};
        }
        else
        {
            // With limited candidates, a part that bypasses a node might not be one of them.
            chains[id] =
                optics.TakeAlong(lightpath.links, !task.options.lightpaths, lightpath.mode);
        }
    }
    return chains;
}

/// The usable fibers, as a network for the RWA solver. In a duplex plan, both directions of a fiber
/// lead through one auxiliary link, so that a wavelength is taken in both at once.
class RwaNetwork
{
  public:
    explicit RwaNetwork(const Plan& plan)
        : m_freeWeight(plan.routeBy ? 0 : 1)
    {
        const OpticalLayer optics(plan);
        network.nodes = plan.network.nodes;
        for (LinkId id = 0; id < plan.network.links.size(); ++id)
        {
            const std::optional<LinkId> back = optics.GetReverse(id);
            if (optics.IsUsable(id) && !plan.duplex)
            {
                Add(plan.network.links[id], id);
            }
            else if (optics.IsUsable(id) && id < back)
            {
                AddDuplex(plan.network.links, id, *back);
            }
        }
    }

    Path ToFibers(const Path& links) const
    {
        Path fibers;
        for (const LinkId link : links)
        {
            if (m_fiberOf[link])
            {
                fibers.push_back(*m_fiberOf[link]);
            }
        }
        return fibers;
    }

    Network network;

  private:
    void Add(const Link& link, std::optional<LinkId> fiber)
    {
        network.links.push_back(link);
        m_fiberOf.push_back(fiber);
    }

    void AddDuplex(const std::vector<Link>& fibers, LinkId forth, LinkId back)
    {
        Link shared = fibers[forth];
        shared.from = static_cast<NodeId>(network.nodes.size());
        shared.to = shared.from + 1;
        shared.lengthKm = std::max(FiberKm(fibers[forth]), FiberKm(fibers[back]));
        shared.delayMs = std::max(fibers[forth].delayMs, fibers[back].delayMs);
        std::vector<std::string> groups = GetRiskGroups(fibers[forth]);
        Append(groups, GetRiskGroups(fibers[back]));
        SetRiskGroups(shared, groups);
        network.nodes.resize(network.nodes.size() + 2);
        Add(shared, std::nullopt);
        for (const LinkId fiber : {forth, back})
        {
            Add({fibers[fiber].from, shared.from, std::nullopt, 0, m_freeWeight}, fiber);
            Add({shared.to, fibers[fiber].to, std::nullopt, 0, m_freeWeight}, std::nullopt);
        }
    }

    double m_freeWeight; ///< Of a link that stands for no fiber.
    std::vector<std::optional<LinkId>> m_fiberOf;
};

/// Whether no lightpath is slower than its limit.
bool
AreChainsInTime(const Plan& plan,
                const std::vector<Chain>& chains,
                const std::vector<double>& limitsMs)
{
    const auto getDelayMs = [&](const Lightpath& each) {
        return PathDelayMs(plan.network, each.links);
    };
    for (size_t id = 0; id < limitsMs.size(); ++id)
    {
        if (!Fits(SumBy(chains[id], getDelayMs), limitsMs[id]))
        {
            return false;
        }
    }
    return true;
}

std::optional<std::vector<Chain>>
Reroute(const Task& task, const std::vector<Lightpath>& wanted, const std::vector<double>& limitsMs)
{
    const Plan& plan = task.blank;
    const RwaNetwork view(plan);
    Plan optical = MakeOpticalRules(plan);
    optical.network = view.network;
    std::vector<double> reachesKm;
    for (size_t id = 0; id < wanted.size(); ++id)
    {
        const MplsLink ends = GetEndsAndDelay(plan.network, wanted[id]);
        optical.demands.push_back({ends.from, ends.to, *optical.capacityMbps});
        if (!limitsMs.empty() && limitsMs[id] != UNUSABLE)
        {
            optical.demands.back().maxDelayMs = limitsMs[id];
        }
        if (wanted[id].mode)
        {
            reachesKm.push_back(FindLightpathReachKm(plan, wanted[id].mode).value());
        }
    }
    constexpr uint64_t MOVES_PER_LIGHTPATH = 200;
    constexpr uint64_t MAX_MOVES = 200'000;
    SolveOptions options;
    options.wavelengths = optical.wavelengths;
    options.budget.target = optical.wavelengths;
    options.budget.iterations = std::min<uint64_t>(MOVES_PER_LIGHTPATH * wanted.size(), MAX_MOVES);
    options.budget.seconds = task.options.budget.seconds;
    options.budget.seed = task.options.budget.seed;
    options.budget.threads = task.options.budget.threads;
    Solution solution = SolveRwaBest({optical, options}, reachesKm);
    if (!solution.unrouted.empty())
    {
        return std::nullopt;
    }
    std::vector<Chain> chains;
    for (Lightpath& lightpath : solution.lightpaths)
    {
        lightpath.links = view.ToFibers(lightpath.links);
        if (lightpath.backup)
        {
            lightpath.backup->links = view.ToFibers(lightpath.backup->links);
        }
        lightpath.mode = wanted[chains.size()].mode;
        chains.push_back({std::move(lightpath)});
    }
    return chains;
}

} // namespace

std::vector<Chain>
AssignWavelengths(const Task& task,
                  const std::vector<Lightpath>& wanted,
                  bool areReserved,
                  const std::vector<double>& limitsMs)
{
    std::vector<Chain> chains = FitFirst(task, wanted, areReserved);
    const bool allFit = AllOf(chains, [](const Chain& chain) { return chain.size() == 1; }) &&
                        AreChainsInTime(task.blank, chains, limitsMs);
    return allFit || task.blank.opaque || task.options.lightpaths == 0U
               ? chains
               : Reroute(task, wanted, limitsMs).value_or(chains);
}

} // namespace ns3::optinet::grooming
