// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "rerouter.h"

#include <array>

namespace ns3::optinet::rwa
{

namespace
{

/// Gives a ray a shorter route, and re-routes a few rays that it then clashes with. All of that is
/// undone unless no clash is left and the delays sum to no more.
class Shortener
{
  public:
    Shortener(const Model& model, Assignment& rays, Effort& effort, Random& random)
        : m_model(model),
          m_rays(rays),
          m_effort(effort),
          m_random(random),
          m_table(model, rays, CountWavelengths(rays), ClashTable::MOST_COST),
          m_rerouter(model, model.delayCosts),
          m_fastest(model.pairs.size())
    {
        WayFinder finder(model.graph);
        model.ForEachCheapestWay(finder, model.delayCosts, [&](PairId pair, auto finding) {
            m_fastest[pair] = finding.way.value_or(model.pairs[pair].fewestHops);
        });
    }

    void Run()
    {
        // At the first cost no ray clashes, and at the last almost any gain is worth a try.
        constexpr int HOP = Corridors::HOP;
        constexpr std::array<int, 6> CLASH_COSTS{ClashTable::MOST_COST,
                                                 2 * HOP,
                                                 HOP,
                                                 HOP / 2,
                                                 HOP / 4,
                                                 HOP / 16};
        size_t idlePasses = 0;
        for (size_t pass = 0; idlePasses < 3 * CLASH_COSTS.size() && !m_effort.IsSpent(); ++pass)
        {
            m_clashCost = CLASH_COSTS[pass % CLASH_COSTS.size()];
            m_table.SetClashCost(m_clashCost);
            m_effort.Spend(0.1 * static_cast<double>(m_table.CountSlots()));
            idlePasses = Pass() ? 0 : idlePasses + 1;
        }
    }

  private:
    static constexpr double NO_GAIN_MS = 1e-9;

    bool Pass()
    {
        bool hasGained = false;
        for (const RequestId request : m_random.Permutation(m_model.requests.size()))
        {
            if (m_rays[m_model.GetFirstRay(request)].wavelength != DARK && IsSlow(request) &&
                !m_effort.IsSpent())
            {
                hasGained = Try(request) || hasGained;
            }
            m_effort.Spend(2 + m_rerouter.TakeWork());
        }
        return hasGained;
    }

    double GetDelayMs(RayId id) const
    {
        return SumOver(m_rays[id].links, m_model.graph.delayMs);
    }

    bool IsSlow(RequestId request) const
    {
        double excessMs =
            -SumOver(m_fastest[m_model.requests[request].pair], m_model.graph.delayMs);
        for (RayId id = m_model.GetFirstRay(request); id < m_model.GetFirstRay(request + 1); ++id)
        {
            excessMs += GetDelayMs(id);
        }
        return excessMs > NO_GAIN_MS;
    }

    void Lift(RayId id)
    {
        m_table.Lift(id, m_rays[id]);
        m_gainMs += GetDelayMs(id);
        m_undo.resize(std::max(m_undo.size(), m_changes + 1));
        m_undo[m_changes].first = id;
        m_undo[m_changes++].second = m_rays[id];
    }

    void ImproveAndLay(RayId id, Rerouter::Scope scope)
    {
        m_rerouter.Improve(m_rays, id, m_table, scope, m_random);
        m_table.Lay(id, m_rays[id]);
        m_gainMs -= GetDelayMs(id);
        m_effort.Spend(25);
    }

    /// Returns whether it gained.
    bool Try(RequestId request)
    {
        constexpr size_t MOST_CHANGES = 40;
        m_changes = 0;
        m_gainMs = 0;
        const RayId first = m_model.GetFirstRay(request);
        const RayId end = m_model.GetFirstRay(request + 1);
        for (RayId id = first; id < end; ++id)
        {
            Lift(id);
        }
        const bool mayClash = m_clashCost < ClashTable::MOST_COST;
        if (mayClash && (end - first > 1 || m_model.graph.reachKm) && m_random.Below(2) == 0)
        {
            m_model.Assign(m_rays, request, m_fastest[m_model.requests[request].pair], DARK);
        }
        for (RayId id = first; id < end; ++id)
        {
            ImproveAndLay(id, mayClash ? Rerouter::Scope::NEAR : Rerouter::Scope::ANY);
        }
        for (RayId latest = first; m_table.HasClash() && m_changes < MOST_CHANGES;)
        {
            latest = m_table.PickClashing(m_random, latest);
            m_table.Blame(m_rays[latest], Corridors::HOP / 2);
            Lift(latest);
            ImproveAndLay(latest, Rerouter::Scope::NEAR);
        }
        m_table.Fade(0, m_random);
        if (!m_table.HasClash() && m_gainMs > -NO_GAIN_MS)
        {
            return m_gainMs > NO_GAIN_MS;
        }
        while (m_changes > 0)
        {
            const auto& [id, ray] = m_undo[--m_changes];
            m_table.Lift(id, m_rays[id]);
            m_rays[id] = ray;
            m_table.Lay(id, ray);
        }
        return false;
    }

    const Model& m_model;
    Assignment& m_rays;
    Effort& m_effort;
    Random& m_random;
    ClashTable m_table;
    Rerouter m_rerouter;
    std::vector<Way> m_fastest; ///< By pair.
    int m_clashCost = 0;

    // Of the latest try.
    std::vector<std::pair<RayId, Ray>> m_undo;
    size_t m_changes = 0;
    double m_gainMs = 0;
};

} // namespace

void
Shorten(const Model& model, Assignment& rays, Effort effort, Random random)
{
    const uint32_t wavelengths = CountWavelengths(rays);
    if (wavelengths > 0 && ClashTable::CanHold(model, wavelengths) && !effort.IsSpent())
    {
        Shortener(model, rays, effort, random).Run();
    }
}

void
LightBlocked(const Model& model,
             Assignment& rays,
             uint32_t wavelengths,
             Effort effort,
             Random random)
{
    if (!ClashTable::CanHold(model, wavelengths))
    {
        return;
    }
    ClashTable table(model, rays, wavelengths, ClashTable::MOST_COST);
    Rerouter rerouter(model, model.hopCosts);
    std::vector<RequestId> order = random.Permutation(model.requests.size());
    const auto hopsOf = [&](RequestId request) {
        return SumOver(model.pairs[model.requests[request].pair].fewestHops, model.hopCosts);
    };
    std::stable_sort(order.begin(), order.end(), [&](RequestId a, RequestId b) {
        return hopsOf(a) < hopsOf(b);
    });
    std::vector<bool> isFull(model.pairs.size());
    for (const RequestId request : order)
    {
        const RayId first = model.GetFirstRay(request);
        const RayId end = model.GetFirstRay(request + 1);
        if (rays[first].wavelength != DARK || isFull[model.GetPair(first)] || effort.IsSpent())
        {
            continue;
        }
        for (RayId id = first; id < end; ++id)
        {
            rerouter.Improve(rays, id, table, Rerouter::Scope::ANY, random);
            table.Lay(id, rays[id]);
        }
        isFull[model.GetPair(first)] = table.HasClash();
        for (RayId id = first; id < end && isFull[model.GetPair(first)]; ++id)
        {
            table.Lift(id, rays[id]);
            rays[id].wavelength = DARK;
        }
        effort.Spend(rerouter.TakeWork());
    }
}

} // namespace ns3::optinet::rwa
