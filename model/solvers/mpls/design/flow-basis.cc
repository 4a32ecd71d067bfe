// SPDX-License-Identifier: GPL-2.0-only

#include "flow-basis.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

constexpr double ZERO_ENTRY = 1e-7; ///< The matrix has entries of 1 and -1, so it needs no scaling.
constexpr size_t PIVOTS_PER_FACTORING = 200;

void
AddTerm(std::vector<std::pair<uint32_t, double>>& terms, uint32_t id, double value)
{
    for (auto& term : terms)
    {
        if (term.first == id)
        {
            term.second += value;
            return;
        }
    }
    terms.emplace_back(id, value);
}

} // namespace

FlowBasis::FlowBasis(const FlowProblem& problem, std::vector<Path> paths)
    : m_problem(&problem),
      m_size(problem.rows.size()),
      m_costs(m_size),
      m_noiseMbps(1e-12 * SumBy(problem.flows, &FlowProblem::Flow::mbps)),
      m_isOver(m_size),
      m_prices(m_size),
      m_column(m_size)
{
    for (size_t flow = 0; flow < paths.size(); ++flow)
    {
        m_keys.push_back({std::move(paths[flow])});
    }
    Refactor();
}

void
FlowBasis::Reset()
{
    m_basics.clear();
    m_position.clear();
    m_inverse.assign(m_size * m_size, 0);
    for (uint32_t row = 0; row < m_size; ++row)
    {
        m_basics.push_back({row});
        m_position.push_back(row);
        m_inverse[row * m_size + row] = 1;
    }
    m_loadMbps.assign(m_size, 0);
    for (uint32_t flow = 0; flow < m_keys.size(); ++flow)
    {
        m_keys[flow].mbps = m_problem->flows[flow].mbps;
        AddPathLoad(flow, m_keys[flow]);
    }
}

void
FlowBasis::AddPathLoad(uint32_t flow, const PathFlow& path)
{
    for (const LinkId link : path.links)
    {
        m_problem->ForEachRow(link, m_problem->flows[flow].trafficClass, [&](uint32_t row) {
            m_loadMbps[row] += path.mbps;
        });
    }
}

void
FlowBasis::Refactor()
{
    const std::vector<Variable> basics = m_basics;
    const std::vector<uint32_t> positions = m_position;
    std::vector<double> loadMbps = m_loadMbps;
    for (size_t row = 0; row < loadMbps.size(); ++row)
    {
        const double limitMbps = m_costs[row].limitMbps;
        loadMbps[row] =
            std::abs(loadMbps[row] - limitMbps) <= m_noiseMbps ? limitMbps : loadMbps[row];
    }
    Reset();
    // Each path takes the place of a nonbasic row, and brings that row's load back to its value.
    for (Variable path : basics)
    {
        if (path.flow == NONE)
        {
            continue;
        }
        Express(path);
        const auto pivot = MaxBy(m_nonzeros, [&](uint32_t at) {
            return m_basics[at].row != NONE && positions[at] == NONE ? std::abs(m_column[at]) : 0;
        });
        if (pivot != m_nonzeros.end() && m_basics[*pivot].row != NONE && positions[*pivot] == NONE)
        {
            path.path.mbps = 0;
            Advance(path, (m_loadMbps[*pivot] - loadMbps[*pivot]) / m_column[*pivot]);
            Exchange(*pivot, std::move(path), 0);
        }
    }
    m_pivots = 0;
    m_work += 4 * static_cast<double>(m_keys.size());
    ComputePrices();
}

void
FlowBasis::SetCosts(const std::vector<RowCost>& costs, double tolerance)
{
    m_costs = costs;
    m_tolerance = tolerance;
    ComputePrices();
}

void
FlowBasis::ComputePrices()
{
    std::fill(m_prices.begin(), m_prices.end(), 0);
    for (uint32_t row = 0; row < m_size; ++row)
    {
        const RowCost& cost = m_costs[row];
        const double over = m_loadMbps[row] - cost.limitMbps;
        if (cost.limitMbps <= 0 || std::abs(over) > m_noiseMbps)
        {
            m_isOver[row] = cost.limitMbps <= 0 || over > 0 ? 1 : 0;
        }
        const double slope = cost.slope + (m_isOver[row] != 0 ? cost.penalty : 0);
        if (m_position[row] != NONE && slope != 0)
        {
            AddToPrices(m_position[row], slope);
        }
    }
}

void
FlowBasis::AddToPrices(uint32_t position, double factor)
{
    for (size_t row = 0; row < m_size; ++row)
    {
        m_prices[row] += factor * m_inverse[row * m_size + position];
    }
    m_work += 0.15 * static_cast<double>(m_size);
}

