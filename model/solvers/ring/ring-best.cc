// SPDX-License-Identifier: GPL-2.0-only

// Multilevel simulated annealing, our own combination. For r - 1 rings, where r is the best so far,
// it minimizes the overload, first of clusters of sites and then of single sites. Beside it, branch
// and bound tries to prove that r - 1 rings are too few.

#include "annealer.h"
#include "methods.h"

#include "ns3/optinet-race.h"
#include "ns3/optinet-ranges.h"

#include <cmath>
#include <deque>

namespace ns3::optinet::ring
{

namespace
{

// Work in ticks, as `Effort` counts it.
constexpr double WORK_PER_COARSENED_ITEM = 15; ///< An edge or a unit.
constexpr double WORK_PER_MOVE = 2.5;
constexpr double WORK_PER_TABLE_CELL = 0.1;
constexpr double WORK_PER_ATTEMPT = 200;
constexpr double FIRST_PROOF_WORK = 5e5;

/// Coarsens by heavy-edge matching: pairs each unit with that neighbor on its ring whose traffic it
/// has the largest share of, with some noise.
Labels
MatchUnits(const Graph& graph, const Labels& rings, Random& random)
{
    constexpr RingId SINGLE = UINT32_MAX;
    Labels clusters(graph.CountUnits(), SINGLE);
    uint32_t count = 0;
    for (const Unit unit : random.Permutation(graph.CountUnits()))
    {
        if (clusters[unit] != SINGLE)
        {
            continue;
        }
        Unit mate = unit;
        double strongest = 0;
        for (const auto& [other, load] : graph.neighbors[unit])
        {
            const double affinity = (1 + random.Uniform() / 2) * static_cast<double>(load) /
                                    static_cast<double>(1 + graph.outer[other]);
            if (clusters[other] == SINGLE && rings[other] == rings[unit] && affinity > strongest &&
                graph.alone[unit] + graph.GetAddition(other, load) <= graph.limit)
            {
                std::tie(mate, strongest) = std::pair(other, affinity);
            }
        }
        clusters[unit] = clusters[mate] = count++;
    }
    return clusters;
}

/// A lane of a race. Each of its attempts clusters the sites within their rings, level by level,
/// and anneals from the largest clusters down to the sites, so that whole groups can change rings.
class MultilevelSearch
{
  public:
    MultilevelSearch(const Job& job, uint64_t lane, Outcome start)
        : m_job(&job),
          m_annealer(job.graph),
          m_random(job.options.budget.seed, lane + 1),
          m_proves(lane + 1 == CountLanes(job.options.budget)),
          m_best(std::move(start))
    {
        m_best.bound = job.bound;
        StartOver();
    }

    uint64_t Advance(double work, uint64_t mostAttempts)
    {
        const uint64_t before = m_attempts;
        // An attempt is not broken off, so what it overspends comes off the next call.
        for (m_credit += work; m_credit > 0 && m_attempts - before < mostAttempts && !IsDone();)
        {
            const double spent = Attempt();
            m_credit -= spent;
            m_workSinceProof += spent;
            if (m_proves && m_workSinceProof > m_proofWork && m_best.bound != NO_PLAN && !IsDone())
            {
                m_credit -= TryToProve();
            }
        }
        return m_attempts - before;
    }

    /// Less is better. A feasible plan leads any infeasible one, and a proof breaks a tie.
    double GetScore() const
    {
        const double proof = m_best.bound >= m_best.score.objective ? 0.5 : 0;
        return m_best.score.IsFeasible()
                   ? m_best.score.objective - proof
                   : (m_best.bound == NO_PLAN ? 1e6 : 1e20) * (1 + m_best.score.overloadMbps);
    }

    bool IsDone() const
    {
        if (!m_best.score.IsFeasible())
        {
            return m_job->graph.CountUnits() == 1;
        }
        return m_best.score.objective <= std::max<double>(m_job->GetGoal(), m_best.bound);
    }

    void Follow(const MultilevelSearch& leader)
    {
        const bool staysInfeasible = !leader.m_best.score.IsFeasible();
        m_best = leader.m_best;
        m_attempts = std::max(m_attempts, leader.m_attempts);
        if (!staysInfeasible)
        {
            StartOver();
        }
    }

