// SPDX-License-Identifier: GPL-2.0-only

// Graphviz's DOT. Boost.Graph parses it, but tells no lines, so those are found here.

#include "attribute-graph.h"
#include "model/formats/text/input-limits.h"
#include "readers.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <boost/graph/graphviz.hpp>
#include <boost/regex.hpp>

#include <utility>

namespace ns3::optinet
{

namespace
{

namespace bgl = boost::detail::graph;

/// Takes what Boost.Graph has parsed.
struct DotGraph : bgl::mutate_graph
{
    bool is_directed() const final
    {
        return isDirected;
    }

    void do_add_vertex(const std::string& node) final
    {
        nodes[node];
    }

    void do_add_edge(const bgl::edge_t& /*edge*/,
                     const std::string& source,
                     const std::string& target) final
    {
        graph.edges.push_back({{}, source, target});
    }

    /// A label with escapes or fields is no name.
    void set_node_property(const std::string& key,
                           const std::string& node,
                           const std::string& value) final
    {
        nodes[node][key] = value.find_first_of("\\|") == std::string::npos ? value : "";
    }

    /// In a layout, `len` is inches.
    void set_edge_property(const std::string& key,
                           const bgl::edge_t& /*edge*/,
                           const std::string& value) final
    {
        if (key == "dir" && value == "back" && isDirected)
        {
            std::swap(graph.edges.back().source, graph.edges.back().target);
            return;
        }
        const bool isTwoWay = key == "dir" && (value == "both" || value == "none");
        if (key != "len" && key != "pos")
        {
            graph.edges.back().attributes[isTwoWay ? "one_way" : key] = isTwoWay ? "no" : value;
        }
    }

    void set_graph_property(const std::string& key, const std::string& value) final
    {
        graph.own[key] = value;
    }

    void finish_building_graph() final
    {
    }

    bool isDirected = false;
    std::map<std::string, Attributes> nodes;
    AttributeGraph graph;
};

/// Where things stand in the file, and its text as Boost.Graph needs it: with quotes around words
/// such as Zürich and 10G, with "subgraph" before every group of nodes, and without HTML.
struct DotOutline
{
    std::string text;
    bool isDirected = false;
    bool isStrict = false;
    std::map<std::string, size_t> firstMentions;
    std::vector<size_t> edges;
};

/// Counts the edges between groups, as in "{a b} -> {c d}", before Boost.Graph makes them all.
struct DotGroupEdges
{
    void Take(std::string_view token, bool isName)
    {
        const uint64_t before = std::exchange(closed, 0);
        isInAttributes = token == "[" || (isInAttributes && token != "]");
        names += static_cast<uint64_t>(isName && !isInAttributes);
        if (token == "{")
        {
            open.emplace_back(names, sources);
        }
        else if (token == "}" && !open.empty())
        {
            closed = names - open.back().first;
            count += closed * open.back().second;
            open.pop_back();
        }
        sources = token == "->" || token == "--" ? before : (isName || token == "{" ? 0 : sources);
    }

