// SPDX-License-Identifier: GPL-2.0-only

// How a move of `RuinAndRecreate` puts demands back.

#include "ruin-and-recreate.h"

#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

constexpr double MAX_HOP_PRICE = 0.5;    ///< Of a full hop over a lit lightpath, in new lightpaths.
constexpr double DIRECT_ONLY_ODDS = 0.2; ///< That an insertion looks for room on one hop only.
constexpr Units MAX_BATCHES = 64;        ///< In which a demand's full lightpaths are routed.
constexpr double SLOWER_MODE_ODDS = 0.3; ///< That a piece is cut to the size of a random mode.
constexpr double PARTIAL_ODDS = 0.7; ///< That a part takes room which is cheaper than the whole.
constexpr double FORBIDDING_PRICE = 1e15;

} // namespace

/// A new lightpath costs far more than a hop over a lit one, and both prices are randomized.
RuinAndRecreate::Prices
RuinAndRecreate::DrawPrices(Units units)
{
    const double draw = m_random.Uniform();
    Prices prices;
    prices.exceededLimit = 2 * m_excessPrice * m_scale;
    if (!m_topology->isPriced)
    {
        prices.hop = MAX_HOP_PRICE * draw * static_cast<double>(units) /
                     static_cast<double>(m_topology->capacity);
    }
    else if (!m_topology->prices.isInMoney)
    {
        prices.load = MAX_HOP_PRICE * draw;
    }
    else
    {
        // At one extreme a piece pays for all that it lights, and at the other only for its part.
        constexpr double MAX_DISCOUNT = 0.9;
        prices.load = draw;
        prices.lightpath = 1 - MAX_DISCOUNT * draw * draw;
        prices.hop = m_topology->prices.switching * static_cast<double>(units) /
                     (m_topology->plan.duplex ? 2 : 1);
    }
    return prices;
}

/// The largest piece below `units` that fills a lightpath of some mode, or 0.
Units
RuinAndRecreate::GetSmallerPiece(const Request& request, Units units) const
{
    const double share = FindLeastShare(m_topology->shares, request.trafficClass);
    Units largest = 0;
    for (const Units capacity : m_topology->prices.capacities)
    {
        const auto piece = static_cast<Units>(share * static_cast<double>(capacity));
        largest = piece < units ? std::max(largest, piece) : largest;
    }
    return largest;
}

Units
RuinAndRecreate::DrawPieceSize(const Request& request, Units left, Units least)
{
    Units most = std::min(left, request.maxPiece);
    while (most > request.safePiece && m_random.Uniform() < SLOWER_MODE_ODDS)
    {
        most = GetSmallerPiece(request, most);
    }
    return std::max(most, least);
}

/// Routes the demand's full lightpaths first, then what fits spare capacity, and then the rest over
/// new lightpaths. Returns whether all of it was routed.
bool
RuinAndRecreate::Insert(DemandId id, ArcId barred, const Style& style)
{
    const Request& request = m_topology->requests[id];
    Units left = request.units;
    const auto place = [&](Units most) {
        Add(id, m_search.MakePiece(m_loads, most));
        left -= m_pieces[id].back().units;
    };
    const auto findCheapest = [&](Units units, ArcId notOn) {
        if (!m_mayLight)
        {
            return m_search.FindRoom(m_loads, request, units, UINT32_MAX);
        }
        Prices prices = DrawPrices(units);
        prices.barred = notOn;
        prices.hub = 2 * units < m_topology->capacity ? style.hub : std::nullopt;
        prices.takesFewestHops = style.takesFewestHops;
        return m_search.FindCheapest(m_loads, request, units, prices, m_random) ||
               (std::exchange(prices.takesFewestHops, false) &&
                m_search.FindCheapest(m_loads, request, units, prices, m_random));
    };
    // Under limits, full lightpaths may need different routes, so they go in batches.
    const Units capacity = m_topology->capacity;
    const Units wholes = m_topology->poolsCapacity ? left / capacity : 0;
    const Units together = m_loads.HasLimits() ? 1 + wholes / MAX_BATCHES : wholes;
    for (Units placed = 0; placed < wholes && findCheapest(together * capacity, NO_ARC);
         placed += together)
    {
        place(std::min(together, wholes - placed) * capacity);
    }
    const uint32_t maxHops =
        style.takesFewestHops || (!style.hub && m_random.Uniform() < DIRECT_ONLY_ODDS)
            ? 1
            : 2 + m_random.Below(1 + m_extraHops);
    while (left > 0)
    {
        const Units least = m_topology->GetMinPiece(request, left, m_pieces[id].size());
        Units most = DrawPieceSize(request, left, least);
        bool isFound = (least < most && m_random.Below(2) == 0 &&
                        m_search.FindRoom(m_loads, request, most, maxHops)) ||
                       m_search.FindRoom(m_loads, request, least, maxHops) ||
                       findCheapest(most, most == left ? barred : NO_ARC);
        // The modes that hold so much may not reach far enough.
        while (!isFound && most > request.safePiece)
        {
            most = GetSmallerPiece(request, most);
            isFound = findCheapest(most, NO_ARC);
        }
        if (!isFound)
        {
            break;
        }
        place(most);
    }
    m_work += 20 + m_search.TakeWork();
    return left == 0;
}

