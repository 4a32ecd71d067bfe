// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-input-error.h"

#include <optional>
#include <set>
#include <string_view>
#include <vector>

namespace ns3::optinet
{

inline bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

/// Runs `read`. `fail` gets the cause of a std::invalid_argument, and throws it with its place.
template <typename Read, typename Fail>
auto
PlaceFault(const Read& read, const Fail& fail)
{
    try
    {
        return read();
    }
    catch (const std::invalid_argument& error)
    {
        fail(std::string(error.what()));
        throw;
    }
}

/// The text of an input file in UTF-8, without a byte-order mark and with "\n" for every line end.
class TextFile
{
  public:
    /// A sheet of a workbook, or a section of a text.
    struct Part
    {
        std::string name;
        bool isSheet = false;
        bool isHidden = false;
        /// By line and column, the cells that are merged with the one above.
        std::set<std::pair<size_t, size_t>> mergedCells{};
    };

    /// \throws InputError if the file is empty, or is an archive or otherwise not text.
    explicit TextFile(const std::string& path);

    /// Takes `bytes` as the file's content, in the `chosen` encoding unless they declare their own.
    TextFile(std::string path,
             std::string bytes,
             const std::optional<std::string>& chosen = std::nullopt);

    TextFile(std::string path, std::string text, Part part)
        : m_path(std::move(path)),
          m_text(std::move(text)),
          m_part(std::move(part))
    {
    }

    const Part& GetPart() const
    {
        return m_part;
    }

    const std::string& GetPath() const
    {
        return m_path;
    }

    const std::string& GetText() const
    {
        return m_text;
    }

    /// The line of a byte, counted from 1. The end of the text belongs to the last line.
    size_t GetLineAt(size_t offset) const;

    /// What was assumed in reading the file of `what`. One that is cut inside its last number is
    /// still well formed, and the missing line end is the only sign.
    std::vector<std::string> ListDoubts(std::string_view what) const;

    [[noreturn]] void Fail(size_t line, const std::string& cause) const
    {
        throw InputError(m_path, line, cause);
    }

    /// Runs `read`, and gives a std::invalid_argument from it this file and `line`, as it is then.
    template <typename Read>
    void Locate(const size_t& line, const Read& read) const
    {
        PlaceFault(read, [&](const std::string& cause) { Fail(line, cause); });
    }

  private:
    std::string m_path;
    std::string m_text;
    Part m_part{};
    bool m_isEncodingGuessed = false; ///< It was no Unicode, and was read as Windows-1252.
};

} // namespace ns3::optinet
