// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace ns3::optinet
{

/// First in, first out. Unlike std::deque it allocates only to grow past its greatest length.
///
/// A slot is touched on its way in and on its way out, and in between it leaves the processor's
/// cache. So the buffer stays little larger than it has to be, and fetches slots ahead.
template <typename T>
class RingBuffer
{
  public:
    size_t GetSize() const
    {
        return m_size;
    }

    bool IsEmpty() const
    {
        return m_size == 0;
    }

    /// Counted from the front.
    const T& operator[](size_t position) const
    {
        return m_slots[Wrap(m_head + position)];
    }

    void PushBack(T&& item)
    {
        if (m_size == m_slots.size())
        {
            Grow();
        }
        const size_t tail = Wrap(m_head + m_size++);
        __builtin_prefetch(&m_slots[Wrap(tail + 1)], 1);
        m_slots[tail] = std::move(item);
    }

    T PopFront()
    {
        const size_t head = std::exchange(m_head, Wrap(m_head + 1));
        --m_size;
        __builtin_prefetch(&m_slots[Wrap(head + 2)], 1);
        return std::move(m_slots[head]);
    }

  private:
    size_t Wrap(size_t index) const
    {
        return index < m_slots.size() ? index : index - m_slots.size();
    }

    void Grow()
    {
        std::vector<T> slots(m_size + m_size / 4 + 4);
        for (size_t position = 0; position < m_size; ++position)
        {
            slots[position] = std::move(m_slots[Wrap(m_head + position)]);
        }
        m_head = 0;
        m_slots = std::move(slots);
    }

    std::vector<T> m_slots;
    size_t m_head = 0;
    size_t m_size = 0;
};

} // namespace ns3::optinet
