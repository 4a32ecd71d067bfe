// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/problem/model.h"

#include "ns3/optinet-block.h"

namespace ns3::optinet::rwa
{

/// The paths on each channel, which is one wavelength of one fiber. Two or more are a conflict. A
/// path that joins a channel with n paths pays n * (conflict cost + the channel's history).
class ConflictTable
{
  public:
    static constexpr int MAX_COST = 6000;

    /// Whether a table of this size is small enough for memory.
    static bool CanHold(const Model& model, uint32_t wavelengths);

    /// Adds the paths that are not blocked. Those installed cost the most, and are never picked.
    ConflictTable(const Model& model,
                  const Assignment& paths,
                  uint32_t wavelengths,
                  int conflictCost);

    uint32_t CountWavelengths() const
    {
        return m_wavelengths;
    }

    /// Offers only this many wavelengths from now on. The caller removes the paths on the others.
    void Narrow(uint32_t wavelengths)
    {
        m_wavelengths = wavelengths;
    }

    void SetConflictCost(int cost);
    void Add(PathId id, const OpticalPath& path);
    void Remove(PathId id, const OpticalPath& path);

    /// Raises the history of the channels on which the path is in conflict.
    void RaiseHistory(const OpticalPath& path, int amount);

    /// Multiplies all history by `share`, with random rounding. Returns how many channels had any.
    size_t DecayHistory(double share, Random& random);

    bool HasConflict() const
    {
        return m_conflictCount > 0;
    }

    /// A path of a random conflict, other than `spared`.
    PathId PickConflicting(Random& random, PathId spared = UINT32_MAX) const;

    /// By wavelength.
    const int16_t* GetCosts(LinkId link) const
    {
        return &m_costs[link * m_stride];
    }

    /// The distance from one link's costs to the next one's.
    size_t GetStride() const
    {
        return m_stride;
    }

    size_t CountChannels() const
    {
        return m_channels.size();
    }

  private:
    static constexpr PathId INSTALLED = UINT32_MAX - 1;

    struct Channel
    {
        uint32_t holder = 0; ///< Its path, or with several the index of their conflict.
        uint16_t history = 0;
        uint16_t paths = 0;
    };

    struct Conflict
    {
        size_t channel = 0;
        std::vector<PathId> paths;
    };

    void Reprice(size_t channel)
    {
        const int each = m_conflictCost + m_channels[channel].history;
        m_costs[channel] =
            static_cast<int16_t>(std::min(MAX_COST, m_channels[channel].paths * each));
    }

    uint32_t m_wavelengths;
    size_t m_stride;
    int m_conflictCost;
    std::vector<Channel> m_channels;
    std::vector<int16_t> m_costs;
    std::vector<Conflict> m_conflicts; ///< Those past the count are kept for their memory.
    uint32_t m_conflictCount = 0;
    std::vector<size_t> m_withHistory; ///< The channels that have history.
};

} // namespace ns3::optinet::rwa
