// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace ns3::optinet
{

/// First in, first out. Unlike std::deque it allocates only to grow past its greatest length.
template <typename T>
class RingBuffer
{
  public:
    size_t GetSize() const
    {
        return m_tail - m_head;
    }

    bool IsEmpty() const
    {
        return m_tail == m_head;
    }

    /// Counted from the front.
    const T& operator[](size_t position) const
    {
        return m_slots[(m_head + position) & m_mask];
    }

    // A slot is touched once on its way in and once on its way out, and by then it has left the
    // cache. So each operation fetches a slot that a later one will need.

    void PushBack(T&& item)
    {
        if (GetSize() == m_slots.size())
        {
            Grow();
        }
        m_slots[m_tail++ & m_mask] = std::move(item);
        __builtin_prefetch(&m_slots[m_tail & m_mask], 1);
    }

    T PopFront()
    {
        __builtin_prefetch(&m_slots[(m_head + 2) & m_mask], 1);
        return std::move(m_slots[m_head++ & m_mask]);
    }

  private:
    void Grow()
    {
        std::vector<T> slots(std::max<size_t>(4, 2 * m_slots.size()));
        for (size_t position = 0; position < GetSize(); ++position)
        {
            slots[position] = std::move(m_slots[(m_head + position) & m_mask]);
        }
        m_tail = GetSize();
        m_head = 0;
        m_slots = std::move(slots);
        m_mask = m_slots.size() - 1;
    }

    std::vector<T> m_slots;
    size_t m_mask = 0;
    size_t m_head = 0;
    size_t m_tail = 0;
};

} // namespace ns3::optinet
