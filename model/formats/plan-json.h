// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "json-document.h"

#include "ns3/optinet-plan.h"

namespace ns3::optinet
{

// A plan is a file of its own, and a part of each results file.

/// The arrays that a problem's plans have. Routes come with lightpaths.
struct Layout
{
    bool rings;
    bool lightpaths;
    bool lsps;
};

inline Layout
LayoutOf(Problem problem)
{
    return {problem == Problem::RING,
            problem == Problem::RWA || problem == Problem::GROOM,
            problem == Problem::MPLS};
}

/// The keys of a node's position.
inline std::pair<const char*, const char*>
AxesOf(const Network& network)
{
    if (network.geographic)
    {
        return {"longitude", "latitude"};
    }
    return network.inKm ? std::pair("x_km", "y_km") : std::pair<const char*, const char*>("x", "y");
}

Plan PlanFromJson(const JsonValue& root);
Json PlanToJson(const Plan& plan);
Json SummaryToJson(const Summary& summary);

/// A whole number is written without a decimal point, so that programs read a count as one.
Json JsonNumber(double value);

} // namespace ns3::optinet