/// Routes each piece where it costs least, its length included. A part of it takes spare capacity
/// only where that is cheaper. `exchange` names the arcs that are barred, and those that are free.
bool
RuinAndRecreate::InsertCheapest(DemandId id, const Prices& exchange)
{
    const Request& request = m_topology->requests[id];
    const Units capacity = m_topology->capacity;
    const auto drawPrices = [&](Units units) {
        Prices prices = DrawPrices(units);
        prices.ms = m_lengthPrice * static_cast<double>(units) / static_cast<double>(capacity);
        prices.lightpath = m_mayLight ? prices.lightpath * exchange.lightpath : UNUSABLE;
        prices.barred = units <= capacity ? exchange.barred : NO_ARC;
        prices.free = exchange.free;
        prices.exceededLimit = m_lengthPrice > 0 ? FORBIDDING_PRICE : prices.exceededLimit;
        return prices;
    };
    Units left = request.units;
    for (bool isFound = true; left > 0 && isFound;)
    {
        const Units least = m_topology->GetMinPiece(request, left, m_pieces[id].size());
        const Units wholes = m_topology->poolsCapacity ? left / capacity : 0;
        Units most = wholes > 1
                         ? capacity * (m_loads.HasLimits() ? 1 + wholes / MAX_BATCHES : wholes)
                         : DrawPieceSize(request, left, least);
        Prices prices = drawPrices(most);
        isFound = m_search.FindCheapest(m_loads, request, most, prices, m_random);
        while (!isFound && most > request.safePiece && !m_topology->poolsCapacity)
        {
            most = GetSmallerPiece(request, most);
            prices = drawPrices(most);
            isFound = m_search.FindCheapest(m_loads, request, most, prices, m_random);
        }
        const AuxiliaryGraphSearch* chosen = &m_search;
        if (least < most && (!isFound || m_random.Uniform() < PARTIAL_ODDS))
        {
            // Mostly a small part will do, and at times only a large one.
            const double draw = isFound ? std::pow(m_random.Uniform(), 3) : 0;
            const Units part = least + static_cast<Units>(draw * static_cast<double>(most - least));
            prices.load *= static_cast<double>(most) / static_cast<double>(part);
            prices.lightpath = UNUSABLE;
            prices.most = isFound ? m_search.GetFoundCost() * (1 - 1e-9) : UNUSABLE;
            if (m_roomSearch.FindCheapest(m_loads, request, part, prices, m_random))
            {
                chosen = &m_roomSearch;
                isFound = true;
            }
        }
        if (isFound)
        {
            Add(id, chosen->MakePiece(m_loads, most));
            left -= m_pieces[id].back().units;
        }
        m_work += 20 + m_search.TakeWork() + m_roomSearch.TakeWork();
    }
    return left == 0;
}

} // namespace ns3::optinet::grooming
