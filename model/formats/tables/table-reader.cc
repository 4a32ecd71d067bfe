// SPDX-License-Identifier: GPL-2.0-only

#include "table-reader.h"

#include "model/formats/text/spelled-numbers.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// Typesetting and word processors make a minus of a hyphen, or a dash.
std::string
WithPlainMinus(std::string_view text)
{
    return boost::replace_all_copy(boost::replace_all_copy(std::string(text), "−", "-"), "–", "-");
}

} // namespace

template <typename Parse>
auto
TableReader::Column::Read(const CsvRow& row, const Parse& parse) const
{
    const std::string_view text = GetText(row);
    const auto fail = [&](const std::string& cause) {
        const std::string quoted = Quote(m_reader->m_table.header[*m_index]);
        throw std::invalid_argument(quoted.substr(1, quoted.size() - 2) + ": " + cause);
    };
    if (StartsWith(text, "#") && (text.back() == '!' || text.back() == '?' || text == "#N/A"))
    {
        fail("the cell has no value, but " + Quote(text));
    }
    return PlaceFault([&] { return parse(text); }, fail);
}

std::string_view
TableReader::Column::RequireText(const CsvRow& row) const
{
    return Read(row, [](std::string_view text) {
        return text.empty() ? throw std::invalid_argument("the cell is blank") : text;
    });
}

std::optional<double>
TableReader::Column::FindNumber(const CsvRow& row) const
{
    return Read(row, [&](std::string_view text) -> std::optional<double> {
        if (MeansNothing(text))
        {
            return std::nullopt;
        }
        const bool isBare = m_unitIndex && Measure::FindNumber(text) == text && text.front() < 'A';
        return isBare ? m_measure->Read(Trim(fmt::format("{} {}", text, row.GetCell(*m_unitIndex))),
                                        m_reader->m_parseCell)
                      : m_measure->Read(text, m_reader->m_parseCell);
    });
}

double
TableReader::Column::RequireNumber(const CsvRow& row) const
{
    const std::optional<double> number = FindNumber(row);
    // What means nothing is no number, and this says so.
    return number ? *number : (RequireText(row), Read(row, ParseNumber));
}

double
TableReader::Column::RequireDegrees(const CsvRow& row, std::string_view hemispheres) const
{
    const std::string text = WithPlainMinus(GetText(row));
    return text.find_first_not_of("0123456789+-.,e") == std::string::npos ||
                   text.find("E-") < text.size()
               ? RequireNumber(row)
               : Read(row, [&](auto /*written*/) { return ParseDegrees(text, hemispheres); });
}

std::optional<TrafficClass>
TableReader::Column::FindClass(const CsvRow& row) const
{
    static const std::vector<std::string> names = NamesOf(TrafficClass{});
    return Read(row, [](std::string_view text) {
        return MeansNothing(text) ? std::nullopt
                                  : std::optional(ALL_CLASSES.at(FindName(text, names)));
    });
}

std::optional<LinkRows>
TableReader::Column::FindOneWay(const CsvRow& row) const
{
    return Read(row, ParseOneWay);
}

std::optional<double>
TableReader::Column::FindAvailability(const CsvRow& row) const
{
    return Read(row, [](std::string_view text) {
        return MeansNothing(text) ? std::nullopt : std::optional(ParseAvailability(text));
    });
}

TableReader::TableReader(const CsvTable& table,
                         std::string what,
                         std::string layout,
                         Conventions& conventions)
    : m_table(table),
      m_what(std::move(what)),
      m_layout(std::move(layout)),
      m_conventions(conventions),
      m_uses(table.header.size()),
      m_namedColumns(m_uses.size()),
      m_parseCell([this](std::string_view number) { return ParseCell(number); })
{
    while (m_namedColumns > 0 && table.header[m_namedColumns - 1].empty())
    {
        --m_namedColumns;
    }
}

