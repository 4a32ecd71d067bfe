// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include "ns3/optinet-block.h"

namespace ns3::optinet::rwa
{

/// The rays in each slot, which is one wavelength of one fiber, and what it costs to join them.
/// A free slot costs nothing. A taken one costs the clash cost plus its history, for each ray.
class ClashTable
{
  public:
    static constexpr int MOST_COST = 6000;

    /// Whether a table of this size is worth its memory.
    static bool CanHold(const Model& model, uint32_t wavelengths);

    /// Lays the rays that are not dark.
    ClashTable(const Model& model, const Assignment& rays, uint32_t wavelengths, int clashCost);

    uint32_t CountWavelengths() const
    {
        return m_wavelengths;
    }

    /// Offers only so many from now on. Rays on the others have yet to be lifted.
    void Narrow(uint32_t wavelengths)
    {
        m_wavelengths = wavelengths;
    }

    void SetClashCost(int cost);
    void Lay(RayId id, const Ray& ray);
    void Lift(RayId id, const Ray& ray);

    /// Adds to the history of the slots where the ray clashes.
    void Blame(const Ray& ray, int amount);

    /// Keeps this share of all history, in the mean. Returns the slots that had some.
    size_t Fade(double share, Random& random);

    bool HasClash() const
    {
        return m_clashCount > 0;
    }

    /// One of the rays in a random clash, other than `spared`.
    RayId PickClashing(Random& random, RayId spared = UINT32_MAX) const;

    /// By wavelength.
    const int16_t* GetCosts(LinkId link) const
    {
        return &m_costs[link * m_stride];
    }

    /// From one link's costs to the next one's.
    size_t GetStride() const
    {
        return m_stride;
    }

    size_t CountSlots() const
    {
        return m_slots.size();
    }

  private:
    struct Slot
    {
        uint32_t holder = 0; ///< Its ray, or with several the index of their clash.
        uint16_t history = 0;
        uint16_t rays = 0;
    };

    struct Clash
    {
        size_t slot = 0;
        std::vector<RayId> rays;
    };

    void Reprice(size_t slot)
    {
        m_costs[slot] = static_cast<int16_t>(
            std::min(MOST_COST, m_slots[slot].rays * (m_clashCost + m_slots[slot].history)));
    }

    uint32_t m_wavelengths;
    size_t m_stride;
    int m_clashCost;
    std::vector<Slot> m_slots;
    std::vector<int16_t> m_costs;
    std::vector<Clash> m_clashes; ///< Those past the count only keep their memory.
    uint32_t m_clashCount = 0;
    std::vector<size_t> m_blamed; ///< The slots that have history.
};

} // namespace ns3::optinet::rwa
