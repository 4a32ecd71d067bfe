// SPDX-License-Identifier: GPL-2.0-only

#include "page.h"

#include "helper/report/text/describe-matrices.h"
#include "helper/report/text/describe.h"

#include "ns3/optinet-experiment-report.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

std::string
FormatVerdict(const Results& results)
{
    const Facts facts = DescribeVerdict(results);
    const char* outcome = results.verdict.holds ? "holds" : "fails";
    return fmt::format("<div class=\"verdict {}\">{}\n{}</div>\n",
                       results.verdict.conclusive ? outcome : "unsure",
                       Element("strong", facts.front().text),
                       FormatList({Facts(facts.begin() + 1, facts.end())}));
}

/// Without the XML prologue, and without gnuplot's own titles, which a browser shows as tooltips.
std::string
InlineSvg(const std::string& svg)
{
    std::string html;
    size_t from = svg.find("<svg");
    for (size_t title = svg.find("<title>", from); title != std::string::npos;
         title = svg.find("<title>", from))
    {
        html.append(svg, from, title - from);
        from = svg.find('>', svg.find("</title", title)) + 1;
    }
    return html.append(svg, from);
}

std::string
FormatProvenance(const Results& results)
{
    const Provenance& made = results.provenance;
    return Element("h2", "To reproduce it") +
           Element("p",
                   fmt::format("Seed {}, with optinet {} on ns-3 {}.{}",
                               results.scenario.seed.value(),
                               made.optinetVersion.value_or("of an unknown version"),
                               made.ns3Version.value_or("of an unknown version"),
                               made.command ? "" : " A program of its own made these results.")) +
           (made.command ? Element("code", *made.command + " -o DIR") : "");
}

} // namespace

std::string
FormatList(const std::vector<Facts>& groups)
{
    std::string html;
    std::string previous;
    for (const Facts& facts : groups)
    {
        for (const Fact& fact : facts)
        {
            html += (fact.label == previous ? "" : Element("dt", fact.label)) +
                    Element("dd", fact.text) + "\n";
            previous = fact.label;
        }
    }
    return html.empty() ? "" : "<dl>\n" + html + "</dl>\n";
}

std::string
FormatFigures(const std::vector<Figure>& figures)
{
    std::string html = "<div class=\"figures\">\n";
    for (const Figure& figure : figures)
    {
        std::string svg = InlineSvg(figure.files.at(figure.name + ".svg"));
        html += fmt::format("<figure{}>{}\n{}{}</figure>\n",
                            figure.isWide ? " class=\"wide\"" : "",
                            Element("h2", figure.title),
                            svg.insert(svg.rfind("</svg>"), figure.overlay),
                            Element("figcaption", figure.caption));
    }
    return html + "</div>\n";
}

std::string
FormatPage(const Results& results, const std::vector<Figure>& figures)
{
    constexpr size_t MOST_VIOLATIONS = 8;
    const Plan& plan = results.plan;
    const CheckResult check = Check(plan);
    const std::string title =
        fmt::format("optinet report: {} plan for {}",
                    NameOf(plan.problem),
                    plan.summary.instance.empty() ? Plural(plan.network.nodes.size(), "node")
                                                  : plan.summary.instance);
    std::string html = FormatVerdict(results);
    html += FormatList({DescribePlan(plan, check, MOST_VIOLATIONS),
                        DescribeViolations(check, MOST_VIOLATIONS),
                        DescribeMeasurements(results),
                        DescribeExperiment(results)});
    html += FormatFigures(figures) + FormatMatrixSection(results) +
            FormatExperimentSections(results) + FormatTables(results) +
            Element("h2", "Settings and assumptions") + "\n";
    html += FormatList({DescribeScenario(results.scenario, plan),
                        DescribeAssumptions(plan.assumptions),
                        DescribeAssumptions(results.assumptions)});
    return WrapPage(title,
                    html + FormatProvenance(results) +
                        Element("p",
                                "The gnuplot script and the data of each figure are in the folder "
                                "'figures', beside this page."));
}

} // namespace ns3::optinet