/// Of several columns that could hold the field, the one that says so best.
std::optional<std::pair<size_t, FieldMatch>>
TableReader::Choose(const Field& field, Kind kind, size_t first, size_t end) const
{
    const std::vector<std::string> header = m_table.ListLabels();
    std::vector<std::pair<size_t, FieldMatch>> found;
    for (size_t index = first; index < std::min(end, header.size()); ++index)
    {
        if (const auto match = MatchField(field, header[index]); match && !m_uses[index].kind)
        {
            found.emplace_back(index, *match);
        }
    }
    const auto prefer = [&](const auto& isBetter) {
        const auto worse = std::stable_partition(found.begin(), found.end(), isBetter);
        found.erase(worse == found.begin() ? found.end() : worse, found.end());
    };
    prefer([](const auto& each) { return each.second.rank == 0; });
    prefer([](const auto& each) { return each.second.unit.has_value(); });
    prefer([](const auto& each) { return !each.second.hasUnknownUnit; });
    if (found.size() > 1 && found.size() < 10 && kind == Kind::NUMBER)
    {
        // Such as "Demand", which has the demands' names, beside "Bandwidth".
        prefer([&](const auto& each) {
            bool hasNumbers = false;
            m_table.ForEachRow([&](const CsvRow& row) {
                hasNumbers = hasNumbers || StartsWithDigit(row.GetCell(each.first));
            });
            return hasNumbers;
        });
    }
    if (field.name == fields::WEIGHT.name)
    {
        // Beside a metric, a cost is money.
        const size_t costRank = MatchField(field, "cost").value().rank;
        prefer([&](const auto& each) { return each.second.rank != costRank; });
    }
    if (found.size() > 1 && field.name == fields::NODE.name)
    {
        const size_t best =
            MinBy(found, [](const auto& each) { return each.second.rank; })->second.rank;
        prefer([&](const auto& each) { return each.second.rank == best; });
    }
    if (found.size() > 1)
    {
        m_table.FailAtHeader(fmt::format("both {} and {} could be the column '{}'; rename one",
                                         Quote(header[found[0].first]),
                                         Quote(header[found[1].first]),
                                         field.name));
    }
    return found.empty() ? std::nullopt : std::optional(found.front());
}

Measure&
TableReader::AddMeasure(const Field& field, const std::string& label, std::string what)
{
    const FieldMatch match = MatchField(field, label).value_or(FieldMatch());
    const ReadOptions& options = m_conventions.GetOptions();
    if (match.hasUnknownUnit && !(field.quantity == Quantity::RATE && options.rateUnit) &&
        !(field.quantity == Quantity::DELAY && options.delayUnit))
    {
        m_table.FailAtHeader(
            fmt::format("the unit of column {} is {}; name it as in '{}'",
                        Quote(label),
                        MayCountBytes(label) ? "bytes to some and bits to others" : "unknown",
                        field.name));
    }
    if (match.unit && field.quantity == Quantity::RATE &&
        AnyOf(std::array{"KB)", "MB)", "GB)", "TB)"},
              [&](const char* end) { return boost::ends_with(label, end); }))
    {
        m_conventions.Assume(
            fmt::format("{} is in {}, and counts no bytes", Quote(label), match.unit->name));
    }
    Measure& measure =
        m_measures.emplace_back(field.quantity, match.unit, std::move(what), m_conventions);
    measure.HeedTitle(m_table.file.GetPart().name);
    measure.HeedTitle(m_table.title);
    return measure;
}

TableReader::Column
TableReader::Find(const Field& field, Kind kind, size_t first, size_t end)
{
    Column column;
    column.m_reader = this;
    const auto chosen = Choose(field, kind, first, end);
    if (!chosen)
    {
        return column;
    }
    const auto& [index, match] = *chosen;
    const std::string what = fmt::format("column {} of {}", Quote(m_table.header[index]), m_what);
    column.m_measure = &AddMeasure(field, m_table.header[index], "bare numbers in " + what);
    if (kind == Kind::NUMBER && match.rank > 0 && field.name == fields::WEIGHT.name)
    {
        m_conventions.Assume(what + " is the weight in routing");
    }
    m_uses[index] = {kind, false};
    column.m_index = index;
    if (const auto unit = field.quantity == Quantity::RATE && !match.unit
                              ? Choose(fields::RATE_UNIT, Kind::TEXT, first, end)
                              : std::nullopt)
    {
        column.m_unitIndex = unit->first;
        m_uses[unit->first].kind = Kind::TEXT;
    }
    return column;
}

TableReader::Column
TableReader::Require(const Field& field, Kind kind)
{
    const Column column = Find(field, kind);
    if (!column)
    {
        m_table.FailAtHeader(
            fmt::format("{} has no column '{}'; {}", m_table.headerName, field.name, m_layout));
    }
    return column;
}

