// SPDX-License-Identifier: GPL-2.0-only

#include "installed-plan.h"

#include "ns3/optinet-moves.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"

#include <set>

namespace ns3::optinet
{

namespace
{

/// Searches depth first for an order in which each move finds room.
class MoveOrderSearch
{
  public:
    /// It tries the moves in the plan's order first. Unless it `isThorough`, it hardly backtracks.
    MoveOrderSearch(const Plan& plan, bool isThorough)
        : m_migration(Migration::Start(plan)),
          m_moves(plan.moves),
          m_isMade(m_moves.size()),
          m_triesLeft(TRIES_PER_MOVE * m_moves.size())
    {
        if (isThorough)
        {
            m_triesLeft += HasRings(plan.problem) ? RING_TRIES : ROUTE_TRIES;
        }
    }

    /// All moves: the longest sequence that was found to fit, and then the others.
    std::vector<uint32_t> Run()
    {
        // By depth, the moves that have been tried there. Each depth goes on after the move before.
        std::vector<size_t> tried{0};
        while (!tried.empty() && m_made.size() < m_moves.size() && m_triesLeft > 0)
        {
            if (tried.back() == m_moves.size())
            {
                tried.pop_back();
                Backtrack();
                continue;
            }
            const size_t start = m_made.empty() ? 0 : m_made.back() + 1;
            if (TryMove((start + tried.back()++) % m_moves.size()))
            {
                tried.push_back(0);
            }
        }
        m_isExhausted = tried.empty();
        m_longest = m_made.size() > m_longest.size() ? m_made : m_longest;
        std::vector<uint32_t> order = Transform(m_longest, [&](size_t at) { return m_moves[at]; });
        const std::set<uint32_t> placed(order.begin(), order.end());
        std::copy_if(m_moves.begin(), m_moves.end(), std::back_inserter(order), [&](uint32_t move) {
            return placed.count(move) == 0;
        });
        return order;
    }

    /// Whether every order has been ruled out.
    bool IsExhausted() const
    {
        return m_isExhausted;
    }

  private:
    // Tries worth about a second. A ring's try recounts all circuits.
    static constexpr size_t ROUTE_TRIES = 50'000;
    static constexpr size_t RING_TRIES = 500;
    static constexpr size_t TRIES_PER_MOVE = 10;

    bool TryMove(size_t at)
    {
        if (m_isMade[at])
        {
            return false;
        }
        --m_triesLeft;
        m_isMade[at] = true;
        if (m_migration->Move(m_moves[at]) && m_deadEnds.count(m_isMade) == 0)
        {
            m_made.push_back(at);
            return true;
        }
        m_migration->MoveBack(m_moves[at]);
        m_isMade[at] = false;
        return false;
    }

    void Backtrack()
    {
        m_longest = m_made.size() > m_longest.size() ? m_made : m_longest;
        m_deadEnds.insert(m_isMade);
        if (!m_made.empty())
        {
            m_migration->MoveBack(m_moves[m_made.back()]);
            m_isMade[m_made.back()] = false;
            m_made.pop_back();
        }
    }

    std::unique_ptr<Migration> m_migration;
    std::vector<uint32_t> m_moves;
    std::vector<bool> m_isMade;
    size_t m_triesLeft;
    std::vector<size_t> m_made; ///< Positions in `m_moves`.
    std::vector<size_t> m_longest;
    std::set<std::vector<bool>> m_deadEnds;
    bool m_isExhausted = false;
};

/// Backtracking undoes the latest moves first, and so rarely gets back to an early one that took
/// another's room. This starts over with the moves that were left in front. Returns the order in
/// which most fit.
std::vector<uint32_t>
PromoteBlockedMoves(Plan plan)
{
    constexpr int MAX_RESTARTS = 8;
    std::vector<uint32_t> best = plan.moves;
    size_t most = 0;
    for (int restart = 0; restart < MAX_RESTARTS && most < best.size(); ++restart)
    {
        plan.moves = MoveOrderSearch(plan, false).Run();
        const size_t fitting = CountFittingMoves(plan);
        best = fitting > most ? plan.moves : best;
        most = std::max(most, fitting);
        std::rotate(plan.moves.begin(),
                    plan.moves.begin() + static_cast<ptrdiff_t>(fitting),
                    plan.moves.end());
    }
    return best;
}

} // namespace

void
ListMovesInOrder(Plan& plan, const Plan& former)
{
    // A method that buys capacity leaves out the links that get none, and so changes their ids.
    plan.installed = MatchSolution(plan, former);
    plan.moves = ListMoves(plan);
    plan.moves = HasRings(plan.problem) ? plan.moves : PromoteBlockedMoves(plan);
    MoveOrderSearch search(plan, true);
    plan.moves = search.Run();
    plan.summary.movesFit = CountFittingMoves(plan) == plan.moves.size();
    if (plan.summary.movesFit == false && !search.IsExhausted())
    {
        plan.assumptions.emplace_back(
            "the search for an order of the moves was broken off; one that fits may exist");
    }
    if (plan.maxMoves && plan.moves.size() > *plan.maxMoves)
    {
        plan.summary.feasible = false;
    }
}

} // namespace ns3::optinet
