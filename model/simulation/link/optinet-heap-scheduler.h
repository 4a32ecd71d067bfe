// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/scheduler.h"

#include <vector>

namespace ns3::optinet
{

/// A 4-ary heap for ns-3's events, in the same order as any other scheduler, but faster.
/// Select it with the global value SchedulerType.
class QuadHeapScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId();

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    void SiftUp(size_t hole, const Event& event) const;
    void SiftDown(size_t hole, const Event& event) const;
    void FillRoot() const;

    // Most events schedule another. The root is left vacant for it, which saves one of two sifts.
    mutable std::vector<Event> m_heap;
    mutable bool m_rootIsVacant = false;
};

} // namespace ns3::optinet