void
TableReader::AllowOmitting(const Column& column)
{
    if (column)
    {
        m_uses[*column.m_index].mayBeOmitted = true;
    }
}

std::vector<TableReader::Column>
TableReader::TakeMatrix(size_t first, size_t end, const Field& field, const std::string& label)
{
    // The corner of a matrix of demands counts as a title, which --rate-unit overrides.
    const std::string corner = m_table.corner ? m_table.header[*m_table.corner] : "";
    Measure& measure = AddMeasure(field,
                                  field.name == fields::RATE.name && label == corner ? "" : label,
                                  "bare numbers in " + m_what);
    measure.HeedTitle(corner);
    if (const auto match = MatchField(field, corner);
        match && match->hasUnknownUnit && !FindUnitIn(field.quantity, corner).unit)
    {
        m_conventions.Assume(
            fmt::format("warning: {} in {} names no unit that is known", Quote(corner), m_what));
    }
    std::fill_n(m_uses.begin(), first, Use{Kind::TEXT});
    std::vector<Column> columns(end - first);
    for (size_t index = first; index < end; ++index)
    {
        m_uses[index] = {Kind::NUMBER, false};
        Column& column = columns[index - first];
        column.m_reader = this;
        column.m_index = index;
        column.m_measure = &measure;
    }
    return columns;
}

void
TableReader::RequireShape(const CsvRow& row)
{
    const bool fits = (row.hasLineEnd || row.cells.size() >= m_namedColumns) &&
                      (m_required.empty() || m_required.back() < row.cells.size());
    bool spills = false;
    for (size_t index = 0; index < row.cells.size(); ++index)
    {
        const std::string_view cell = row.cells[index];
        if (index < m_uses.size() && (index < m_namedColumns || !StartsWithDigit(cell)))
        {
            m_uses[index].isFilled = m_uses[index].isFilled || !cell.empty();
        }
        else
        {
            spills = spills || !cell.empty();
        }
    }
    // A sheet's cells stay in their columns, and its rows end at their last value.
    if ((!fits || spills) && !m_table.file.GetPart().isSheet)
    {
        throw std::invalid_argument(fmt::format("the row has {}, and {} has {}{}",
                                                Plural(row.cells.size(), "cell"),
                                                m_table.headerName,
                                                m_namedColumns,
                                                spills && m_table.body.GetSeparator() == ','
                                                    ? "; a number or name with a comma needs quotes"
                                                    : ""));
    }
}

/// Where the names should be, it has the word "Total", and else nothing or a count such as "9
/// links".
bool
TableReader::IsTotal(const CsvRow& row) const
{
    const auto isName = [&](size_t index) { return m_uses[index].kind == Kind::TEXT; };
    const size_t filled = CountIf(m_required, [&](size_t index) {
        const std::string_view cell = row.GetCell(index);
        return isName(index) && !cell.empty() &&
               !(StartsWithDigit(cell) && cell.find(' ') != std::string_view::npos);
    });
    return filled < 2 && CountIf(m_required, isName) > 1 &&
           NamesTotal(row.GetCell(row.FindFilled()));
}

bool
TableReader::ContinuesMergedRow(const CsvRow& row) const
{
    const auto& merged = m_table.file.GetPart().mergedCells;
    if (merged.lower_bound({row.line, 0}) == merged.lower_bound({row.line + 1, 0}))
    {
        return false;
    }
    for (size_t index = 0; index < m_uses.size(); ++index)
    {
        if (m_uses[index].kind && !row.GetCell(index).empty() &&
            merged.count({row.line, index}) == 0)
        {
            return false;
        }
    }
    return true;
}