void
FlowBasis::Express(const Variable& variable)
{
    m_terms.clear();
    const auto addPath = [&](const Path& path, double sign) {
        for (const LinkId link : path)
        {
            m_problem->ForEachRow(link,
                                  m_problem->flows[variable.flow].trafficClass,
                                  [&](uint32_t row) { AddTerm(m_terms, row, sign); });
        }
    };
    if (variable.row != NONE)
    {
        m_terms.emplace_back(variable.row, 1);
    }
    else
    {
        addPath(m_keys[variable.flow].links, 1);
        addPath(variable.path.links, -1);
    }
    std::fill(m_column.begin(), m_column.end(), 0);
    for (const auto& [row, factor] : m_terms)
    {
        if (m_position[row] != NONE)
        {
            m_column[m_position[row]] += factor;
        }
        else if (factor != 0)
        {
            const double* const entries = &m_inverse[row * m_size];
            for (size_t at = 0; at < m_size; ++at)
            {
                m_column[at] += factor * entries[at];
            }
        }
    }
    m_nonzeros.clear();
    for (uint32_t at = 0; at < m_size; ++at)
    {
        if (std::abs(m_column[at]) > ZERO_ENTRY)
        {
            m_nonzeros.push_back(at);
        }
    }
    m_work += 30 + static_cast<double>(m_size);
}

FlowBasis::Stop
FlowBasis::FindStops(const Variable& entering, double direction)
{
    Stop first;
    // Of stops that coincide, the fastest makes the steadiest pivot.
    const auto consider = [&](const Stop& stop) {
        if (std::abs(stop.step - first.step) <= m_noiseMbps ? stop.rate > first.rate
                                                            : stop.step < first.step)
        {
            first = stop;
        }
    };
    m_kinks.clear();
    m_terms.clear();
    if (entering.flow != NONE)
    {
        m_terms.emplace_back(entering.flow, 1);
    }
    for (const uint32_t at : m_nonzeros)
    {
        const Variable& basic = m_basics[at];
        const double fall = direction * m_column[at];
        if (basic.flow != NONE)
        {
            AddTerm(m_terms, basic.flow, -fall);
            consider(fall > 0 ? Stop{std::max(0.0, basic.path.mbps / fall), fall, at} : Stop());
        }
        else if (const double limitMbps = m_costs[basic.row].limitMbps;
                 limitMbps > 0 && (fall > 0) == (m_isOver[basic.row] != 0))
        {
            const double step = (m_loadMbps[basic.row] - limitMbps) / fall;
            m_kinks.push_back({std::max(0.0, step), std::abs(fall), at});
        }
    }
    for (const auto& [flow, fall] : m_terms)
    {
        if (fall > ZERO_ENTRY)
        {
            consider({std::max(0.0, m_keys[flow].mbps / fall), fall, NONE, flow});
        }
    }
    m_work += 2 * static_cast<double>(m_nonzeros.size());
    return first;
}

FlowBasis::Stop
FlowBasis::PassKinks(Stop stop, double& gain)
{
    while (!m_kinks.empty())
    {
        const auto kink =
            MinBy(m_kinks, [](const Stop& each) { return std::pair(each.step, -each.rate); });
        if (kink->step >= stop.step)
        {
            break;
        }
        const uint32_t row = m_basics[kink->position].row;
        const double penalty = m_costs[row].penalty;
        if (gain - penalty * kink->rate <= m_tolerance)
        {
            return *kink;
        }
        gain -= penalty * kink->rate;
        m_isOver[row] ^= 1U;
        AddToPrices(kink->position, m_isOver[row] != 0 ? penalty : -penalty);
        m_kinks.erase(kink);
    }
    return stop;
}

void
FlowBasis::Advance(Variable& entering, double change)
{
    const auto move = [this](Variable& variable, double mbps) {
        if (variable.row != NONE)
        {
            m_loadMbps[variable.row] += mbps;
            return;
        }
        variable.path.mbps += mbps;
        m_keys[variable.flow].mbps -= mbps;
    };
    move(entering, change);
    for (const uint32_t at : m_nonzeros)
    {
        move(m_basics[at], -change * m_column[at]);
    }
}

uint32_t
FlowBasis::SwapKey(uint32_t flow)
{
    m_terms.clear();
    for (uint32_t at = 0; at < m_size; ++at)
    {
        if (m_basics[at].flow == flow)
        {
            m_terms.emplace_back(at, m_basics[at].path.mbps);
        }
    }
    if (m_terms.empty())
    {
        return NONE;
    }
    const uint32_t position = MaxBy(m_terms, [](const auto& term) { return term.second; })->first;
    for (size_t row = 0; row < m_size; ++row)
    {
        double* const entries = &m_inverse[row * m_size];
        entries[position] = -SumBy(m_terms, [&](const auto& term) { return entries[term.first]; });
    }
    std::swap(m_keys[flow], m_basics[position].path);
    m_work += 0.4 * static_cast<double>(m_size);
    return position;
}

