// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optinet-random.h"
#include "ns3/optinet-wheel-scheduler.h"

#include <gtest/gtest.h>

#include <set>

namespace ns3::optinet
{

TEST(WheelScheduler, KeepsTheOrderOfASortedSet)
{
    const auto wheel = CreateObject<WheelScheduler>();
    std::set<Scheduler::Event> expected;
    Random random(1, 0);
    uint64_t now = 0;
    for (uint32_t uid = 0; uid < 400'000; ++uid)
    {
        ASSERT_EQ(wheel->IsEmpty(), expected.empty());
        // It fills and drains in turn. Delays run from all equal to far beyond the wheel.
        const uint32_t action = random.Below(10) + (uid / 1000 % 2 == 0 ? 0 : 2);
        const uint32_t mostBits = 1 + uid / 25'000 * 11 % 31;
        if (action < 6 || expected.empty())
        {
            const Scheduler::Event event{
                nullptr,
                {now + random.Below(uint64_t{1} << random.Below(mostBits + 1)), uid, 0}};
            wheel->Insert(event);
            expected.insert(event);
        }
        else if (action == 6)
        {
            const auto victim = std::next(expected.begin(), random.Below(expected.size()));
            wheel->Remove(*victim);
            expected.erase(victim);
        }
        else
        {
            ASSERT_EQ(wheel->PeekNext().key.m_uid, expected.begin()->key.m_uid);
            ASSERT_EQ(wheel->RemoveNext().key.m_uid, expected.begin()->key.m_uid);
            now = expected.begin()->key.m_ts;
            expected.erase(expected.begin());
        }
    }
}

} // namespace ns3::optinet
