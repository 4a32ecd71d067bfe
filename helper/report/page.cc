// SPDX-License-Identifier: GPL-2.0-only

#include "page.h"

#include "html.h"
#include "optinet-summary.h"
#include "page-tables.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

constexpr const char* STYLE = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2733; background: #fff; max-width: 1040px; margin: 0 auto; padding: 20px; }
h1 { font-size: 24px; margin: 0 0 14px; }
h2 { font-size: 18px; margin: 28px 0 6px; }
p { margin: 4px 0 8px; color: #4a5663; }
dl { display: grid; grid-template-columns: 80px minmax(0, 1fr); gap: 2px 12px; margin: 8px 0; }
dt { grid-column: 1; font-weight: 600; color: #4a5663; }
dd { grid-column: 2; margin: 0; overflow-wrap: anywhere; }
.verdict { border-left: 6px solid #b2182b; background: #fdf0ef; padding: 10px 16px; margin-bottom: 16px; }
.verdict.holds { border-color: #23805f; background: #edf8f3; }
.verdict.unsure { border-color: #d98e04; background: #fff8e6; }
.verdict strong { font-size: 17px; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); gap: 0 20px; }
figure { margin: 0; }
figure.wide { grid-column: 1 / -1; }
figure svg { width: 100%; height: auto; }
figcaption { font-size: 13px; color: #4a5663; }
.scroll { max-height: 380px; overflow: auto; border: 1px solid #d9dee4; }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 7px; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; background: #eef1f5; }
tbody tr:nth-child(even) { background: #f8f9fb; }
tbody tr.alarm { background: #fdf0ef; color: #8f1322; }
.text { text-align: left; }
@media print { .scroll { max-height: none; } figure { break-inside: avoid; } }
)";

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

} // namespace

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
    std::string html =
        fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta "
                    "name=\"viewport\" content=\"width=device-width, "
                    "initial-scale=1\">\n{}\n<style>{}</style>\n</head>\n<body>\n{}\n",
                    Element("title", title),
                    STYLE,
                    Element("h1", title));
    html += FormatVerdict(results);
    html += FormatList({DescribePlan(plan, check, MOST_VIOLATIONS),
                        DescribeViolations(check, MOST_VIOLATIONS),
                        DescribeMeasurements(results)});
    html += "<div class=\"figures\">\n";
    for (const Figure& figure : figures)
    {
        html += fmt::format("<figure{}>{}\n{}{}</figure>\n",
                            figure.isWide ? " class=\"wide\"" : "",
                            Element("h2", figure.title),
                            InlineSvg(figure.GetSvg()),
                            Element("figcaption", figure.caption));
    }
    html += "</div>\n" + FormatTables(results) + Element("h2", "Settings and assumptions") + "\n";
    html += FormatList({DescribeScenario(results.scenario, plan),
                        DescribeAssumptions(plan.assumptions),
                        DescribeAssumptions(results.assumptions)});
    return html +
           Element("p",
                   "The gnuplot script and the data of each figure are in the folder 'figures', "
                   "beside this page.") +
           "\n</body>\n</html>\n";
}

} // namespace ns3::optinet