void
FlowBasis::Exchange(uint32_t position, Variable entering, double reducedCost)
{
    const double reciprocal = 1 / m_column[position];
    size_t touched = 0;
    for (size_t row = 0; row < m_size; ++row)
    {
        double* const entries = &m_inverse[row * m_size];
        if (std::abs(entries[position]) <= ZERO_ENTRY)
        {
            entries[position] = 0;
            continue;
        }
        const double factor = entries[position] * reciprocal;
        for (const uint32_t at : m_nonzeros)
        {
            entries[at] -= factor * m_column[at];
        }
        entries[position] = factor;
        m_prices[row] += factor * reducedCost;
        ++touched;
    }
    if (m_basics[position].row != NONE)
    {
        m_position[m_basics[position].row] = NONE;
    }
    if (entering.row != NONE)
    {
        m_position[entering.row] = position;
    }
    m_basics[position] = std::move(entering);
    ++m_pivots;
    m_work +=
        0.4 * static_cast<double>(m_size) + 0.12 * static_cast<double>(touched * m_nonzeros.size());
}

void
FlowBasis::Pivot(Variable entering, double direction, double gain, double mostStep)
{
    Express(entering);
    Stop stop = FindStops(entering, direction);
    stop = PassKinks(mostStep <= stop.step ? Stop{mostStep} : stop, gain);
    if (stop.step == UNLIMITED)
    {
        return;
    }
    Advance(entering, direction * stop.step);
    if (stop.keyOf != NONE)
    {
        stop.position = SwapKey(stop.keyOf);
        if (stop.position == NONE)
        {
            m_keys[stop.keyOf] = std::move(entering.path);
            return;
        }
        Express(entering);
    }
    if (stop.position != NONE)
    {
        Exchange(stop.position, std::move(entering), -direction * gain);
    }
    if (m_pivots >= std::max(PIVOTS_PER_FACTORING, m_size))
    {
        Refactor();
    }
}

void
FlowBasis::SettleRows(double leastGain)
{
    // The limit ends a cycle of degenerate pivots.
    for (size_t left = 10 * m_size; left > 0; --left)
    {
        uint32_t best = NONE;
        double bestSlope = 0;
        double bestGain = std::max(leastGain, m_tolerance);
        for (uint32_t row = 0; row < m_size; ++row)
        {
            if (m_position[row] != NONE)
            {
                continue;
            }
            const RowCost& cost = m_costs[row];
            const double over = cost.limitMbps > 0 ? m_loadMbps[row] - cost.limitMbps : UNLIMITED;
            const double below = cost.slope + (over > m_noiseMbps ? cost.penalty : 0);
            const double above = cost.slope + (over >= -m_noiseMbps ? cost.penalty : 0);
            const double slope = std::clamp(m_prices[row], below, above);
            if (std::abs(m_prices[row] - slope) > bestGain)
            {
                best = row;
                bestSlope = slope;
                bestGain = std::abs(m_prices[row] - slope);
            }
        }
        m_work += 0.4 * static_cast<double>(m_size);
        if (best == NONE)
        {
            return;
        }
        const RowCost& cost = m_costs[best];
        const double direction = m_prices[best] > bestSlope ? 1 : -1;
        const double toLimit = direction * (cost.limitMbps - m_loadMbps[best]);
        m_isOver[best] = bestSlope > cost.slope ? 1 : 0;
        Pivot({best},
              direction,
              bestGain,
              cost.limitMbps > 0 && toLimit > m_noiseMbps ? toLimit : UNLIMITED);
    }
}

bool
FlowBasis::Enter(uint32_t flow, const Path& path, double leastGain)
{
    const auto price = [&](LinkId link) {
        double sum = 0;
        m_problem->ForEachRow(link, m_problem->flows[flow].trafficClass, [&](uint32_t row) {
            sum += m_prices[row];
        });
        return sum;
    };
    const double gain = SumBy(m_keys[flow].links, price) - SumBy(path, price);
    m_work += 10;
    if (gain <= std::max(leastGain, m_tolerance))
    {
        return false;
    }
    Pivot({NONE, flow, {path}}, 1, gain, UNLIMITED);
    return true;
}

PathFlows
FlowBasis::ListPaths() const
{
    PathFlows paths = Transform(m_keys, [](const PathFlow& key) { return std::vector{key}; });
    for (const Variable& basic : m_basics)
    {
        if (basic.flow == NONE || basic.path.mbps <= m_noiseMbps)
        {
            continue;
        }
        std::vector<PathFlow>& own = paths[basic.flow];
        own.resize(own.front().mbps > m_noiseMbps ? own.size() : 0);
        own.push_back(basic.path);
    }
    return paths;
}

} // namespace ns3::optinet::mpls
