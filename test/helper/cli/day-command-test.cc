// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-results-file.h"

namespace ns3::optinet
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;

class DayCommand : public ScratchTest
{
  protected:
    DayCommand()
    {
        Write("links.csv", "source,target,capacity_mbps,delay_ms\nA,B,100,20\nB,C,100,1\n");
        Write("day/2.csv", "source,target,mbps,class\nA,C,80,EF\nB,C,5,BE\n");
        Write("day/10.csv", "source,target,mbps,class\nB,C,80,BE\nA,C,8,BE\n");
        Write("day/.notes", "no matrix");
        Write("day/old/1.csv", "no matrix");
    }

    std::string Succeeding(const std::string& arguments) const
    {
        const ProcessResult run = Optinet(arguments);
        EXPECT_EQ(run.status, 0) << run.output << run.errors;
        return run.output;
    }
};

TEST_F(DayCommand, ReadsAFolderOrSeveralFiles)
{
    EXPECT_THAT(Succeeding("plan mpls --demands day links.csv --scale 0.5 -o plan.json"),
                HasSubstr("the worst is 10.csv, with link 2 (B -> C) at 44%"));
    const Plan plan = ReadPlan(PathOf("plan.json"));
    EXPECT_THAT(Transform(plan.demands, &Demand::mbps), ElementsAre(40, 40, 4));
    EXPECT_THAT(Transform(plan.matrices, &DemandMatrix::name), ElementsAre("2.csv", "10.csv"));
    EXPECT_THAT(plan.matrices.at(0).mbps, ElementsAre(40, 2.5, 0));

    Succeeding("plan mpls links.csv --demands day/10.csv --demands uniform:3 -o plan.json");
    EXPECT_EQ(ReadPlan(PathOf("plan.json")).matrices.at(1).name, "uniform:3");
    Write("one/1.csv", Read("day/2.csv"));
    Succeeding("plan mpls links.csv --demands one -o plan.json");
    EXPECT_TRUE(ReadPlan(PathOf("plan.json")).matrices.empty());

    EXPECT_THAT(Succeeding("info links.csv --demands day"), HasSubstr("2, of 85 Mb/s to 88 Mb/s"));
    EXPECT_THAT(Succeeding("convert links.csv --demands day net.json"), HasSubstr("2 matrices"));
}

TEST_F(DayCommand, RefusesWhatIsNoDay)
{
    Write("none/.keep", "");
    Write("bad.csv", "source,target,mbps\nA,Z,1\n");
    for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
             {"mpls links.csv --demands none -o p.json", "--demands: none is an empty folder"},
             {"mpls links.csv --demands day --demands bad.csv -o p.json", "bad.csv:2"},
             {"mpls links.csv --demands day -o day/p.json", "is read as a matrix"},
             {"mpls links.csv --demands day --demands bad.csv -o bad.csv", "this is an input"},
             {"groom links.csv --demands day -o p.json", "more than one matrix"}})
    {
        const ProcessResult run = Optinet("plan " + arguments);
        EXPECT_EQ(run.status, 2) << arguments;
        EXPECT_THAT(run.errors, HasSubstr(message));
    }
}

TEST_F(DayCommand, APlanReplaysItsMatricesAndNamesTheBusyHour)
{
    Succeeding("plan mpls links.csv --demands day -o plan.json");
    for (const char* options : {"", " --runs 2", " --replay day"})
    {
        const std::string output = Succeeding(
            "simulate plan.json --traffic cbr --duration 2s -o out" + std::string(options));
        EXPECT_THAT(output, HasSubstr("the busy hour is 10.csv, with 88 Mb/s: link 2 (B -> C)"));
        const Results results = ReadResults(PathOf("out"));
        const auto runs = static_cast<double>(results.CountRuns());
        EXPECT_TRUE(results.verdict.holds);
        EXPECT_EQ(results.scenario.replay.size(), 2);
        EXPECT_DOUBLE_EQ(results.links.at(2).plannedUtilization, 0.88);
        EXPECT_NEAR(results.flows.at(0).offeredMbps, 40, 1e-9);
        ASSERT_EQ(results.matrices.size(), 2);
        // Packets of 8,000 bits, for a second.
        EXPECT_NEAR(results.matrices[0].sent, runs * 85 * 125, 10);
        EXPECT_NEAR(results.matrices[1].sent, runs * 88 * 125, 10);
        EXPECT_NEAR(results.matrices[0].highestOffered.value(), 0.85, 0.01);
        EXPECT_GT(results.matrices[0].delayMeanSeconds, 0.019);
        EXPECT_LT(results.matrices[1].delayMeanSeconds, 0.005);
    }
}

TEST_F(DayCommand, AStudyTakesAListOrAFolder)
{
    Write("study.toml", R"(problem = "mpls"
loads = []
networks = [{ network = "links.csv", demands = "day" },
            { network = "links.csv", demands = ["day/2.csv", "day/10.csv"] }]
)");
    Succeeding("study study.toml -o out");
    const std::string table = Read("out/study.csv");
    EXPECT_LT(table.find(",0.88"), table.find('\n', table.find(",0.88")));
    EXPECT_GT(table.rfind(",0.88"), table.find('\n', table.find(",0.88")));
}

} // namespace
} // namespace ns3::optinet
