// SPDX-License-Identifier: GPL-2.0-only

#include "readers.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <pugixml.hpp>

namespace ns3::optinet
{

void
ReadSndlibXmlDemands(const TextFile& file, InstanceBuilder& builder)
{
    pugi::xml_document document;
    const std::string& text = file.GetText();
    const pugi::xml_parse_result parsed =
        document.load_buffer(text.data(),
                             text.size(),
                             pugi::parse_default | pugi::parse_trim_pcdata,
                             pugi::encoding_utf8);
    if (!parsed)
    {
        file.Fail(file.GetLineAt(parsed.offset),
                  "this XML is broken or cut short: " + Lowercase(parsed.description()));
    }
    const pugi::xml_node network = document.child("network");
    if (network.child("networkStructure").empty() && network.child("demands").empty())
    {
        file.Fail(1, "this XML is no SNDlib network, with its demands");
    }
    const auto at = [&](const pugi::xml_node& node, const auto& read) {
        try
        {
            read();
        }
        catch (const std::invalid_argument& error)
        {
            file.Fail(file.GetLineAt(node.offset_debug()), error.what());
        }
    };
    const pugi::xml_node unit = network.child("meta").child("unit");
    double unitsPerMbps = 1;
    at(unit,
       [&] { unitsPerMbps = unit.empty() ? 1 : CountSndlibUnitsPerMbps(unit.child_value()); });
    builder.Assume(DescribeSndlibUnit(unit.child_value()));
    for (const pugi::xml_node& demand : network.child("demands").children("demand"))
    {
        const auto get = [&](const char* name) {
            if (demand.child(name).empty())
            {
                throw std::invalid_argument(std::string("this demand has no ") + name);
            }
            return demand.child_value(name);
        };
        at(demand, [&] {
            builder.AddDemand({builder.FindNode(get("source")),
                               builder.FindNode(get("target")),
                               ParseNumber(get("demandValue")) / unitsPerMbps});
        });
    }
}

} // namespace ns3::optinet
