// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

using testing::ElementsAre;

Plan
SolveWith(OverloadPolicy policy,
          const Instance& instance,
          const std::string& method = "best",
          Protection protection = Protection::NONE)
{
    SolveOptions options;
    options.method = method;
    options.onOverload = policy;
    options.protection = protection;
    options.headroom = 0;
    options.budget.iterations = 50;
    return Solve(Problem::MPLS, instance, options);
}

std::vector<DemandId>
ListRejected(const Plan& plan)
{
    std::vector<DemandId> ids;
    for (const Unrouted& unrouted : plan.unrouted)
    {
        ids.push_back(unrouted.demand);
    }
    return ids;
}

double
CostOf(const Plan& plan)
{
    double cost = 0;
    for (const Purchase& purchase : plan.purchases)
    {
        cost += purchase.cost;
    }
    return cost;
}

double
CheapestByEnumeration(const std::vector<CapacityModule>& modules, size_t next, double mbps)
{
    if (mbps <= 0 || next == modules.size())
    {
        return mbps <= 0 ? 0 : INFINITY;
    }
    return std::min(CheapestByEnumeration(modules, next + 1, mbps),
                    modules[next].cost +
                        CheapestByEnumeration(modules, next, mbps - modules[next].mbps));
}

} // namespace

TEST(Reject, DropsTheLowestClassFirstAndNoMoreThanItHasTo)
{
    const Instance instance{Chain(3, 100),
                            {{0, 1, 45},
                             {0, 1, 50, TrafficClass::EF},
                             {0, 1, 40, TrafficClass::AF1},
                             {0, 1, 30, TrafficClass::AF2},
                             {0, 1, 15},
                             {1, 2, 90}}};
    for (const std::string& method : MethodsOf(Problem::MPLS))
    {
        const Plan plan = SolveWith(OverloadPolicy::REJECT, instance, method);
        EXPECT_THAT(ListRejected(plan), ElementsAre(0, 2)) << method;
        EXPECT_THAT(plan.unrouted.at(0).reason, testing::StartsWith("rejected"));
        EXPECT_DOUBLE_EQ(plan.summary.maxUtilization.value(), 0.95);
    }
}

TEST(Reject, LeavesNoOverloadAndNoHalfOfATrunk)
{
    std::map<std::string, double> rejectedMbps;
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        for (const std::string method : {"cspf", "best"})
        {
            const Plan plan = SolveWith(OverloadPolicy::REJECT, RandomTrunks(seed, 6, 40), method);
            for (const Violation& violation : Check(plan).violations)
            {
                EXPECT_EQ(violation.fault, Fault::DEMAND_NOT_CARRIED) << violation.message;
            }
            std::set<TrunkId> rejected;
            for (const DemandId id : ListRejected(plan))
            {
                rejected.insert(*plan.demands[id].trunk);
            }
            for (const Lsp& lsp : plan.lsps)
            {
                EXPECT_EQ(rejected.count(*plan.demands[lsp.demand].trunk), 0U);
            }
            for (const TrunkId trunk : rejected)
            {
                rejectedMbps[method] += plan.trunks[trunk].ingressMbps;
            }
        }
    }
    EXPECT_GT(rejectedMbps["best"], 0);
    EXPECT_LT(rejectedMbps["best"], rejectedMbps["cspf"]);
}

TEST(AddCapacity, BuysTheCheapestModulesThatEnumerationFinds)
{
    Random random(1, 0);
    for (int round = 0; round < 60; ++round)
    {
        const double lackMbps = 1 + random.Below(400);
        Instance instance{Chain(2, 100), {{0, 1, 100 + lackMbps}, {1, 0, 110}}};
        CapacityOffer& offer = instance.network.links[0].offer;
        for (int module = 0; module < 3; ++module)
        {
            const double mbps = 10 + random.Below(90);
            offer.modules.push_back({mbps, std::round(mbps * (0.7 + 0.6 * random.Uniform()))});
        }
        const Plan plan = SolveWith(OverloadPolicy::ADD_CAPACITY, instance);
        EXPECT_EQ(CostOf(plan), CheapestByEnumeration(offer.modules, 0, std::max(lackMbps, 10.0)));
        EXPECT_THAT(plan.purchases.at(0).links, ElementsAre(0, 1));
        EXPECT_TRUE(Check(plan).violations.empty());
    }
}

