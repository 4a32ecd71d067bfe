// SPDX-License-Identifier: GPL-2.0-only

#include "model/solvers/mpls/problem/placement.h"
#include "searches.h"
#include "tree-builder.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{
namespace
{

class Admission
{
  public:
    Admission(const Model& model, const Routing& wanted)
        : m_model(model),
          m_wanted(wanted),
          m_placement(model),
          m_builder(model)
    {
    }

    /// Admits the commodities of the class that fit on their wanted routes.
    void AdmitClass(TrafficClass trafficClass)
    {
        m_class = trafficClass;
        const std::vector<uint32_t> members = m_model.OrderCommodities(trafficClass);
        for (const uint32_t id : members)
        {
            m_placement.Put(id, m_wanted[id]);
        }
        for (uint32_t row = 0; row < m_model.limitMbps.size(); ++row)
        {
            while (m_placement.GetExcess(row) > 0)
            {
                m_placement.Take(ChooseVictim(row));
            }
        }
        m_rejected.clear();
        for (const uint32_t id : members)
        {
            if (!IsPlaced(id) && !PutIfItFits(id, m_wanted[id]))
            {
                m_rejected.push_back(id);
            }
        }
    }

    /// Each move forces a rejected commodity in, reroutes those that it ejects, and is kept if no
    /// fewer Mb/s are carried.
    void Search(Random& random, Effort effort)
    {
        RetryRejected();
        while (!m_rejected.empty() && !effort.IsSpent())
        {
            Exchange(random);
            effort.Spend(m_builder.TakeWork() + 50 * static_cast<double>(m_journal.size()),
                         1 / static_cast<double>(m_wanted.size()));
        }
        RetryRejected();
    }

    void FillUp()
    {
        for (const uint32_t id : m_model.OrderCommodities())
        {
            m_placement.Put(id, m_wanted[id]);
            if (!IsPlaced(id))
            {
                m_rejected.push_back(id);
            }
        }
        RetryRejected();
    }

    const Routing& GetRouting() const
    {
        return m_placement.GetRouting();
    }

  private:
    bool IsPlaced(uint32_t id) const
    {
        return !m_placement.GetRouting()[id].empty();
    }

    /// The largest overload among the link's rows that cover the commodity.
    double ExcessOn(LinkId link, uint32_t id) const
    {
        double excess = 0;
        for (const uint32_t limit : m_model.limitsOf[m_model.commodities[id].trafficClass])
        {
            excess = std::max(excess, m_placement.GetExcess(m_model.RowOf(link, limit)));
        }
        return excess;
    }

    /// The commodity whose rejection clears the most overload per Mb/s rejected. New ones go
    /// before those that are installed.
    uint32_t ChooseVictim(uint32_t row) const
    {
        std::optional<std::tuple<bool, double, double, uint32_t>> best;
        for (const Placement::Use& use : m_placement.GetUses(m_model.LinkOf(row)))
        {
            const Commodity& commodity = m_model.commodities[use.commodity];
            if (commodity.trafficClass != m_class || use.mbps == 0)
            {
                continue;
            }
            double cleared = 0;
            for (const Placement::Reservation& reservation :
                 m_placement.GetReservations(use.commodity))
            {
                cleared += std::min(reservation.mbps, ExcessOn(reservation.link, use.commodity));
            }
            const double perMbps = RoundOffNoise(cleared / commodity.ingressMbps);
            best = std::max(
                best,
                {{commodity.installed.empty(), perMbps, commodity.ingressMbps, use.commodity}});
        }
        return std::get<uint32_t>(best.value());
    }

    bool PutIfItFits(uint32_t id, const LspSet& lsps)
    {
        m_placement.Put(id, lsps);
        const std::vector<Placement::Reservation>& reservations = m_placement.GetReservations(id);
        if (std::any_of(reservations.begin(),
                        reservations.end(),
                        [&](const Placement::Reservation& reservation) {
                            return ExcessOn(reservation.link, id) > 0;
                        }))
        {
            m_placement.Take(id);
        }
        return IsPlaced(id);
    }

