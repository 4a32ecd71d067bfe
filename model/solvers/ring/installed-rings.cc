// SPDX-License-Identifier: GPL-2.0-only

// Simulated annealing on the number of sites that leave their installed rings. Overload is allowed
// on the way, at a penalty that rises while it lasts and falls while there is none.

#include "blsr-search.h"

#include "ns3/optinet-moves.h"
#include "ns3/optinet-ranges.h"

#include <cmath>
#include <set>

namespace ns3::optinet::ring
{

namespace
{

constexpr RingId NO_RING = UINT32_MAX;

struct Reassignment
{
    Solution solution;
    Labels labels;
    size_t moves = 0;

    auto Rank() const
    {
        return std::pair(moves, solution.rings.size());
    }
};

/// A label below the number of installed rings stands for that ring, and the others for new ones.
class MoveSearch
{
  public:
    MoveSearch(const Plan& plan, uint64_t seed, size_t newRings)
        : m_plan(plan),
          m_trial(plan),
          m_installed(plan.installed->rings),
          m_graph(Graph::Of(plan)),
          m_labelCount(m_installed.size() + newRings),
          m_homes(m_graph.CountUnits(), NO_RING),
          m_random(seed, UINT32_MAX - 1),
          m_delays(plan.network),
          m_distance(MeasureSites(plan.network, m_delays)),
          m_blsr(plan, seed)
    {
        for (RingId ring = 0; ring < m_installed.size(); ++ring)
        {
            for (const NodeId site : m_installed[ring].sites)
            {
                m_homes[site] = ring;
            }
        }
        if (!m_distance)
        {
            m_distance = [this](Unit a, Unit b) {
                return -static_cast<double>(m_graph.GetTraffic(a, b));
            };
        }
    }

    /// What is installed, with each new site on the ring where it does least harm.
    Labels KeepInstalled() const
    {
        const RingId waiting = m_labelCount;
        const auto labelOf = [&](RingId home) { return home == NO_RING ? waiting : home; };
        Partition partition(m_graph, Transform(m_homes, labelOf), m_labelCount + 1);
        Empty(partition, waiting, true);
        return partition.GetLabels();
    }

    /// The same assignment, with each ring in the place of the installed one that it succeeds.
    Labels Label(const std::vector<Ring>& rings)
    {
        m_trial.rings = rings;
        const std::vector<std::optional<uint32_t>> predecessors = MatchRings(m_trial);
        Labels labels(m_homes.size());
        RingId next = m_installed.size();
        for (size_t ring = 0; ring < rings.size(); ++ring)
        {
            const RingId label = predecessors[ring] ? *predecessors[ring] : next++;
            for (const NodeId site : rings[ring].sites)
            {
                labels[site] = label;
            }
        }
        return labels;
    }

    /// Spreads the sites of one ring over the others. Small rings are chosen more often.
    Labels DropRing(const Labels& labels)
    {
        Partition partition(m_graph, labels, m_labelCount);
        std::vector<double> odds(m_labelCount);
        for (const RingId ring : labels)
        {
            odds[ring] = std::pow(static_cast<double>(partition.GetUnits(ring).size()), -3);
        }
        Empty(partition, m_random.ByOdds(odds), false);
        return partition.GetLabels();
    }

    Reassignment Judge(const Labels& labels)
    {
        Reassignment judged{{}, labels};
        m_trial.rings = Arrange(labels);
        judged.moves = ListMoves(m_trial).size();
        if (m_plan.protection == Protection::BLSR)
        {
            judged.solution = TurnFewCircuits(labels);
            const Partition partition(m_graph, labels, m_labelCount);
            judged.solution.score.overloadMbps += static_cast<double>(partition.GetCrowding());
            return judged;
        }
        const Partition partition(m_graph, labels, m_labelCount);
        judged.solution.rings = m_trial.rings;
        judged.solution.score.objective = partition.CountRings();
        judged.solution.score.overloadMbps =
            static_cast<double>(partition.GetOverload() + partition.GetCrowding());
        return judged;
    }

