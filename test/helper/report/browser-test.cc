// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-report.h"
#include "ns3/optinet-simulate.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

using Browser = ScratchTest;

} // namespace

TEST_F(Browser, SortsFiltersAndPointsInAReportOfTenThousandFlows)
{
    Plan plan = ChainLspPlan(3, 10'000, 0.5);
    plan.network.nodes[0].name = "</template><b>";
    for (DemandId id = 1; id < 10'000; ++id)
    {
        // As text, "500 kb/s" would sort above both.
        const double mbps =
            std::map<DemandId, double>{{7000, 2.5}, {9000, 0.09}}.emplace(id, 0.5).first->second;
        plan.demands.push_back({0, 1, mbps});
        plan.lsps.push_back({id, mbps, {0}});
    }
    WriteReport(Simulate(plan, Lasting(0.05, 1)), PathOf("out"));
    Write("page.html",
          Read("out/report.html") + "<script>" +
              ReadFile(SourcePath("test/helper/report/reader.js")) + "</script>");
    const ProcessResult browser = Run({"chromium",
                                       "--headless",
                                       "--no-sandbox",
                                       "--disable-gpu",
                                       "--disable-background-networking",
                                       "--host-resolver-rules=MAP * ~NOTFOUND",
                                       "--user-data-dir=" + PathOf("profile"),
                                       "--dump-dom",
                                       "file://" + PathOf("page.html")});
    const std::string title = browser.output.substr(0, browser.output.find("</title>"));
    EXPECT_THAT(title,
                HasSubstr("<title>300|7000|9000|1|0|link 0: &lt;/template&gt;&lt;b&gt; -&gt; B"))
        << browser.errors;
}

} // namespace ns3::optinet
