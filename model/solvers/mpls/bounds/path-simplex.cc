// SPDX-License-Identifier: GPL-2.0-only

#include "path-simplex.h"

#include "lagrangian-bound.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

constexpr double LEAST_SLOPE = 1e-9;
constexpr double RESIDUAL_SHARE = 1e-12; ///< Of a demand: what rounding may leave on a path.
constexpr double PRICE_TOLERANCE = 1e-9;
constexpr double OVERLOAD_PRICE = 100; ///< In the costs of all links together.

} // namespace

PathSimplex::PathSimplex(const Model& model,
                         const RouteCosts& costs,
                         std::vector<double> limitMbps,
                         const Routing& start,
                         std::optional<uint32_t> maxPaths,
                         Routing staying)
    : m_model(model),
      m_costs(costs),
      m_limitMbps(std::move(limitMbps)),
      m_maxPaths(maxPaths),
      m_staying(std::move(staying)),
      m_tree(model.graph),
      m_fallback(model.graph),
      m_firstFlow(1),
      m_loadMbps(maxPaths ? Placement(model, start).GetLoads()
                          : std::vector<double>(m_limitMbps.size())),
      m_placeAmongFull(m_limitMbps.size(), NONE),
      m_prices(m_limitMbps.size()),
      m_slopes(m_limitMbps.size())
{
    m_staying.resize(start.size());
    for (uint32_t id = 0; id < start.size(); ++id)
    {
        m_staying[id] = maxPaths && model.commodities[id].IsHose() ? start[id] : m_staying[id];
        AddFlows(id, start[id]);
    }
    double allLinks = std::numeric_limits<double>::min();
    for (LinkId link = 0; link < model.CountLinks(); ++link)
    {
        allLinks += costs.PerMbps(link);
    }
    m_tolerance = PRICE_TOLERANCE * allLinks / static_cast<double>(model.CountLinks());
    for (uint32_t row = 0; row < m_limitMbps.size(); ++row)
    {
        m_isOver.push_back(!Fits(m_loadMbps[row], m_limitMbps[row]));
        if (m_isOver[row])
        {
            m_overloadPrice = OVERLOAD_PRICE * allLinks;
            m_prices[row] = m_overloadPrice;
        }
    }
}

void
PathSimplex::AddFlows(uint32_t id, const LspSet& lsps)
{
    const Commodity& commodity = m_model.commodities[id];
    for (const RoutedLsp& lsp : lsps)
    {
        const double share =
            lsp.share - SumBy(m_staying[id], [&](const RoutedLsp& part) {
                return part.egress == lsp.egress && part.links == lsp.links ? part.share : 0;
            });
        if (share <= RESIDUAL_SHARE)
        {
            continue;
        }
        const double wholeMbps = commodity.ProportionalMbps(lsp.egress);
        const double weight = commodity.egresses[lsp.egress].demandMbps / wholeMbps;
        const TrafficClass payer =
            m_model.limits.size() > 1 ? commodity.trafficClass : TrafficClass::BE;
        m_groups[{payer, commodity.ingress, weight}].push_back(m_flows.size());
        m_flows.push_back(
            {id, lsp.egress, share * wholeMbps, weight, lsp.links, share * wholeMbps});
        for (size_t hop = 0; !m_maxPaths && hop < lsp.links.size(); ++hop)
        {
            m_model.AddLoad(m_loadMbps, lsp.links[hop], commodity.trafficClass, share * wholeMbps);
        }
    }
    m_firstFlow.push_back(m_flows.size());
}

double
PathSimplex::Pay(const Flow& flow, const Prices& prices, LinkId link) const
{
    double price = m_costs.perReservedMbps[link] + flow.lengthWeight * m_costs.lengths[link];
    for (const uint32_t limit : m_model.limitsOf[m_model.commodities[flow.commodity].trafficClass])
    {
        price += std::max(0.0, prices[m_model.RowOf(link, limit)]);
    }
    return price;
}

