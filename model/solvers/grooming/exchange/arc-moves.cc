// SPDX-License-Identifier: GPL-2.0-only

#include "arc-moves.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::grooming
{

ArcMoves::ArcMoves(const LayoutProblem& problem)
    : m_problem(&problem),
      m_entries(problem.arcs.size()),
      m_onward(problem.nodes.size())
{
}

void
ArcMoves::Index(const Layout& layout)
{
    for (const SitePair ends : m_lit)
    {
        m_entries[m_problem->IndexOf(ends)] = {};
        m_onward[ends.from].clear();
    }
    m_lit.clear();
    m_inDegrees.assign(m_onward.size(), 0);
    for (size_t id = 0; id < layout.bundles.size(); ++id)
    {
        const Layout::Bundle& bundle = layout.bundles[id];
        for (int16_t count = 1; count <= bundle.lightpaths; ++count)
        {
            m_entries[m_problem->IndexOf(bundle.ends)] = {static_cast<BundleId>(id), count};
            m_lit.push_back(bundle.ends);
            m_onward[bundle.ends.from].push_back(bundle.ends.to);
            ++m_inDegrees[bundle.ends.to];
        }
    }
    work += static_cast<double>(m_lit.size());
}

/// A lightpath from the site; if it has none, a loop, which no move can remove.
SitePair
ArcMoves::PickOut(SiteId site, Random& random) const
{
    return {site, m_onward[site].empty() ? site : random.Pick(m_onward[site])};
}

void
ArcMoves::Add(SitePair ends, int lightpaths)
{
    auto* const same =
        std::find_if(m_move.data(), m_move.data() + m_move.size(), [&](const ArcChange& other) {
            return other.ends.from == ends.from && other.ends.to == ends.to;
        });
    if (same == m_move.data() + m_move.size())
    {
        m_move.push_back({ends, lightpaths});
    }
    else if ((same->lightpaths += lightpaths) == 0)
    {
        *same = m_move.back();
        m_move.pop_back();
    }
}

void
ArcMoves::Replace(std::initializer_list<SitePair> gone, std::initializer_list<SitePair> lit)
{
    m_move.clear();
    for (const auto& [list, lightpaths] : {std::pair(gone, -1), std::pair(lit, 1)})
    {
        for (const SitePair ends : list)
        {
            Add(ends, lightpaths);
            if (m_problem->topology->plan.duplex)
            {
                Add({ends.to, ends.from}, lightpaths);
            }
        }
    }
}

/// Removes a lightpath, or makes one of two in a row.
void
ArcMoves::DrawDrop(Random& random)
{
    const SitePair first = random.Pick(m_lit);
    const SitePair next = PickOut(first.to, random);
    random.Below(3) == 0 ? Replace({first}, {}) : Replace({first, next}, {{first.from, next.to}});
}

void
ArcMoves::DrawExchange(Random& random)
{
    const auto pickAny = [&] { return static_cast<SiteId>(random.Below(m_onward.size())); };
    const SitePair a = random.Pick(m_lit);
    const SitePair b = random.Pick(m_lit);
    const SitePair c = random.Pick(m_lit);
    const SitePair afterA = PickOut(a.to, random);
    const SitePair joined{a.from, afterA.to};
    const SiteId via = random.Below(2) == 0 ? pickAny() : c.to;
    switch (random.Below(9))
    {
    case 0:
    case 1: // Two lightpaths exchange their ends, or three.
        return Replace({a, b}, {{a.from, b.to}, {b.from, a.to}});
    case 2:
        return Replace({a, b, c}, {{a.from, b.to}, {b.from, c.to}, {c.from, a.to}});
    case 3: // Two in a row become one, and another stops at the node between them, or at any.
        return Replace({a, afterA, b}, {joined, {b.from, a.to}, {a.to, b.to}});
    case 4:
        return Replace({a, afterA, b}, {joined, {b.from, via}, {via, b.to}});
    case 5: { // Two nodes change places.
        const SitePair afterB = PickOut(b.to, random);
        return Replace({a, afterA, b, afterB},
                       {{a.from, b.to}, {b.to, afterA.to}, {b.from, a.to}, {a.to, afterB.to}});
    }
    case 6: // A lightpath moves one end.
        return Replace({a}, {{a.from, via}});
    case 7:
        return Replace({a}, {{via, a.to}});
    default: // One is saved in one place, and spent in any other.
        const SitePair fresh{pickAny(), via};
        if (random.Below(3) == 0)
        {
            return Replace({a, b}, {{b.from, via}, {via, b.to}});
        }
        return random.Below(2) == 0 ? Replace({a}, {fresh}) : Replace({a, afterA}, {joined, fresh});
    }
}

bool
ArcMoves::IsPossible(const ArcChange& change) const
{
    const auto [from, to] = change.ends;
    const size_t index = m_problem->IndexOf(change.ends);
    if (change.lightpaths > 0)
    {
        return m_problem->arcs[index].id != NO_ARC;
    }
    auto out = static_cast<int>(m_onward[from].size());
    int in = m_inDegrees[to];
    for (const ArcChange& other : m_move)
    {
        out += other.ends.from == from ? other.lightpaths : 0;
        in += other.ends.to == to ? other.lightpaths : 0;
    }
    return m_entries[index].lightpaths + change.lightpaths >= 0 &&
           out >= m_problem->leastDegrees[from][0] && in >= m_problem->leastDegrees[to][1];
}

double
ArcMoves::GetDirectGain(const ArcChange& change) const
{
    const size_t index = m_problem->IndexOf(change.ends);
    const double amount = m_problem->arcs[index].amount;
    const double before = m_entries[index].lightpaths;
    return std::min(amount, before + change.lightpaths) - std::min(amount, before);
}

std::optional<ArcMove>
ArcMoves::Pick(Kind kind, uint32_t count, Random& random)
{
    constexpr int MAX_DRAWS = 200;
    constexpr double WORK_PER_DRAW = 15;
    std::optional<ArcMove> best;
    double highest = -UNUSABLE;
    for (int draw = 0; draw < MAX_DRAWS && count > 0; ++draw)
    {
        work += WORK_PER_DRAW;
        kind == Kind::DROP ? DrawDrop(random) : DrawExchange(random);
        if (m_move.empty() ||
            !AllOf(m_move, [&](const ArcChange& change) { return IsPossible(change); }))
        {
            continue;
        }
        --count;
        if (const double gain =
                SumBy(m_move, [&](const ArcChange& change) { return GetDirectGain(change); });
            gain > highest)
        {
            highest = gain;
            best = m_move;
        }
    }
    return best;
}

} // namespace ns3::optinet::grooming
