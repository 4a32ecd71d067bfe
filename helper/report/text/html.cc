// SPDX-License-Identifier: GPL-2.0-only

#include "html.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <array>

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
.scroll { width: max-content; min-width: 100%; max-width: calc(50vw + 50% - 30px); max-height: 380px; overflow: auto; border: 1px solid #d9dee4; }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 7px; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; background: #eef1f5; }
tbody tr:nth-child(even) { background: #f8f9fb; }
tbody tr.alarm { background: #fdf0ef; color: #8f1322; }
.text { text-align: left; }
th[tabindex] { cursor: pointer; }
th[aria-sort=ascending]::after { content: " ▲"; }
th[aria-sort=descending]::after { content: " ▼"; }
input, button { font: inherit; font-size: 13px; margin: 0 8px 6px 0; }
.hover { fill: none; stroke: #1d2733; stroke-opacity: 0; stroke-width: 9; stroke-linecap: round; pointer-events: stroke; }
.hover:hover { stroke-opacity: 0.3; }
code, pre { display: block; white-space: pre-wrap; background: #f3f5f8; padding: 8px; overflow-wrap: anywhere; }
@media print { input, button { display: none; } .scroll { max-height: none; } figure { break-inside: avoid; } }
)";

constexpr const char* SCRIPT =
#include "report-script.inc"
    ;

/// The rest of a table's rows wait in the page for its script.
constexpr size_t ROWS_SHOWN = 300;

/// `text` as it is safe in an element or in a quoted attribute.
std::string
EscapeHtml(std::string_view text)
{
    constexpr std::string_view SPECIAL = "&<>\"'";
    constexpr std::array ENTITIES{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    std::string escaped;
    for (const char letter : text)
    {
        const size_t index = SPECIAL.find(letter);
        escaped += index < ENTITIES.size() ? ENTITIES[index] : std::string_view(&letter, 1);
    }
    return escaped;
}

} // namespace

std::string
Element(std::string_view name, std::string_view text)
{
    return fmt::format("<{0}>{1}</{0}>", name, EscapeHtml(text));
}

std::string
WrapPage(std::string_view title, const std::string& body)
{
    return fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta "
        "name=\"viewport\" content=\"width=device-width, "
        "initial-scale=1\">\n{}\n<style>{}</style>\n</head>\n<body>\n{}\n{}\n<script>\n{}</"
        "script>\n</body>\n</html>\n",
        Element("title", title),
        STYLE,
        Element("h1", title),
        body,
        SCRIPT);
}

void
HtmlTable::AddRow(const Cells& cells, bool isAlarming)
{
    if (rows.empty())
    {
        headings = Transform(cells, &Cell::heading);
    }
    rows.push_back({Transform(cells, &Cell::text), isAlarming});
}

std::string
HtmlTable::Format() const
{
    const auto formatCells = [&](const char* tag, const std::vector<std::string>& cells) {
        std::string html;
        for (size_t column = 0; column < cells.size(); ++column)
        {
            html += fmt::format("<{0}{1}>{2}</{0}>",
                                tag,
                                column < textColumns ? " class=\"text\"" : "",
                                EscapeHtml(cells[column]));
        }
        return html;
    };
    std::string html = "<div class=\"scroll\"><table>\n<thead><tr>" + formatCells("th", headings) +
                       "</tr></thead>\n<tbody>\n";
    for (const Row& row : rows)
    {
        html += static_cast<size_t>(&row - rows.data()) == ROWS_SHOWN ? "</tbody><template>\n" : "";
        html += (row.isAlarming ? "<tr class=\"alarm\">" : "<tr>") + formatCells("td", row.cells) +
                "</tr>\n";
    }
    return html + (rows.size() > ROWS_SHOWN ? "</template>" : "</tbody>") + "</table></div>\n";
}

std::string
HtmlTable::FormatSection(const std::string& noun,
                         size_t count,
                         std::string_view order,
                         std::string_view file) const
{
    if (count == 0)
    {
        return "";
    }
    const std::string plural =
        noun == "matrix" ? "matrices" : noun + (noun.back() == 's' ? "es" : "s");
    const std::string shown = fmt::format(
        "{}{} {}",
        count > MOST_ROWS ? fmt::format("The first {} of ", FormatCount(MOST_ROWS)) : "",
        FormatCount(count),
        count == 1 ? noun : plural);
    return Element("h2", static_cast<char>(std::toupper(plural.front())) + plural.substr(1)) +
           "\n" +
           Element("p", fmt::format("{}, {}. Exact figures are in {}.", shown, order, file)) +
           "\n" + Format();
}

} // namespace ns3::optinet
