// SPDX-License-Identifier: GPL-2.0-only

#include "text-file.h"

#include "ns3/optinet-files.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

TextFile::TextFile(std::string path)
    : m_path(std::move(path))
{
    constexpr std::string_view BYTE_ORDER_MARK = "\xef\xbb\xbf";
    const std::string raw = ReadFile(m_path);
    m_text.reserve(raw.size());
    for (size_t i = raw.rfind(BYTE_ORDER_MARK, 0) == 0 ? BYTE_ORDER_MARK.size() : 0; i < raw.size();
         ++i)
    {
        if (raw[i] != '\r')
        {
            m_text += raw[i];
        }
        else if (raw[i + 1] != '\n')
        {
            m_text += '\n';
        }
    }
    if (const size_t zero = m_text.find('\0'); zero != std::string::npos)
    {
        Fail(GetLineAt(zero),
             "this is not UTF-8 text; from a spreadsheet, save it as CSV in UTF-8");
    }
    if (Trim(m_text).empty())
    {
        Fail(1, "the file is empty");
    }
}

size_t
TextFile::GetLineAt(size_t offset) const
{
    const std::string_view before =
        std::string_view(m_text).substr(0, std::min(offset, m_text.size() - 1));
    return 1 + static_cast<size_t>(std::count(before.begin(), before.end(), '\n'));
}

std::optional<std::string>
TextFile::WarnOfOpenEnd(std::string_view what) const
{
    if (const char last = m_text.back(); (last < '0' || last > '9') && last != '.')
    {
        return std::nullopt;
    }
    return fmt::format("warning: the {} file stops in a number, with no line end; if it was cut "
                       "short, line {} is misread",
                       what,
                       GetLineAt(SIZE_MAX));
}

void
TextFile::Fail(size_t line, const std::string& cause) const
{
    throw InputError(m_path, line, cause);
}

} // namespace ns3::optinet
