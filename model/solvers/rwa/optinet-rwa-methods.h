// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"
#include "ns3/optinet-paths.h"

namespace ns3::optinet
{

// What other folders use of the RWA solver. Its methods register themselves; see doc/rwa.md.

/// The method `best` for the fewest wavelengths, with lightpaths of the plan's one rate, in the
/// order of the demands. It keeps their `maxDelayMs` and takes no notice of modes, objectives or
/// what is installed. `reachesKm`, if there are any, gives each demand a reach within the plan's.
Solution SolveRwaBest(const Task& task, const std::vector<double>& reachesKm = {});

/// A lower bound on the objective of any plan that carries every demand that has a route.
double RwaLowerBound(const Plan& plan, const Budget& budget);

using NodePair = std::pair<NodeId, NodeId>;

/// A lightpath without a wavelength for each pair that can have one, in no particular order: the
/// shortest routes that keep the plan's reach and protection.
std::vector<Lightpath> RouteLightpaths(const Plan& plan, const std::vector<NodePair>& pairs);

/// For each pair, the `count` shortest loopless routes within reach: by hops, or with `routeBy` by
/// the links' weights. Ties go by delay.
std::vector<std::vector<Path>> ListShortestRoutes(const Network& network,
                                                  std::optional<double> reachKm,
                                                  const std::vector<NodePair>& pairs,
                                                  size_t count,
                                                  std::optional<RoutingMetric> routeBy = {});

} // namespace ns3::optinet
