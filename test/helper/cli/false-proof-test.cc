// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-text.h"

namespace ns3::optinet
{

using testing::HasSubstr;
using testing::Not;

class FalseProof : public ScratchTest
{
  protected:
    /// Plans exactly, with a solver that gives this answer to every program, and expects no proof.
    Plan PlanWithAnswer(const std::string& arguments, const std::string& answer) const
    {
        std::filesystem::permissions(
            Write("bin/cbc", "#!/bin/sh\nprintf '" + answer + "\\n' >solution.txt\n"),
            std::filesystem::perms::owner_all);
        std::vector<std::string> command{"env",
                                         "PATH=" + PathOf("bin") + ":/usr/bin:/bin",
                                         BuiltProgram("optinet")};
        const std::string line = "plan " + arguments + " --method exact --solver cbc -o plan.json";
        for (const std::string_view word : Split(line, ' '))
        {
            command.emplace_back(word);
        }
        const ProcessResult run = Run(command);
        EXPECT_THAT(run.output,
                    testing::AllOf(HasSubstr("so nothing is proved"),
                                   Not(HasSubstr("proved th")),
                                   Not(HasSubstr("false summary"))))
            << run.errors;
        return ReadPlan(PathOf("plan.json"));
    }

    void WriteTriangle() const
    {
        Write("links.csv", "source,target,capacity_mbps\nA,B,100\nB,C,100\nA,C,100\n");
        Write("demands.csv", "source,target,mbps\nA,C,60\nA,C,30\n");
    }

    /// Five lightpaths that each meet two others: two on every fiber, and yet three wavelengths.
    void WritePentagon() const
    {
        Write("ring.net", "5 5\n0 1\n1 2\n2 3\n3 4\n4 0\n");
        Write("ring.trf", "5\n0 2\n1 3\n2 4\n3 0\n4 1\n");
    }
};

TEST_F(FalseProof, OfARoutingGivesWayToOurBetterOne)
{
    WriteTriangle();
    // Variables 2 and 5 put both demands on the direct link, where they fill 90%.
    const Plan plan = PlanWithAnswer("mpls links.csv --demands demands.csv",
                                     "Optimal - objective value 9000\\n2 x2 1 0\\n5 x5 1 0");
    EXPECT_EQ(plan.summary.objective, 0.6);
    EXPECT_LE(plan.summary.lowerBound, 0.6);
}

TEST_F(FalseProof, ThatNothingFitsGivesWayToAPlanThatDoes)
{
    WriteTriangle();
    const Plan plan = PlanWithAnswer("mpls links.csv --demands demands.csv --objective mean",
                                     "Infeasible - objective value 0");
    EXPECT_TRUE(Check(plan).feasible);
}

TEST_F(FalseProof, OfWavelengthsNeedsThePlanThatItClaims)
{
    WritePentagon();
    const Plan plan =
        PlanWithAnswer("rwa ring.net --demands ring.trf", "Optimal - objective value 2");
    EXPECT_EQ(plan.summary.lowerBound, 2);
}

TEST_F(FalseProof, OfBlockingMoreThanWeDoIsDropped)
{
    WritePentagon();
    const Plan plan = PlanWithAnswer("rwa ring.net --demands ring.trf --reach 600 --wavelengths 2",
                                     "Optimal - objective value -3");
    EXPECT_EQ(plan.summary.blockedLightpaths, 1U);
    EXPECT_EQ(plan.summary.blockedLowerBound, 0U);
}

TEST_F(FalseProof, OfRingsGivesWayToOurSearch)
{
    // Merging the heaviest circuit first, B-C, leaves A and D a ring each. A-B and C-D make two.
    Write("circuits.csv", "source,target,mbps\nA,B,48\nB,C,50\nC,D,48\nA,E,4\nD,F,4\n");
    const Plan plan = PlanWithAnswer("ring circuits.csv --capacity 146 --max-sites 3",
                                     "Infeasible - objective value 0");
    EXPECT_EQ(plan.summary.objective, 2);
    EXPECT_TRUE(Check(plan).violations.empty());
}

TEST_F(FalseProof, OfMoreTransceiversThanWeNeedIsDropped)
{
    // Whole demands of 60 cannot share a lightpath, which the bound does not know.
    WriteTriangle();
    Write("demands.csv", "source,target,mbps\nA,C,60\nA,C,60\nA,C,60\n");
    for (const std::string problem : {"groom", "stack"})
    {
        const Plan plan = PlanWithAnswer(
            problem + " links.csv --demands demands.csv --capacity 100 --max-splits 1",
            "Optimal - objective value 9");
        EXPECT_EQ(plan.summary.objective, 6);
        EXPECT_EQ(plan.summary.lowerBound, 4);
    }
}

} // namespace ns3::optinet
