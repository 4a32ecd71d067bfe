// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optinet-heap-scheduler.h"
#include "ns3/optinet-random.h"

#include <gtest/gtest.h>

#include <set>

namespace ns3::optinet
{

TEST(QuadHeapScheduler, KeepsTheOrderOfASortedSet)
{
    const auto heap = CreateObject<QuadHeapScheduler>();
    std::set<Scheduler::Event> expected;
    Random random(1, 0);
    for (uint32_t uid = 0; uid < 20'000; ++uid)
    {
        ASSERT_EQ(heap->IsEmpty(), expected.empty());
        // It fills and drains in turn, and many events have equal times.
        const uint32_t action = random.Below(10) + (uid / 2000 % 2 == 0 ? 0 : 2);
        if (action < 6 || expected.empty())
        {
            const Scheduler::Event event{nullptr, {random.Below(50), uid, 0}};
            heap->Insert(event);
            expected.insert(event);
        }
        else if (action == 6)
        {
            const auto victim = std::next(expected.begin(), random.Below(expected.size()));
            heap->Remove(*victim);
            expected.erase(victim);
        }
        else
        {
            ASSERT_TRUE(action != 7 || heap->PeekNext() == *expected.begin());
            ASSERT_EQ(heap->RemoveNext().key.m_uid, expected.begin()->key.m_uid);
            expected.erase(expected.begin());
        }
    }
}

} // namespace ns3::optinet
