// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "tabu-search.h"

#include "ns3/optinet-race.h"

#include <array>
#include <utility>

namespace ns3::optinet::coloring
{

namespace
{

constexpr uint32_t UNCOLORED = UINT32_MAX;

/// Galinier and Hao's crossover: the parents take turns to hand down their largest color class of
/// parts that are still uncolored. Some parts stay so.
Coloring
Cross(const Coloring& first, const Coloring& second, Random& random)
{
    const std::array parents{&first, &second};
    const uint32_t colors = first.colors;
    std::array<std::vector<std::vector<Part>>, 2> classes;
    std::array<std::vector<uint32_t>, 2> sizes;
    Coloring child{first.choices, colors};
    for (size_t side = 0; side < 2; ++side)
    {
        classes[side].resize(colors);
        sizes[side].resize(colors);
        for (Part part = 0; part < child.choices.size(); ++part)
        {
            classes[side][parents[side]->choices[part].color].push_back(part);
            ++sizes[side][parents[side]->choices[part].color];
            child.choices[part].color = UNCOLORED;
        }
    }
    for (uint32_t color = 0; color < colors; ++color)
    {
        const size_t side = color % 2;
        const auto start = sizes[side].begin() + random.Below(colors);
        const auto anywhere = std::max_element(sizes[side].begin(), sizes[side].end());
        const auto later = std::find(start, sizes[side].end(), *anywhere);
        const auto largest = later != sizes[side].end() ? later : anywhere;
        for (const Part part : classes[side][largest - sizes[side].begin()])
        {
            if (child.choices[part].color == UNCOLORED)
            {
                child.choices[part] = {parents[side]->choices[part].vertex, color};
                --sizes[0][first.choices[part].color];
                --sizes[1][second.choices[part].color];
            }
        }
    }
    return child;
}

/// Whether nearly all parts of each color in one have a single color in the other.
bool
AreAlike(const Coloring& a, const Coloring& b)
{
    std::vector<std::pair<uint32_t, uint32_t>> pairs;
    for (Part part = 0; part < a.choices.size(); ++part)
    {
        pairs.emplace_back(a.choices[part].color, b.choices[part].color);
    }
    std::sort(pairs.begin(), pairs.end());
    std::vector<size_t> mostShared(a.colors);
    for (auto run = pairs.begin(); run != pairs.end();)
    {
        const auto end = std::upper_bound(run, pairs.end(), *run);
        mostShared[run->first] = std::max<size_t>(mostShared[run->first], end - run);
        run = end;
    }
    return 100 * std::accumulate(mostShared.begin(), mostShared.end(), size_t{0}) >=
           98 * pairs.size();
}

Coloring
WithoutSmallestClass(const Coloring& proper)
{
    std::vector<uint32_t> sizes(proper.colors);
    for (const Choice& choice : proper.choices)
    {
        ++sizes[choice.color];
    }
    const auto smallest =
        static_cast<uint32_t>(std::min_element(sizes.begin(), sizes.end()) - sizes.begin());
    Coloring coloring{proper.choices, proper.colors - 1};
    for (Choice& choice : coloring.choices)
    {
        choice.color =
            choice.color == smallest ? UNCOLORED : choice.color - (choice.color > smallest ? 1 : 0);
    }
    return coloring;
}

/// Seeks a proper coloring with one color less than the best. Two parents breed two children, which
/// tabu search improves and which then replace them. Every ten generations, the best of the ten
/// before the last returns, which keeps the two apart for long.
class Duet
{
  public:
    Duet(const Graph& graph, const Budget& budget, uint64_t lane, double goal, Coloring start)
        : m_budget(&budget),
          m_goal(goal),
          m_random(budget.seed, lane + 1),
          m_search(graph, {}),
          // Short searches converge sooner, and long ones to better colorings.
          m_firstMovesPerChild(graph.CountParts() * uint64_t{lane % 2 == 0 ? 8U : 32U}),
          m_best(std::move(start))
    {
    }

