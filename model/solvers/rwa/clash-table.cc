// SPDX-License-Identifier: GPL-2.0-only

#include "clash-table.h"

namespace ns3::optinet::rwa
{

bool
ClashTable::CanHold(const Model& model, uint32_t wavelengths)
{
    return uint64_t{model.graph.CountLinks()} * wavelengths <= 50'000'000;
}

ClashTable::ClashTable(const Model& model,
                       const Assignment& rays,
                       uint32_t wavelengths,
                       int clashCost)
    : m_wavelengths(wavelengths),
      m_stride(size_t{BlocksFor(wavelengths)} * BLOCK_SIZE),
      m_clashCost(clashCost),
      m_slots(m_stride * model.graph.CountLinks()),
      m_costs(m_slots.size())
{
    for (RayId id = 0; id < rays.size(); ++id)
    {
        if (rays[id].wavelength != DARK)
        {
            Lay(id, rays[id]);
        }
    }
}

void
ClashTable::SetClashCost(int cost)
{
    m_clashCost = cost;
    for (size_t slot = 0; slot < m_slots.size(); ++slot)
    {
        Reprice(slot);
    }
}

void
ClashTable::Lay(RayId id, const Ray& ray)
{
    for (const LinkId link : ray.links)
    {
        const size_t index = link * m_stride + ray.wavelength;
        Slot& slot = m_slots[index];
        if (slot.rays == 0)
        {
            slot.holder = id;
        }
        else if (slot.rays == 1)
        {
            m_clashes.resize(std::max<size_t>(m_clashes.size(), m_clashCount + 1));
            m_clashes[m_clashCount].slot = index;
            m_clashes[m_clashCount].rays.assign({slot.holder, id});
            slot.holder = m_clashCount++;
        }
        else
        {
            m_clashes[slot.holder].rays.push_back(id);
        }
        ++slot.rays;
        Reprice(index);
    }
}

void
ClashTable::Lift(RayId id, const Ray& ray)
{
    for (const LinkId link : ray.links)
    {
        const size_t index = link * m_stride + ray.wavelength;
        Slot& slot = m_slots[index];
        if (slot.rays > 1)
        {
            std::vector<RayId>& rays = m_clashes[slot.holder].rays;
            *std::find(rays.begin(), rays.end(), id) = rays.back();
            rays.pop_back();
        }
        if (--slot.rays == 1)
        {
            Clash& ended = m_clashes[slot.holder];
            Clash& last = m_clashes[--m_clashCount];
            m_slots[last.slot].holder = slot.holder;
            slot.holder = ended.rays.front();
            ended.slot = last.slot;
            ended.rays.swap(last.rays);
        }
        Reprice(index);
    }
}

void
ClashTable::Blame(const Ray& ray, int amount)
{
    for (const LinkId link : ray.links)
    {
        const size_t index = link * m_stride + ray.wavelength;
        Slot& slot = m_slots[index];
        if (slot.rays > 1)
        {
            if (slot.history == 0)
            {
                m_blamed.push_back(index);
            }
            slot.history = static_cast<uint16_t>(std::min(MOST_COST, slot.history + amount));
            Reprice(index);
        }
    }
}

size_t
ClashTable::Fade(double share, Random& random)
{
    const size_t count = m_blamed.size();
    size_t kept = 0;
    for (const size_t slot : m_blamed)
    {
        uint16_t& history = m_slots[slot].history;
        history = static_cast<uint16_t>(share * history + random.Uniform());
        Reprice(slot);
        m_blamed[kept] = slot;
        kept += history > 0 ? 1 : 0;
    }
    m_blamed.resize(kept);
    return count;
}

RayId
ClashTable::PickClashing(Random& random, RayId spared) const
{
    const std::vector<RayId>& rays = m_clashes[random.Below(m_clashCount)].rays;
    const uint32_t index = random.Below(rays.size());
    return rays[index] != spared ? rays[index] : rays[(index + 1) % rays.size()];
}

} // namespace ns3::optinet::rwa
