// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "continuous-channels.h"

#include "ns3/optinet-constrained-paths.h"
#include "ns3/optinet-effort.h"

namespace ns3::optinet::grooming
{

/// The steps of HeuristicSAS (Resendo and Ribeiro). Its routes lead over the arcs of the virtual
/// topology. An arc between neighbors has a channel for each wavelength that no bypass holds, and a
/// bypass has one.
class HeuristicSas
{
  public:
    /// The arguments outlive it. With `keepsWavelength`, a piece has the same on each of its hops.
    HeuristicSas(const VirtualTopology& topology,
                 const LightpathLimits& limits,
                 uint64_t seed,
                 bool keepsWavelength);
    HeuristicSas(const HeuristicSas&) = delete;
    HeuristicSas& operator=(const HeuristicSas&) = delete;

    /// Lists each demand's `count` routes of fewest hops, with ties by delay; or the shortest by
    /// the plan's own metric. Those that break a limit are left out. It comes first.
    void ListRoutes(size_t count);

    /// Each demand in turn fills the channels of its shortest route that has room.
    void Construct(const std::vector<DemandId>& order);

    /// Reroutes the demands of each channel that is at most `fill` full, if that saves lightpaths.
    void Squeeze(double fill, const Effort& clock);

    /// Tries each piece on the routes next to its own in the list.
    void SearchLocally();

    /// Puts a random demand on another random route, unless that takes more lightpaths.
    void MoveAtRandom();

    int64_t CountLightpaths() const
    {
        return m_loads.CountLightpaths();
    }

    Routing GetRouting() const;

  private:
    using Choice = ContinuousChannels::Choice;

    /// A lit channel that has the room, or `NO_POOL`.
    PoolId FindChannel(ArcId arc, Room room) const;

    /// A piece of up to `most`, on each hop's first channel that has the room, if all have one.
    std::optional<Piece> FitPiece(const Path& route, Room room, Units most, Choice choice);

    /// Puts as much of `left` as fits on the route, and returns the rest.
    Units FillRoute(DemandId id, const Path& route, Units left);

    /// The first route in the demand's list that has room, or else the shortest of all that do.
    std::optional<Path> FindOpenRoute(DemandId id, Units least, ArcId barred);

    /// The shortest open route within the limits on hops and delay, if a search finds one.
    std::optional<Path> FindTimelyRoute(const Request& request);

    bool KeepsLimits(const Request& request, const Path& route) const;
    Units Place(DemandId id, Units left, ArcId barred);
    void SqueezeOut(PoolId channel);
    void Load(DemandId id, const Piece& piece, int sign);
    void Load(DemandId id, int sign);

    /// The index of the piece's route in the demand's list, or the list's size.
    size_t FindRoute(DemandId id, const Piece& piece) const;

    const VirtualTopology& m_topology;
    LightpathLoads m_loads;
    std::optional<ContinuousChannels> m_continuous;
    Random m_random;
    std::vector<Pieces> m_pieces;
    std::vector<std::vector<Path>> m_routes; ///< By demand.
    std::vector<DemandId> m_movable;
    Pieces m_saved;
    Network m_graph;
    std::function<bool(ArcId)> m_isOpen;
    ShortestPaths m_shortestOpen;
    Costs m_costs; ///< By arc.
    ConstrainedPathSearch m_timely;
};

} // namespace ns3::optinet::grooming
