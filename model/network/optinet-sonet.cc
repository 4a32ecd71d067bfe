// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-sonet.h"

#include "optinet-text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::optinet
{

namespace
{

struct Line
{
    uint32_t sts;
    double payloadMbps;
};

constexpr std::array<Line, 6> LINES{
    {{1, 48.384}, {3, 149.76}, {12, 599.04}, {48, 2396.16}, {192, 9584.64}, {768, 38338.56}}};

struct MemberKind
{
    const char* name;
    double mbps;
    uint32_t slots;
    double mostInGroup;
};

// No line has room for more STS-3c than a group may have.
constexpr std::array<MemberKind, 3> MEMBERS{{{"VT1.5", 1.6, 1, 64},
                                             {"STS-1", 48.384, SLOTS_PER_STS, 256},
                                             {"STS-3c", 149.76, 3 * SLOTS_PER_STS, INFINITY}}};

const MemberKind&
KindOf(Container::Member member)
{
    return MEMBERS.at(static_cast<size_t>(member));
}

} // namespace

std::vector<std::string>
NamesOf(SonetRate /*unused*/)
{
    return {"OC-1", "OC-3", "OC-12", "OC-48", "OC-192", "OC-768"};
}

std::optional<SonetRate>
FindSonetRate(std::string_view text)
{
    std::string key = Lowercase(Trim(text));
    key.erase(std::remove(key.begin(), key.end(), '-'), key.end());
    for (size_t index = 0; index < LINES.size(); ++index)
    {
        const std::string carrier = "oc" + std::to_string(LINES[index].sts);
        if (key == carrier || key == carrier + "c" ||
            key == "stm" + std::to_string(LINES[index].sts / 3))
        {
            return static_cast<SonetRate>(index);
        }
    }
    return std::nullopt;
}

double
PayloadMbps(SonetRate rate)
{
    return LINES.at(static_cast<size_t>(rate)).payloadMbps;
}

uint32_t
CountSlots(SonetRate rate)
{
    return SLOTS_PER_STS * LINES.at(static_cast<size_t>(rate)).sts;
}

double
Container::GetMbps() const
{
    return static_cast<double>(count) * KindOf(member).mbps;
}

uint32_t
Container::GetSlotsPerMember() const
{
    return KindOf(member).slots;
}

std::string
Container::GetName() const
{
    return KindOf(member).name + (count > 1 ? "-" + std::to_string(count) + "v" : "");
}

Container
ChooseContainer(double mbps)
{
    std::optional<Container> best;
    for (size_t index = 0; index < MEMBERS.size(); ++index)
    {
        // A rate of just so many members may read as a hair more.
        const double count = std::ceil(mbps / MEMBERS[index].mbps * (1 - 1e-10));
        const Container container{static_cast<Container::Member>(index),
                                  static_cast<uint64_t>(count)};
        if (count <= MEMBERS[index].mostInGroup &&
            (!best || container.GetSlots() <= best->GetSlots()))
        {
            best = container;
        }
    }
    return best.value();
}

} // namespace ns3::optinet
