// SPDX-License-Identifier: GPL-2.0-only

#include "route-subgraphs.h"

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

constexpr uint32_t OUTSIDE = UINT32_MAX;

} // namespace

RouteSubgraphs::RouteSubgraphs(const Model& model, const Costs& costs, double unit)
    : m_model(model),
      m_from(model.graph.CountNodes()),
      m_into(m_from),
      m_kmFrom(m_from),
      m_kmInto(m_from),
      m_msFrom(m_from),
      m_msInto(m_from),
      m_narrow(model.pairs.size()),
      m_progress(m_from.size()),
      m_isBarred(costs.size()),
      m_numberOf(m_from.size(), OUTSIDE)
{
    constexpr double LONGEST = 4000;
    double scale = unit;
    for (const Model::Commodity& pair : model.pairs)
    {
        scale = std::min(scale, LONGEST / SumOver(pair.shortest, costs));
    }
    for (const double cost : costs)
    {
        m_lengths.push_back(std::clamp(std::round(scale * cost), 1.0, LONGEST));
    }
}

int
RouteSubgraphs::GetLength(const Path& route) const
{
    return static_cast<int>(SumOver(route, m_lengths));
}

const std::vector<float>&
RouteSubgraphs::Find(Distances& known, NodeId root, const Costs& costs, bool isInto)
{
    if (known[root].empty())
    {
        const auto cost = [&](const Digraph::Arc& arc) { return costs[arc.link]; };
        const Costs exact =
            FindDistances(isInto ? m_model.graph.arcsInto : m_model.graph.arcsFrom, root, cost);
        known[root].assign(exact.begin(), exact.end());
        m_storedDistances += known.size();
        m_work += m_model.graph.GetTreeWork();
    }
    return known[root];
}

void
RouteSubgraphs::ListDetours(const Pair& pair, double longest, bool forwardOnly)
{
    constexpr size_t MAX_DISTANCES = 50'000'000;
    const FiberGraph& graph = m_model.graph;
    if (m_storedDistances > MAX_DISTANCES)
    {
        m_from = m_into = m_kmFrom = m_kmInto = m_msFrom = m_msInto = Distances(graph.CountNodes());
        m_storedDistances = 0;
    }
    const std::vector<float>& from = Find(m_from, pair.source, m_lengths, false);
    const std::vector<float>& into = Find(m_into, pair.target, m_lengths, true);
    // Whether a route over a link can keep the limit on the sum of `values`.
    const auto makeTest =
        [&](Distances& before, Distances& after, const Costs& values, double most) {
            const bool isLimit = most != UNUSABLE;
            const float* head = isLimit ? Find(before, pair.source, values, false).data() : nullptr;
            const float* tail = isLimit ? Find(after, pair.target, values, true).data() : nullptr;
            return [&graph, &values, head, tail, most](LinkId link) {
                constexpr double FLOAT_ROUNDING = 1 - 1e-6;
                const auto [start, end] = graph.ends[link];
                return head == nullptr ||
                       FLOAT_ROUNDING * (head[start] + values[link] + tail[end]) <= most;
            };
        };
    const auto isWithinReach = makeTest(m_kmFrom, m_kmInto, graph.resources, pair.reachKm);
    const auto isInTime = makeTest(m_msFrom, m_msInto, graph.delayMs, pair.maxMs);
    for (NodeId node = 0; node < graph.CountNodes(); ++node)
    {
        m_progress[node] = from[node] / (from[node] + into[node]);
    }
    m_detours.clear();
    const uint32_t links = graph.CountLinks();
    for (LinkId link = 0; link < links; ++link)
    {
        const auto [start, end] = graph.ends[link];
        const double length = from[start] + m_lengths[link] + into[end];
        if (length <= longest && !m_isBarred[link] && end != pair.source && start != pair.target &&
            (!forwardOnly || m_progress[start] < m_progress[end]) && isWithinReach(link) &&
            isInTime(link))
        {
            m_detours.push_back({static_cast<float>(length) - from[pair.target], link});
        }
    }
    m_work += 0.5 * links;
}

/// Keeps the `count` links of least excess, those that tie with them, and any within `slack`.
void
RouteSubgraphs::KeepLeast(size_t count, double slack)
{
    if (m_detours.size() <= count)
    {
        return;
    }
    const auto nth = m_detours.begin() + static_cast<ptrdiff_t>(count);
    std::nth_element(m_detours.begin(), nth, m_detours.end(), [](Detour a, Detour b) {
        return a.excess < b.excess;
    });
    m_work += 0.5 * static_cast<double>(m_detours.size());
    const double most = std::max<double>(nth->excess, slack);
    m_detours.erase(
        std::remove_if(nth, m_detours.end(), [&](Detour detour) { return detour.excess > most; }),
        m_detours.end());
}

