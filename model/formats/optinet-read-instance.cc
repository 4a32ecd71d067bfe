// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-read-instance.h"

#include "csv-table.h"
#include "readers.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <filesystem>

namespace ns3::optinet
{

namespace
{

enum class Format : uint8_t
{
    TABLE,
    SNDLIB,
    XML,
    REPETITA_GRAPH,
    REPETITA_DEMANDS,
    NET,
    TRF
};

constexpr const char* XML_OR_JSON = "this is XML or JSON; a network is a CSV table, an SNDlib "
                                    "native file, a REPETITA graph or a .net file";

Format
Recognize(const TextFile& file)
{
    const std::string_view text = Trim(file.GetText());
    const std::string extension =
        Lowercase(std::filesystem::path(file.GetPath()).extension().string());
    const auto startsWith = [&](std::string_view prefix) {
        return text.substr(0, prefix.size()) == prefix;
    };
    const std::string_view firstLine = text.substr(0, text.find('\n'));
    const auto opensWith = [&](std::string_view word) {
        return startsWith(word) && firstLine.find_first_of(",(") == std::string_view::npos;
    };
    if (startsWith("?SNDlib") || startsWith("NODES (") ||
        text.find("\nNODES (") != std::string_view::npos)
    {
        return Format::SNDLIB;
    }
    if (opensWith("NODES"))
    {
        return Format::REPETITA_GRAPH;
    }
    if (opensWith("DEMANDS"))
    {
        return Format::REPETITA_DEMANDS;
    }
    if (startsWith("<"))
    {
        return Format::XML;
    }
    if (startsWith("{"))
    {
        file.Fail(1, XML_OR_JSON);
    }
    // Both are pairs of numbers, so only the name can tell them apart.
    if (extension == ".net")
    {
        return Format::NET;
    }
    return extension == ".trf" ? Format::TRF : Format::TABLE;
}

void
NoteOpenEnd(const TextFile& file, std::string_view what, InstanceBuilder& builder)
{
    if (const std::optional<std::string> warning = file.WarnOfOpenEnd(what))
    {
        builder.Assume(*warning);
    }
}

void
ReadNetwork(const TextFile& file, InstanceBuilder& builder)
{
    NoteOpenEnd(file, "network", builder);
    switch (Recognize(file))
    {
    case Format::SNDLIB:
        ReadSndlibNative(file, builder);
        break;
    case Format::REPETITA_GRAPH:
        ReadRepetitaGraph(file, builder);
        break;
    case Format::NET:
        ReadNet(file, builder);
        break;
    case Format::TABLE:
        if (const CsvTable table(file); HoldsNodes(table))
        {
            ReadNodesTable(table, builder);
        }
        else if (HoldsDemands(table))
        {
            ReadDemandsTable(table, builder);
        }
        else
        {
            ReadLinksTable(table, builder);
        }
        break;
    case Format::XML:
        file.Fail(1, XML_OR_JSON);
    case Format::REPETITA_DEMANDS:
    case Format::TRF:
        file.Fail(1, "this file holds only demands; give it as --demands, after its network");
    }
}

void
ReadDemands(const TextFile& file, InstanceBuilder& builder)
{
    NoteOpenEnd(file, "demands", builder);
    switch (Recognize(file))
    {
    case Format::TABLE:
        ReadDemandsTable(CsvTable(file), builder);
        break;
    case Format::REPETITA_DEMANDS:
        ReadRepetitaDemands(file, builder);
        break;
    case Format::XML:
        ReadSndlibXmlDemands(file, builder);
        break;
    case Format::TRF:
        ReadTrf(file, builder);
        break;
    case Format::SNDLIB:
    case Format::REPETITA_GRAPH:
    case Format::NET:
        file.Fail(1,
                  "this file holds a network; demands are a CSV table, SNDlib XML, REPETITA "
                  "demands or a .trf file");
    }
}

} // namespace

Instance
ReadInstance(const std::string& networkPath,
             const std::optional<std::string>& demandsPath,
             const std::optional<std::string>& nodesPath)
{
    InstanceBuilder builder;
    ReadNetwork(TextFile(networkPath), builder);
    if (demandsPath)
    {
        builder.DiscardDemands();
        ReadDemands(TextFile(*demandsPath), builder);
    }
    if (nodesPath)
    {
        const TextFile file(*nodesPath);
        NoteOpenEnd(file, "node", builder);
        ReadNodesTable(CsvTable(file), builder);
    }
    Instance instance = std::move(builder).Finish();
    instance.name = std::filesystem::path(networkPath).filename();
    instance.name +=
        demandsPath ? " with " + std::filesystem::path(*demandsPath).filename().string() : "";
    return instance;
}

std::vector<Demand>
ReadDemandsBetween(const Network& network, const std::string& path)
{
    InstanceBuilder builder;
    for (const Site& node : network.nodes)
    {
        builder.AddNode(node.name);
    }
    const TextFile file(path);
    ReadDemands(file, builder);
    Instance instance = std::move(builder).Finish();
    if (instance.demandsAreLightpaths || !instance.trunks.empty() ||
        instance.network.nodes.size() > network.nodes.size())
    {
        file.Fail(1, "this is no matrix of rates between the plan's nodes");
    }
    return std::move(instance.demands);
}

} // namespace ns3::optinet
