// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "csv-table.h"
#include "model/formats/text/conventions.h"

#include "ns3/optinet-network.h"

namespace ns3::optinet
{

/// Reads a table's columns by what they hold, and its numbers however they are spelled.
class TableReader
{
  public:
    class Column
    {
      public:
        explicit operator bool() const
        {
            return m_index.has_value();
        }

        // For a row, each throws std::invalid_argument that names the column.

        std::string_view GetText(const CsvRow& row) const
        {
            return m_index ? row.GetCell(*m_index) : "";
        }

        std::string_view RequireText(const CsvRow& row) const;

        /// In our units. Nothing for a blank cell.
        std::optional<double> FindNumber(const CsvRow& row) const;
        double RequireNumber(const CsvRow& row) const;

        /// As `ParseDegrees`, or a plain number.
        double RequireDegrees(const CsvRow& row, std::string_view hemispheres) const;

        // Nothing for a blank cell.
        std::optional<TrafficClass> FindClass(const CsvRow& row) const;
        std::optional<LinkRows> FindOneWay(const CsvRow& row) const;
        std::optional<double> FindAvailability(const CsvRow& row) const;

      private:
        friend class TableReader;

        /// Of the cell's text. It refuses a spreadsheet's errors, such as "#REF!".
        template <typename Parse>
        auto Read(const CsvRow& row, const Parse& parse) const;

        TableReader* m_reader = nullptr;
        std::optional<size_t> m_index;
        std::optional<size_t> m_unitIndex; ///< Of a column with the unit of each row.
        Measure* m_measure = nullptr;
    };

    enum class Kind : uint8_t
    {
        TEXT,
        NUMBER
    };

    /// `what` is as in "the links table". `layout` is shown where a column is missing.
    TableReader(const CsvTable& table,
                std::string what,
                std::string layout,
                Conventions& conventions);

    /// Only the columns from `first` up to `end` count.
    Column Find(const Field& field, Kind kind, size_t first = 0, size_t end = SIZE_MAX);
    Column Require(const Field& field, Kind kind);

    /// Lets a row end before this column, as people leave out what does not apply.
    void AllowOmitting(const Column& column);

    /// The columns of a matrix from `first` up to `end`. The `label` may name their unit.
    std::vector<Column> TakeMatrix(size_t first,
                                   size_t end,
                                   const Field& field,
                                   const std::string& label);

    /// Once all columns have been asked for. It skips a row of totals.
    void ForEachRow(const std::function<void(const CsvRow&)>& read);

    /// The headers of the columns that have something in them, and were not asked for.
    std::vector<std::string> ListUnused() const;

  private:
    struct Use
    {
        std::optional<Kind> kind;
        bool mayBeOmitted = true;
        bool isFilled = false;
    };

    std::optional<std::pair<size_t, FieldMatch>> Choose(const Field& field,
                                                        Kind kind,
                                                        size_t first,
                                                        size_t end) const;
    Measure& AddMeasure(const Field& field, const std::string& label, std::string what);
    void RequireShape(const CsvRow& row);
    bool IsTotal(const CsvRow& row) const;

    /// Whether all that it has in the columns in use is merged with the row above.
    bool ContinuesMergedRow(const CsvRow& row) const;
    double ParseCell(std::string_view number);
    char SettleDecimalMark(std::string_view ambiguous);

    const CsvTable& m_table;
    std::string m_what;
    std::string m_layout;
    Conventions& m_conventions;
    std::vector<Use> m_uses;
    std::vector<size_t> m_required; ///< The columns that may not be omitted, in rising order.
    size_t m_namedColumns = 0;
    std::deque<Measure> m_measures;
    Measure::NumberParser m_parseCell;
    std::optional<std::set<char>> m_marksInUse;
    std::optional<char> m_decimalMark;
};

} // namespace ns3::optinet
