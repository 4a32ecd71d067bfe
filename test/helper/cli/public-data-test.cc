// SPDX-License-Identifier: GPL-2.0-only

// These run only if OPTINET_DATA names the folder of public instances.

#include "instances.h"

#include "ns3/optinet-census.h"
#include "ns3/optinet-check.h"
#include "ns3/optinet-graph-file.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-solve.h"

#include <sstream>

namespace ns3::optinet
{

class PublicData : public ScratchTest
{
  protected:
    using Row = std::map<std::string, std::string>;

    void SetUp() override
    {
        const char* folder = std::getenv("OPTINET_DATA");
        if (folder == nullptr || *folder == '\0')
        {
            GTEST_SKIP() << "OPTINET_DATA is not set";
        }
        std::filesystem::create_directory_symlink(std::filesystem::absolute(folder),
                                                  PathOf("data"));
    }

    std::vector<Row> ReadFacts(const std::string& name, char separator) const
    {
        std::istringstream lines(Read("data/" + name));
        std::vector<std::string> columns;
        std::vector<Row> rows;
        for (std::string line; std::getline(lines, line);)
        {
            std::istringstream cells(line.substr(0, line.find('\r')));
            Row row;
            size_t column = 0;
            for (std::string cell; std::getline(cells, cell, separator); ++column)
            {
                if (column == columns.size())
                {
                    columns.push_back(cell);
                }
                else
                {
                    row[columns[column]] = cell;
                }
            }
            if (!row.empty())
            {
                rows.push_back(row);
            }
        }
        EXPECT_FALSE(rows.empty()) << name;
        return rows;
    }

    Instance ReadPair(const std::string& folder,
                      const std::string& network,
                      const std::string& demands) const
    {
        return ReadInstance(PathOf("data/" + folder + "/" + network),
                            PathOf("data/" + folder + "/" + demands));
    }