double
PathSimplex::Pay(const Flow& flow, const Prices& prices, const Path& path) const
{
    return SumBy(path, [&](LinkId link) { return Pay(flow, prices, link); });
}

template <typename Visit>
void
PathSimplex::ForEachRow(const Alternative& alternative, const Visit& visit) const
{
    const Flow& flow = m_flows[alternative.flow];
    for (const uint32_t limit : m_model.limitsOf[m_model.commodities[flow.commodity].trafficClass])
    {
        for (const LinkId link : alternative.links)
        {
            visit(m_model.RowOf(link, limit), 1);
        }
        for (const LinkId link : flow.key)
        {
            visit(m_model.RowOf(link, limit), -1);
        }
    }
}

template <typename Visit>
void
PathSimplex::PricePaths(const Prices& prices, const Visit& visit)
{
    std::vector<double> linkPrices(m_model.CountLinks());
    const auto price = [&](LinkId link) { return linkPrices[link]; };
    for (const auto& [source, group] : m_groups)
    {
        for (LinkId link = 0; link < linkPrices.size(); ++link)
        {
            linkPrices[link] = Pay(m_flows[group.front()], prices, link);
        }
        m_tree.Grow(std::get<NodeId>(source), price);
        m_work +=
            static_cast<double>(linkPrices.size()) / 2 + 10 * static_cast<double>(group.size());
        for (const uint32_t id : group)
        {
            const Flow& flow = m_flows[id];
            const PathQuery& query =
                m_model.commodities[flow.commodity].egresses[flow.egress].query;
            const auto find = [&] {
                return FollowTree(m_model, m_tree, m_fallback, query, price, m_path);
            };
            if (!visit(id, find))
            {
                return;
            }
        }
    }
}

void
PathSimplex::Refactor()
{
    const size_t size = m_fullRows.size();
    for (uint32_t place = 0; place < size; ++place)
    {
        m_placeAmongFull[m_fullRows[place]] = place;
        m_prices[m_fullRows[place]] = 0;
    }
    // The prices of the full rows make each alternative as dear as its key.
    m_basis.Reset(size);
    std::vector<double> savings;
    for (const Alternative& alternative : m_alternatives)
    {
        ForEachRow(alternative, [&](uint32_t row, int sign) {
            if (m_placeAmongFull[row] != NONE)
            {
                m_basis.At(m_placeAmongFull[row], savings.size()) += sign;
            }
        });
        const Flow& flow = m_flows[alternative.flow];
        savings.push_back(Pay(flow, m_prices, flow.key) - Pay(flow, m_prices, alternative.links));
    }
    m_work += static_cast<double>(size * (size + 48)) / 4;
    m_isSingular = !m_basis.Factor();
    if (m_isSingular)
    {
        return;
    }
    m_basis.SolveTransposed(savings);
    for (uint32_t place = 0; place < size; ++place)
    {
        m_prices[m_fullRows[place]] = savings[place];
    }
}

PathSimplex::Blocker
PathSimplex::FindStep(std::vector<double> relief)
{
    m_basis.Solve(relief);
    for (const uint32_t row : std::exchange(m_slopedRows, {}))
    {
        m_slopes[row] = 0;
    }
    m_keySlopes.clear();
    Blocker first;
    const auto offer = [&](double room, double slope, Blocker blocker) {
        blocker.step = std::max(0.0, room) / slope;
        blocker.slope = slope;
        if (slope > LEAST_SLOPE &&
            std::pair(blocker.step, -slope) < std::pair(first.step, -first.slope))
        {
            first = blocker;
        }
    };
    for (uint32_t index = 0; index < m_alternatives.size(); ++index)
    {
        Alternative& alternative = m_alternatives[index];
        alternative.slope = index < relief.size() ? -relief[index] : 1;
        if (alternative.slope != 0)
        {
            m_keySlopes[alternative.flow] -= alternative.slope;
            ForEachRow(alternative, [&](uint32_t row, int sign) {
                m_slopedRows.push_back(row);
                m_slopes[row] += sign * alternative.slope;
            });
            offer(alternative.mbps, -alternative.slope, {0, 0, NONE, index});
        }
    }
    for (const auto& [flow, slope] : m_keySlopes)
    {
        offer(m_flows[flow].keyMbps, -slope, {0, 0, NONE, NONE, flow});
    }
    SortUnique(m_slopedRows);
    for (const uint32_t row : m_slopedRows)
    {
        const double side = m_isOver[row] ? -1 : 1;
        if (m_placeAmongFull[row] == NONE)
        {
            offer(side * (m_limitMbps[row] - m_loadMbps[row]), side * m_slopes[row], {0, 0, row});
        }
    }
    m_work += static_cast<double>(40 + 2 * m_alternatives.size() + 6 * m_slopedRows.size());
    return first;
}

