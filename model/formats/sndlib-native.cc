// SPDX-License-Identifier: GPL-2.0-only

#include "readers.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace ns3::optinet
{

namespace
{

/// Words and parentheses, without comments.
class Tokens
{
  public:
    explicit Tokens(std::string_view text)
        : m_rest(text)
    {
    }

    /// The line of the last token taken.
    const size_t& GetLine() const
    {
        return m_line;
    }

    void SetSection(std::string_view section)
    {
        m_section = section;
    }

    /// Empty at the end of the file.
    std::string_view Peek()
    {
        while (!m_rest.empty())
        {
            const char next = m_rest.front();
            if (next == '#' || (next == '?' && m_section.empty()))
            {
                m_rest.remove_prefix(std::min(m_rest.find('\n'), m_rest.size()));
            }
            else if (next == ' ' || next == '\t' || next == '\n')
            {
                m_nextLine += next == '\n' ? 1 : 0;
                m_rest.remove_prefix(1);
            }
            else
            {
                return m_rest.substr(0, std::max<size_t>(1, m_rest.find_first_of(" \t\n()")));
            }
        }
        return {};
    }

    std::string_view Take()
    {
        const std::string_view token = PeekOrFail();
        m_rest.remove_prefix(token.size());
        return token;
    }

    bool TakeIf(std::string_view wanted)
    {
        return Peek() == wanted && !Take().empty();
    }

    void Expect(std::string_view wanted)
    {
        if (const std::string_view found = Take(); found != wanted)
        {
            throw std::invalid_argument(
                fmt::format("expected '{}' in {}, and found {}", wanted, m_section, Quote(found)));
        }
    }

    double TakeNumber()
    {
        return ParseNumber(Take());
    }

    std::string_view TakeLine()
    {
        PeekOrFail();
        const std::string_view line = m_rest.substr(0, m_rest.find('\n'));
        m_rest.remove_prefix(line.size());
        return line;
    }

  private:
    std::string_view PeekOrFail()
    {
        const std::string_view token = Peek();
        if (token.empty())
        {
            throw std::invalid_argument(
                fmt::format("the file ends inside its {} section", m_section));
        }
        m_line = m_nextLine;
        return token;
    }

    std::string_view m_rest;
    std::string_view m_section;
    size_t m_line = 1;
    size_t m_nextLine = 1;
};

class SndlibReader
{
  public:
    SndlibReader(const TextFile& file, InstanceBuilder& builder)
        : m_file(file),
          m_builder(builder),
          m_tokens(file.GetText())
    {
    }

    void Read()
    {
        m_file.Locate(m_tokens.GetLine(), [&] {
            while (!m_tokens.Peek().empty())
            {
                ReadSection();
            }
        });
        for (const char* section : {"NODES", "LINKS", "DEMANDS"})
        {
            if (m_sections.count(section) == 0)
            {
                m_file.Fail(m_file.GetLineAt(SIZE_MAX),
                            fmt::format("the file ends without a {} section", section));
            }
        }
        m_builder.Assume(DescribeSndlibUnit(m_unit));
        AddLinks();
        if (m_hopLimits > 0)
        {
            m_builder.Assume(fmt::format("the limit on path length of {} is not applied",
                                         Plural(m_hopLimits, "demand")));
        }
        if (m_listsPaths)
        {
            m_builder.Assume("the file's admissible paths are not applied: any path may be used");
        }
    }

  private:
    void ReadSection()
    {
        static const std::map<std::string_view, void (SndlibReader::*)()> entryReaders{
            {"META", &SndlibReader::ReadMeta},
            {"NODES", &SndlibReader::ReadNode},
            {"LINKS", &SndlibReader::ReadLink},
            {"DEMANDS", &SndlibReader::ReadDemand},
            {"ADMISSIBLE_PATHS", &SndlibReader::SkipPaths}};
        const std::string_view name = m_tokens.Take();
        const auto readEntry = entryReaders.find(name);
        if (readEntry == entryReaders.end())
        {
            throw std::invalid_argument(
                "expected a section (META, NODES, LINKS, DEMANDS or ADMISSIBLE_PATHS), and found " +
                Quote(name));
        }
        if (!m_sections.insert(name).second)
        {
            throw std::invalid_argument(fmt::format("a second {} section", name));
        }
        m_tokens.SetSection(name);
        m_tokens.Expect("(");
        while (!m_tokens.TakeIf(")"))
        {
            (this->*readEntry->second)();
        }
    }

    void ReadMeta()
    {
        const std::string_view line = m_tokens.TakeLine();
        const size_t equals = line.find('=');
        if (equals == std::string_view::npos || Lowercase(Trim(line.substr(0, equals))) != "unit")
        {
            return;
        }
        if (m_sections.count("LINKS") + m_sections.count("DEMANDS") > 0)
        {
            throw std::invalid_argument("the unit comes after the rates that it applies to");
        }
        m_unit = Trim(line.substr(equals + 1));
        m_unitsPerMbps = CountSndlibUnitsPerMbps(m_unit);
    }

    void ReadNode()
    {
        const std::string_view name = m_tokens.Take();
        std::optional<Position> position;
        if (m_tokens.TakeIf("("))
        {
            position = Position{m_tokens.TakeNumber(), m_tokens.TakeNumber()};
            m_tokens.Expect(")");
        }
        m_builder.AddNode(name, position);
    }

    /// Reads "id ( source target )".
    std::pair<NodeId, NodeId> ReadEnds()
    {
        m_tokens.Take();
        m_tokens.Expect("(");
        const NodeId source = m_builder.FindNode(m_tokens.Take());
        const NodeId target = m_builder.FindNode(m_tokens.Take());
        m_tokens.Expect(")");
        return {source, target};
    }

    void ReadLink()
    {
        const auto [from, to] = ReadEnds();
        Link link{from, to};
        if (const double installed = m_tokens.TakeNumber(); installed != 0)
        {
            link.capacityMbps = installed / m_unitsPerMbps;
        }
        const size_t line = m_tokens.GetLine();
        m_tokens.TakeNumber(); // The cost of what is installed.
        m_tokens.TakeNumber(); // The cost of routing.
        link.offer.setupCost = m_tokens.TakeNumber();
        m_tokens.Expect("(");
        while (!m_tokens.TakeIf(")"))
        {
            link.offer.modules.push_back(
                {m_tokens.TakeNumber() / m_unitsPerMbps, m_tokens.TakeNumber()});
        }
        m_links.emplace_back(line, std::move(link));
    }

    void ReadDemand()
    {
        const auto [source, target] = ReadEnds();
        m_tokens.TakeNumber(); // The routing unit.
        m_builder.AddDemand({source, target, m_tokens.TakeNumber() / m_unitsPerMbps});
        if (!m_tokens.TakeIf("UNLIMITED"))
        {
            ParseCount(m_tokens.Take());
            ++m_hopLimits;
        }
    }

    void SkipPaths()
    {
        m_listsPaths = true;
        m_tokens.Take();
        m_tokens.Expect("(");
        for (int depth = 1; depth > 0;)
        {
            const std::string_view token = m_tokens.Take();
            depth += (token == "(" ? 1 : 0) - (token == ")" ? 1 : 0);
        }
    }

    void AddLinks()
    {
        std::map<std::pair<NodeId, NodeId>, int> surplus;
        for (const auto& [line, link] : m_links)
        {
            ++surplus[{link.from, link.to}];
            --surplus[{link.to, link.from}];
        }
        const bool directed = std::all_of(surplus.begin(), surplus.end(), [](const auto& pair) {
            return pair.second == 0;
        });
        m_builder.Assume(
            directed ? "SNDlib links are one-way, since the file lists each in both directions"
                     : "SNDlib links are two-way");
        for (auto& entry : m_links)
        {
            m_file.Locate(entry.first, [&] {
                Link& link = entry.second;
                link.offer.isOneWay = directed;
                m_builder.AddLink(link, std::nullopt);
                if (!directed)
                {
                    std::swap(link.from, link.to);
                    m_builder.AddLink(link, std::nullopt);
                }
            });
        }
    }

    const TextFile& m_file;
    InstanceBuilder& m_builder;
    Tokens m_tokens;
    std::set<std::string_view> m_sections;
    std::string m_unit;
    double m_unitsPerMbps = 1;
    std::vector<std::pair<size_t, Link>>
        m_links; ///< With their lines, until their direction is known.
    uint64_t m_hopLimits = 0;
    bool m_listsPaths = false;
};

} // namespace

double
CountSndlibUnitsPerMbps(std::string_view unit)
{
    double unitsPerMbps = 1e6;
    for (const std::string prefix : {"", "k", "m", "g"})
    {
        if (Lowercase(unit) == prefix + "bitpersec" || Lowercase(unit) == prefix + "bitspersec")
        {
            return unitsPerMbps;
        }
        unitsPerMbps /= 1e3;
    }
    throw std::invalid_argument(
        fmt::format("the unit {} is not one of BITSPERSEC, KBITPERSEC, MBITPERSEC, GBITPERSEC",
                    Quote(unit)));
}

std::string
DescribeSndlibUnit(const std::string& unit)
{
    return fmt::format("SNDlib rates are in {}, and demands are one-way as listed",
                       unit.empty() ? "Mb/s, since the file names no unit"
                                    : unit + ", as its META says");
}

void
ReadSndlibNative(const TextFile& file, InstanceBuilder& builder)
{
    SndlibReader(file, builder).Read();
}

} // namespace ns3::optinet