    /// Keeps in `best` the feasible assignment to at most `mostRings` that ranks first.
    void Anneal(const Labels& start,
                uint32_t mostRings,
                const Effort& effort,
                std::optional<Reassignment>& best)
    {
        Partition partition(m_graph, start, m_labelCount);
        const auto sites = static_cast<double>(m_homes.size());
        const double temperature = LEAST_TEMPERATURE * (1 + 2 * m_random.Uniform());
        double penalty = sites * (0.1 + m_random.Uniform());
        double excess = MeasureExcess(partition);
        const auto tries =
            std::min(TRIES_PER_SITE * m_homes.size(),
                     m_plan.protection == Protection::BLSR ? MOST_BLSR_TRIES : MOST_TRIES);
        size_t moves = CountMoves(start);
        for (size_t tried = 0; tried < tries && (tried % 256 > 0 || !effort.IsOverdue()); ++tried)
        {
            if (excess == 0 &&
                (!best || std::pair(moves, size_t{partition.CountRings()}) < best->Rank()))
            {
                Offer(partition.GetLabels(), best);
            }
            penalty =
                std::clamp(penalty * (1 + (excess > 0 ? PENALTY_STEP : -PENALTY_STEP) / sites),
                           1.0,
                           MOST_PENALTY);
            const uint32_t rings = partition.CountRings();
            const std::vector<std::pair<Unit, RingId>> undo = Change(partition);
            const double movesAdded = SumBy(undo, [&](const auto& each) {
                return IsMove(each.first, partition.GetLabels()[each.first]) -
                       IsMove(each.first, each.second);
            });
            const double after =
                partition.CountRings() <= mostRings ? MeasureExcess(partition) : INFINITY;
            const double ringsAdded = static_cast<double>(partition.CountRings()) - rings;
            if (movesAdded + RING_IN_MOVES * ringsAdded + penalty * (after - excess) <=
                -temperature * std::log(1 - m_random.Uniform()))
            {
                excess = after;
                moves = static_cast<size_t>(static_cast<double>(moves) + movesAdded);
                continue;
            }
            for (const auto& [unit, ring] : undo)
            {
                partition.Move(unit, ring);
            }
        }
    }

    void Offer(const Labels& labels, std::optional<Reassignment>& best)
    {
        // The search comes back to an assignment that only its estimate found feasible.
        if (m_refused.count(labels) > 0)
        {
            return;
        }
        Reassignment judged = Judge(labels);
        if (!judged.solution.score.IsFeasible() || judged.moves != CountMoves(labels))
        {
            m_refused.insert(labels);
        }
        if (judged.solution.score.IsFeasible() && (!best || judged.Rank() < best->Rank()))
        {
            best = std::move(judged);
        }
    }

  private:
    // The unit of the temperature and of the penalty for a ring's worth of overload is one move.
    static constexpr double LEAST_TEMPERATURE = 0.15;
    static constexpr double PENALTY_STEP = 0.1; ///< Relative, after as many tries as sites.
    static constexpr double MOST_PENALTY = 1e6;
    static constexpr double RING_IN_MOVES = 0.2;
    static constexpr size_t TRIES_PER_SITE = 1000;
    static constexpr size_t MOST_TRIES = 200'000;
    static constexpr size_t MOST_BLSR_TRIES = 5000; ///< Each recounts all circuits.

    double IsMove(Unit site, RingId ring) const
    {
        return m_homes[site] != NO_RING && m_homes[site] != ring ? 1 : 0;
    }

    size_t CountMoves(const Labels& labels) const
    {
        size_t moves = 0;
        for (Unit site = 0; site < labels.size(); ++site)
        {
            moves += static_cast<size_t>(IsMove(site, labels[site]));
        }
        return moves;
    }

    void Empty(Partition& partition, RingId emptied, bool mayAddRings) const
    {
        for (const Unit site : std::vector(partition.GetUnits(emptied)))
        {
            std::tuple<int64_t, Load, bool, Load, RingId> best{INT64_MAX, 0, true, 0, 0};
            for (RingId ring = 0; ring < m_labelCount; ++ring)
            {
                const bool isNew = partition.GetUnits(ring).empty();
                if (ring != emptied && (mayAddRings || !isNew))
                {
                    const Partition::Change change = partition.PriceMove(site, ring);
                    best = std::min(best,
                                    {partition.GetCrowdingAfter(change),
                                     partition.GetOverloadAfter(change),
                                     isNew,
                                     change.federal,
                                     ring});
                }
            }
            partition.Move(site, std::get<RingId>(best));
        }
    }

    /// Moves a site to its installed ring, to that of a neighbor or to any, perhaps in exchange for
    /// another site. Returns where they were.
    std::vector<std::pair<Unit, RingId>> Change(Partition& partition)
    {
        const Unit site = m_random.Below(m_homes.size());
        const RingId from = partition.GetLabels()[site];
        RingId to = m_random.Below(m_labelCount);
        if (IsMove(site, from) > 0 && m_random.Below(2) == 0)
        {
            to = m_homes[site];
        }
        else if (!m_graph.neighbors[site].empty() && m_random.Below(2) == 0)
        {
            to = partition.GetLabels()[m_random.Pick(m_graph.neighbors[site]).unit];
        }
        std::vector<std::pair<Unit, RingId>> undo;
        if (to != from && !partition.GetUnits(to).empty() && m_random.Below(3) == 0)
        {
            undo.emplace_back(m_random.Pick(partition.GetUnits(to)), to);
            partition.Move(undo.back().first, from);
        }
        if (to != from)
        {
            undo.emplace_back(site, from);
            partition.Move(site, to);
        }
        return undo;
    }

