// SPDX-License-Identifier: GPL-2.0-only

#include "parsers.h"

#include <set>

namespace ns3::optinet
{

uint32_t
ParseSmallCount(std::string_view text)
{
    const uint64_t count = ParseCount(text);
    if (count > INT32_MAX)
    {
        throw std::invalid_argument(Quote(text) + " is too large");
    }
    return static_cast<uint32_t>(count);
}

std::string
AsText(std::string_view text)
{
    return std::string(text);
}

void
ForEachClassValue(std::string_view text,
                  const std::function<void(TrafficClass, std::string_view)>& take)
{
    std::set<TrafficClass> seen;
    for (const std::string_view item : Split(text, ','))
    {
        const size_t equals = item.find('=');
        if (equals == std::string_view::npos)
        {
            throw std::invalid_argument(Quote(item) + " is not of the form CLASS=VALUE");
        }
        const auto trafficClass = ParseName<TrafficClass>(Trim(item.substr(0, equals)));
        if (!seen.insert(trafficClass).second)
        {
            throw std::invalid_argument(NameOf(trafficClass) + " is named twice");
        }
        take(trafficClass, Trim(item.substr(equals + 1)));
    }
}

} // namespace ns3::optinet
