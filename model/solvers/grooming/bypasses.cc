// SPDX-License-Identifier: GPL-2.0-only

#include "bypasses.h"

#include "ns3/optinet-spectrum.h"

#include <algorithm>
#include <map>

namespace ns3::optinet
{

namespace
{

/// Finds the route of fewest hops that has a wavelength free from end to end.
class DetourFinder
{
  public:
    DetourFinder(const Plan& plan, const Spectrum& spectrum)
        : m_wavelengths(plan.wavelengths.value_or(0)),
          m_paths(plan.network, [this, &spectrum](LinkId fiber) {
              return spectrum.IsFree(fiber, m_wavelength) ? 1 : UNUSABLE;
          })
    {
    }

    std::optional<Lightpath> Find(NodeId from, NodeId to)
    {
        std::optional<Lightpath> best;
        for (m_wavelength = 0; m_wavelength < m_wavelengths; ++m_wavelength)
        {
            std::optional<Path> route = m_paths.FindAfresh(from, to);
            if (route && (!best || route->size() < best->links.size()))
            {
                best = Lightpath{std::move(*route), m_wavelength};
            }
        }
        return best;
    }

  private:
    uint32_t m_wavelengths;
    uint32_t m_wavelength = 0;
    ShortestPaths m_paths;
};

} // namespace

std::vector<NodePair>
RankBypasses(const Plan& plan)
{
    std::map<NodePair, double> trafficMbps;
    for (const Demand& demand : plan.demands)
    {
        trafficMbps[std::minmax(demand.source, demand.target)] += demand.mbps;
    }
    ShortestPaths paths(plan.network, CountHop);
    std::vector<std::pair<double, NodePair>> ranking;
    for (const auto& [pair, mbps] : trafficMbps)
    {
        std::optional<Path> route = paths.Find(pair.first, pair.second);
        route = route ? route : paths.Find(pair.second, pair.first);
        if (route && route->size() > 1)
        {
            ranking.emplace_back(-mbps * static_cast<double>(route->size()), pair);
        }
    }
    std::sort(ranking.begin(), ranking.end());
    std::vector<NodePair> pairs;
    pairs.reserve(ranking.size());
    for (const auto& [rank, pair] : ranking)
    {
        pairs.push_back(pair);
    }
    return pairs;
}

std::vector<Lightpath>
ReserveBypasses(const Plan& plan, const std::vector<NodePair>& ranked, size_t count)
{
    Spectrum spectrum(plan.network, plan.wavelengths, 1);
    ShortestPaths paths(plan.network, CountHop);
    DetourFinder detours(plan, spectrum);
    std::vector<Lightpath> bypasses;
    for (size_t rank = 0; rank < count; ++rank)
    {
        const auto [a, b] = ranked[rank];
        for (const auto& [from, to] : {NodePair{a, b}, NodePair{b, a}})
        {
            const std::optional<Path> shortest = paths.Find(from, to);
            if (!shortest || shortest->size() == 1)
            {
                continue;
            }
            std::optional<Lightpath> bypass = spectrum.FirstFit(*shortest);
            bypass = bypass ? bypass : detours.Find(from, to);
            if (bypass)
            {
                spectrum.Take(*bypass);
                bypasses.push_back(std::move(*bypass));
            }
        }
    }
    return bypasses;
}

} // namespace ns3::optinet
