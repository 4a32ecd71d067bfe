// SPDX-License-Identifier: GPL-2.0-only

#include "readers.h"
#include "word-lines.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

constexpr double KBPS_PER_MBPS = 1000;

/// Reads "KEYWORD count", the row of column names, and then each row.
template <typename ReadRow>
uint64_t
ReadSection(WordLines& lines,
            const std::string& keyword,
            std::string_view layout,
            std::string_view noun,
            const ReadRow& readRow)
{
    const WordLines::Words& opening = lines.Expect(keyword + " count", "its " + keyword);
    if (opening[0] != keyword)
    {
        throw std::invalid_argument(
            fmt::format("expected '{} count', and found {}", keyword, Quote(opening[0])));
    }
    const uint64_t count = ParseCount(opening[1]);
    const WordLines::Words& names = lines.Expect(layout, "the column names of its " + keyword);
    if (const std::string found = Join({names.begin(), names.end()}, " ");
        Lowercase(found) != layout)
    {
        throw std::invalid_argument(
            fmt::format("expected the column names '{}', and found {}", layout, Quote(found)));
    }
    for (uint64_t row = 0; row < count; ++row)
    {
        readRow(lines.ExpectRow(layout, row, count, noun));
    }
    return count;
}

/// Edges name nodes by position, so a repeated label is no error.
void
AddLabeledNode(const WordLines::Words& row, InstanceBuilder& builder)
{
    std::string name(row[0]);
    if (builder.HasNode(name))
    {
        name += fmt::format("#{}", builder.GetNodeCount());
        builder.Assume(
            fmt::format("a second node labeled {} is named {}", Quote(row[0]), Quote(name)));
    }
    builder.AddNode(name, Position{ParseNumber(row[1]), ParseNumber(row[2])});
}

/// No link on Earth takes 150 ms, so a file with a larger delay counts microseconds.
constexpr double MOST_MILLISECONDS = 150;

/// Reads the edges, with `delaysPerMs` delay units to the millisecond. Returns the largest delay.
double
ReadGraph(const TextFile& file, InstanceBuilder& builder, double delaysPerMs)
{
    double largestDelay = 0;
    WordLines lines(file);
    lines.Read([&] {
        ReadSection(lines, "NODES", "label x y", "node", [&](const WordLines::Words& row) {
            AddLabeledNode(row, builder);
        });
        const uint64_t edges =
            ReadSection(lines,
                        "EDGES",
                        "label src dest weight bw delay",
                        "edge",
                        [&](const WordLines::Words& row) {
                            Link link{builder.NodeAt(row[1]), builder.NodeAt(row[2])};
                            link.weight = ParseNumber(row[3]);
                            link.capacityMbps = ParseNumber(row[4]) / KBPS_PER_MBPS;
                            const double delay = ParseNumber(row[5]);
                            largestDelay = std::max(largestDelay, delay);
                            builder.AddLink(link, delay / delaysPerMs);
                        });
        lines.ExpectEnd(edges, "edge");
    });
    return largestDelay;
}

} // namespace

void
ReadRepetitaGraph(const TextFile& file, InstanceBuilder& builder)
{
    // The unit is known only after the last edge, so a first pass looks for the largest delay.
    InstanceBuilder scratch;
    const double largestDelay = ReadGraph(file, scratch, 1000);
    const bool inMicroseconds = largestDelay > MOST_MILLISECONDS;
    builder.Assume("REPETITA capacities are in kbit/s");
    builder.Assume(fmt::format("REPETITA delays are in {}, since the largest is {}",
                               inMicroseconds ? "µs (microseconds)" : "ms (milliseconds)",
                               FormatNumber(largestDelay)));
    ReadGraph(file, builder, inMicroseconds ? 1000 : 1);
}

void
ReadRepetitaDemands(const TextFile& file, InstanceBuilder& builder)
{
    builder.Assume("REPETITA demands are in kbit/s");
    WordLines lines(file);
    lines.Read([&] {
        const uint64_t demands =
            ReadSection(lines,
                        "DEMANDS",
                        "label src dest bw",
                        "demand",
                        [&](const WordLines::Words& row) {
                            builder.AddDemand({builder.NodeAt(row[1]),
                                               builder.NodeAt(row[2]),
                                               ParseNumber(row[3]) / KBPS_PER_MBPS});
                        });
        lines.ExpectEnd(demands, "demand");
    });
}

} // namespace ns3::optinet