void
PathSimplex::TakeStep(const Blocker& blocker)
{
    if (blocker.step == UNLIMITED)
    {
        m_isSingular = true;
        return;
    }
    for (Alternative& alternative : m_alternatives)
    {
        alternative.mbps += blocker.step * alternative.slope;
    }
    for (const auto& [flow, slope] : m_keySlopes)
    {
        m_flows[flow].keyMbps += blocker.step * slope;
    }
    for (const uint32_t row : m_slopedRows)
    {
        m_loadMbps[row] += blocker.step * m_slopes[row];
    }
    if (blocker.row != NONE)
    {
        m_isOver[blocker.row] = false;
        m_fullRows.push_back(blocker.row);
        Refactor();
        return;
    }
    auto leaving = m_alternatives.begin() + (blocker.flow == NONE ? blocker.alternative : 0);
    if (blocker.flow != NONE)
    {
        leaving = MaxBy(m_alternatives, [&](const Alternative& alternative) {
            return alternative.flow == blocker.flow ? alternative.mbps : -UNLIMITED;
        });
        m_flows[blocker.flow].key = std::move(leaving->links);
        m_flows[blocker.flow].keyMbps = leaving->mbps;
    }
    // A path that has just entered, and replaces a key that was alone, leaves the basis as it was.
    const auto isSibling = [&](const Alternative& each) { return each.flow == leaving->flow; };
    const bool isSame = leaving + 1 == m_alternatives.end() &&
                        m_alternatives.size() > m_basis.GetSize() &&
                        CountIf(m_alternatives, isSibling) == 1;
    m_alternatives.erase(leaving);
    if (!isSame)
    {
        Refactor();
    }
}

void
PathSimplex::ReleaseRows(Effort& effort)
{
    const auto distance = [this](uint32_t row) {
        return std::max(-m_prices[row], m_prices[row] - m_overloadPrice * (1 + PRICE_TOLERANCE));
    };
    while (!m_fullRows.empty() && !m_isSingular && !effort.IsSpent())
    {
        const auto worst = MaxBy(m_fullRows, distance);
        const uint32_t row = *worst;
        if (distance(row) <= m_tolerance)
        {
            return;
        }
        m_isOver[row] = m_prices[row] > 0;
        std::vector<double> relief(m_fullRows.size());
        relief[m_placeAmongFull[row]] = m_isOver[row] ? -1 : 1;
        const Blocker blocker = FindStep(std::move(relief));
        m_prices[row] = m_isOver[row] ? m_overloadPrice : 0;
        m_placeAmongFull[row] = NONE;
        m_fullRows.erase(worst);
        TakeStep(blocker);
        effort.Spend(std::exchange(m_work, 0));
    }
}

