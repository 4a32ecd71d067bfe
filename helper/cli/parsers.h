// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-network.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <functional>
#include <stdexcept>

namespace ns3::optinet
{

// For the values of options. Each throws std::invalid_argument.

uint32_t ParseSmallCount(std::string_view text);
std::string AsText(std::string_view text);

/// Reads "EF=0.3,AF1=0.5", and hands each class its value.
void ForEachClassValue(std::string_view text,
                       const std::function<void(TrafficClass, std::string_view)>& take);

/// The same, but an item without a class is for all, and goes to `takeForAll`.
void ForAllOrEachClass(std::string_view text,
                       const std::function<void(std::string_view)>& takeForAll,
                       const std::function<void(TrafficClass, std::string_view)>& take);

/// "0.05", or "5%".
double ParseShare(std::string_view text);

/// "0.8,1,1.2", or "FROM:TO:STEP".
std::vector<double> ParseLoads(std::string_view text);

template <typename Parse>
auto
AboveZero(Parse parse)
{
    return [parse](std::string_view text) {
        const auto value = parse(text);
        if (value <= 0)
        {
            throw std::invalid_argument(Quote(text) + " is not above 0");
        }
        return value;
    };
}

} // namespace ns3::optinet
