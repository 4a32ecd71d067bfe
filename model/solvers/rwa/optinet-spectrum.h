// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-paths.h"
#include "ns3/optinet-plan.h"

namespace ns3::optinet
{

/// Which wavelengths are taken on each fiber.
class Spectrum
{
  public:
    /// `keepFree` wavelengths of each fiber are never handed out by `FirstFit`.
    Spectrum(const Network& network, std::optional<uint32_t> wavelengths, uint32_t keepFree = 0);

    bool IsFree(LinkId fiber, uint32_t wavelength) const;

    /// How many more wavelengths the fiber has.
    uint32_t CountFree(LinkId fiber) const
    {
        return m_limit - m_takenCount[fiber];
    }

    enum class Fibers : uint8_t
    {
        GIVEN,
        OR_PARALLEL
    };

    /// The lowest wavelength that is free along the route.
    std::optional<Lightpath> FirstFit(const Path& route, Fibers fibers = Fibers::OR_PARALLEL) const;

    void Take(const Path& route, uint32_t wavelength);
    void Release(const Path& route, uint32_t wavelength);

    /// Leaves the fiber no wavelength.
    void Close(LinkId fiber)
    {
        m_takenCount[fiber] = m_limit;
    }

  private:
    /// The free ones of 64 wavelengths, as bits.
    uint64_t FreeBits(LinkId fiber, size_t word) const;

    uint32_t m_limit;
    uint32_t m_keepFree;
    std::vector<std::vector<uint64_t>> m_taken; ///< A bit set for each fiber.
    std::vector<uint32_t> m_takenCount;
    std::vector<std::vector<LinkId>> m_parallel; ///< Each fiber, then the others between its ends.
};

} // namespace ns3::optinet
