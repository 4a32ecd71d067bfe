// SPDX-License-Identifier: GPL-2.0-only

#include "route-pool.h"

#include "installed-routes.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{

RoutePool::RoutePool(const Model& model, const RouteCosts& costs)
    : m_model(model),
      m_costs(costs),
      m_calculator(model),
      m_movesRow(static_cast<uint32_t>(model.limitMbps.size())),
      m_unitMbps(SumBy(model.commodities, &Commodity::egressMbps) /
                 static_cast<double>(model.CountEgresses())),
      m_options(model.commodities.size()),
      m_installedMbps(m_movesRow + 1)
{
    for (uint32_t id = 0; model.isReplanned && id < m_options.size(); ++id)
    {
        m_installed.push_back(Describe(id, ScaleInstalled(model.commodities[id])));
        for (const RowLoad& load : m_installed.back().loads)
        {
            m_installedMbps[load.row] += load.mbps;
        }
    }
}

RouteOption
RoutePool::Describe(uint32_t commodity, const LspSet& lsps)
{
    const Commodity& trunk = m_model.commodities[commodity];
    const std::vector<LinkLoad>& reserved = m_calculator.Reserve(trunk, lsps);
    RouteOption option{lsps, {}, m_costs.Of(trunk, lsps, reserved), CountMoves(trunk, lsps)};
    option.loads.reserve(reserved.size() * m_model.limitsOf[trunk.trafficClass].size() + 1);
    if (option.moves > 0)
    {
        // A move has to gain more than a tie.
        constexpr double MOVE_SURCHARGE = 1e-3;
        option.cost *= 1 + MOVE_SURCHARGE;
        option.loads.push_back({m_movesRow, option.moves * m_unitMbps});
    }
    for (const LinkLoad& load : reserved)
    {
        for (const uint32_t limit : m_model.limitsOf[trunk.trafficClass])
        {
            option.loads.push_back({m_model.RowOf(load.link, limit), load.mbps});
        }
    }
    return option;
}

uint32_t
RoutePool::Add(uint32_t commodity, const LspSet& lsps, std::optional<uint32_t> spare)
{
    std::vector<RouteOption>& options = m_options[commodity];
    const auto isSame = [](const RoutedLsp& a, const RoutedLsp& b) {
        return a.egress == b.egress && a.share == b.share && a.links == b.links;
    };
    for (uint32_t index = 0; index < options.size(); ++index)
    {
        const LspSet& known = options[index].lsps;
        if (std::is_permutation(lsps.begin(), lsps.end(), known.begin(), known.end(), isSame))
        {
            return index;
        }
    }
    const uint32_t index = spare.value_or(options.size());
    options.resize(std::max<size_t>(options.size(), index + 1));
    options[index] = Describe(commodity, lsps);
    return index;
}

bool
RoutePool::CanMoveInTurn(std::vector<uint32_t> moved,
                         const std::vector<uint32_t>& choices,
                         const std::vector<double>& limitMbps) const
{
    std::vector<double> loadMbps = m_installedMbps;
    const auto add = [&](const RouteOption& option, double sign) {
        for (const RowLoad& load : option.loads)
        {
            loadMbps[load.row] += sign * load.mbps;
        }
    };
    const auto tryMove = [&](uint32_t id) {
        const RouteOption& before = m_installed[id];
        const RouteOption& after = m_options[id][choices[id]];
        add(before, -1);
        const bool hasRoom = AllOf(after.loads, [&](const RowLoad& load) {
            const auto had = [&](const RowLoad& old) {
                return old.row == load.row && Fits(load.mbps, old.mbps);
            };
            return load.row == m_movesRow ||
                   Fits(loadMbps[load.row] + load.mbps, limitMbps[load.row]) ||
                   AnyOf(before.loads, had);
        });
        add(hasRoom ? after : before, 1);
        return hasRoom;
    };
    constexpr int MAX_ATTEMPTS = 3;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; ++attempt)
    {
        std::vector<uint32_t> made;
        for (size_t left = 0; !moved.empty() && left != moved.size();)
        {
            left = moved.size();
            for (const uint32_t id : std::exchange(moved, {}))
            {
                (tryMove(id) ? made : moved).push_back(id);
            }
        }
        if (moved.empty() || made.empty())
        {
            break;
        }
        // Those that were blocked go first.
        Append(moved, made);
        loadMbps = m_installedMbps;
    }
    return moved.empty();
}

} // namespace ns3::optinet::mpls
