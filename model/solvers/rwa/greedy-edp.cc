// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-best-of-runs.h"

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

size_t
CountHops(const Way& way)
{
    return std::max(way.front().size(), way.back().size());
}

/// By pair. No pair is held to less than its own fewest.
std::vector<size_t>
LimitHops(const Job& job)
{
    const Model& model = job.model;
    auto usual = static_cast<size_t>(std::sqrt(model.graph.CountLinks() / 2.0));
    for (const Model::Bundle& pair : model.pairs)
    {
        usual = std::max(usual, CountHops(pair.fewestHops));
    }
    std::vector<size_t> limits;
    for (const Model::Bundle& pair : model.pairs)
    {
        limits.push_back(
            std::max<size_t>(job.options.maxHops.value_or(usual), CountHops(pair.fewestHops)));
    }
    return limits;
}

/// Fills one wavelength after another.
class Pass
{
  public:
    Pass(const Job& job, Random& random)
        : m_model(job.model),
          m_limits(LimitHops(job)),
          m_finder(m_model.graph),
          m_rays(m_model.MakeDark()),
          m_waiting(random.Permutation(m_model.requests.size())),
          m_hops(m_model.graph.CountLinks())
    {
        // Ties between routes of equal hops fall differently in each pass.
        for (double& cost : m_hops)
        {
            cost = 1 + random.Uniform() / (4.0 * m_model.graph.CountNodes());
        }
    }

    bool IsDone() const
    {
        return m_waiting.empty();
    }

    void Fill(uint32_t wavelength)
    {
        m_free = m_hops;
        m_isHopeless.assign(m_model.pairs.size(), false);
        size_t kept = 0;
        for (const RequestId request : m_waiting)
        {
            const PairId pair = m_model.requests[request].pair;
            const std::optional<Way> way = m_isHopeless[pair] ? std::nullopt : FindWay(pair);
            if (!way)
            {
                m_waiting[kept++] = request;
                continue;
            }
            m_model.Assign(m_rays, request, *way, wavelength);
            for (const Path& route : *way)
            {
                for (const LinkId link : route)
                {
                    m_free[link] = UNUSABLE;
                }
            }
        }
        m_waiting.resize(kept);
    }

    Assignment Finish(Effort& effort) &&
    {
        effort.Spend(m_finder.GetWork() + 20.0 * static_cast<double>(m_rays.size()));
        return std::move(m_rays);
    }

  private:
    std::optional<Way> FindWay(PairId id)
    {
        const Model::Bundle& pair = m_model.pairs[id];
        m_finder.StartAt(pair.source, m_free);
        RuleOutNeighbors(id);
        std::optional<Way> way =
            m_isHopeless[id] ? std::nullopt : m_finder.Find(pair, WayFinder::Aim::CHEAP_WAY).way;
        if (way && CountHops(*way) <= m_limits[id])
        {
            return way;
        }
        // So that each wavelength takes one at least, even where disjoint routes are hard to find.
        if (SumOver(pair.fewestHops, m_free) != UNUSABLE)
        {
            return pair.fewestHops;
        }
        m_isHopeless[id] = true;
        return std::nullopt;
    }

    /// A wavelength only fills up, so one search rules out all that are too far from its source.
    void RuleOutNeighbors(PairId id)
    {
        while (!m_model.StartsSource(id))
        {
            --id;
        }
        do
        {
            if (m_finder.GetDistance(m_model.pairs[id].target) >
                static_cast<double>(m_limits[id]) + 0.5)
            {
                m_isHopeless[id] = true;
            }
        } while (++id < m_model.pairs.size() && !m_model.StartsSource(id));
    }

    const Model& m_model;
    std::vector<size_t> m_limits;
    WayFinder m_finder;
    Assignment m_rays;
    std::vector<RequestId> m_waiting;
    Costs m_hops;
    Costs m_free;
    std::vector<bool> m_isHopeless; ///< By pair, on this wavelength.
};

} // namespace

Assignment
PassGreedily(const Job& job, uint32_t wavelengths, Random& random, Effort& effort)
{
    Pass pass(job, random);
    for (uint32_t wavelength = 0; wavelength < wavelengths && !pass.IsDone(); ++wavelength)
    {
        pass.Fill(wavelength);
    }
    return std::move(pass).Finish(effort);
}

Outcome
AssignGreedyEdp(const Job& job)
{
    const Budget& budget = job.options.budget;
    const auto run = [&](uint64_t number, Effort& effort) {
        Random random(budget.seed, number + 1);
        Outcome outcome =
            Judge(job.model,
                  PassGreedily(job, job.options.wavelengths.value_or(UINT32_MAX), random, effort));
        if (outcome.score.IsFeasible())
        {
            budget.Announce(outcome.score.objective);
        }
        return outcome;
    };
    const auto requests = static_cast<double>(job.model.requests.size());
    return BestOfRuns(budget, job.effort, job.GetGoal(), std::min(2e6 * requests, 5e8), run);
}

} // namespace ns3::optinet::rwa
