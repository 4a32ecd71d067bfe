// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-text.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace ns3::optinet
{

namespace
{

/// Bytes in the printable UTF-8 character that starts `text`, or 0 if there is none.
size_t
PrintableLength(std::string_view text)
{
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80)
    {
        return lead >= 0x20 && lead != 0x7f ? 1 : 0;
    }
    if (lead < 0xc2 || lead > 0xf4)
    {
        return 0;
    }
    const size_t length = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
    if (text.size() < length)
    {
        return 0;
    }
    uint32_t code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; ++i)
    {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xc0) != 0x80)
        {
            return 0;
        }
        code = (code << 6) | (next & 0x3fU);
    }
    constexpr std::array<uint32_t, 3> LEAST_CODE{0xa0, 0x800, 0x10000};
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= LEAST_CODE[length - 2] && code <= 0x10ffff && !surrogate ? length : 0;
}

} // namespace

std::string_view
Trim(std::string_view text)
{
    constexpr std::string_view SPACE = " \t\r\n";
    const size_t first = text.find_first_not_of(SPACE);
    if (first == std::string_view::npos)
    {
        return {};
    }
    return text.substr(first, text.find_last_not_of(SPACE) - first + 1);
}

std::string
Lowercase(std::string_view text)
{
    std::string lower(text);
    for (char& letter : lower)
    {
        if (letter >= 'A' && letter <= 'Z')
        {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

std::string
Join(const std::vector<std::string>& parts, std::string_view separator)
{
    std::string joined;
    for (size_t i = 0; i < parts.size(); ++i)
    {
        joined.append(i == 0 ? "" : separator).append(parts[i]);
    }
    return joined;
}

std::string
ListSome(std::vector<std::string> items, size_t most)
{
    const size_t others = items.size() - std::min(items.size(), most);
    items.resize(items.size() - others);
    return Join(items, ", ") + (others > 0 ? " and " + FormatCount(others) + " more" : "");
}

std::vector<std::string_view>
Split(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    for (size_t from = 0; from <= text.size();)
    {
        const std::string_view piece = text.substr(from, text.find(separator, from) - from);
        from += piece.size() + 1;
        pieces.push_back(Trim(piece));
    }
    return pieces;
}

std::string
Quote(std::string_view text)
{
    constexpr size_t MAX_BYTES = 60;
    std::string quoted = "'";
    while (!text.empty() && quoted.size() < MAX_BYTES)
    {
        const size_t length = PrintableLength(text);
        if (length > 0)
        {
            quoted += text.substr(0, length);
        }
        else
        {
            quoted += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
        }
        text.remove_prefix(std::max<size_t>(length, 1));
    }
    return quoted + (text.empty() ? "'" : "...'");
}

bool
IsPlainText(std::string_view text)
{
    while (!text.empty())
    {
        const size_t length = PrintableLength(text);
        if (length == 0)
        {
            return false;
        }
        text.remove_prefix(length);
    }
    return true;
}

std::string
FormatCount(uint64_t count)
{
    if (count < 1000)
    {
        return std::to_string(count);
    }
    return fmt::format("{},{:03}", FormatCount(count / 1000), count % 1000);
}

std::string
Plural(uint64_t count, std::string_view noun)
{
    return fmt::format("{} {}{}", FormatCount(count), noun, count == 1 ? "" : "s");
}

size_t
FindName(std::string_view text, const std::vector<std::string>& names)
{
    const std::string wanted = Lowercase(text);
    for (size_t i = 0; i < names.size(); ++i)
    {
        if (Lowercase(names[i]) == wanted)
        {
            return i;
        }
    }
    throw std::invalid_argument(fmt::format("{} is not one of {}", Quote(text), Join(names, ", ")));
}

} // namespace ns3::optinet
