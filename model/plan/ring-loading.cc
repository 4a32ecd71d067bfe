// SPDX-License-Identifier: GPL-2.0-only

#include "ring-loading.h"

#include <algorithm>
#include <utility>

namespace ns3::optinet
{

namespace
{

class RingLoader
{
  public:
    RingLoader(uint32_t stations, std::vector<Passage> passages)
        : m_stations(stations),
          m_loads(stations)
    {
        for (const Passage& passage : passages)
        {
            if (!passage.isFixed && IsLongWay(passage))
            {
                Reverse(passage);
            }
            Add(passage, 1);
        }
        passages.erase(std::remove_if(passages.begin(),
                                      passages.end(),
                                      [](const Passage& each) { return each.isFixed; }),
                       passages.end());
        std::stable_sort(passages.begin(), passages.end(), [](const Passage& a, const Passage& b) {
            return a.width > b.width;
        });
        m_free = std::move(passages);
    }

    void Balance()
    {
        while (m_steps < MOST_STEPS && Descend())
        {
        }
        SearchAll();
        const double highest = GetHighest();
        for (const Passage& passage : m_free)
        {
            if (IsLongWay(passage))
            {
                FlipIf(passage, [&] { return GetHighest() <= highest * (1 + HAIR); });
            }
        }
    }

  private:
    static constexpr double HAIR = 1e-12;
    static constexpr uint64_t MOST_STEPS = 5'000'000;

    static void Reverse(const Passage& passage)
    {
        passage.section->turn = Opposite(passage.section->turn);
    }

    bool IsLongWay(const Passage& passage) const
    {
        uint32_t spans = 0;
        ForEachSpan(*passage.section, m_stations, [&](uint32_t /*span*/) { ++spans; });
        return 2 * spans > m_stations;
    }

    void Add(const Passage& passage, double sign)
    {
        m_steps += m_stations;
        ForEachSpan(*passage.section, m_stations, [&](uint32_t span) {
            m_loads[span] += sign * passage.width;
        });
    }

    void Flip(const Passage& passage)
    {
        Add(passage, -1);
        Reverse(passage);
        Add(passage, 1);
    }

    template <typename Test>
    bool FlipIf(const Passage& passage, const Test& isGood)
    {
        Flip(passage);
        if (isGood())
        {
            return true;
        }
        Flip(passage);
        return false;
    }

    double GetHighest() const
    {
        return *std::max_element(m_loads.begin(), m_loads.end());
    }

    /// A smooth stand-in for the highest load, which also falls when the next highest do.
    double GetStrain(double scale) const
    {
        double strain = 0;
        for (const double load : m_loads)
        {
            double power = load / scale;
            for (int squaring = 0; squaring < 5; ++squaring)
            {
                power *= power;
            }
            strain += power;
        }
        return strain;
    }

    /// Flips single circuits, and where that gains nothing, two at a time.
    bool Descend()
    {
        const double scale = GetHighest();
        double strain = GetStrain(scale);
        const double before = strain;
        const auto gains = [&] {
            const double now = GetStrain(scale);
            return now < strain * (1 - 1e-9) && std::exchange(strain, now) > 0;
        };
        for (const Passage& passage : m_free)
        {
            FlipIf(passage, gains);
        }
        for (auto first = m_free.begin();
             first != m_free.end() && strain == before && m_steps < MOST_STEPS;
             ++first)
        {
            FlipIf(*first, [&] {
                return std::any_of(first + 1, m_free.end(), [&](const Passage& second) {
                    return FlipIf(second, gains);
                });
            });
        }
        return strain < before;
    }

    void SearchAll()
    {
        constexpr size_t MOST_CIRCUITS = 200;
        if (m_free.size() > MOST_CIRCUITS)
        {
            return;
        }
        m_steps = 0;
        Keep();
        for (const Passage& passage : m_free)
        {
            Add(passage, -1);
        }
        if (BoundByCuts() < m_bestLoad * (1 - HAIR))
        {
            Branch(0);
        }
        for (size_t index = 0; index < m_free.size(); ++index)
        {
            m_free[index].section->turn = m_bestTurns[index];
            Add(m_free[index], 1);
        }
    }

    /// A circuit with its ends on either side of two spans crosses one of them.
    double BoundByCuts() const
    {
        double bound = 0;
        for (uint32_t first = 0; first < m_stations && m_stations <= MAX_BLSR_STATIONS; ++first)
        {
            for (uint32_t second = first + 1; second < m_stations; ++second)
            {
                const auto isBetween = [&](uint32_t station) {
                    return station > first && station <= second;
                };
                double crossing = m_loads[first] + m_loads[second];
                for (const Passage& passage : m_free)
                {
                    crossing += isBetween(passage.section->from) != isBetween(passage.section->to)
                                    ? passage.width
                                    : 0;
                }
                bound = std::max(bound, crossing / 2);
            }
        }
        return bound;
    }

    void Keep()
    {
        m_bestLoad = GetHighest();
        m_bestTurns.clear();
        for (const Passage& passage : m_free)
        {
            m_bestTurns.push_back(passage.section->turn);
        }
    }

    void Branch(size_t index)
    {
        if (GetHighest() >= m_bestLoad * (1 - HAIR) || m_steps > MOST_STEPS)
        {
            return;
        }
        if (index == m_free.size())
        {
            Keep();
            return;
        }
        for (int way = 0; way < 2; ++way)
        {
            Add(m_free[index], 1);
            Branch(index + 1);
            Add(m_free[index], -1);
            Reverse(m_free[index]);
        }
    }

    uint32_t m_stations;
    std::vector<double> m_loads;
    std::vector<Passage> m_free; ///< The widest first.
    uint64_t m_steps = 0;
    double m_bestLoad = 0;
    std::vector<Turn> m_bestTurns;
};

} // namespace

void
BalanceRing(uint32_t stations, std::vector<Passage> passages)
{
    if (std::any_of(passages.begin(), passages.end(), [](const Passage& each) {
            return !each.isFixed;
        }))
    {
        RingLoader(stations, std::move(passages)).Balance();
    }
}

} // namespace ns3::optinet
