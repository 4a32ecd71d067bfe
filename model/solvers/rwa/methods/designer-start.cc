// SPDX-License-Identifier: GPL-2.0-only

#include "designer.h"
#include "model/solvers/rwa/design/ejection-search.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet::rwa
{

namespace
{

/// For the fewest chains, and then the fewest regenerators.
const Steering FEWEST_CHAINS{1, 1000, 0};

std::string
ExplainNoChain(const DesignProblem& problem, Pair pair)
{
    const bool isProtected = problem.graph.routesPerRequest > 1;
    const double reachKm = pair.reachKm;
    pair.reachKm = problem.regenerates ? UNUSABLE : reachKm;
    const Model model(problem.graph, {{pair, 1}}, Random(0, 0));
    if (!model.impossible.empty() &&
        (!problem.regenerates || !isProtected || model.impossible[0].reason == NO_PATH))
    {
        return model.impossible[0].reason;
    }
    return fmt::format("{} lightpaths{}{}",
                       isProtected ? "a search found no route of protected" : "it has no route of",
                       reachKm != UNUSABLE ? fmt::format(" within the longest reach, of {} km",
                                                         FormatNumber(reachKm, 6))
                                           : "",
                       pair.maxMs != UNUSABLE
                           ? ", that keeps its limit on delay of " + FormatTime(pair.maxMs / 1000)
                           : "");
}

} // namespace

/// It keeps only what is installed.
void
Designer::LeaveOut(DemandId demand, const Design& installed, std::string reason)
{
    m_problem.mbps[demand] = installed.GetCapacityMbps(demand);
    m_reasons[demand] = std::move(reason);
    m_open[demand] = installed.GetChains()[demand];
}

void
Designer::RouteOpenly()
{
    const Steering steering = IsForWavelengths() ? FEWEST_CHAINS : Steering{1, 0, 0};
    const Design installed = MakeInstalled(BLOCKED);
    Design open = installed;
    for (const DemandId demand : installed.ListShort())
    {
        if (!m_builder.Fill(open, demand, steering, m_random) && m_builder.IsRoutable(demand))
        {
            m_builder.Fill(open, demand, steering, m_random);
        }
    }
    m_open = open.GetChains();
    for (const DemandId demand : open.ListShort())
    {
        LeaveOut(demand, installed, ExplainNoChain(m_problem, m_problem.needs[demand].pair));
    }
}

/// A new chain in place of one that may not stay is a move. The largest demands get those allowed.
void
Designer::RationMoves()
{
    const Design installed = MakeInstalled(m_limit);
    std::vector<DemandId> forced = installed.ListShort();
    EraseIf(forced,
            [&](DemandId demand) { return AllOf(m_problem.installed[demand], &Chain::installed); });
    SortBy(forced, [&](DemandId demand) {
        return installed.GetCapacityMbps(demand) - m_problem.mbps[demand];
    });
    for (size_t index = m_problem.plan.maxMoves.value_or(UINT32_MAX); index < forced.size();
         ++index)
    {
        LeaveOut(
            forced[index],
            installed,
            fmt::format("an installed route of it breaks a limit, and {} leaves no move for it",
                        OptionName("max-moves", std::to_string(*m_problem.plan.maxMoves))));
    }
}

Design
Designer::MakeInstalled(uint32_t limit) const
{
    Chains chains = m_problem.installed;
    for (std::vector<Chain>& own : chains)
    {
        EraseIf(own, [](const Chain& chain) { return !chain.installed; });
    }
    Design design(m_problem, limit);
    design.Load(chains);
    return design;
}

/// The largest demands first, until the time is up.
void
Designer::FillAll(Design& design, const Steering& steering, const Effort& effort)
{
    std::vector<DemandId> demands = design.ListShort();
    m_random.Shuffle(demands);
    SortBy(demands, [&](DemandId demand) { return -m_problem.mbps[demand]; });
    for (size_t index = 0; index < demands.size() && !effort.IsOverdue(); ++index)
    {
        m_builder.Fill(design, demands[index], steering, m_random);
    }
    design.Commit();
}

/// The fewest chains that carry the demands, on few wavelengths.
Design
Designer::Pack(bool isFromScratch, const Effort& effort)
{
    Design design = isFromScratch ? Design(m_problem, m_limit) : MakeInstalled(m_limit);
    Design open = design;
    const bool routesAgain = isFromScratch || (!IsForWavelengths() && m_problem.classes.size() > 1);
    if (routesAgain)
    {
        open.SetLimit(BLOCKED);
        FillAll(open, FEWEST_CHAINS, effort);
    }
    PackLightpaths(m_problem,
                   routesAgain ? open.GetChains() : m_open,
                   GetRelaxation(effort),
                   m_options,
                   effort,
                   design);
    return design;
}

/// Fits what is short, and takes wavelengths away if they are the goal.
void
Designer::Fit(Design& design, const Effort& effort)
{
    constexpr size_t ANY_MOVES = UINT32_MAX;
    if (design.ListShort().empty() && !IsForWavelengths())
    {
        return;
    }
    const Relaxation& relaxation = GetRelaxation(effort);
    EjectionSearch search(m_problem,
                          m_builder,
                          relaxation.prices,
                          Random(m_options.budget.seed, 2));
    // Where not all can fit, the annealing is better at carrying much.
    Effort stage = relaxation.bound > m_limit ? effort.Chore(1, 1) : effort.Stage(1, GetWork());
    // One rate on unchanging lightpaths is what the conflict search has tried already.
    const bool hasMeans = m_problem.regenerates || m_problem.plan.maxMoves > 0U;
    if (search.Fit(design, m_problem.plan.maxMoves.value_or(ANY_MOVES), stage) &&
        IsForWavelengths() && hasMeans)
    {
        search.Narrow(design,
                      std::max(GetFirstBound(), m_options.budget.target.value_or(0)),
                      stage);
    }
}

void
Designer::Keep(Design design)
{
    if (!m_design || design.GetRank() < m_design->GetRank())
    {
        m_design = std::move(design);
    }
}

void
Designer::StartGreedily(const Effort& effort)
{
    Design first = MakeInstalled(m_limit);
    for (const DemandId demand :
         OrderBy(m_open.size(), [&](DemandId id) { return -m_problem.mbps[id]; }))
    {
        for (const Chain& chain : m_open[demand])
        {
            if (!chain.installed)
            {
                first.Light(demand, chain);
            }
        }
    }
    FillAll(first, {1, 0, 0}, effort);
    Keep(std::move(first));
    // Of a fiber's price, for the demand that lights it. All of it tends to light a tree.
    for (const double share : {0.1, 1.0, 0.01})
    {
        if (m_problem.goal == DesignProblem::Goal::COST && !effort.IsOverdue())
        {
            Design design = MakeInstalled(m_limit);
            FillAll(design, {1, 0, share}, effort);
            Keep(std::move(design));
        }
    }
}

void
Designer::Start(const Effort& effort)
{
    if (!IsForWavelengths())
    {
        StartGreedily(effort);
    }
    const bool isSqueezed = m_design && m_problem.goal == DesignProblem::Goal::DELAY &&
                            m_design->GetChannels().IsTight() &&
                            !Fits(m_design->GetValue(), m_leastValue);
    if (!m_design || !m_design->ListShort().empty() || (isSqueezed && !effort.IsOverdue()))
    {
        Design design = Pack(false, effort.Share(0.4));
        Fit(design, effort.Share(0.6));
        Keep(std::move(design));
    }
    // Where every demand may move, a plan from scratch is an answer too.
    const std::optional<uint32_t>& maxMoves = m_problem.plan.maxMoves;
    const size_t movable =
        CountIf(m_problem.installed, [](const auto& own) { return !own.empty(); });
    const bool isWide = IsForWavelengths() && maxMoves &&
                        m_design->GetChannels().CountUsed() >
                            std::max(GetFirstBound(), m_options.budget.target.value_or(0));
    if (movable > 0 && maxMoves.value_or(UINT32_MAX) >= movable && !effort.IsOverdue() &&
        (isWide || (!m_design->ListShort().empty() && GetRelaxation(effort).bound <= m_limit)))
    {
        Design design = Pack(true, effort.Share(0.6));
        Fit(design, effort);
        Keep(std::move(design));
    }
}

} // namespace ns3::optinet::rwa
