// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-heap-scheduler.h"

#include <algorithm>

namespace ns3::optinet
{

namespace
{

constexpr size_t ARITY = 4;

/// Without a branch: which of two events comes first cannot be predicted.
bool
IsBefore(const Scheduler::Event& a, const Scheduler::Event& b)
{
    return a.key.m_ts < b.key.m_ts + (a.key.m_uid < b.key.m_uid ? 1 : 0);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(QuadHeapScheduler);

TypeId
QuadHeapScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::QuadHeapScheduler")
                            .SetParent<Scheduler>()
                            .SetGroupName("Optinet")
                            .AddConstructor<QuadHeapScheduler>();
    return tid;
}

void
QuadHeapScheduler::SiftUp(size_t hole, const Event& event) const
{
    while (hole > 0 && IsBefore(event, m_heap[(hole - 1) / ARITY]))
    {
        m_heap[hole] = m_heap[(hole - 1) / ARITY];
        hole = (hole - 1) / ARITY;
    }
    m_heap[hole] = event;
}

void
QuadHeapScheduler::SiftDown(size_t hole, const Event& event) const
{
    const size_t size = m_heap.size();
    const auto earlier = [this](size_t a, size_t b) {
        return a + (b - a) * static_cast<size_t>(IsBefore(m_heap[b], m_heap[a]));
    };
    for (size_t first = hole * ARITY + 1; first < size; first = hole * ARITY + 1)
    {
        size_t next = first;
        if (first + ARITY <= size)
        {
            next = earlier(earlier(first, first + 1), earlier(first + 2, first + 3));
        }
        else
        {
            for (size_t child = first + 1; child < size; ++child)
            {
                next = earlier(next, child);
            }
        }
        if (!IsBefore(m_heap[next], event))
        {
            break;
        }
        m_heap[hole] = m_heap[next];
        hole = next;
    }
    m_heap[hole] = event;
}

void
QuadHeapScheduler::FillRoot() const
{
    if (m_rootIsVacant)
    {
        m_rootIsVacant = false;
        const Event last = m_heap.back();
        m_heap.pop_back();
        if (!m_heap.empty())
        {
            SiftDown(0, last);
        }
    }
}

void
QuadHeapScheduler::Insert(const Event& event)
{
    if (m_rootIsVacant)
    {
        m_rootIsVacant = false;
        SiftDown(0, event);
    }
    else
    {
        m_heap.push_back(event);
        SiftUp(m_heap.size() - 1, event);
    }
}

bool
QuadHeapScheduler::IsEmpty() const
{
    return m_heap.size() == (m_rootIsVacant ? 1 : 0);
}

Scheduler::Event
QuadHeapScheduler::PeekNext() const
{
    FillRoot();
    return m_heap.front();
}

Scheduler::Event
QuadHeapScheduler::RemoveNext()
{
    FillRoot();
    m_rootIsVacant = true;
    return m_heap.front();
}

void
QuadHeapScheduler::Remove(const Event& event)
{
    FillRoot();
    const auto found = std::find(m_heap.begin(), m_heap.end(), event);
    if (found != m_heap.end())
    {
        // Its ancestors each move down a level, which vacates the root.
        for (auto hole = static_cast<size_t>(found - m_heap.begin()); hole > 0;
             hole = (hole - 1) / ARITY)
        {
            m_heap[hole] = m_heap[(hole - 1) / ARITY];
        }
        m_rootIsVacant = true;
    }
}

} // namespace ns3::optinet
