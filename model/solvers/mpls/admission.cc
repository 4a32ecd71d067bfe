// SPDX-License-Identifier: GPL-2.0-only

#include "admission.h"

#include "placement.h"
#include "tree-builder.h"

#include <utility>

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

    /// Admits what fits of the class on its wanted routes.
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

    /// Forces a rejected commodity in, finds room for those that it pushes out, and keeps the
    /// outcome if no less is carried.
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

    /// The worst overload that the commodity has a part in on the link.
    double ExcessOn(LinkId link, uint32_t id) const
    {
        double excess = 0;
        for (const uint32_t limit : m_model.limitsOf[m_model.commodities[id].trafficClass])
        {
            excess = std::max(excess, m_placement.GetExcess(m_model.RowOf(link, limit)));
        }
        return excess;
    }

    /// The one that clears most overload for each Mb/s that is lost with it.
    uint32_t ChooseVictim(uint32_t row) const
    {
        std::optional<std::tuple<double, double, uint32_t>> best;
        for (const Placement::Use& use : m_placement.GetUses(m_model.LinkOf(row)))
        {
            const Commodity& commodity = m_model.commodities[use.commodity];
            if (commodity.trafficClass != m_class || use.mbps == 0)
            {
                continue;
            }
            double cleared = 0;
            for (const Placement::Holding& holding : m_placement.GetHoldings(use.commodity))
            {
                cleared += std::min(holding.mbps, ExcessOn(holding.link, use.commodity));
            }
            best = std::max(best,
                            std::optional(std::tuple(RoundOffNoise(cleared / commodity.ingressMbps),
                                                     commodity.ingressMbps,
                                                     use.commodity)));
        }
        return std::get<2>(best.value());
    }

    bool PutIfItFits(uint32_t id, const Layout& layout)
    {
        m_placement.Put(id, layout);
        const std::vector<Placement::Holding>& holdings = m_placement.GetHoldings(id);
        if (std::any_of(holdings.begin(), holdings.end(), [&](const Placement::Holding& holding) {
                return ExcessOn(holding.link, id) > 0;
            }))
        {
            m_placement.Take(id);
        }
        return IsPlaced(id);
    }

    /// Fuller links cost more. One without room costs `fullCost` times as much again.
    Layout FindWay(uint32_t id, double fullCost)
    {
        const Commodity& commodity = m_model.commodities[id];
        return m_builder.Build(commodity, [&](LinkId link, double heldMbps, double addedMbps) {
            const bool hasRoom = m_placement.HasRoom(link,
                                                     commodity.trafficClass,
                                                     heldMbps + addedMbps,
                                                     m_model.limitMbps);
            const double fill =
                m_placement.GetLoads()[m_model.RowOf(link)] / m_model.capacityMbps[link];
            const bool isTooNarrow =
                !Fits(heldMbps + addedMbps, m_model.limitMbps[m_model.RowOf(link)]);
            if (!hasRoom && (isTooNarrow || fullCost == UNUSABLE))
            {
                return UNUSABLE;
            }
            return addedMbps * (0.1 + fill * fill * fill * fill) * (hasRoom ? 1 : fullCost);
        });
    }

    bool PutWhereThereIsRoom(uint32_t id)
    {
        return PutIfItFits(id, FindWay(id, UNUSABLE));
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
        std::swap(m_rejected[random.Below(m_rejected.size())], m_rejected.back());
        const uint32_t newcomer = m_rejected.back();
        m_journal.assign(1, {newcomer, {}});
        m_placement.Put(newcomer, FindWay(newcomer, 1 + 3 * random.Uniform()));
        bool isValid = IsPlaced(newcomer);
        for (const Placement::Holding& holding : m_placement.GetHoldings(newcomer))
        {
            const std::vector<Placement::Use>& uses = m_placement.GetUses(holding.link);
            while (ExcessOn(holding.link, newcomer) > 0 && uses.size() > 1)
            {
                if (const uint32_t id = random.Pick(uses).commodity; id != newcomer)
                {
                    m_journal.emplace_back(id, m_placement.Take(id));
                }
            }
            isValid = isValid && ExcessOn(holding.link, newcomer) == 0;
        }

        double gainMbps = m_model.commodities[newcomer].ingressMbps;
        std::vector<uint32_t> pushedOut;
        for (size_t index = 1; index < m_journal.size() && isValid; ++index)
        {
            const auto& [id, before] = m_journal[index];
            if (!PutWhereThereIsRoom(id) && !PutIfItFits(id, before))
            {
                pushedOut.push_back(id);
                gainMbps -= m_model.commodities[id].ingressMbps;
                isValid = m_model.commodities[id].trafficClass == m_class && gainMbps >= 0;
            }
        }
        if (isValid)
        {
            m_rejected.pop_back();
            m_rejected.insert(m_rejected.end(), pushedOut.begin(), pushedOut.end());
            return;
        }
        for (auto& [id, layout] : m_journal)
        {
            m_placement.Take(id);
            m_placement.Put(id, std::move(layout));
        }
    }

    const Model& m_model;
    const Routing& m_wanted;
    Placement m_placement;
    TreeBuilder m_builder;
    TrafficClass m_class = TrafficClass::EF;
    std::vector<uint32_t> m_rejected;                   ///< Of that class.
    std::vector<std::pair<uint32_t, Layout>> m_journal; ///< What an exchange has moved, as it was.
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
AdmitWithRerouting(const Model& model, const Routing& routing, Random random, const Effort& effort)
{
    Admission admission(model, routing);
    const std::vector<TrafficClass> classes = model.ListClasses();
    const double work =
        std::min(5e7, 3e3 * static_cast<double>(routing.size() * model.capacityMbps.size()));
    for (size_t index = 0; index < classes.size(); ++index)
    {
        admission.AdmitClass(classes[index]);
        admission.Search(random,
                         effort.Stage(1 / static_cast<double>(classes.size() - index), work));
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
