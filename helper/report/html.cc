// SPDX-License-Identifier: GPL-2.0-only

#include "html.h"

#include <fmt/core.h>

namespace ns3::optinet
{

std::string
EscapeHtml(std::string_view text)
{
    std::string escaped;
    for (const char letter : text)
    {
        switch (letter)
        {
        case '&':
            escaped += "&amp;";
            break;
        case '<':
            escaped += "&lt;";
            break;
        case '>':
            escaped += "&gt;";
            break;
        case '"':
            escaped += "&quot;";
            break;
        case '\'':
            escaped += "&#39;";
            break;
        default:
            escaped += letter;
        }
    }
    return escaped;
}

std::string
Element(std::string_view name, std::string_view text)
{
    return fmt::format("<{0}>{1}</{0}>", name, EscapeHtml(text));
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
        html += (row.isAlarming ? "<tr class=\"alarm\">" : "<tr>") + formatCells("td", row.cells) +
                "</tr>\n";
    }
    return html + "</tbody></table></div>\n";
}

} // namespace ns3::optinet