void
RouteSubgraphs::Build(const Pair& pair, Subgraph& subgraph)
{
    const std::vector<FiberGraph::Ends>& ends = m_model.graph.ends;
    const auto place = [&](Detour detour) {
        return std::tuple(m_progress[ends[detour.link].to], ends[detour.link].to, detour.link);
    };
    std::sort(m_detours.begin(), m_detours.end(), [&](Detour a, Detour b) {
        return place(a) < place(b);
    });
    // Arcs are counted in 16 bits. A subgraph that is cut short merely yields no route.
    m_detours.resize(std::min<size_t>(m_detours.size(), UINT16_MAX - 2));
    m_nodes.assign(1, pair.source);
    for (const Detour& detour : m_detours)
    {
        if (ends[detour.link].to != m_nodes.back())
        {
            m_nodes.push_back(ends[detour.link].to);
        }
    }
    if (m_nodes.back() != pair.target)
    {
        m_nodes.push_back(pair.target);
    }
    for (uint32_t number = 0; number < m_nodes.size(); ++number)
    {
        m_numberOf[m_nodes[number]] = number;
    }
    subgraph.arcs.clear();
    subgraph.firstArc.assign(m_nodes.size() + 1, 0);
    subgraph.isAcyclic = true;
    for (const auto& [excess, link] : m_detours)
    {
        if (const uint32_t from = m_numberOf[ends[link].from]; from != OUTSIDE)
        {
            subgraph.arcs.push_back(
                {link, static_cast<uint16_t>(from), static_cast<int16_t>(m_lengths[link])});
            ++subgraph.firstArc[m_numberOf[ends[link].to] + 1];
            subgraph.isAcyclic = subgraph.isAcyclic && from < m_numberOf[ends[link].to];
        }
    }
    std::partial_sum(subgraph.firstArc.begin(), subgraph.firstArc.end(), subgraph.firstArc.begin());
    for (const NodeId node : m_nodes)
    {
        m_numberOf[node] = OUTSIDE;
    }
    m_work += 3.0 * static_cast<double>(m_detours.size());
}

const Subgraph&
RouteSubgraphs::GetNarrow(PairId pair)
{
    constexpr size_t FEWEST_ARCS = 16;
    constexpr size_t MAX_ARCS = 50;
    constexpr double ALWAYS_KEPT = HOP / 2.0;  // Excess, however many arcs that makes.
    constexpr double USUALLY_KEPT = 1.5 * HOP; // Excess, within MAX_ARCS.
    Subgraph& subgraph = m_narrow[pair];
    if (subgraph.firstArc.empty())
    {
        ListDetours(m_model.pairs[pair], INT16_MAX, true);
        KeepLeast(MAX_ARCS, ALWAYS_KEPT);
        KeepLeast(FEWEST_ARCS, USUALLY_KEPT);
        Build(m_model.pairs[pair], subgraph);
    }
    return subgraph;
}

const Subgraph&
RouteSubgraphs::MakeWide(const Pair& pair, int longest, const Path& partner)
{
    constexpr size_t MAX_ARCS = 4000;
    const auto bar = [&](bool isBarred) {
        m_model.graph.ForEachRisk(pair, partner, [&](RiskId risk) {
            for (const LinkId link : m_model.graph.linksAtRisk[risk])
            {
                m_isBarred[link] = isBarred;
            }
        });
    };
    bar(true);
    ListDetours(pair, longest, false);
    bar(false);
    KeepLeast(MAX_ARCS, 0);
    Build(pair, m_temporary);
    return m_temporary;
}

const Subgraph&
RouteSubgraphs::MakeSingle(const Path& route)
{
    m_temporary.arcs.clear();
    m_temporary.firstArc.assign(2, 0);
    m_temporary.isAcyclic = true;
    for (const LinkId link : route)
    {
        const auto from = static_cast<uint16_t>(m_temporary.arcs.size());
        m_temporary.arcs.push_back({link, from, static_cast<int16_t>(m_lengths[link])});
        m_temporary.firstArc.push_back(from + 1);
    }
    return m_temporary;
}

} // namespace ns3::optinet::rwa
