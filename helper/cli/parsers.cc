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

double
ParseShare(std::string_view text)
{
    const bool isPercent = !text.empty() && text.back() == '%';
    return isPercent ? ParseNumber(text.substr(0, text.size() - 1)) / 100 : ParseNumber(text);
}

std::vector<double>
ParseLoads(std::string_view text)
{
    const bool isRange = text.find(':') != std::string_view::npos;
    std::vector<double> numbers;
    for (const std::string_view item : Split(text, isRange ? ':' : ','))
    {
        numbers.push_back(AboveZero(ParseNumber)(item));
    }
    if (!isRange)
    {
        return numbers;
    }
    if (numbers.size() != 3 || numbers[0] > numbers[1] ||
        (numbers[1] - numbers[0]) / numbers[2] > 999)
    {
        throw std::invalid_argument(Quote(text) +
                                    " is not FROM:TO:STEP, rising in at most 1,000 steps");
    }
    std::vector<double> loads;
    for (int step = 0; numbers[0] + step * numbers[2] <= numbers[1] * (1 + 1e-9); ++step)
    {
        loads.push_back(ParseNumber(FormatNumber(numbers[0] + step * numbers[2], 10)));
    }
    return loads;
}

void
ForAllOrEachClass(std::string_view text,
                  const std::function<void(std::string_view)>& takeForAll,
                  const std::function<void(TrafficClass, std::string_view)>& take)
{
    std::vector<std::string> ofClasses;
    size_t bare = 0;
    for (const std::string_view item : Split(text, ','))
    {
        if (item.find('=') != std::string_view::npos || bare++ > 0)
        {
            ofClasses.emplace_back(item);
            continue;
        }
        takeForAll(item);
    }
    if (!ofClasses.empty())
    {
        ForEachClassValue(Join(ofClasses, ","), take);
    }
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
