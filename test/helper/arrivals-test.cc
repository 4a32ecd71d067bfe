// SPDX-License-Identifier: GPL-2.0-only

#include "model/arrivals/policies.h"
#include "model/arrivals/route-table.h"
#include "model/arrivals/yen-routes.h"
#include "scratch.h"

#include "ns3/optinet-arrivals-file.h"
#include "ns3/optinet-arrivals.h"
#include "ns3/optinet-k-shortest-paths.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-read-instance.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

double
ErlangB(double erlangs, uint32_t servers)
{
    double blocking = 1;
    for (uint32_t count = 1; count <= servers; ++count)
    {
        blocking = erlangs * blocking / (count + erlangs * blocking);
    }
    return blocking;
}

Instance
OneFiberPair()
{
    Instance instance;
    instance.network = {{{"A"}, {"B"}}, {{0, 1, {}, 2}, {1, 0, {}, 2}}};
    return instance;
}

ArrivalScenario
OnWavelengths(uint32_t wavelengths, double erlangs, uint64_t requests)
{
    ArrivalScenario scenario;
    scenario.wavelengths = wavelengths;
    scenario.erlangs = {erlangs};
    scenario.requests = requests;
    scenario.methods = {"ksp-ff"};
    scenario.duplex = true;
    return scenario;
}

