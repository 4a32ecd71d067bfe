// SPDX-License-Identifier: GPL-2.0-only

// The formats of ns-3's module topology-read.

#include "input-limits.h"
#include "readers.h"
#include "word-lines.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// Adds links as a file lists them, which is mostly from both their ends.
class ListedLinks
{
  public:
    explicit ListedLinks(InstanceBuilder& builder)
        : m_builder(builder)
    {
    }

    void Add(const Link& link)
    {
        m_builder.AddLink(link);
        std::vector<double>& waiting = m_unanswered[{link.to, link.from}];
        if (!waiting.empty())
        {
            waiting.pop_back();
        }
        else if (link.from != link.to)
        {
            m_unanswered[{link.from, link.to}].push_back(link.weight);
        }
    }

    void AddMissingWaysBack()
    {
        uint64_t added = 0;
        for (const auto& [ends, weights] : m_unanswered)
        {
            for (const double weight : weights)
            {
                Link back{ends.second, ends.first};
                back.weight = weight;
                m_builder.AddLink(back);
                ++added;
            }
        }
        if (added > 0)
        {
            m_builder.Assume(fmt::format("{} that the file lists in one direction only are two-way",
                                         Plural(added, "link")));
        }
    }

  private:
    InstanceBuilder& m_builder;
    std::map<std::pair<NodeId, NodeId>, std::vector<double>> m_unanswered;
};

} // namespace

void
ReadInet(const TextFile& file, InstanceBuilder& builder)
{
    builder.Assume(
        "this is an Inet topology: links are two-way, and the third number is the weight");
    builder.SetCoordinates(Coordinates::DRAWING);
    WordLines lines(file);
    lines.Read([&] {
        const WordLines::Words& header = lines.Expect("nodes links", "its header");
        const uint64_t nodes = WordLines::ParseAnnounced(header[0], MAX_NODES, "node");
        const uint64_t links = WordLines::ParseAnnounced(header[1], MAX_LINKS / 2, "two-way link");
        for (uint64_t node = 0; node < nodes; ++node)
        {
            const WordLines::Words& row = lines.ExpectRow("id x y", node, nodes, "node");
            builder.AddNode(row[0], Position{ParseNumber(row[1]), ParseNumber(row[2])});
        }
        for (uint64_t index = 0; index < links; ++index)
        {
            const WordLines::Words& row = lines.ExpectRow("from to weight", index, links, "link");
            Link link{builder.FindNode(row[0]), builder.FindNode(row[1])};
            link.weight = ParseNumber(row[2]);
            builder.AddTwoWayLink(link);
        }
        lines.ExpectEnd(links, "link");
    });
}

void
ReadOrbis(const TextFile& file, InstanceBuilder& builder)
{
    builder.Assume("this is an Orbis topology: each line, the first too, is a two-way link");
    WordLines lines(file);
    lines.Read([&] {
        while (const WordLines::Words* row = lines.Next("from to"))
        {
            const auto node = [&](std::string_view word) {
                return builder.FindOrAddNode(std::to_string(ParseCount(word)));
            };
            builder.AddTwoWayLink({node((*row)[0]), node((*row)[1])});
        }
    });
}

void
ReadRocketfuelWeights(const TextFile& file, InstanceBuilder& builder)
{
    builder.Assume(
        "these are Rocketfuel weights: each line has the ends of a link, and its weight");
    WordLines lines(file);
    ListedLinks links(builder);
    lines.Read([&] {
        while (const WordLines::Words* row = lines.Next("from to weight"))
        {
            Link link{builder.FindOrAddNode((*row)[0]), builder.FindOrAddNode((*row)[1])};
            link.weight = ParseNumber((*row)[2]);
            links.Add(link);
        }
        links.AddMissingWaysBack();
    });
}

void
ReadRocketfuelMaps(const TextFile& file, InstanceBuilder& builder)
{
    builder.Assume("this is a Rocketfuel map: nodes are named by their numbers, and neighbors in "
                   "other networks are left out");
    WordLines lines(file);
    ListedLinks links(builder);
    std::set<NodeId> listed;
    lines.Read([&] {
        while (const WordLines::Words* row = lines.Next())
        {
            if (row->front().front() == '-' || row->front().front() == '#')
            {
                continue;
            }
            const auto arrow = std::find(row->begin(), row->end(), "->");
            const auto name =
                std::find_if(arrow, row->end(), [](auto word) { return word.front() == '='; });
            if (name == row->end())
            {
                lines.Refuse("uid @location ... -> <neighbor> ... =name rN");
            }
            const NodeId from = builder.FindOrAddNode(std::to_string(ParseCount(row->front())));
            if (!listed.insert(from).second)
            {
                throw std::invalid_argument("a second line is for node " + Quote(row->front()));
            }
            for (auto word = arrow + 1; word != name; ++word)
            {
                if (word->size() > 2 && word->front() == '<' && word->back() == '>')
                {
                    const uint64_t to = ParseCount(word->substr(1, word->size() - 2));
                    links.Add({from, builder.FindOrAddNode(std::to_string(to))});
                }
                else if (word->front() != '{')
                {
                    throw std::invalid_argument("expected <neighbor> or {neighbor}, and found " +
                                                Quote(*word));
                }
            }
        }
        links.AddMissingWaysBack();
    });
    if (const size_t unlisted = builder.GetNodeCount() - listed.size(); unlisted > 0)
    {
        builder.Assume(fmt::format("warning: the map has no line for {} that it names as neighbors",
                                   Plural(unlisted, "node")));
    }
}

} // namespace ns3::optinet
