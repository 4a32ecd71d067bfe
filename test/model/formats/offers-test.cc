// SPDX-License-Identifier: GPL-2.0-only

#include "instances.h"

#include "ns3/optinet-write-instance.h"

namespace ns3::optinet
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;

using Offers = ReadingTest;

constexpr const char* PRICED_NETWORK =
    "META (\nunit = GBITPERSEC\n)\nNODES ( A B )\n"
    "LINKS ( L ( A B ) 9 20 3000 4 ( 10 5 ) )\n"
    "DEMANDS ( D ( A B ) 1 2 UNLIMITED E ( B A ) 1 1 UNLIMITED )\n";

void
ExpectPrices(const Instance& instance)
{
    for (const Link& link : instance.network.links)
    {
        EXPECT_EQ(link.capacityMbps, 9000);
        EXPECT_EQ(link.offer.installedCost, 20);
        EXPECT_EQ(link.offer.routingCost, 3);
        EXPECT_EQ(link.offer.setupCost, 4);
        EXPECT_EQ(link.offer.modules.at(0).mbps, 10'000);
    }
}

TEST_F(Offers, AreReadAndWrittenWithAllCosts)
{
    const Instance instance = ReadPair("n.txt", PRICED_NETWORK);
    ExpectPrices(instance);
    WriteFiles(FormatInstance(instance, InstanceFormat::SNDLIB, PathOf("copy.txt")).files);
    ExpectPrices(ReadInstance(PathOf("copy.txt")));
    ExpectPrices(ReadPair("n.xml", R"(<network><meta><unit>GBITPERSEC</unit></meta>
        <networkStructure><nodes><node id="A"/><node id="B"/></nodes><links><link id="L">
        <source>A</source><target>B</target><routingCost>3000</routingCost><setupCost>4</setupCost>
        <preInstalledModule><capacity>9</capacity><cost>20</cost></preInstalledModule>
        <additionalModules><addModule><capacity>10</capacity><cost>5</cost></addModule>
        </additionalModules></link></links></networkStructure></network>)"));
    EXPECT_THAT(ErrorIn("n.txt", Replaced(PRICED_NETWORK, "3000", "-1")),
                HasSubstr("the routing cost is negative"));
}

TEST_F(Offers, TwoWayDemandsAddUpAndShareTheRoutingCost)
{
    options.twoWay = true;
    const Instance instance = ReadPair("n.txt", PRICED_NETWORK);
    EXPECT_THAT(ListDemands(instance), ElementsAre("A>B 2000", "B>A 1000", "B>A 2000", "A>B 1000"));
    EXPECT_EQ(instance.network.links[0].offer.routingCost, 1.5);
    EXPECT_EQ(ReadInstance(PathOf("n.txt"), "uniform:5", {}, options).demands.size(), 4);
}

} // namespace
} // namespace ns3::optinet
