// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-graph-file.h"
#include "plan-json.h"

namespace ns3::optinet
{

std::string
FormatColoring(const PartitionedGraph& graph, const Coloring& coloring)
{
    Json json;
    json["format"] = "optinet-coloring";
    json["version"] = 1;
    json["colors"] = coloring.colors;
    json["summary"] = SummaryToJson(coloring.summary);
    json["assumptions"] = graph.assumptions;
    Json& rows = json["assignment"] = Json::array();
    for (const Coloring::Choice& choice : coloring.choices)
    {
        rows.push_back({{"vertex", choice.vertex + graph.firstNumber}, {"color", choice.color}});
    }
    return LayOut(json);
}

} // namespace ns3::optinet
