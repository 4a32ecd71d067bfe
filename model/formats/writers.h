// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-write-instance.h"

namespace ns3::optinet
{

/// A link, which stands for its way back too if that is the same.
struct WrittenLink
{
    const Link* link = nullptr;
    bool isTwoWay = false;
};

std::vector<WrittenLink> PairEqualLinks(const Network& network);

/// All two-way, or else all one-way, as graph formats have them.
std::vector<WrittenLink> ListEdges(const Network& network);

/// Its capacity, delay, length and weight. A delay that a reader would assume is left to it, so
/// that it is still reported as assumed.
std::vector<std::pair<const char*, double>> ListLinkNumbers(const Network& network,
                                                            const Link& link);

/// "Longitude" and "Latitude", "x_km" and "y_km", or "x" and "y".
std::pair<const char*, const char*> NameCoordinates(const Network& network);

/// Adds to `losses` the names that it changes.
std::string FormatSndlibNative(const Instance& instance, std::vector<std::string>& losses);
std::string FormatGraphMl(const Instance& instance);
std::string FormatNodeLink(const Instance& instance);

} // namespace ns3::optinet