    std::vector<std::pair<uint64_t, uint64_t>> open; ///< `names` and `sources` at each open brace.
    uint64_t names = 0;
    uint64_t closed = 0;  ///< The names in the group that the last token closed.
    uint64_t sources = 0; ///< Those in the group before the arrow.
    uint64_t count = 0;
    bool isInAttributes = false;
};

DotOutline
OutlineDot(const TextFile& file)
{
    static const boost::regex token(R"re((//[^\n]*+|/\*.*?\*/|^#[^\n]*+)|"((?:[^"\\]++|\\.)*+)")re"
                                    R"re(|((?:\d[eE][-+]\d|[\w.\x80-\xff])++)|(-[->])|[{}\[\]])re"
                                    R"re(|(<(?:[^<>]++|(?5))*+>))re");
    static const boost::regex plain(R"([A-Za-z_][A-Za-z_0-9]*|\d*\.?\d*)");
    DotOutline outline;
    DotGroupEdges groups;
    size_t sinceSubgraph = 2; // In tokens. Its brace is the next one, or comes after its name.
    outline.text = boost::regex_replace(file.GetText(), token, [&](const boost::smatch& match) {
        const size_t offset = match[0].first - file.GetText().begin();
        const std::string text = match.str();
        if (match[5].matched)
        {
            return '"' + std::string(std::count(text.begin(), text.end(), '\n'), '\n') + '"';
        }
        const bool isGroup = text == "{" && !groups.open.empty() && sinceSubgraph >= 2;
        sinceSubgraph += text == "{" ? 2 : static_cast<size_t>(!match[1].matched);
        sinceSubgraph = Lowercase(text) == "subgraph" ? 0 : sinceSubgraph;
        groups.Take(text, (match[2].matched || match[3].matched) && sinceSubgraph >= 2);
        if (groups.open.size() > MAX_DEPTH)
        {
            file.Fail(file.GetLineAt(offset), DescribeDepthLimit());
        }
        PlaceFault([&] { RequireAtMost(groups.count, MAX_LINKS, "one-way link"); },
                   OriginAt(file, offset));
        outline.isDirected =
            outline.isDirected || (groups.open.empty() && Lowercase(text) == "digraph");
        outline.isStrict = outline.isStrict || (groups.open.empty() && Lowercase(text) == "strict");
        outline.firstMentions.emplace(match[2].matched ? match.str(2) : text, offset);
        outline.edges.resize(outline.edges.size() + static_cast<size_t>(match[4].matched), offset);
        const bool needsQuotes = match[3].matched && !boost::regex_match(text, plain);
        return (isGroup ? " subgraph " : "") + (needsQuotes ? '"' + text + '"' : text);
    });
    return outline;
}

/// Empty if the text is read whole.
std::string
ParseDot(const std::string& text, bool isDirected, DotGraph& dot)
{
    try
    {
        dot.isDirected = isDirected;
        bgl::read_graphviz_new(text, &dot);
        return "";
    }
    catch (const boost::graph_exception& error)
    {
        return error.what();
    }
}

/// At the end of the shortest start of the text that has the same fault.
[[noreturn]] void
RefuseDot(const TextFile& file, const DotOutline& outline, const std::string& fault)
{
    if (fault.find("<eof>") != std::string::npos)
    {
        file.Fail(file.GetLineAt(SIZE_MAX), "the file ends before its graph does");
    }
    const std::vector<std::string_view> lines = Split(outline.text, '\n');
    const auto line = std::partition_point(lines.begin(), lines.end() - 1, [&](const auto& last) {
        DotGraph scrap;
        const std::string start = Join({lines.data(), &last + 1}, "\n");
        return ParseDot(start, outline.isDirected, scrap) != fault;
    });
    file.Fail(1 + (line - lines.begin()),
              "this is not valid DOT: " +
                  (IsPlainText(fault) ? fault.substr(0, 200) : Quote(fault)));
}

} // namespace

void
ReadDot(const TextFile& file, InstanceBuilder& builder)
{
    DotOutline outline;
    DotGraph dot;
    try
    {
        outline = OutlineDot(file);
        if (const std::string fault = ParseDot(outline.text, outline.isDirected, dot);
            !fault.empty())
        {
            RefuseDot(file, outline, fault);
        }
    }
    catch (const InputError&)
    {
        throw;
    }
    catch (const std::runtime_error&) // Boost.Regex gives up.
    {
        file.Fail(1, "this DOT has a string or a comment that is too long to read");
    }
    AttributeGraph& graph = dot.graph;
    graph.isDirected = dot.isDirected;
    graph.posCoordinates = graph.own.count("bb") > 0 ? Coordinates::DRAWING : Coordinates::UNKNOWN;
    std::multimap<size_t, std::string> inOrder;
    for (const auto& [id, attributes] : dot.nodes)
    {
        inOrder.emplace(outline.firstMentions[id], id);
    }
    for (const auto& [offset, id] : inOrder)
    {
        graph.nodes.push_back({OriginAt(file, offset), id, std::move(dot.nodes[id])});
    }
    // An edge to a group of nodes is several, and then its source has to stand for it.
    for (size_t edge = 0; edge < graph.edges.size(); ++edge)
    {
        const size_t ofSource = outline.firstMentions[graph.edges[edge].source];
        graph.edges[edge].origin =
            OriginAt(file,
                     outline.edges.size() == graph.edges.size() ? outline.edges[edge] : ofSource);
    }
    // Boost.Graph takes "a -- b" and "b -- a" for two edges, though a strict graph has one.
    std::set<std::pair<std::string, std::string>> joined;
    EraseIf(graph.edges, [&](const auto& edge) {
        return outline.isStrict && !dot.isDirected &&
               !joined.insert(std::minmax(edge.source, edge.target)).second;
    });
    ReadAttributeGraph(std::move(graph), builder);
}

} // namespace ns3::optinet