ArrivalScenario
Elastic(const std::string& method, double erlangs)
{
    ArrivalScenario scenario;
    scenario.slots = 70;
    scenario.guardSlots = 1;
    scenario.modes = {{"QPSK", 25'000, 9000, {}, {}, {}, 2},
                      {"16QAM", 50'000, 1200, {}, {}, {}, 4}};
    scenario.sizes = {{40'000, 2}, {100'000, 1}};
    scenario.methods = {method};
    scenario.erlangs = {erlangs};
    scenario.requests = 1500;
    scenario.warmupRequests = 1000;
    scenario.runs = 1;
    scenario.logs = true;
    return scenario;
}

Instance
ArrivalsNsfnet()
{
    return ReadInstance(SourcePath("examples/nsfnet/links.csv"));
}

/// Replays the log with a plain table of who holds each slot until when.
void
ExpectSoundLog(const ArrivalResults& results)
{
    const std::vector<Link>& links = results.network.links;
    std::map<std::tuple<NodeId, NodeId, uint32_t>, double> heldUntil;
    for (const LoggedRequest& row : results.log)
    {
        NodeId at = row.source;
        double km = 0;
        for (const LinkId link : row.links)
        {
            ASSERT_EQ(links[link].from, at);
            const NodeId from = std::exchange(at, links[link].to);
            const bool isTurned = results.scenario.duplex && from > at;
            km += *links[link].lengthKm;
            for (uint32_t slot = row.firstSlot; slot < row.firstSlot + row.slots; ++slot)
            {
                double& until = heldUntil[{isTurned ? at : from, isTurned ? from : at, slot}];
                ASSERT_LE(std::exchange(until, row.endSeconds), row.startSeconds) << row.request;
            }
        }
        const double slots = std::ceil(row.mbps / (km <= 1200 ? 50'000 : 25'000)) + 1;
        ASSERT_TRUE(row.links.empty() || (at == row.target && row.slots == slots && km <= 9000 &&
                                          row.firstSlot + row.slots <= 70))
            << row.request;
    }
}

} // namespace

TEST(Arrivals, BlockOnOneLinkAsErlangBSays)
{
    ArrivalScenario scenario = OnWavelengths(10, 9, 200'000);
    const ArrivalPoint point = SimulateArrivals(OneFiberPair(), scenario).points.at(0);
    EXPECT_NEAR(point.blocking->mean / ErlangB(9, 10), 1, 0.01);
    EXPECT_NEAR(point.utilization->mean, 0.9 * (1 - ErlangB(9, 10)), 0.01);
    EXPECT_EQ(point.requests, 2'000'000U);

    // One way, each fiber gets half. Erlang B holds for any distribution of holding times.
    scenario.duplex = false;
    scenario.erlangs = {26};
    scenario.holding = Holding::TRUNCATED;
    const double meanHolding = (1 - 3 * std::exp(-2)) / (1 - std::exp(-2));
    EXPECT_NEAR(SimulateArrivals(OneFiberPair(), scenario).points[0].blocking->mean /
                    ErlangB(13 * meanHolding, 10),
                1,
                0.01);
}

TEST(Arrivals, FindTheLoadThatErlangBGives)
{
    ArrivalScenario scenario = OnWavelengths(100, 1, 40'000);
    scenario.erlangs.clear();
    scenario.targetBlocking = ErlangB(84, 100);
    const Estimate load = SimulateArrivals(OneFiberPair(), scenario).loads.at(0).erlangs.value();
    EXPECT_NEAR(load.mean, 84, 1);
    EXPECT_THAT(load.ci95.value(), testing::AllOf(testing::Gt(0.1), testing::Lt(1.5)));

    // Near the least load that is tried.
    scenario.wavelengths = 1;
    scenario.requests = 10'000;
    scenario.targetBlocking = ErlangB(0.003, 1);
    EXPECT_NEAR(SimulateArrivals(OneFiberPair(), scenario).loads.at(0).erlangs.value().mean,
                0.003,
                5e-4);
}

TEST(Arrivals, OfTwoSizesFollowKaufmanAndRoberts)
{
    // Two slots cannot fragment. The states' weights are 1, a, and a^2 / 2 + b.
    ArrivalScenario scenario = OnWavelengths(1, 1.5, 100'000);
    scenario.wavelengths.reset();
    scenario.slots = 2;
    scenario.sizes = {{12'500, 2}, {25'000, 1}};
    const ArrivalPoint point = SimulateArrivals(OneFiberPair(), scenario).points.at(0);
    const auto ratio = [](const BlockedShare& share) {
        return static_cast<double>(share.blocked) / static_cast<double>(share.requests);
    };
    EXPECT_NEAR(ratio(point.bySize[0]), 1.0 / 3, 0.003);
    EXPECT_NEAR(ratio(point.bySize[1]), 2.0 / 3, 0.003);
    EXPECT_NEAR(point.bandwidthBlocking->mean, 0.5, 0.003);
    EXPECT_EQ(point.byPair[0].blocked + point.byPair[1].blocked, point.blocked);
}

TEST(Arrivals, NeverShareASlotAndAreTheSameForEachMethod)
{
    const auto listRequests = [](const ArrivalResults& results) {
        return Transform(results.log, [](const LoggedRequest& row) {
            return std::tuple(row.startSeconds, row.endSeconds, row.source, row.target, row.mbps);
        });
    };
    const ArrivalResults best = SimulateArrivals(ArrivalsNsfnet(), Elastic("best", 150));
    ExpectSoundLog(best);
    for (const char* method : {"ksp-ff", "ff-ksp", "best-fit", "most-used", "random"})
    {
        const ArrivalResults results = SimulateArrivals(ArrivalsNsfnet(), Elastic(method, 150));
        ExpectSoundLog(results);
        EXPECT_TRUE(listRequests(results) == listRequests(best)) << method;
        EXPECT_LT(best.points[0].blocked, results.points[0].blocked) << method;
        EXPECT_EQ(results.points[0].blocked, CountIf(results.log, [](const LoggedRequest& row) {
                      return row.request >= 1000 && row.links.empty();
                  }));
    }
}

TEST(Arrivals, GoWhereEachClassicMethodSays)
{
    // On one link, each is asked with slots 0-3 and 6-7 free.
    std::map<std::string, uint32_t> chosen;
    SlotMap spectrum(2, 8);
    spectrum.Take({0}, 4, 2);
    spectrum.Take({1}, 2, 2);
    const uint32_t width = 2;
    const CandidateRoute route{{0}, {0}, 1, &width};
    const CandidateRoute full{{1}, {0, 1}, 1, &width};
    Random random(1, 0);
    for (const char* method : {"ksp-ff", "best-fit", "most-used"})
    {
        chosen[method] =
            FindPolicy(method)({0, 1, 1, 0, {&route, &full}, spectrum, random})->firstSlot;
    }
    EXPECT_EQ(chosen,
              (std::map<std::string, uint32_t>{{"ksp-ff", 0}, {"best-fit", 6}, {"most-used", 2}}));
    spectrum.Take({1}, 0, 1);
    EXPECT_EQ(FindPolicy("ksp-ff")({0, 1, 1, 0, {&full, &route}, spectrum, random})->firstSlot, 6U);
    EXPECT_EQ(FindPolicy("ff-ksp")({0, 1, 1, 0, {&full, &route}, spectrum, random})->route, &route);
}

TEST(Arrivals, TryEquallyLongRoutesAsYensAlgorithmFindsThem)
{
    Network network{{{"S"}, {"A"}, {"B"}, {"C"}, {"D"}, {"E"}, {"T"}}, {}};
    for (const auto& [from, to, km] : std::vector<std::tuple<NodeId, NodeId, double>>{{0, 1, 1},
                                                                                      {1, 6, 2},
                                                                                      {0, 2, 4},
                                                                                      {2, 6, 1},
                                                                                      {1, 3, 1},
                                                                                      {3, 6, 3},
                                                                                      {0, 4, 1},
                                                                                      {4, 5, 1},
                                                                                      {5, 6, 3}})
    {
        network.links.push_back({from, to, {}, 1, 1, km});
        network.links.push_back({to, from, {}, 1, 1, km});
    }
    ArrivalScenario scenario = OnWavelengths(1, 1, 1);
    scenario.routeBy = RoutingMetric::KM;
    const RouteTable table(network, {{0, 6}, {6, 0}}, scenario, false);
    const auto listHops = [&](uint32_t pair) {
        return Transform(table.GetRoutes(pair), [&](const CandidateRoute* route) {
            std::string hops;
            for (const LinkId link : route->links)
            {
                hops += network.nodes[network.links[link].to].name;
            }
            return hops;
        });
    };
    // All but the first have 5 km. A duplex request has the same routes from either end.
    EXPECT_THAT(listHops(0), testing::ElementsAre("AT", "DET", "ACT", "BT"));
    EXPECT_THAT(listHops(1), testing::ElementsAre("AS", "EDS", "CAS", "BS"));
}

TEST(Arrivals, HaveTheShortestRoutesWhateverTheirNumber)
{
    Random random(1, 0);
    for (int trial = 0; trial < 50; ++trial)
    {
        constexpr NodeId NODES = 9;
        Digraph graph(NODES);
        Costs lengths;
        while (lengths.size() < 30)
        {
            graph.AddLink(random.Below(NODES), random.Below(NODES), 0);
            lengths.push_back(1.0 + static_cast<double>(random.Below(2)));
        }
        const auto measure = [&](const Path& path) { return SumOver(path, lengths); };
        YenRoutes search(graph, lengths, 0);
        std::vector<Path> routes = search.Find(1, 20);
        ASSERT_EQ(Transform(routes, measure),
                  Transform(KShortestPaths(graph).Find({1, 0}, lengths, 20), measure));
        ASSERT_EQ(std::set(routes.begin(), routes.end()).size(), routes.size());
        routes.resize(std::min<size_t>(routes.size(), 3));
        ASSERT_EQ(search.Find(1, 3), routes);
    }
}

TEST(Arrivals, AreMovedToMakeRoomWithoutLosingAPacket)
{
    for (const bool isDuplex : {false, true})
    {
        ArrivalScenario scenario = Elastic("best", isDuplex ? 130 : 260);
        scenario.duplex = isDuplex;
        const uint64_t blocked = SimulateArrivals(ArrivalsNsfnet(), scenario).points[0].blocked;
        scenario.defragments = scenario.sendsPackets = true;
        const ArrivalResults results = SimulateArrivals(ArrivalsNsfnet(), scenario);
        ExpectSoundLog(results);
        EXPECT_LT(results.points[0].blocked, blocked);
        EXPECT_GT(results.points[0].moves->mean, 0);
        EXPECT_EQ(results.points[0].loss->mean, 0);
    }
}

TEST(Arrivals, CarryPacketsInTheirPropagationTime)
{
    ArrivalScenario scenario = OnWavelengths(10, 5, 1000);
    scenario.runs = 1;
    scenario.sendsPackets = true;
    const ArrivalPoint point = SimulateArrivals(OneFiberPair(), scenario).points.at(0);
    EXPECT_NEAR(point.delayMeanSeconds->mean, 0.002 + 8000 / 100e9, 1e-9);
    EXPECT_NEAR(point.packets->mean, 100'000, 10'000);

    scenario = OnWavelengths(100, 20, 400);
    scenario.sendsPackets = true;
    scenario.failures = {ParseFailure("A-B@0")};
    EXPECT_EQ(SimulateArrivals(OneFiberPair(), scenario).points.at(0).loss.value().mean, 1);
}

TEST(Arrivals, SurviveACutByTheirProtection)
{
    std::map<Protection, ArrivalPoint> points;
    for (const Protection protection :
         {Protection::NONE, Protection::REROUTE, Protection::ONE_PLUS_ONE})
    {
        ArrivalScenario scenario = Elastic("ksp-ff", 40);
        scenario.protection = protection;
        scenario.sendsPackets = true;
        scenario.failures = {ParseFailure("Champaign-Pittsburgh@5:15")};
        const ArrivalResults results = SimulateArrivals(ArrivalsNsfnet(), scenario);
        ExpectSoundLog(results);
        EXPECT_GT((points[protection] = results.points[0]).interrupted->mean, 2);
    }
    EXPECT_EQ(points[Protection::NONE].dropped->mean, points[Protection::NONE].interrupted->mean);
    EXPECT_EQ(points[Protection::REROUTE].dropped->mean, 0);
    EXPECT_EQ(points[Protection::ONE_PLUS_ONE].dropped->mean, 0);
    EXPECT_LT(points[Protection::REROUTE].loss->mean, points[Protection::NONE].loss->mean / 10);
    EXPECT_GT(points[Protection::ONE_PLUS_ONE].utilization->mean,
              2 * points[Protection::NONE].utilization->mean);
}

TEST(Arrivals, TakeAUsersPolicyAndCheckIt)
{
    RegisterPolicy("only-slot-0", [](const Arrival& arrival) {
        return arrival.spectrum.IsFree(0, 0) ? std::optional(Allocation{arrival.routes[0], 0})
                                             : std::nullopt;
    });
    RegisterPolicy("always-slot-0", [](const Arrival& arrival) {
        return Allocation{arrival.routes[0], 0};
    });
    ArrivalScenario scenario = OnWavelengths(10, 3, 20'000);
    scenario.methods = {"ksp-ff", "only-slot-0"};
    const ArrivalPoint point = SimulateArrivals(OneFiberPair(), scenario).points.at(1);
    EXPECT_NEAR(point.blockingDifference->mean, ErlangB(3, 1) - ErlangB(3, 10), 0.005);
    scenario.methods = {"always-slot-0"};
    EXPECT_THAT(ErrorOf([&] { SimulateArrivals(OneFiberPair(), scenario); }),
                HasSubstr("slots that are not free"));
    EXPECT_THAT(ErrorOf([] { RegisterPolicy("Best", FindPolicy("random")); }),
                HasSubstr("already"));
}

TEST(SlotMaps, AgreeWithAListOfSlots)
{
    Random random(1, 0);
    for (const uint32_t slots : {1, 63, 64, 65, 128, 200})
    {
        SlotMap spectrum(2, slots);
        std::vector<bool> isTaken(slots + 1, true);
        for (uint32_t slot = 0; slot < slots; ++slot)
        {
            isTaken[slot] = random.Below(slots) < 4;
            spectrum.Take({random.Below(2)}, slot, isTaken[slot] ? 1 : 0);
        }
        for (uint32_t width = 1; width <= slots + 1; ++width)
        {
            const auto run = std::search_n(isTaken.begin(), isTaken.end(), width, false);
            const std::optional<uint32_t> first =
                run != isTaken.end() ? std::optional<uint32_t>(run - isTaken.begin())
                                     : std::nullopt;
            EXPECT_EQ(spectrum.FindFirstFit({0, 1}, width), first);
            EXPECT_EQ(spectrum.AreFree({0, 1}, first.value_or(0), width), first.has_value());
        }
    }
}

class ArrivalsCommand : public ScratchTest
{
  protected:
    void SetUp() override
    {
        Write("links.csv", "source,target,km\n=A,B>1,400\nB>1,C,400\n=A,C,900\n");
        Write("formats.csv", "format,reach_km,bits_per_hz\nQPSK,2500,2\n16QAM,625,4\n");
    }
};

TEST_F(ArrivalsCommand, WritesTheSameOnAnyNumberOfThreads)
{
    const std::string command =
        "arrivals links.csv --slots 20 --modes formats.csv --request 25G:100G --erlangs 10:30:10 "
        "--method ksp-ff,best --requests 500 --runs 3 --log";
    EXPECT_THAT(OptinetAsTyped(command + " -o one --threads 1").output,
                HasSubstr("Verdict  At 30 Erlangs, "));
    ASSERT_EQ(OptinetAsTyped(command + " -o two --threads 2").status, 0);
    EXPECT_EQ(Read("one/results.json"), Read("two/results.json"));
    const auto results = nlohmann::json::parse(Read("one/results.json"));
    EXPECT_EQ(results["format"], "optinet-arrivals");
    EXPECT_EQ(results["points"].size(), 6U);
    EXPECT_EQ(results["points"][2]["requests"], 1500);
    EXPECT_GT(results["points"][2]["bandwidth_blocking"], results["points"][2]["blocking"]);
    EXPECT_THAT(Read("one/requests.csv"),
                testing::StartsWith("start,end,source,target,mbps,path,first_slot,slots\n"));
    EXPECT_THAT(Read("one/requests.csv"), HasSubstr(",'=A>B\\>1,"));
    EXPECT_THAT(Read("one/figures/arrivals-blocking.gp"), HasSubstr("set logscale y"));

    ASSERT_EQ(
        OptinetAsTyped("arrivals links.csv --wavelengths 99 --erlangs 1 --runs 1 -o one").errors,
        "");
    EXPECT_THAT(List(), testing::Not(testing::Contains("one/requests.csv")));
    EXPECT_THAT(List(), testing::Not(testing::Contains("one/figures/arrivals-blocking.svg")));
}

TEST_F(ArrivalsCommand, RefusesWhatIsImpossible)
{
    for (const auto& [options, cause] : std::map<std::string, std::string>{
             {"--erlangs 5", "either --slots or --wavelengths"},
             {"--slots 8", "give the load with --erlangs"},
             {"--slots 8 --erlangs 5 --guard-slots 1 --modes formats.csv --request 400G",
              "400 Gb/s needs at least 9 slots"},
             {"--wavelengths 8 --erlangs 5 --modes formats.csv",
              "formats with bits_per_hz need --slots"},
             {"--slots 8 --erlangs 5 --reach 100", "no pair of nodes has a route within reach"},
             {"--slots 8 --erlangs 5 --request 100G:25G", "no rising range"},
             {"--slots 8 --erlangs 5 --method first", "ksp-ff"},
             {"--slots 8 --erlangs 5 --fail C-D@1", "--fail: "},
             {"--slots 8 --erlangs 5 --protection frr", "take 1+1 or reroute"},
             {"--slots 8 --find-load 0.001%", "give --requests of at least 500,000"}})
    {
        const ProcessResult run = OptinetAsTyped("arrivals links.csv -o out " + options);
        EXPECT_EQ(run.status, 2) << options;
        EXPECT_THAT(run.errors, HasSubstr(cause));
    }
    Write("mine/results.json", R"({"format": "optinet-results"})");
    EXPECT_EQ(OptinetAsTyped("arrivals links.csv --slots 8 --erlangs 5 -o mine").status, 2);
}

TEST_F(ArrivalsCommand, GivesTheSameInAStudy)
{
    Write("study.toml",
          "problem = 'arrivals'\nnetworks = ['links.csv']\nmethods = ['random', 'best']\nloads = "
          "[20, 30]\nseeds = 3\nslots = 20\nmodes = 'formats.csv'\nrequest = '25G:100G'\nrequests "
          "= 500\n");
    EXPECT_THAT(OptinetAsTyped("study study.toml -o study").output,
                HasSubstr("12 of 12 runs done"));
    ASSERT_EQ(
        OptinetAsTyped("arrivals links.csv --slots 20 --modes formats.csv --request 25G:100G "
                       "--erlangs 20,30 --method random,best --requests 500 --runs 3 -o alone")
            .errors,
        "");
    const std::string points = Read("alone/points.csv");
    EXPECT_THAT(Read("study/summary.csv"),
                testing::EndsWith("best,30,none," + points.substr(points.find("best,30,") + 8)));
}

} // namespace ns3::optinet