    /// In rings' worth of overload.
    double MeasureExcess(const Partition& partition)
    {
        const auto crowding = static_cast<double>(partition.GetCrowding());
        if (m_plan.protection != Protection::BLSR)
        {
            return crowding / m_graph.mostSites + static_cast<double>(partition.GetOverload()) /
                                                      static_cast<double>(m_graph.limit);
        }
        constexpr double BEYOND_ANY_OVERLOAD = 1e3;
        const double surplus = crowding +
                               std::max<uint32_t>(partition.CountRings(), MAX_BLSR_STATIONS) -
                               MAX_BLSR_STATIONS;
        return surplus > 0 ? BEYOND_ANY_OVERLOAD * surplus
                           : m_blsr.Estimate(Arrange(partition.GetLabels()));
    }

    /// Sites that stay keep their order, and so does the cross-connect. Each other site goes where
    /// it adds least fiber.
    std::vector<Ring> Arrange(const Labels& labels) const
    {
        std::vector<Ring> rings = m_installed;
        rings.resize(m_labelCount);
        for (RingId ring = 0; ring < m_installed.size(); ++ring)
        {
            EraseIf(rings[ring].sites, [&](NodeId site) { return labels[site] != ring; });
        }
        for (NodeId site = 0; site < labels.size(); ++site)
        {
            if (labels[site] != m_homes[site])
            {
                InsertSite(rings[labels[site]].sites, site, m_distance);
            }
        }
        EraseIf(rings, [](const Ring& ring) { return ring.sites.empty(); });
        return rings;
    }

    /// Circuits whose ends stay keep their directions too, if the spans hold that.
    Solution TurnFewCircuits(const Labels& labels)
    {
        m_trial.circuits = m_plan.installed->circuits;
        EraseIf(m_trial.circuits, [&](const CircuitTurns& circuit) {
            const Demand& demand = m_plan.demands[circuit.demand];
            return labels[demand.source] != m_homes[demand.source] ||
                   labels[demand.target] != m_homes[demand.target];
        });
        Solution kept = TurnCircuits(m_trial, m_trial.rings);
        if (kept.score.IsFeasible())
        {
            return kept;
        }
        Solution turned = TurnCircuits(m_plan, m_trial.rings);
        turned.notes = {"some circuits change direction, which does not count as a move"};
        return turned.score.IsFeasible() ? turned : kept;
    }

    const Plan& m_plan;
    Plan m_trial; ///< With the rings that were judged last.
    const std::vector<Ring>& m_installed;
    Graph m_graph;
    uint32_t m_labelCount;
    Labels m_homes; ///< By site, its installed ring.
    Random m_random;
    SpanDelays m_delays;
    Distance m_distance;
    BlsrSearch m_blsr;
    std::set<Labels> m_refused;
};

/// The fewest moves that it finds for at most so many rings.
template <typename Start>
std::optional<Reassignment>
FindFewestMoves(MoveSearch& search,
                const Start& start,
                uint32_t mostRings,
                const Solution& anew,
                const Effort& effort)
{
    constexpr int ANNEALINGS = 8;
    std::optional<Reassignment> best;
    search.Offer(start(), best);
    for (int run = 0; run < ANNEALINGS && !(best && best->moves == 0); ++run)
    {
        search.Anneal(start(), mostRings, effort, best);
    }
    if (anew.score.IsFeasible() && anew.rings.size() <= mostRings && !(best && best->moves == 0))
    {
        const Labels labels = search.Label(anew.rings);
        search.Offer(labels, best);
        search.Anneal(labels, mostRings, effort, best);
    }
    return best;
}

} // namespace

Reassigned
KeepInstalledRings(const Plan& plan, const Solution& anew, uint64_t seed, const Effort& effort)
{
    constexpr size_t SPARE_RINGS = 2;
    MoveSearch search(plan, seed, anew.rings.size() + SPARE_RINGS);
    Labels installed = search.KeepInstalled();
    std::optional<Reassignment> best = FindFewestMoves(
        search,
        [&] { return installed; },
        MAX_NODES,
        anew,
        effort.Share(0.5));
    if (!best || best->moves > plan.maxMoves.value_or(MAX_NODES))
    {
        return {search.Judge(installed).solution, best ? std::optional(best->moves) : std::nullopt};
    }
    const size_t allowed = plan.maxMoves.value_or(best->moves);
    const size_t fewestRings = anew.score.IsFeasible() ? anew.rings.size() : 1;
    while (best->solution.rings.size() > fewestRings && !effort.IsOverdue())
    {
        std::optional<Reassignment> fewer = FindFewestMoves(
            search,
            [&] { return search.DropRing(best->labels); },
            best->solution.rings.size() - 1,
            anew,
            effort);
        if (!fewer || fewer->moves > allowed)
        {
            break;
        }
        best = std::move(fewer);
    }
    return {std::move(best->solution), std::nullopt};
}

} // namespace ns3::optinet::ring