void
TableReader::ForEachRow(const std::function<void(const CsvRow&)>& read)
{
    if (const std::string_view title = Trim(m_table.title);
        !title.empty() && (title.size() > 7 || Lowercase(title).find("sep=") == std::string::npos))
    {
        m_conventions.Assume(
            fmt::format("what stands above the header of {} is a title: {}",
                        m_what,
                        Quote(boost::trim_copy_if(std::string(title.substr(0, title.find('\n'))),
                                                  boost::is_any_of(",;\t\"")))));
    }
    for (const std::string& note : m_table.notes)
    {
        m_conventions.Assume(note);
    }
    for (size_t index = 0; index < m_uses.size(); ++index)
    {
        if (!m_uses[index].mayBeOmitted)
        {
            m_required.push_back(index);
        }
    }
    const size_t comments = m_table.ForEachRow([&](const CsvRow& row) {
        if (IsTotal(row))
        {
            m_conventions.Assume(fmt::format("rows of totals in {} are skipped", m_what));
            return;
        }
        RequireShape(row);
        if (!ContinuesMergedRow(row))
        {
            read(row);
        }
    });
    m_conventions.AssumeOf(comments, "row", "left out of " + m_what + ": {} with a leading #");
    if (const std::vector<std::string> unused = ListUnused(); !unused.empty())
    {
        const bool isOne = unused.size() == 1;
        m_conventions.Assume(fmt::format("{} {} of {} {} not used",
                                         isOne ? "column" : "columns",
                                         ListSome(unused, 20),
                                         m_what,
                                         isOne ? "is" : "are"));
    }
}

std::vector<std::string>
TableReader::ListUnused() const
{
    std::vector<std::string> unused;
    for (size_t index = 0; index < m_uses.size(); ++index)
    {
        if (!m_uses[index].kind && m_uses[index].isFilled)
        {
            const std::string& label = m_table.header[index];
            unused.push_back(label.empty() ? std::to_string(index + 1) : Quote(label));
        }
    }
    return unused;
}

double
TableReader::ParseCell(std::string_view number)
{
    if (StartsWith(number, "–") || number.find("−") < number.size())
    {
        return ParseCell(WithPlainMinus(number));
    }
    if (IsAmbiguous(number))
    {
        return ParseSpelled(number, m_decimalMark ? *m_decimalMark : SettleDecimalMark(number));
    }
    return ParseSpelled(number, FindDecimalMark(number).value_or('.'));
}

/// By the table's other numbers; else by the options; else by its separator, where that is a sign.
char
TableReader::SettleDecimalMark(std::string_view ambiguous)
{
    if (!m_marksInUse)
    {
        m_marksInUse.emplace();
        m_table.ForEachRow([&](const CsvRow& row) {
            for (size_t index = 0; index < std::min(m_uses.size(), row.cells.size()); ++index)
            {
                const auto mark = m_uses[index].kind == Kind::NUMBER
                                      ? FindDecimalMark(Measure::FindNumber(row.cells[index]))
                                      : std::nullopt;
                // A sheet stores a number with a point, whatever its author types.
                if (mark && (*mark == ',' || !m_table.file.GetPart().isSheet))
                {
                    m_marksInUse->insert(*mark);
                }
            }
        });
    }
    const char own = ambiguous[ambiguous.size() - 4];
    const bool hasSemicolons = m_table.body.GetSeparator() == ';';
    const auto settle = [&](char mark, std::string_view reason) {
        m_conventions.Assume(fmt::format("{} in {} is {}, {}",
                                         Quote(ambiguous),
                                         m_what,
                                         ParseSpelled(ambiguous, mark),
                                         reason));
        m_decimalMark = mark;
        return mark;
    };
    if (const std::optional<char> mark = m_conventions.GetOptions().decimalMark)
    {
        return settle(*mark, "by " + OptionName("decimal"));
    }
    if (m_marksInUse->size() == 1)
    {
        const char mark = *m_marksInUse->begin();
        return mark == own && own == '.' ? mark : settle(mark, "to judge by its other numbers");
    }
    if (m_marksInUse->empty() && own == '.' && !hasSemicolons)
    {
        return own;
    }
    if (m_marksInUse->empty() && own == ',' && hasSemicolons)
    {
        return settle(own,
                      "which is ambiguous, but semicolons go with decimal commas (see " +
                          OptionName("decimal") + ")");
    }
    throw std::invalid_argument(fmt::format(
        "{} is ambiguous: it may be {} or {}, and the table does not settle it; give {} or {}",
        Quote(ambiguous),
        ParseSpelled(ambiguous, own),
        ParseSpelled(ambiguous, own == '.' ? ',' : '.'),
        OptionName("decimal", "point"),
        OptionName("decimal", "comma")));
}

} // namespace ns3::optinet