TEST(AddCapacity, TakesStandardRatesAndSomeHeadroomByDefault)
{
    SolveOptions options;
    options.onOverload = OverloadPolicy::ADD_CAPACITY;
    const Plan plan = Solve(Problem::MPLS, {Chain(3, 1000), {{0, 1, 1900}, {1, 2, 950}}}, options);
    ASSERT_EQ(plan.purchases.size(), 1U);
    EXPECT_EQ(plan.network.links[0].capacityMbps, 2000);
    EXPECT_DOUBLE_EQ(plan.purchases[0].cost, 1);
}

TEST(AddCapacity, BuildsNoLinkWhoseTrafficFitsElsewhere)
{
    Instance instance{Circle(3, 1), {{0, 1, 50}, {1, 2, 50}, {0, 2, 30}}};
    for (Link& link : instance.network.links)
    {
        link.capacityMbps.reset();
        link.offer = {{{100, 10}}, 5};
    }
    EXPECT_EQ(CostOf(SolveWith(OverloadPolicy::ADD_CAPACITY, instance, "shortest")), 45);
    const Plan plan = SolveWith(OverloadPolicy::ADD_CAPACITY, instance);
    EXPECT_EQ(CostOf(plan), 30);
    EXPECT_EQ(plan.network.links.size(), 4U);
    EXPECT_TRUE(Check(plan).violations.empty());
}

TEST(AddCapacity, SizesARingForItsWorstCut)
{
    // A bypass of either link crosses the other one backward, and A - C, where they share
    // room.
    Instance instance{Circle(3, 1), {{0, 1, 60}, {1, 2, 30}}};
    for (Link& link : instance.network.links)
    {
        link.offer = {{{1, 1}}, 0, true};
    }
    std::vector<double> capacities;
    for (const Link& link :
         SolveWith(OverloadPolicy::ADD_CAPACITY, instance, "shortest", Protection::FRR)
             .network.links)
    {
        capacities.push_back(*link.capacityMbps);
    }
    EXPECT_THAT(capacities, ElementsAre(60, 30, 30, 60, 1, 60));
}

TEST(AddCapacity, PrefersRoutesThatStayInTimeUnderEveryCut)
{
    Instance instance{Chain(2, 10, 4), {{0, 1, 2, TrafficClass::EF, 7}}};
    instance.network.nodes.push_back({"C"});
    AddDuplex(instance.network, 0, 2, 15, 1);
    AddDuplex(instance.network, 2, 1, 40, 3);
    EXPECT_EQ(Check(SolveWith(OverloadPolicy::ADD_CAPACITY, instance, "best", Protection::FRR))
                  .cuts->lateLsps,
              0U);
}

TEST(Protection, NamesTheCutsThatLeaveNoWayAround)
{
    Instance instance{Circle(4, 100), {{4, 2, 10}}};
    instance.network.nodes.push_back({"leaf"});
    AddDuplex(instance.network, 4, 0, 100);
    for (const Protection protection : {Protection::FRR, Protection::REROUTE})
    {
        const CutFigures cuts =
            Check(SolveWith(OverloadPolicy::REPORT, instance, "shortest", protection)).cuts.value();
        EXPECT_EQ(cuts.cuts, 3U);
        EXPECT_THAT(cuts.unprotected, ElementsAre("leaf-A"));
    }
}

TEST(Protection, GoesAroundARiskGroupAndPrefersAWayInTime)
{
    // From A to B: directly, by C in the same duct, slowly by D, or by E and F.
    Instance instance{Circle(3, 100), {{0, 1, 10, TrafficClass::BE, 5}}};
    Network& network = instance.network;
    network.nodes.insert(network.nodes.end(), {{"D"}, {"E"}, {"F"}});
    for (const auto& [a, b, delayMs] : std::vector<std::tuple<NodeId, NodeId, double>>{{0, 3, 9},
                                                                                       {3, 1, 9},
                                                                                       {0, 4, 1},
                                                                                       {4, 5, 1},
                                                                                       {5, 1, 1}})
    {
        AddDuplex(network, a, b, 100, delayMs);
    }
    for (const LinkId link : {0, 1, 2, 3})
    {
        network.links[link].riskGroup = "duct";
    }
    EXPECT_THAT(SolveWith(OverloadPolicy::REPORT, instance, "shortest", Protection::FRR)
                    .bypasses.at(0)
                    .links,
                ElementsAre(10, 12, 14));
    EXPECT_THAT(SolveWith(OverloadPolicy::REPORT, instance, "shortest", Protection::REROUTE)
                    .lsps.at(0)
                    .backups,
                ElementsAre(ElementsAre(10, 12, 14)));
}

} // namespace ns3::optinet
