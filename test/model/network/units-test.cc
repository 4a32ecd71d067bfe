// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <gtest/gtest.h>

namespace ns3::optinet
{

TEST(Units, RatesAreInMegabits)
{
    for (const auto& [text, mbps] : std::map<std::string, double>{{"155", 155},
                                                                  {"10Gbps", 10'000},
                                                                  {"2.5G", 2500},
                                                                  {"64 kb/s", 0.064},
                                                                  {"1e3", 1000},
                                                                  {"500bps", 0.0005},
                                                                  {"OC-48", 2396.16},
                                                                  {"stm16", 2396.16}})
    {
        EXPECT_DOUBLE_EQ(ParseRate(text), mbps) << text;
    }
    for (const char* text :
         {"", "0", "-5", "fast", "10GBps", "10 Gb/h", "OC-5", "nan", "inf", "1,5"})
    {
        EXPECT_THROW(ParseRate(text), std::invalid_argument) << text;
    }
}

TEST(Units, TimesAreInSeconds)
{
    EXPECT_EQ(ParseTime("2"), 2);
    EXPECT_EQ(ParseTime("50ms"), 0.05);
    EXPECT_EQ(ParseTime("10us"), 1e-5);
    for (const char* text : {"", "-1", "5 minutes", "1e999"})
    {
        EXPECT_THROW(ParseTime(text), std::invalid_argument) << text;
    }
}

TEST(Units, OnlyAFullLinkReadsOneHundredPercent)
{
    EXPECT_EQ(FormatPercent(1), "100%");
    EXPECT_EQ(FormatPercent(0.99996), "99.996%");
    EXPECT_EQ(FormatPercent(1.00004), "100.004%");
    EXPECT_EQ(FormatPercent(0.001), "0.1%");
}

TEST(Text, IsPlainOnlyAsUtf8WithoutControls)
{
    EXPECT_TRUE(IsPlainText("São Paulo 東京 🌐"));
    for (const char* text : {"a\nb", "\x1b[2J", "S\xe3o", "\xc0\xaf", "\xed\xa0\x80", "\xe6\x9d"})
    {
        EXPECT_FALSE(IsPlainText(text));
        EXPECT_TRUE(IsPlainText(Quote(text)));
    }
}

} // namespace ns3::optinet
