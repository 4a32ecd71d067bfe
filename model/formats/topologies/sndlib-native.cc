// SPDX-License-Identifier: GPL-2.0-only

#include "readers.h"
#include "sndlib.h"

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
          m_sndlib(builder),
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
            // A file of demands may leave out the others, but one with links has to go on.
            const bool isNeeded = std::string_view(section) == "DEMANDS" ||
                                  (m_sections.count("DEMANDS") == 0 && m_builder.TakesNetwork());
            if (m_sections.count(section) == 0 && isNeeded)
            {
                m_file.Fail(m_file.GetLineAt(SIZE_MAX),
                            fmt::format("the file ends without a {} section", section));
            }
        }
        m_sndlib.Finish([&](size_t line, const std::string& cause) { m_file.Fail(line, cause); });
    }

  private:
    void ReadSection()
    {
        static const std::map<std::string_view, void (SndlibReader::*)()> entryReaders{
            {"META", &SndlibReader::ReadMeta},
            {"NODES", &SndlibReader::ReadNode},
            {"LINKS", &SndlibReader::ReadLink},
            {"DEMANDS", &SndlibReader::ReadDemand},
            {"ADMISSIBLE_PATHS", &SndlibReader::ReadPaths}};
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
        if (equals != std::string_view::npos && Lowercase(Trim(line.substr(0, equals))) == "unit")
        {
            m_sndlib.SetUnit(Trim(line.substr(equals + 1)));
        }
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
        if (m_builder.TakesNetwork())
        {
            m_builder.AddNode(name, position);
        }
    }

    /// Reads "id ( source target )".
    std::pair<NodeId, NodeId> ReadEnds()
    {
        m_tokens.Take();
        m_tokens.Expect("(");
        const auto take = [&] {
            return m_sections.count("NODES") > 0 ? m_builder.FindNode(m_tokens.Take())
                                                 : m_builder.FindOrAddNode(m_tokens.Take());
        };
        const NodeId source = take();
        const NodeId target = take();
        m_tokens.Expect(")");
        return {source, target};
    }

    void ReadLink()
    {
        if (!m_builder.TakesNetwork())
        {
            SkipPastList(); // Of its ends.
            SkipPastList(); // Of its modules.
            return;
        }
        const auto [from, to] = ReadEnds();
        Link link{from, to, m_sndlib.ReadRate(m_tokens.Take())};
        const size_t line = m_tokens.GetLine();
        link.offer.installedCost = m_tokens.TakeNumber();
        link.offer.routingCost = m_sndlib.ReadRoutingCost(m_tokens.Take());
        link.offer.setupCost = m_tokens.TakeNumber();
        m_tokens.Expect("(");
        while (!m_tokens.TakeIf(")"))
        {
            link.offer.modules.push_back(
                {m_sndlib.ReadRate(m_tokens.Take()), m_tokens.TakeNumber()});
        }
        m_sndlib.AddLink(line, std::move(link));
    }

    void ReadDemand()
    {
        const auto [source, target] = ReadEnds();
        const double routingUnit = m_tokens.TakeNumber();
        m_builder.AddDemand({source, target, m_sndlib.ReadDemand(routingUnit, m_tokens.Take())});
        if (!m_tokens.TakeIf("UNLIMITED"))
        {
            ParseCount(m_tokens.Take());
            ++m_sndlib.hopLimits;
        }
    }

    void ReadPaths()
    {
        m_sndlib.listsPaths = true;
        SkipPastList();
    }

    void SkipPastList()
    {
        while (m_tokens.Take() != "(")
        {
        }
        for (int depth = 1; depth > 0;)
        {
            const std::string_view token = m_tokens.Take();
            depth += (token == "(" ? 1 : 0) - (token == ")" ? 1 : 0);
        }
    }

    const TextFile& m_file;
    InstanceBuilder& m_builder;
    SndlibBuilder m_sndlib;
    Tokens m_tokens;
    std::set<std::string_view> m_sections;
};

} // namespace

void
ReadSndlibNative(const TextFile& file, InstanceBuilder& builder)
{
    SndlibReader(file, builder).Read();
}

} // namespace ns3::optinet
