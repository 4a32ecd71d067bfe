// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/problem/model.h"

namespace ns3::optinet::rwa
{

/// Who holds each channel, which is one wavelength of one link.
class Channels
{
  public:
    struct Holder
    {
        DemandId demand = NOBODY;
        bool isInstalled = false;
    };

    static constexpr DemandId NOBODY = UINT32_MAX;

    /// Each link has `limit` wavelengths, which may be BLOCKED for any number.
    Channels(uint32_t links, uint32_t limit)
        : m_limit(limit),
          m_holders(links),
          m_taken(links),
          m_loads(links)
    {
    }

    uint32_t GetLimit() const
    {
        return m_limit;
    }

    /// The caller releases the paths beyond it.
    void SetLimit(uint32_t limit)
    {
        m_limit = limit;
    }

    Holder GetHolder(LinkId link, uint32_t wavelength) const
    {
        return wavelength < m_holders[link].size() ? m_holders[link][wavelength] : Holder{};
    }

    uint32_t GetLoad(LinkId link) const
    {
        return m_loads[link];
    }

    bool IsFull(LinkId link) const
    {
        return m_loads[link] >= m_limit;
    }

    /// The wavelengths that any link has in use.
    uint32_t CountUsed() const
    {
        return m_used;
    }

    /// One more than the highest of them.
    uint32_t GetWidth() const
    {
        auto width = static_cast<uint32_t>(m_paths.size());
        while (width > 0 && m_paths[width - 1] == 0)
        {
            --width;
        }
        return width;
    }

    /// Otherwise one wavelength is free everywhere.
    bool IsTight() const
    {
        return m_used >= m_limit;
    }

    const WavelengthBits& GetTaken() const
    {
        return m_taken;
    }

    /// The lowest wavelength from `least` on that is free along the route, or BLOCKED.
    uint32_t FindFree(const Path& route, uint32_t least = 0) const
    {
        for (uint64_t word = least / 64; word * 64 < m_limit; ++word)
        {
            uint64_t free = ~uint64_t{0} << (word == least / 64 ? least % 64 : 0);
            for (const LinkId link : route)
            {
                free &= word < m_taken[link].size() ? ~m_taken[link][word] : free;
            }
            if (free != 0)
            {
                const uint64_t wavelength = word * 64 + __builtin_ctzll(free);
                return wavelength < m_limit ? static_cast<uint32_t>(wavelength) : BLOCKED;
            }
        }
        return BLOCKED;
    }

    bool IsFree(const OpticalPath& path) const
    {
        return path.wavelength < m_limit &&
               FindFree(path.links, path.wavelength) == path.wavelength;
    }

    /// The path's channels are free.
    void Take(const OpticalPath& path, Holder holder)
    {
        if (path.wavelength >= m_paths.size())
        {
            m_paths.resize(path.wavelength + 1);
            for (std::vector<uint64_t>& words : m_taken)
            {
                words.resize(path.wavelength / 64 + 1);
            }
        }
        m_used += m_paths[path.wavelength]++ == 0 ? 1 : 0;
        for (const LinkId link : path.links)
        {
            m_holders[link].resize(std::max<size_t>(m_holders[link].size(), path.wavelength + 1));
            Flip(link, path.wavelength, holder);
            ++m_loads[link];
        }
    }

    void Release(const OpticalPath& path)
    {
        m_used -= --m_paths[path.wavelength] == 0 ? 1 : 0;
        for (const LinkId link : path.links)
        {
            Flip(link, path.wavelength, {});
            --m_loads[link];
        }
    }

  private:
    void Flip(LinkId link, uint32_t wavelength, Holder holder)
    {
        m_holders[link][wavelength] = holder;
        m_taken[link][wavelength / 64] ^= uint64_t{1} << (wavelength % 64);
    }

    uint32_t m_limit;
    std::vector<std::vector<Holder>> m_holders; ///< By link, then by wavelength.
    WavelengthBits m_taken;
    std::vector<uint32_t> m_loads;
    std::vector<uint32_t> m_paths; ///< By wavelength.
    uint32_t m_used = 0;
};

} // namespace ns3::optinet::rwa