bool
PathSimplex::KeepsPathLimit(const Blocker& blocker) const
{
    const uint32_t id = m_flows[m_alternatives.back().flow].commodity;
    std::vector<Path> paths = Transform(m_staying[id], &RoutedLsp::links);
    for (uint32_t flow = m_firstFlow[id]; flow < m_firstFlow[id + 1]; ++flow)
    {
        if (flow != blocker.flow)
        {
            paths.push_back(m_flows[flow].key);
        }
    }
    for (uint32_t index = 0; index < m_alternatives.size(); ++index)
    {
        if (index != blocker.alternative && m_flows[m_alternatives[index].flow].commodity == id)
        {
            paths.push_back(m_alternatives[index].links);
        }
    }
    SortUnique(paths);
    return paths.size() <= m_maxPaths;
}

bool
PathSimplex::Enter(uint32_t flow)
{
    std::vector<double> relief(m_fullRows.size());
    m_alternatives.push_back({flow, m_path});
    ForEachRow(m_alternatives.back(), [&](uint32_t row, int sign) {
        if (m_placeAmongFull[row] != NONE)
        {
            relief[m_placeAmongFull[row]] += sign;
        }
    });
    const Blocker blocker = FindStep(std::move(relief));
    if (m_maxPaths.value_or(ANY_SPLITS) != ANY_SPLITS && !KeepsPathLimit(blocker))
    {
        m_alternatives.pop_back();
        return false;
    }
    TakeStep(blocker);
    return true;
}

void
PathSimplex::Run(Effort effort)
{
    for (bool hasStepped = true; hasStepped && !m_isSingular && !effort.IsSpent();)
    {
        hasStepped = false;
        PricePaths(m_prices, [&](uint32_t id, const auto& find) {
            const Flow& flow = m_flows[id];
            const double enough =
                Pay(flow, m_prices, flow.key) * (1 - PRICE_TOLERANCE) - m_tolerance;
            if (find() < enough && Pay(flow, m_prices, m_path) < enough && Enter(id))
            {
                hasStepped = true;
                ReleaseRows(effort);
            }
            effort.Spend(m_tree.TakeWork() + m_fallback.TakeWork() + std::exchange(m_work, 0));
            return !m_isSingular && !effort.IsSpent();
        });
    }
}

Routing
PathSimplex::GetRouting() const
{
    Routing routing = m_staying;
    const auto add = [&](const Flow& flow, const Path& links, double mbps) {
        const double share =
            mbps / m_model.commodities[flow.commodity].ProportionalMbps(flow.egress);
        if (share > RESIDUAL_SHARE)
        {
            AddLsp(routing[flow.commodity], {flow.egress, share, links});
        }
    };
    for (const Flow& flow : m_flows)
    {
        add(flow, flow.key, flow.keyMbps);
    }
    for (const Alternative& alternative : m_alternatives)
    {
        add(m_flows[alternative.flow], alternative.links, alternative.mbps);
    }
    for (LspSet& lsps : routing)
    {
        if (lsps.size() == 1)
        {
            lsps.front().share = 1;
        }
    }
    return routing;
}

Prices
PathSimplex::GetPrices() const
{
    return Transform(m_prices, [](double price) { return std::max(0.0, price); });
}

double
PathSimplex::BoundAt(const Prices& prices)
{
    double paid = 0;
    PricePaths(prices, [&](uint32_t id, const auto& find) {
        paid += m_flows[id].mbps * find();
        return true;
    });
    // The checker lets a load exceed its limit by a rounding error, so the bound must too.
    return paid -
           (1 + 1e-9) * std::inner_product(prices.begin(), prices.end(), m_limitMbps.begin(), 0.0);
}

/// 200 passes or a second, whichever is less, but at least 5 passes.
double
EstimateSimplexWork(const Model& model)
{
    const double nodes = model.graph.CountNodes();
    const auto egresses = static_cast<double>(model.CountEgresses());
    const double pass =
        std::min(nodes, egresses) * (static_cast<double>(model.CountLinks()) + 6 * nodes) +
        200 * egresses;
    return std::max(std::min(200 * pass, 1e8), 5 * pass);
}

} // namespace ns3::optinet::mpls
