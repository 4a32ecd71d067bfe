// SPDX-License-Identifier: GPL-2.0-only

#include "reallocator.h"

namespace ns3::optinet::mpls
{

Reallocator::Reallocator(const Model& model,
                         const Routing& shortest,
                         Placement& placement,
                         TrafficClass trafficClass,
                         Effort& effort)
    : m_model(model),
      m_placement(placement),
      m_allocator(model, shortest, placement),
      m_class(trafficClass),
      m_effort(effort)
{
}

std::vector<uint32_t>
Reallocator::FindOverloaded()
{
    m_limitMbps = m_model.limitMbps;
    if (const Figures figures = m_placement.Measure();
        !m_model.minimizesMean && figures.overloadMbps == 0)
    {
        for (LinkId link = 0; link < m_model.capacityMbps.size(); ++link)
        {
            m_limitMbps[m_model.RowOf(link)] =
                m_model.capacityMbps[link] * figures.maxUtilization * (1 - 1e-8);
        }
    }
    std::vector<uint32_t> rows;
    for (uint32_t row = 0; row < m_limitMbps.size(); ++row)
    {
        if (Excess(row) > 0 && m_model.limits[m_model.LimitOf(row)].Covers(m_class) &&
            !ListUses(row).empty())
        {
            rows.push_back(row);
        }
    }
    std::stable_sort(rows.begin(), rows.end(), [this](uint32_t a, uint32_t b) {
        return Excess(a) > Excess(b);
    });
    return rows;
}

double
Reallocator::Excess(uint32_t row) const
{
    return ExcessOver(m_placement.GetLoads()[row], m_limitMbps[row]);
}

std::vector<Placement::Use>
Reallocator::ListUses(uint32_t row) const
{
    std::vector<Placement::Use> uses;
    const std::vector<Placement::Use>& all = m_placement.GetUses(m_model.LinkOf(row));
    std::copy_if(all.begin(),
                 all.end(),
                 std::back_inserter(uses),
                 [this](const Placement::Use& use) {
                     return m_model.commodities[use.commodity].trafficClass == m_class;
                 });
    m_effort.Spend(static_cast<double>(all.size()));
    return uses;
}

std::optional<uint32_t>
Reallocator::FindClearing(uint32_t row) const
{
    std::optional<std::pair<double, uint32_t>> smallest;
    for (const Placement::Use& use : ListUses(row))
    {
        if (const std::pair candidate(use.mbps, use.commodity);
            Fits(Excess(row), use.mbps) && (!smallest || candidate < smallest))
        {
            smallest = candidate;
        }
    }
    return smallest ? std::optional(smallest->second) : std::nullopt;
}

void
Reallocator::Move(uint32_t commodity, uint32_t row)
{
    m_journal.emplace_back(commodity, m_placement.Take(commodity));
    m_placement.Put(commodity, m_allocator.Allocate(commodity, m_limitMbps, m_model.LinkOf(row)));
}

void
Reallocator::Relieve(uint32_t row)
{
    std::optional<uint32_t> chosen = FindClearing(row);
    if (!chosen)
    {
        const std::vector<Placement::Use> uses = ListUses(row);
        const auto largest =
            std::max_element(uses.begin(), uses.end(), [](const auto& a, const auto& b) {
                return std::tie(a.mbps, b.commodity) < std::tie(b.mbps, a.commodity);
            });
        chosen = largest != uses.end() ? std::optional(largest->commodity) : std::nullopt;
    }
    if (chosen && Excess(row) > 0)
    {
        Move(*chosen, row);
    }
}

void
Reallocator::UndoDownTo(size_t moves)
{
    for (; m_journal.size() > moves; m_journal.pop_back())
    {
        m_placement.Take(m_journal.back().first);
        m_placement.Put(m_journal.back().first, std::move(m_journal.back().second));
    }
}

std::array<double, 4>
Reallocator::Rank()
{
    m_effort.Spend(m_allocator.TakeWork() + static_cast<double>(m_limitMbps.size()));
    return m_placement.Measure().Rank(m_model);
}

void
Reallocator::MoveIfLighter(uint32_t commodity)
{
    const auto reservedMbps = [&] {
        double sum = 0;
        for (const Placement::Holding& holding : m_placement.GetHoldings(commodity))
        {
            sum += holding.mbps;
        }
        return sum;
    };
    const double before = reservedMbps();
    m_journal.emplace_back(commodity, m_placement.Take(commodity));
    m_placement.Put(commodity, m_allocator.Allocate(commodity, m_limitMbps));
    if (Fits(before, reservedMbps()))
    {
        UndoDownTo(m_journal.size() - 1);
    }
}

void
Reallocator::Optimize()
{
    for (const uint32_t row : FindOverloaded())
    {
        m_effort.Spend(m_allocator.TakeWork());
        if (Excess(row) == 0 || m_effort.IsSpent())
        {
            continue;
        }
        if (const std::optional<uint32_t> clearing = FindClearing(row))
        {
            Layout before = m_placement.Take(*clearing);
            Layout after =
                m_allocator.AllocateWithRoom(*clearing, m_limitMbps, m_model.LinkOf(row));
            const bool isCleared = !after.empty();
            m_placement.Put(*clearing, std::move(isCleared ? after : before));
            if (isCleared)
            {
                continue;
            }
        }
        for (const Placement::Use& use : ListUses(row))
        {
            MoveIfLighter(use.commodity);
        }
    }
}

bool
Reallocator::Step(size_t links)
{
    const std::vector<uint32_t> rows = FindOverloaded();
    const size_t start = m_journal.size();
    std::array<double, 4> bestRank = Rank();
    std::vector<uint32_t> best;
    const auto consider = [&](std::vector<uint32_t> relieved) {
        if (const std::array<double, 4> rank = Rank(); rank < bestRank)
        {
            bestRank = rank;
            best = std::move(relieved);
        }
    };
    for (size_t first = 0; first < rows.size() && !m_effort.IsSpent(); ++first)
    {
        Relieve(rows[first]);
        if (links == 1)
        {
            consider({rows[first]});
        }
        const size_t afterFirst = m_journal.size();
        for (size_t second = first + 1; links == 2 && second < rows.size(); ++second)
        {
            Relieve(rows[second]);
            consider({rows[first], rows[second]});
            UndoDownTo(afterFirst);
        }
        UndoDownTo(start);
    }
    for (const uint32_t row : best)
    {
        Relieve(row);
    }
    return !best.empty();
}

void
Reallocator::Descend()
{
    for (size_t links = 1; links <= 2 && !m_effort.IsSpent();)
    {
        links = Step(links) ? 1 : links + 1;
    }
}

void
Reallocator::Search(uint32_t rounds, Random& random)
{
    size_t links = 1;
    for (uint32_t round = 0; round < rounds && !m_effort.IsSpent(); ++round)
    {
        m_journal.clear();
        const std::array<double, 4> before = Rank();
        std::vector<uint32_t> rows = FindOverloaded();
        if (rows.empty())
        {
            return;
        }
        random.Shuffle(rows);
        rows.resize(std::min(rows.size(), links));
        for (const uint32_t row : rows)
        {
            if (const std::vector<Placement::Use> uses = ListUses(row); !uses.empty())
            {
                Move(random.Pick(uses).commodity, row);
            }
        }
        Descend();
        const bool isBetter = Rank() < before;
        if (!isBetter)
        {
            UndoDownTo(0);
        }
        links = isBetter ? 1 : 3 - links;
    }
}

} // namespace ns3::optinet::mpls
