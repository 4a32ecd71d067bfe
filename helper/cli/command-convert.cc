// SPDX-License-Identifier: GPL-2.0-only

#include "outputs.h"
#include "steps.h"

#include "ns3/optinet-text.h"

namespace ns3::optinet
{

ExitStatus
ConvertCommand(const Request& request)
{
    const std::optional<InstanceFormat> format =
        request.format ? request.format : FindInstanceFormat(request.outputPath);
    if (!format)
    {
        throw std::invalid_argument(
            request.outputPath +
            ": the name does not tell the format; end it in .csv, .txt (SNDlib), "
            ".graphml or .json, or give --to");
    }
    RequireSafeOutput(request, request.outputPath);
    const Instance instance = ReadAsRequested(request);
    const FormattedInstance formatted = FormatInstance(instance, *format, request.outputPath);
    Facts facts;
    for (const std::string& loss : formatted.losses)
    {
        facts.push_back({"Lost", NameOf(*format) + " cannot hold " + loss});
    }
    for (const auto& [path, text] : formatted.files)
    {
        RequireSafeOutput(request, path);
        if (path != request.outputPath && exists(path) &&
            !std::filesystem::exists(request.outputPath))
        {
            throw std::invalid_argument(
                path.string() +
                ": this file would be overwritten too; choose another name for OUT");
        }
        facts.push_back({"Wrote", path});
    }
    WriteFiles(formatted.files);
    Print(DescribeAssumptions(instance.assumptions));
    Print({{"Network",
            Plural(instance.network.nodes.size(), "node") + ", " +
                Plural(instance.network.links.size(), "one-way link") + ", " +
                Plural(instance.demands.size(), "demand")}});
    Print(facts);
    return DONE;
}

} // namespace ns3::optinet