    const Outcome& GetBest() const
    {
        return m_best;
    }

  private:
    void StartOver()
    {
        m_labels = m_best.labels;
        m_failures = 0;
    }

    /// One ring less than the best feasible plan has. Without such a plan, it cycles through three
    /// numbers, the least of which holds all traffic with a full federal ring.
    uint32_t ChooseRings() const
    {
        const Graph& graph = m_job->graph;
        const auto had = static_cast<uint32_t>(m_best.score.objective);
        if (m_best.score.IsFeasible())
        {
            return had - 1;
        }
        const uint32_t fewest =
            std::max(CountRingsForTraffic(graph) + 1, m_job->bound == NO_PLAN ? 0 : m_job->bound);
        const uint32_t most = std::max(had, fewest) + 1;
        return std::min(graph.CountUnits(), most - m_failures % 3 * (most - fewest) / 2);
    }

    /// A few rings need a high temperature. With many, that would undo what is already right, and
    /// the room that is left is small beside a circuit, so the temperatures range much lower.
    Annealer::Schedule DrawSchedule(uint32_t rings)
    {
        constexpr double FEW_RINGS = 8;
        constexpr double FINAL_TEMPERATURE = 0.3;
        constexpr double TEMPERATURE_SPREAD = 1.6;
        constexpr uint64_t FIRST_TRIES = 200;
        constexpr uint64_t TRIES_PER_FAILURE = 50;
        constexpr uint32_t MOST_FAILURES = 80;
        const double scale = std::pow(std::min(1.0, FEW_RINGS / rings), 3 * m_random.Uniform());
        return {scale * (FINAL_TEMPERATURE + TEMPERATURE_SPREAD * m_random.Uniform()),
                scale * FINAL_TEMPERATURE,
                FIRST_TRIES + TRIES_PER_FAILURE * std::min(m_failures, MOST_FAILURES)};
    }

    /// Spreads the units of the lightest rings over the others, until so many are left.
    static Labels Dissolve(const Graph& graph, Labels labels, uint32_t rings)
    {
        const uint32_t used = Compact(labels);
        Partition partition(graph, std::move(labels), used);
        while (partition.CountRings() > rings)
        {
            const RingId lightest = partition.FindLightest();
            for (const Unit unit : std::vector(partition.GetUnits(lightest)))
            {
                std::tuple<int64_t, Load, RingId> best{INT64_MAX, 0, 0};
                for (RingId ring = 0; ring < used; ++ring)
                {
                    if (ring != lightest && !partition.GetUnits(ring).empty())
                    {
                        const Partition::Change change = partition.PriceMove(unit, ring);
                        best = std::min(best,
                                        {partition.GetCrowdingAfter(change),
                                         partition.GetOverloadAfter(change),
                                         ring});
                    }
                }
                partition.Move(unit, std::get<2>(best));
            }
        }
        labels = partition.GetLabels();
        Compact(labels);
        return labels;
    }

    /// Coarsens, removes rings, and anneals each level from the coarsest. Returns its work.
    double Attempt()
    {
        const uint32_t rings = ChooseRings();
        std::deque<Graph> coarser;
        std::vector<Labels> clusterings;
        const auto graphAt = [&](size_t level) -> const Graph& {
            return level == 0 ? m_job->graph : coarser[level - 1];
        };
        double work = 0;
        Labels labels = m_labels;
        // The expected number of levels is the number of sites over this.
        constexpr double SITES_PER_LEVEL = 100;
        const double oddsOfNextLevel =
            1 - SITES_PER_LEVEL / (SITES_PER_LEVEL + static_cast<double>(labels.size()));
        while (m_random.Uniform() < oddsOfNextLevel)
        {
            const Graph& graph = graphAt(coarser.size());
            Labels clusters = MatchUnits(graph, labels, m_random);
            coarser.push_back(graph.Contract(clusters));
            Labels coarse(coarser.back().CountUnits());
            for (Unit unit = 0; unit < clusters.size(); ++unit)
            {
                coarse[clusters[unit]] = labels[unit];
            }
            clusterings.push_back(std::move(clusters));
            work += WORK_PER_COARSENED_ITEM *
                    static_cast<double>(graph.edges.size() + graph.CountUnits());
            labels = std::move(coarse);
            if (labels.size() == graph.CountUnits())
            {
                break;
            }
        }
        labels = Dissolve(graphAt(coarser.size()), std::move(labels), rings);
        const Annealer::Schedule schedule = DrawSchedule(rings);
        for (size_t level = coarser.size();; --level)
        {
            Partition partition(graphAt(level), std::move(labels), rings);
            work += WORK_PER_MOVE *
                        static_cast<double>(m_annealer.Anneal(partition, schedule, m_random)) +
                    WORK_PER_TABLE_CELL * rings * graphAt(level).CountUnits();
            if (level == 0)
            {
                Finish(partition);
                return work + WORK_PER_ATTEMPT;
            }
            labels = Transform(clusterings[level - 1],
                               [&](Unit cluster) { return partition.GetLabels()[cluster]; });
        }
    }

