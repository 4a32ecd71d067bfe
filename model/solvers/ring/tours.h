// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "graph.h"

namespace ns3::optinet::ring
{

using Distance = std::function<double(uint32_t, uint32_t)>;

/// The distance between sites; null without links or coordinates. The arguments outlive it.
Distance MeasureSites(const Network& network, SpanDelays& delays);

/// Puts the site where it adds least to the tour, but not last, where the cross-connect stands.
void InsertSite(std::vector<NodeId>& sites, NodeId site, const Distance& distance);

/// The rings of the labels. Where links or coordinates tell how far sites are apart, each ring is a
/// short tour, and its last site, where its cross-connect stands, keeps the federal ring short.
/// Without them, a BLSR has sites with much traffic side by side.
std::vector<Ring> LayOutRings(const Plan& plan, const Graph& graph, const Labels& labels);

} // namespace ns3::optinet::ring
