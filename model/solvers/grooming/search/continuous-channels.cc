// SPDX-License-Identifier: GPL-2.0-only

#include "continuous-channels.h"

namespace ns3::optinet::grooming
{

ContinuousChannels::ContinuousChannels(const VirtualTopology& topology, LightpathLoads& loads)
    : m_topology(topology),
      m_loads(loads),
      m_optics(topology.plan),
      m_wavelengths(topology.plan.wavelengths.value_or(UINT32_MAX)),
      m_channels(topology.plan.network.links.size()),
      m_arcOf(m_channels.size(), NO_ARC),
      m_fibersOf(topology.arcs.size()),
      m_fibersFrom(topology.arcsFrom.size())
{
    std::map<NodePair, ArcId> neighbors;
    for (ArcId arc = 0; arc < topology.arcs.size(); ++arc)
    {
        const Path& fibers = topology.routes[arc].links;
        m_fibersOf[arc] = {fibers.front()};
        if (fibers.size() == 1)
        {
            neighbors[{topology.arcs[arc].from, topology.arcs[arc].to}] = arc;
        }
    }
    // A route that keeps a limit on delay might not on a slower parallel fiber.
    const bool hasLimits = topology.plan.maxStretch || HasDelayBounds(topology.plan);
    for (LinkId fiber = 0; fiber < m_channels.size(); ++fiber)
    {
        const Link& link = topology.plan.network.links[fiber];
        if (const auto found = neighbors.find({link.from, link.to});
            found != neighbors.end() && m_optics.IsUsable(fiber) &&
            (!hasLimits || Fits(link.delayMs, topology.arcs[found->second].delayMs)))
        {
            const ArcId arc = m_arcOf[fiber] = found->second;
            m_fibersFrom[link.from].push_back(fiber);
            if (fiber != m_fibersOf[arc].front())
            {
                m_fibersOf[arc].push_back(fiber);
            }
        }
    }
    for (ArcId arc = 0; arc < topology.arcs.size(); ++arc)
    {
        const Lightpath& lightpath = topology.routes[arc];
        for (size_t hop = 0; lightpath.links.size() > 1 && hop < lightpath.links.size(); ++hop)
        {
            MakeChannel(lightpath.links[hop], lightpath.wavelength).arc = hop == 0 ? arc : NO_ARC;
        }
    }
}

ContinuousChannels::Channel
ContinuousChannels::GetChannel(LinkId fiber, uint32_t wavelength) const
{
    return wavelength < m_channels[fiber].size() ? m_channels[fiber][wavelength]
                                                 : Channel{m_arcOf[fiber]};
}

ContinuousChannels::Channel&
ContinuousChannels::MakeChannel(LinkId fiber, uint32_t wavelength)
{
    std::vector<Channel>& channels = m_channels[fiber];
    channels.resize(std::max(channels.size(), size_t{wavelength} + 1), Channel{m_arcOf[fiber]});
    return channels[wavelength];
}

bool
ContinuousChannels::IsLit(const Channel& channel) const
{
    return channel.pool != NO_POOL && m_loads[channel.pool].lightpaths > 0;
}

bool
ContinuousChannels::HasRoom(const Channel& channel, Room room) const
{
    return !IsLit(channel) || m_loads.GetRoom(channel.pool, room.trafficClass) >= room.units;
}

std::optional<LinkId>
ContinuousChannels::FindFiber(ArcId arc, uint32_t wavelength, Room room) const
{
    std::optional<LinkId> dark;
    for (const LinkId fiber : m_fibersOf[arc])
    {
        if (const Channel channel = GetChannel(fiber, wavelength);
            channel.arc == arc && HasRoom(channel, room))
        {
            if (IsLit(channel))
            {
                return fiber;
            }
            dark = dark.value_or(fiber);
        }
    }
    return dark;
}

std::optional<size_t>
ContinuousChannels::CountToLight(const Path& route, uint32_t wavelength, Room room) const
{
    size_t dark = 0;
    for (const ArcId arc : route)
    {
        const std::optional<LinkId> fiber = FindFiber(arc, wavelength, room);
        if (!fiber)
        {
            return std::nullopt;
        }
        dark += IsLit(GetChannel(*fiber, wavelength)) ? 0 : 1;
    }
    return dark;
}

std::optional<uint32_t>
ContinuousChannels::FindWavelength(const Path& route, Room room, Choice choice) const
{
    size_t used = 0;
    for (const ArcId arc : route)
    {
        if (const Lightpath& lightpath = m_topology.routes[arc]; lightpath.links.size() > 1)
        {
            return CountToLight(route, lightpath.wavelength, room)
                       ? std::optional(lightpath.wavelength)
                       : std::nullopt;
        }
        for (const LinkId fiber : m_fibersOf[arc])
        {
            used = std::max(used, m_channels[fiber].size());
        }
    }
    // All wavelengths above the used ones are alike, so only the first of them is tried.
    std::optional<uint32_t> best;
    size_t fewest = SIZE_MAX;
    for (uint32_t wavelength = 0; wavelength <= used && wavelength < m_wavelengths; ++wavelength)
    {
        if (const size_t dark = CountToLight(route, wavelength, room).value_or(SIZE_MAX);
            dark < fewest)
        {
            best = wavelength;
            fewest = dark;
            if (choice == Choice::FIRST || dark == 0)
            {
                break;
            }
        }
    }
    return best;
}

PoolId
ContinuousChannels::Open(LinkId fiber, uint32_t wavelength)
{
    if (const Channel channel = GetChannel(fiber, wavelength); channel.pool == NO_POOL)
    {
        const Lightpath& lightpath = m_topology.routes[channel.arc];
        const PoolId first = m_loads.Add(channel.arc);
        m_lightpaths.push_back(lightpath.links.size() > 1 ? lightpath
                                                          : Lightpath{{fiber}, wavelength});
        if (m_topology.plan.duplex)
        {
            m_lightpaths.push_back(m_optics.Reverse(m_lightpaths.back()));
        }
        for (PoolId pool = first; pool < m_lightpaths.size(); ++pool)
        {
            MakeChannel(m_lightpaths[pool].links.front(), wavelength).pool = pool;
        }
    }
    return GetChannel(fiber, wavelength).pool;
}

std::optional<Piece>
ContinuousChannels::FitPiece(const Path& route, Room room, Units most, Choice choice)
{
    const std::optional<uint32_t> wavelength = FindWavelength(route, room, choice);
    if (!wavelength)
    {
        return std::nullopt;
    }
    Piece piece{most};
    for (const ArcId arc : route)
    {
        const PoolId pool = Open(FindFiber(arc, *wavelength, room).value(), *wavelength);
        if (m_loads[pool].lightpaths > 0)
        {
            piece.units = std::min(piece.units, m_loads.GetRoom(pool, room.trafficClass));
        }
        piece.pools.push_back(pool);
    }
    return piece;
}

std::optional<Path>
ContinuousChannels::FindRoute(const Request& request, Units least, ArcId barred)
{
    size_t used = 0;
    for (const std::vector<Channel>& channels : m_channels)
    {
        used = std::max(used, channels.size());
    }
    const Room room{request.trafficClass, least};
    std::optional<Path> best;
    double fewestHops = UNUSABLE;
    for (uint32_t wavelength = 0; wavelength <= used && wavelength < m_wavelengths; ++wavelength)
    {
        const auto expand = [&](NodeId node, const auto& reach) {
            if (m_tree.distance[node] + 1 >= fewestHops)
            {
                return;
            }
            for (const LinkId fiber : m_fibersFrom[node])
            {
                if (const Channel channel = GetChannel(fiber, wavelength);
                    channel.arc != NO_ARC && channel.arc != barred && HasRoom(channel, room))
                {
                    reach(m_topology.arcs[channel.arc].to, 1, channel.arc);
                }
            }
        };
        m_tree.Grow(m_fibersFrom.size(), request.source, request.target, expand);
        if (m_tree.distance[request.target] < fewestHops)
        {
            fewestHops = m_tree.distance[request.target];
            best = m_tree.GetPathTo(m_topology.graph, request.target);
        }
    }
    return best;
}

} // namespace ns3::optinet::grooming