    void Finish(const Partition& partition)
    {
        ++m_attempts;
        ++m_failures;
        m_labels = partition.GetLabels();
        Offer(m_best, partition, m_attempts, m_job->options.budget);
        if (partition.IsFeasible())
        {
            Take(m_best.labels);
        }
    }

    /// Merges what still fits together in feasible, compact labels, and restarts from there.
    void Take(const Labels& labels)
    {
        const Graph& graph = m_job->graph;
        Labels merged = MergeByCuts(graph, labels, m_random);
        const uint32_t rings = Compact(merged);
        Offer(m_best, {graph, merged, rings}, m_attempts, m_job->options.budget);
        StartOver();
    }

    /// Branch and bound, with twice the work of the last time. Returns its work.
    double TryToProve()
    {
        const Graph& graph = m_job->graph;
        const bool isFeasible = m_best.score.IsFeasible();
        const uint32_t rings = isFeasible ? ChooseRings() : graph.CountUnits();
        Effort effort = m_job->effort.Chore(1, m_proofWork);
        Proof proof = SearchExhaustively(graph, rings, effort);
        if (proof.labels)
        {
            Compact(*proof.labels);
            Take(*proof.labels);
        }
        else if (proof.isComplete)
        {
            m_best.bound = isFeasible ? rings + 1 : NO_PLAN;
        }
        m_workSinceProof = 0;
        m_proofWork *= 2;
        return effort.GetWork();
    }

    const Job* m_job;
    Annealer m_annealer;
    Random m_random;
    bool m_proves;
    Outcome m_best;
    Labels m_labels; ///< Where the last attempt ended.
    uint64_t m_attempts = 0;
    uint32_t m_failures = 0;
    double m_credit = 0;
    double m_proofWork = FIRST_PROOF_WORK;
    double m_workSinceProof = 0;
};

const Registration BEST_METHOD(Problem::RING,
                               "best",
                               10,
                               MakeSolver(AssignBest, /*improves=*/true),
                               {{"from"}});

} // namespace

Outcome
AssignBest(const Job& job)
{
    const Graph& graph = job.graph;
    const Budget& budget = job.options.budget;
    Random random(budget.seed, 0);
    Outcome start = Judge(graph, BuildByCuts(job, 1, random));
    if (start.score.IsFeasible())
    {
        budget.Announce(start.score.objective);
    }
    if (!Partition::CanHold(graph, 2 * static_cast<uint32_t>(start.score.objective)))
    {
        start.notes.emplace_back(
            "there are too many sites and rings to search: this is the plan of cut");
        return start;
    }
    std::vector<MultilevelSearch> lanes;
    for (uint64_t lane = 0; lane < CountLanes(budget); ++lane)
    {
        lanes.emplace_back(job, lane, start);
    }
    constexpr double MOST_WORK = 2e8;
    const double workPerPair = job.bound == NO_PLAN ? 1e4 : 1e5;
    const double sites = graph.CountUnits();
    // A try is counted alike in any graph, and takes longer where sites have over 20 neighbors.
    const double slowness =
        std::clamp(2 * static_cast<double>(graph.edges.size()) / sites / 20, 1.0, 2.5);
    const double work = std::min(workPerPair * sites * sites, MOST_WORK / slowness);
    RunRace(budget, job.effort.Stage(1, work), lanes);
    return lanes.front().GetBest();
}

} // namespace ns3::optinet::ring