    /// A link costs HOP_COST + utilization^4 per Mb/s, and `fullCost` times that if it lacks room.
    LspSet Route(uint32_t id, double fullCost)
    {
        constexpr double HOP_COST = 0.1;
        const Commodity& commodity = m_model.commodities[id];
        return m_builder.Build(commodity, [&](LinkId link, double heldMbps, double addedMbps) {
            const double mbps = heldMbps + addedMbps;
            const uint32_t row = m_model.RowOf(link);
            const bool hasRoom =
                m_placement.HasRoom(link, commodity.trafficClass, mbps, m_model.limitMbps);
            if (!hasRoom && (fullCost == UNUSABLE || !Fits(mbps, m_model.limitMbps[row])))
            {
                return UNUSABLE;
            }
            const double utilization = m_placement.GetLoads()[row] / m_model.capacityMbps[link];
            return addedMbps * (HOP_COST + utilization * utilization * utilization * utilization) *
                   (hasRoom ? 1 : fullCost);
        });
    }

    bool PutWhereThereIsRoom(uint32_t id)
    {
        return PutIfItFits(id, Route(id, UNUSABLE));
    }

    void RetryRejected()
    {
        for (const uint32_t id : std::exchange(m_rejected, {}))
        {
            if (!PutWhereThereIsRoom(id))
            {
                m_rejected.push_back(id);
            }
        }
    }

    void Exchange(Random& random)
    {
        constexpr double FULL_COST_RANGE = 3;
        std::swap(m_rejected[random.Below(m_rejected.size())], m_rejected.back());
        const uint32_t newcomer = m_rejected.back();
        m_journal.assign(1, {newcomer, {}});
        m_placement.Put(newcomer, Route(newcomer, 1 + FULL_COST_RANGE * random.Uniform()));
        bool isValid = IsPlaced(newcomer);
        for (const Placement::Reservation& reservation : m_placement.GetReservations(newcomer))
        {
            const std::vector<Placement::Use>& uses = m_placement.GetUses(reservation.link);
            while (ExcessOn(reservation.link, newcomer) > 0 && uses.size() > 1)
            {
                if (const uint32_t id = random.Pick(uses).commodity; id != newcomer)
                {
                    m_journal.emplace_back(id, m_placement.Take(id));
                }
            }
            isValid = isValid && ExcessOn(reservation.link, newcomer) == 0;
        }

        double gainMbps = m_model.commodities[newcomer].ingressMbps;
        std::vector<uint32_t> ejected;
        for (size_t index = 1; index < m_journal.size() && isValid; ++index)
        {
            const auto& [id, before] = m_journal[index];
            if (!PutWhereThereIsRoom(id) && !PutIfItFits(id, before))
            {
                ejected.push_back(id);
                gainMbps -= m_model.commodities[id].ingressMbps;
                isValid = m_model.commodities[id].trafficClass == m_class && gainMbps >= 0;
            }
        }
        if (isValid)
        {
            m_rejected.pop_back();
            m_rejected.insert(m_rejected.end(), ejected.begin(), ejected.end());
            return;
        }
        for (auto& [id, lsps] : m_journal)
        {
            m_placement.Replace(id, std::move(lsps));
        }
    }

    const Model& m_model;
    const Routing& m_wanted;
    Placement m_placement;
    TreeBuilder m_builder;
    TrafficClass m_class = TrafficClass::EF;
    std::vector<uint32_t> m_rejected;                   ///< Of `m_class`.
    std::vector<std::pair<uint32_t, LspSet>> m_journal; ///< The move's commodities, as they were.
};

} // namespace

Routing
AdmitAsRouted(const Model& model, const Routing& routing)
{
    Admission admission(model, routing);
    for (const TrafficClass trafficClass : model.ListClasses())
    {
        admission.AdmitClass(trafficClass);
    }
    return admission.GetRouting();
}

Routing
AdmitWithRerouting(const Job& job, const Routing& routing)
{
    const Model& model = job.model;
    Random random(job.options.budget.seed, 0);
    Admission admission(model, routing);
    const std::vector<TrafficClass> classes = model.ListClasses();
    const double work =
        std::min(5e7, 3e3 * static_cast<double>(routing.size() * model.CountLinks()));
    for (size_t index = 0; index < classes.size(); ++index)
    {
        const double timeShare = 1 / static_cast<double>(classes.size() - index);
        admission.AdmitClass(classes[index]);
        admission.Search(random, job.effort.Stage(timeShare, work));
    }
    return admission.GetRouting();
}

Routing
AdmitWhereThereIsRoom(const Model& model, const Routing& routing)
{
    Admission admission(model, routing);
    admission.FillUp();
    return admission.GetRouting();
}

} // namespace ns3::optinet::mpls
