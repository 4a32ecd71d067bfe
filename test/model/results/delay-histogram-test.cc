// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optinet-delay-histogram.h"
#include "ns3/optinet-random.h"

#include <gtest/gtest.h>

#include <cmath>

namespace ns3::optinet
{

TEST(DelayHistogram, ResolvesMicrosecondsOfWaitingOnEachOfTwoLongRoutes)
{
    const std::vector<int64_t> idle{20'000'000, 35'000'000};
    DelayHistogram histogram;
    histogram.AddAnchor(idle[0]);
    histogram.AddAnchor(idle[1]);
    Random random(1, 0);
    std::vector<int64_t> samples;
    for (int i = 0; i < 20'000; ++i)
    {
        samples.push_back(idle[i % 2] +
                          static_cast<int64_t>(-3000 * std::log(1 - random.Uniform())));
        histogram.Add(samples.back());
    }
    std::sort(samples.begin(), samples.end());
    const std::vector<double> quantiles = Quantiles(histogram.GetBins(), {0, 0.25, 0.49, 0.99, 1});
    EXPECT_EQ(quantiles[0], samples.front());
    EXPECT_NEAR(quantiles[1], samples[4999], 0.01 * (samples[4999] - idle[0]));
    EXPECT_NEAR(quantiles[2], samples[9799], 0.01 * (samples[9799] - idle[0]));
    EXPECT_NEAR(quantiles[3], samples[19'799], 0.01 * (samples[19'799] - idle[1]));
    EXPECT_EQ(quantiles[4], samples.back());
}

TEST(DelayHistogram, KeepsEachValueInABinOfAtMostAThirtySecondOfIt)
{
    for (int64_t value = 0; value < INT64_MAX / 4; value += 1 + value / 7)
    {
        DelayHistogram histogram;
        for (const int64_t sample : {int64_t{0}, value, INT64_MAX / 2})
        {
            histogram.Add(sample);
        }
        const std::vector<DelayBin> bins = histogram.GetBins();
        const DelayBin bin = bins[bins.size() - 2];
        ASSERT_TRUE(bin.low <= value && value <= bin.high && bin.high - bin.low <= value / 32)
            << value;
    }
}

TEST(DelayHistogram, MergesByJoiningBins)
{
    DelayHistogram low;
    DelayHistogram high;
    for (int64_t value = 1; value <= 25; ++value)
    {
        low.Add(value);
        high.Add(25 + value);
    }
    std::vector<DelayBin> bins = high.GetBins();
    for (const DelayBin& bin : low.GetBins())
    {
        bins.push_back(bin);
    }
    EXPECT_EQ(Quantiles(bins, {0.1, 0.5, 0.52, 0.99}), (std::vector<double>{5, 25, 26, 50}));
}

} // namespace ns3::optinet
