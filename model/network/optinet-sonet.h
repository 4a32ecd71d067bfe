// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::optinet
{

enum class SonetRate : uint8_t
{
    OC_1,
    OC_3,
    OC_12,
    OC_48,
    OC_192,
    OC_768
};

std::vector<std::string> NamesOf(SonetRate);

/// Of "OC-48" or "STM-16", in any case and with or without the hyphen.
std::optional<SonetRate> FindSonetRate(std::string_view text);

/// What is left for packets when the whole line is one concatenated container.
double PayloadMbps(SonetRate rate);

// Room on a line is counted in slots of one VT1.5.
constexpr uint32_t SLOTS_PER_STS = 28;

uint32_t CountSlots(SonetRate rate);

/// Equal members that are virtually concatenated.
struct Container
{
    enum class Member : uint8_t
    {
        VT_1_5,
        STS_1,
        STS_3C
    };

    Member member = Member::VT_1_5;
    uint64_t count = 0;

    double GetMbps() const;
    uint32_t GetSlotsPerMember() const;

    uint64_t GetSlots() const
    {
        return count * GetSlotsPerMember();
    }

    /// Of a multiplexer or cross-connect that switches it.
    double GetThroughSeconds() const
    {
        return member == Member::VT_1_5 ? 130e-6 : 80e-6;
    }

    /// "STS-1", "VT1.5-5v".
    std::string GetName() const;
};

/// The one that holds the rate in the fewest slots, and of those the fastest.
Container ChooseContainer(double mbps);

} // namespace ns3::optinet
