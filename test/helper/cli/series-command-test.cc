// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-results-file.h"

namespace ns3::optinet
{

using testing::HasSubstr;

class SeriesCommand : public ScratchTest, public testing::WithParamInterface<const char*>
{
  protected:
    ProcessResult OnSixNodes(const std::string& command, const std::string& options) const
    {
        Write("links.csv", ReadFile(SourcePath("examples/studies/six-links.csv")));
        Write("demands.csv", ReadFile(SourcePath("examples/studies/six-demands.csv")));
        Write("prices.csv", "item,price\ntransceiver,10\nadm,30\n");
        return Optinet(command + " links.csv --demands demands.csv --iterations 20 " + options);
    }
};

TEST_P(SeriesCommand, EachPeriodStartsFromTheOneBefore)
{
    const std::string problem = GetParam();
    const ProcessResult run =
        OnSixNodes("run " + problem,
                   std::string("--growth 50% --periods 2 --headroom 0.1 --duration 2ms -o out") +
                       (problem == "mpls" ? "" : " --prices prices.csv"));
    ASSERT_EQ(run.status, 0) << run.output << run.errors;
    const std::vector<Period> periods = ReadResults(PathOf("out")).periods;
    ASSERT_EQ(periods.size(), 3U);
    EXPECT_NEAR(periods[2].demandMbps, 2.25 * periods[0].demandMbps, 1e-6);
    EXPECT_GT(periods[0].cost, 0);
    EXPECT_GT(periods[1].cost.value() + periods[2].cost.value(), 0);
    const Plan first = ReadPlan(PathOf("out/points/period-1/plan.json"));
    const Plan last = ReadPlan(PathOf("out/plan.json"));
    EXPECT_TRUE(Check(last).violations.empty());
    EXPECT_EQ(last.installed.value().lightpaths.size(), first.lightpaths.size());
    EXPECT_EQ(last.installed->lsps.size(), first.lsps.size());
    EXPECT_EQ(last.installed->rings.size(), first.rings.size());
    EXPECT_EQ(periods[2].moves, last.moves.size());
    EXPECT_THAT(Read("out/report.html"), HasSubstr("first to fill"));
    EXPECT_EQ(
        Run({JSONSCHEMA_PROGRAM, "-i", "out/plan.json", SourcePath("doc/plan.schema.json")}).status,
        0);
}

TEST_P(SeriesCommand, TheSameDemandsNeedNothing)
{
    const std::string plan = std::string("plan ") + GetParam();
    ASSERT_EQ(OnSixNodes(plan, "-o old.json").status, 0);
    const ProcessResult run = OnSixNodes(plan, "--from old.json --seed 7 -o new.json");
    EXPECT_THAT(run.output, HasSubstr("Adds     nothing\nMoves    none\n"));
    EXPECT_EQ(ReadPlan(PathOf("new.json")).summary.objective,
              ReadPlan(PathOf("old.json")).summary.objective);
}

INSTANTIATE_TEST_SUITE_P(Problems,
                         SeriesCommand,
                         testing::Values("ring", "rwa", "groom", "mpls", "stack"));

TEST_F(SeriesCommand, AListOfStretchesTradesCostForDelay)
{
    const ProcessResult run = OnSixNodes(
        "run groom",
        "--capacity 400 --prices prices.csv --max-stretch 4,1,1.5 --duration 2ms -o out");
    ASSERT_EQ(run.status, 0) << run.output << run.errors;
    const std::vector<StretchPoint> points = ReadResults(PathOf("out")).stretches;
    ASSERT_EQ(points.size(), 3U);
    for (size_t at = 0; at < points.size(); ++at)
    {
        EXPECT_LE(points[at].maxStretch, points[at].limit + 1e-9);
        EXPECT_LE(points[at].cost, points[at == 0 ? 0 : at - 1].cost);
    }
    EXPECT_LT(points[2].cost, points[0].cost);
    EXPECT_GT(points[2].propagationMeanSeconds, points[0].propagationMeanSeconds);
    EXPECT_EQ(MeasureCost(ReadPlan(PathOf("out/points/stretch-1.5/plan.json"))), points[1].cost);
    EXPECT_THAT(Read("out/report.html"), HasSubstr("Cost against delay"));
}

TEST_F(SeriesCommand, RefusesWhatDoesNotGoTogether)
{
    Write("tiny.csv", "mbps,cost\n0.0001,1\n");
    for (const auto& [options, cause] : std::map<std::string, std::string>{
             {"--periods 2", "--periods goes with --growth"},
             {"--growth 30", "--growth"},
             {"--objective cost --modules tiny.csv", "more than the limit of 100,000 modules"},
             {"--growth 10% --max-stretch 1,2", "does not go with --growth"},
             {"--growth 10% --method cspf", "--growth does not apply to the method cspf"},
             {"--max-stretch 1,2 --runs 2", "does not go with --runs"},
             {"--max-stretch 0.5,2", "--max-stretch"},
             {"--max-moves 1", "without --from"}})
    {
        const ProcessResult run = OnSixNodes("plan mpls", options + " -o plan.json");
        EXPECT_EQ(run.status, 2) << options;
        EXPECT_THAT(run.errors, HasSubstr(cause));
    }
}

} // namespace ns3::optinet
