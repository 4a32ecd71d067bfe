// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/scheduler.h"

#include <array>
#include <vector>

namespace ns3::optinet
{

/// Runs ns-3's events in the same order as any other scheduler, but faster. Select it with the
/// global value SchedulerType.
///
/// Near events are on a timing wheel, whose slots are kept about as wide as the mean time between
/// events, so that nothing has to be sorted. Far events, and any that crowd a slot, are on a heap.
class WheelScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId();

    WheelScheduler();

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    static constexpr size_t SLOTS = 4096;
    static constexpr uint32_t NONE = UINT32_MAX;

    /// Of a slot's sorted list, or of the list of unused ones.
    struct Entry
    {
        Event event{};
        uint32_t next = NONE;
    };

    /// The slot of the next event, or SLOTS if that is on the heap.
    size_t FindNextSlot() const;
    bool InsertOnWheel(const Event& event);
    void InsertOnHeap(const Event& event);

    /// Takes out the entry that `link`, in the list of `slot`, refers to.
    Event Unlink(size_t slot, uint32_t& link);
    void AdjustSlotWidth(uint64_t now);

    uint64_t m_turn = 0; ///< The latest event's time, in slots. The wheel holds the SLOTS from it.
    int m_widthBits = 0;
    uint32_t m_unused = NONE;
    size_t m_onWheel = 0;
    std::vector<Entry> m_entries;
    std::vector<Event> m_heap;
    uint32_t m_eventsSinceAdjusting = 0;
    uint64_t m_adjustedAt = 0;
    std::array<uint64_t, SLOTS / 64> m_occupied{};
    std::array<uint32_t, SLOTS> m_first{};
};

} // namespace ns3::optinet