    /// No true bound is above a known plan, and no true plan is below a known bound.
    static void ExpectWithin(const Plan& plan, double knownBound, double knownPlan)
    {
        const CheckResult check = Check(plan);
        EXPECT_EQ(check.feasible, plan.summary.feasible);
        EXPECT_NEAR(check.objective, plan.summary.objective.value(), 1e-9);
        EXPECT_LE(plan.summary.lowerBound.value(), knownPlan);
        EXPECT_TRUE(check.objective >= knownBound ||
                    (plan.problem == Problem::RING && !check.feasible));
    }
};

TEST_F(PublicData, SndlibFilesHaveTheirCountedFacts)
{
    for (const Row& facts : ReadFacts("sndlib/FACTS.tsv", '\t'))
    {
        SCOPED_TRACE(facts.at("name"));
        const Instance instance = ReadInstance(PathOf("data/sndlib/" + facts.at("file")));
        const bool listsBothWays =
            std::set<std::string>{"brain", "giul39", "janos-us", "janos-us-ca", "sun"}.count(
                facts.at("name")) > 0;
        double totalMbps = 0;
        for (const Demand& demand : instance.demands)
        {
            totalMbps += demand.mbps;
        }
        EXPECT_EQ(instance.network.nodes.size(), std::stoul(facts.at("nodes")));
        EXPECT_EQ(instance.network.links.size(),
                  std::stoul(facts.at("links")) * (listsBothWays ? 1 : 2));
        EXPECT_NEAR(totalMbps * (facts.at("name") == "brain" ? 1e6 : 1),
                    std::stod(facts.at("total_demand")),
                    0.01);
        EXPECT_EQ(instance.network.geographic, facts.at("coordinates") == "geo");
        SolveOptions brief;
        brief.budget.iterations = 50;
        EXPECT_EQ(Check(Solve(Problem::GROOM, instance, brief)).violations.size(), 0U);
    }
}

TEST_F(PublicData, TheZooHasItsCountedFactsInBothFormats)
{
    for (const Row& facts : ReadFacts("topology-zoo/FACTS.tsv", '\t'))
    {
        SCOPED_TRACE(facts.at("name"));
        const Instance instance = ReadInstance(PathOf("data/topology-zoo/" + facts.at("file")));
        const Census census = TakeCensus(instance);
        const std::vector<std::string>& said = instance.assumptions;
        const auto loops = std::find_if(said.begin(), said.end(), [](const std::string& text) {
            return text.rfind("left out: ", 0) == 0;
        });
        EXPECT_EQ(instance.network.nodes.size(), std::stoul(facts.at("nodes")));
        EXPECT_EQ(instance.network.links.size() +
                      (loops != said.end() ? std::stoul(loops->substr(10)) : 0),
                  2 * std::stoul(facts.at("edges")));
        EXPECT_EQ(census.componentSizes.size(), std::stoul(facts.at("components")));
        EXPECT_EQ(census.nodesWithoutPosition, std::stoul(facts.at("nodes_without_coordinates")));
        EXPECT_THAT(instance.network.links,
                    testing::Each(testing::Field(&Link::delayMs, testing::Gt(0))));
        if (const std::string gml = PathOf("data/topology-zoo/gml/" + facts.at("name") + ".gml");
            std::filesystem::exists(gml))
        {
            EXPECT_EQ(ListLinks(ReadInstance(gml)), ListLinks(instance));
        }
    }
}

TEST_F(PublicData, SndlibXmlIsTheSameAsNative)
{
    size_t compared = 0;
    for (const Row& facts : ReadFacts("sndlib/FACTS.tsv", '\t'))
    {
        const std::string xml = PathOf("data/sndlib/xml/" + facts.at("name") + ".xml");
        if (std::filesystem::exists(xml))
        {
            const Instance native = ReadInstance(PathOf("data/sndlib/" + facts.at("file")));
            EXPECT_EQ(ListDemands(ReadInstance(xml)), ListDemands(native)) << xml;
            EXPECT_EQ(ReadInstance(xml).network.links.size(), native.network.links.size()) << xml;
            ++compared;
        }
    }
    EXPECT_GT(compared, 0U);
}

TEST_F(PublicData, TheFilesOfOtherProgramsRunUnedited)
{
    for (const auto& [arguments, nodes, links] :
         std::vector<std::tuple<std::string, size_t, size_t>>{
             {"gnpy/CORONET_CONUS_Topology.json --demands gravity:1G", 75, 198},
             {"gnpy/meshTopologyExampleV2.json --demands "
              "data/others/gnpy/meshTopologyExampleV2_services.json",
              5,
              12},
             {"net2plan/NSFNet_N14_E42_complete.n2p", 14, 42},
             {"net2plan/abilene_N12_E30_withTraffic.n2p", 12, 30},
             {"net2plan/eon_N18_E66_withTraffic.n2p", 18, 66},
             {"ns-3/Inet_small_toposample.txt --demands uniform:1", 10, 18},
             {"ns-3/RocketFuel_sample_4755.r0.cch_maps.txt --demands uniform:1", 12, 24},
             {"pyntm/sample_network_model_file.csv", 8, 28},
             {"topohub/germany50.json", 50, 176}})
    {
        const ProcessResult run = Optinet("run mpls data/others/" + arguments +
                                          " --method cspf --duration 10ms --thin 10 -o out");
        ASSERT_LT(run.status, 2) << arguments << run.errors;
        const Network network = ReadResults(PathOf("out")).plan.network;
        EXPECT_EQ(std::pair(network.nodes.size(), network.links.size()), std::pair(nodes, links));
    }
}

TEST_F(PublicData, RepetitaPlansEncloseTheLinearProgram)
{
    for (const Row& facts : ReadFacts("repetita/FACTS.tsv", '\t'))
    {
        SCOPED_TRACE(facts.at("name"));
        const Instance instance = ReadPair("repetita", facts.at("graph"), facts.at("demands_file"));
        const double optimum = std::stod(facts.at("lp_min_max_utilisation"));
        EXPECT_EQ(instance.network.nodes.size(), std::stoul(facts.at("nodes")));
        EXPECT_THAT(
            instance.assumptions,
            testing::Contains(testing::HasSubstr(facts.at("graph")[0] == 'z' ? "in µs" : "in ms")));
        SolveOptions options;
        options.maxSplits = 4;
        options.budget.iterations = 3;
        ExpectWithin(Solve(Problem::MPLS, instance, options), optimum - 1e-6, optimum + 1e-6);
    }
}

TEST_F(PublicData, EcmpHasTheListedUtilization)
{
    SolveOptions options;
    options.method = "ecmp";
    for (const Row& facts : ReadFacts("repetita/FACTS.tsv", '\t'))
    {
        const Plan plan = Solve(Problem::MPLS,
                                ReadPair("repetita", facts.at("graph"), facts.at("demands_file")),
                                options);
        EXPECT_NEAR(plan.summary.objective.value(),
                    std::stod(facts.at("ecmp_max_utilisation")),
                    1e-6)
            << facts.at("name");
    }
}

TEST_F(PublicData, HosePlansFitAndTheirBoundsAreBelowThePlantedRouting)
{
    SolveOptions options;
    options.budget.iterations = 600;
    for (const Row& facts : ReadFacts("hose/planted.csv", ','))
    {
        SCOPED_TRACE(facts.at("links"));
        options.objective =
            options.objective == Objective::MEAN ? Objective::MIN_MAX : Objective::MEAN;
        const Plan plan =
            Solve(Problem::MPLS, ReadPair("hose", facts.at("links"), facts.at("trunks")), options);
        EXPECT_EQ(plan.summary.feasible, true);
        ExpectWithin(plan,
                     0,
                     1e-4 + std::stod(facts.at(options.objective == Objective::MEAN
                                                   ? "planted_mean_utilization"
                                                   : "planted_max_utilization")));
    }
}

TEST_F(PublicData, RwaBoundsAreThePublishedOnesAndSetWIsSolved)
{
    for (const Row& facts : ReadFacts("rwa/best-known.csv", ','))
    {
        SCOPED_TRACE(facts.at("name"));
        const bool isSolved = facts.at("set") == "W";
        SolveOptions options;
        options.method = isSolved ? "best" : "first-fit";
        const Plan plan =
            Solve(Problem::RWA, ReadPair("rwa", facts.at("network"), facts.at("demands")), options);
        const double bound = std::stod(facts.at(isSolved ? "best_known" : "lower_bound"));
        EXPECT_EQ(plan.lightpaths.size(), std::stoul(facts.at("lightpaths")));
        EXPECT_EQ(plan.summary.lowerBound, bound);
        EXPECT_TRUE(!isSolved || plan.summary.objective == bound);
        ExpectWithin(plan, bound, std::stod(facts.at("best_known")));
    }
}

TEST_F(PublicData, GraphsHaveTheirListedSizesAndSmallOnesTheirBestColorings)
{
    for (const std::string folder : {"pcp/", "coloring/"})
    {
        for (const Row& facts : ReadFacts(folder + "best-known.csv", ','))
        {
            SCOPED_TRACE(facts.at("name"));
            const PartitionedGraph graph = ReadGraph(PathOf("data/" + folder + facts.at("file")));
            EXPECT_EQ(graph.partOf.size(), std::stoul(facts.at("vertices")));
            EXPECT_EQ(graph.edges.size(), std::stoul(facts.at("edges")));
            EXPECT_EQ(graph.CountParts(), std::stoul(facts.at("parts")));
            if (graph.partOf.size() <= 125 && !facts.at("best_known").empty())
            {
                SolveOptions options;
                options.budget.target = std::stod(facts.at("best_known"));
                const Coloring coloring = Color(graph, options);
                EXPECT_EQ(FindFault(graph, coloring), std::nullopt);
                EXPECT_LE(coloring.colors, options.budget.target);
            }
        }
    }
}

TEST_F(PublicData, GroomingPlansEncloseTheBestKnown)
{
    for (const Row& facts : ReadFacts("grooming/best-known.csv", ','))
    {
        SolveOptions options;
        options.capacityMbps = std::stod(facts.at("capacity_mbps"));
        options.opaque = facts.at("mode") == "opaque";
        ExpectWithin(Solve(Problem::GROOM,
                           ReadPair("grooming", facts.at("network"), facts.at("demands")),
                           options),
                     std::stod(facts.at("lower_bound")),
                     std::stod(facts.at("best_known")));
    }
}

TEST_F(PublicData, RingPlansEncloseTheProvenOptima)
{
    for (const Row& facts : ReadFacts("srap/best-known.csv", ','))
    {
        SCOPED_TRACE(facts.at("file"));
        SolveOptions options;
        options.capacityMbps = std::stod(facts.at("capacity_mbps"));
        const double rings = std::stod(facts.at("rings"));
        options.budget.target = rings;
        const Plan plan =
            Solve(Problem::RING, ReadInstance(PathOf("data/srap/" + facts.at("file"))), options);
        EXPECT_TRUE(plan.summary.feasible.value() && plan.summary.objective <= rings);
        ExpectWithin(plan, facts.at("proven_optimal") == "yes" ? rings : 0, rings);
    }
}

TEST_F(PublicData, OneOfEachKindRunsAndHolds)
{
    for (const std::string arguments :
         {"mpls data/repetita/zoo/Abilene.graph --demands data/repetita/zoo/Abilene.0000.demands "
          "--load 0.6",
          "mpls data/sndlib/native/germany50.txt",
          "rwa data/rwa/W/NSF.net --demands data/rwa/W/NSF.1.trf --capacity 1Gbps",
          "groom data/grooming/nsfnet-links.csv --demands data/grooming/nsfnet-demands.csv "
          "--capacity 64",
          "ring data/srap/GL_25_1.csv --capacity 155"})
    {
        const ProcessResult run = Optinet("run " + arguments + " -o out");
        ASSERT_EQ(run.status, 0) << run.output << run.errors;
        const Results results = ReadResults(PathOf("out"));
        EXPECT_TRUE(results.verdict.holds && results.verdict.conclusive) << arguments;
        EXPECT_EQ(results.totals.inFlight, 0U);
        EXPECT_THAT(Read("out/report.html"), testing::HasSubstr("<svg"));
    }
}

} // namespace ns3::optinet