    uint64_t Advance(double work, uint64_t mostMoves)
    {
        const uint64_t movesBefore = m_moves;
        while (work > 0 && m_moves - movesBefore < mostMoves && !IsDone())
        {
            if (!m_isSearching)
            {
                work -= StartChild();
            }
            const uint64_t made = m_search.CountMoves();
            const uint64_t allowed =
                std::min(m_movesPerChild - made, mostMoves - (m_moves - movesBefore));
            work -= m_search.Run(made + allowed, work, m_random);
            m_moves += m_search.CountMoves() - made;
            if (m_search.GetFewestConflicts() == 0)
            {
                Record(m_best, m_search.GetBest(), m_moves, *m_budget);
                Forget();
            }
            else if (m_search.CountMoves() == m_movesPerChild)
            {
                FinishChild();
            }
        }
        return m_moves - movesBefore;
    }

    double GetScore() const
    {
        return m_best.colors;
    }

    bool IsDone() const
    {
        return m_best.colors <= m_goal;
    }

    void Follow(const Duet& leader)
    {
        m_best = leader.m_best;
        m_moves = leader.m_moves;
        Forget();
    }

    const Coloring& GetBest() const
    {
        return m_best;
    }

  private:
    struct Member
    {
        Coloring coloring;
        int64_t conflicts = INT64_MAX;
    };

    struct Family
    {
        uint64_t births = 0;
        std::array<Member, 2> parents;
        Member firstChild;
        Member elite;
        Member earlierElite;
    };

    void Forget()
    {
        m_family = {};
        m_isSearching = false;
        m_restarts = 0;
    }

    double StartChild()
    {
        m_isSearching = true;
        // Each restart searches longer, up to eight times, and then begins anew.
        m_movesPerChild = m_firstMovesPerChild << (m_restarts % 4);
        const size_t side = m_family.births % 2;
        if (m_family.births >= 2)
        {
            return 5.0 * static_cast<double>(m_best.choices.size()) +
                   m_search.Start(Cross(m_family.parents[side].coloring,
                                        m_family.parents[1 - side].coloring,
                                        m_random),
                                  m_random);
        }
        Coloring founder = WithoutSmallestClass(m_best);
        if (side == 1 || m_restarts % 2 == 1)
        {
            for (Choice& choice : founder.choices)
            {
                choice.color = UNCOLORED;
            }
        }
        return m_search.Start(founder, m_random);
    }

    void FinishChild()
    {
        constexpr uint64_t BIRTHS_PER_CYCLE = 20;
        m_isSearching = false;
        Family& family = m_family;
        Member child{m_search.GetBest(), m_search.GetFewestConflicts()};
        if (child.conflicts <= family.elite.conflicts)
        {
            family.elite = child;
        }
        if (++family.births % 2 == 1)
        {
            family.firstChild = std::move(child);
            return;
        }
        family.parents = {std::move(family.firstChild), std::move(child)};
        if (family.births % BIRTHS_PER_CYCLE != 0)
        {
            return;
        }
        if (family.births > BIRTHS_PER_CYCLE)
        {
            family.parents[0] = std::move(family.earlierElite);
        }
        family.earlierElite = std::exchange(family.elite, {});
        if (AreAlike(family.parents[0].coloring, family.parents[1].coloring))
        {
            family = {};
            ++m_restarts;
        }
    }

    const Budget* m_budget;
    double m_goal;
    Random m_random;
    TabuSearch m_search;
    uint64_t m_firstMovesPerChild;
    Coloring m_best;
    Family m_family;
    bool m_isSearching = false;
    uint64_t m_restarts = 0;
    uint64_t m_movesPerChild = 0;
    uint64_t m_moves = 0;
};

} // namespace

Coloring
ColorBest(const Graph& graph, const Budget& budget, const Effort& effort, double goal)
{
    const double parts = graph.CountParts();
    Effort stage = effort.Stage(1, std::min(1e4 * parts * parts, 4e8));
    Coloring start;
    Record(start, ColorOneStep(graph, stage), 0, budget);
    std::vector<Duet> lanes;
    for (uint64_t lane = 0; lane < CountLanes(budget); ++lane)
    {
        lanes.emplace_back(graph, budget, lane, goal, start);
    }
    RunRace(budget, stage, lanes);
    return lanes.front().GetBest();
}

} // namespace ns3::optinet::coloring
