// SPDX-License-Identifier: GPL-2.0-only

#include "apart.h"
#include "figures.h"

#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-stopwatch.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-write-instance.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// A ring of 1,001 nodes, with so many demands.
void
WriteLargeInstance(uint32_t demands, InstanceFormat format, const std::filesystem::path& path)
{
    constexpr NodeId NODES = 1001;
    Instance instance;
    for (NodeId node = 0; node < NODES; ++node)
    {
        instance.network.nodes.push_back({fmt::format("site-{}", node)});
        instance.network.links.push_back({node, (node + 1) % NODES, 1e5});
        instance.network.links.push_back({(node + 1) % NODES, node, 1e5});
    }
    for (uint32_t id = 0; id < demands; ++id)
    {
        instance.demands.push_back(
            {id % NODES, (id % NODES + 1 + id / NODES) % NODES, 0.25 * (1 + id % 997)});
    }
    WriteFiles(FormatInstance(instance, format, path).files);
}

Outcome<double>
TimeReading(uint32_t demands, InstanceFormat format)
{
    const TemporaryFolder folder;
    const std::filesystem::path path = folder.GetPath() / "large";
    RunApart<bool>([&] {
        WriteLargeInstance(demands, format, path);
        return true;
    });
    return RunApart<double>([&] {
        const Stopwatch watch;
        const Instance instance = ReadInstance(path,
                                               format == InstanceFormat::CSV
                                                   ? std::optional(path.string() + "-demands.csv")
                                                   : std::nullopt);
        return instance.demands.size() == demands ? watch.GetSeconds() : INFINITY;
    });
}

} // namespace

bool
MeetsReadingFigures()
{
    bool isMet = true;
    for (const InstanceFormat format :
         {InstanceFormat::CSV, InstanceFormat::SNDLIB, InstanceFormat::NODE_LINK})
    {
        const Outcome<double> small = TimeReading(100'000, format);
        const Outcome<double> large = TimeReading(1'000'000, format);
        fmt::print(
            "{}: a million demands in {:.2f} s and {:.0f} MB, {:.1f} times as long as a tenth",
            NameOf(format),
            large.result,
            large.peakMegabytes,
            large.result / small.result);
        isMet = EndLine(large.result < 2 && large.peakMegabytes < 500 &&
                        large.result < 14 * small.result) &&
                isMet;
    }
    return isMet;
}

} // namespace ns3::optinet
