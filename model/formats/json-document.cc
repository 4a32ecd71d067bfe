// SPDX-License-Identifier: GPL-2.0-only

#include "json-document.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <sstream>
#include <utility>

namespace ns3::optinet
{

namespace
{

/// Goes through the text, to find what the parsed document forgets: where a value stands.
/// It also stops at what parsing would hide or choke on: a repeated key, and deep nesting.
class Scanner : public nlohmann::json_sax<Json>
{
  public:
    /// Stops at the value that comes `wanted`-th in the text, counted from 0.
    Scanner(const TextFile& file, size_t wanted)
        : m_file(file),
          m_stream(file.GetText()),
          m_wanted(wanted)
    {
    }

    /// Returns the line where it stopped.
    size_t Run()
    {
        Json::sax_parse(m_stream, this);
        return GetLine();
    }

    bool null() override
    {
        return Count();
    }

    bool boolean(bool /*unused*/) override
    {
        return Count();
    }

    bool number_integer(number_integer_t /*unused*/) override
    {
        return Count();
    }

    bool number_unsigned(number_unsigned_t /*unused*/) override
    {
        return Count();
    }

    bool number_float(number_float_t /*unused*/, const string_t& /*unused*/) override
    {
        return Count();
    }

    bool string(string_t& /*unused*/) override
    {
        return Count();
    }

    bool binary(binary_t& /*unused*/) override
    {
        return Count();
    }

    bool start_object(size_t /*unused*/) override
    {
        return Open();
    }

    bool start_array(size_t /*unused*/) override
    {
        return Open();
    }

    bool end_object() override
    {
        return Close();
    }

    bool end_array() override
    {
        return Close();
    }

    bool key(string_t& name) override
    {
        if (!m_keys.back().insert(name).second)
        {
            m_file.Fail(GetLine(), fmt::format("the key {} comes twice", Quote(name)));
        }
        return true;
    }

    bool parse_error(size_t position,
                     const std::string& token,
                     const nlohmann::detail::exception& /*unused*/) override
    {
        const bool atEnd = position > m_file.GetText().size();
        m_file.Fail(
            m_file.GetLineAt(position - 1),
            atEnd ? "the file ends before its JSON does"
                  : "this is not valid JSON, at " +
                        Quote(token.substr(token.size() - std::min<size_t>(token.size(), 30))));
    }

  private:
    size_t GetLine()
    {
        // The parser has read the value's last character, or one more.
        const auto read =
            static_cast<size_t>(m_stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        return m_file.GetLineAt(std::max<size_t>(read, 1) - 1);
    }

    bool Count()
    {
        return m_seen++ != m_wanted;
    }

    bool Open()
    {
        constexpr size_t MAX_DEPTH = 64;
        if (m_keys.size() == MAX_DEPTH)
        {
            m_file.Fail(GetLine(),
                        fmt::format("nested deeper than the limit of {} levels", MAX_DEPTH));
        }
        m_keys.emplace_back();
        return Count();
    }

    bool Close()
    {
        m_keys.pop_back();
        return true;
    }

    const TextFile& m_file;
    std::istringstream m_stream;
    size_t m_wanted;
    size_t m_seen = 0;
    std::vector<std::set<std::string>> m_keys;
};

/// Counts the values that come before `wanted` in the text, and builds the path to it.
bool
FindValue(const Json& value, const Json& wanted, size_t& before, std::string& path)
{
    if (&value == &wanted)
    {
        return true;
    }
    ++before;
    if (value.is_structured())
    {
        for (const auto& member : value.items())
        {
            if (FindValue(member.value(), wanted, before, path))
            {
                path.insert(0, value.is_array() ? "[" + member.key() + "]" : "." + member.key());
                return true;
            }
        }
    }
    return false;
}

void
LayOut(const Json& value, const std::string& indent, std::string& text)
{
    const bool hasRows = value.is_array() && !value.empty() && !value.front().is_number();
    if (!hasRows && (!value.is_object() || value.empty()))
    {
        text += value.dump();
        return;
    }
    const char* separator = hasRows ? "[\n" : "{\n";
    for (const auto& member : value.items())
    {
        text.append(std::exchange(separator, ",\n")).append(indent).append("  ");
        if (hasRows)
        {
            text += member.value().dump();
        }
        else
        {
            text += Json(member.key()).dump() + ": ";
            LayOut(member.value(), indent + "  ", text);
        }
    }
    text.append("\n").append(indent).append(hasRows ? "]" : "}");
}

} // namespace

JsonDocument::JsonDocument(const std::string& path)
    : m_file(path)
{
    Scanner(m_file, SIZE_MAX).Run();
    m_root = Json::parse(m_file.GetText());
}

void
JsonDocument::Fail(const Json& value, const std::string& cause) const
{
    size_t before = 0;
    std::string path;
    FindValue(m_root, value, before, path);
    m_file.Fail(Scanner(m_file, before).Run(),
                path.empty() ? cause : path.substr(1) + ": " + cause);
}

void
JsonValue::Fail(const std::string& cause) const
{
    m_document->Fail(*m_value, cause);
}

void
JsonValue::FailAt(const std::string& pointer, const std::string& cause) const
{
    Json::json_pointer nearest(pointer);
    while (!m_value->contains(nearest))
    {
        nearest.pop_back();
    }
    m_document->Fail(m_value->at(nearest), cause);
}

void
JsonValue::Require(bool isOfType, std::string_view type) const
{
    if (!isOfType)
    {
        Fail(fmt::format("expected {}, and found {}", type, Quote(m_value->dump())));
    }
}

std::optional<JsonValue>
JsonValue::Find(const char* key) const
{
    Require(m_value->is_object(), "an object");
    const auto member = m_value->find(key);
    if (member == m_value->end() || member->is_null())
    {
        return std::nullopt;
    }
    return JsonValue(*m_document, *member);
}

JsonValue
JsonValue::Get(const char* key) const
{
    const std::optional<JsonValue> member = Find(key);
    if (!member)
    {
        Fail(fmt::format("the key '{}' is missing", key));
    }
    return *member;
}

std::vector<JsonValue>
JsonValue::GetItems() const
{
    Require(m_value->is_array(), "an array");
    std::vector<JsonValue> items;
    for (const Json& item : *m_value)
    {
        items.emplace_back(*m_document, item);
    }
    return items;
}

std::vector<JsonValue>
JsonValue::FindItems(const char* key) const
{
    const std::optional<JsonValue> member = Find(key);
    return member ? member->GetItems() : std::vector<JsonValue>();
}

std::vector<std::string>
JsonValue::GetKeys() const
{
    Require(m_value->is_object(), "an object");
    std::vector<std::string> keys;
    for (const auto& member : m_value->items())
    {
        keys.push_back(member.key());
    }
    return keys;
}

void
JsonValue::Read(bool& value) const
{
    Require(m_value->is_boolean(), "true or false");
    value = m_value->get<bool>();
}

void
JsonValue::Read(double& value) const
{
    Require(m_value->is_number(), "a number");
    value = m_value->get<double>();
}

void
JsonValue::Read(uint64_t& value) const
{
    // Many programs write every number with a decimal point.
    const double real = m_value->is_number_float() ? m_value->get<double>() : -1;
    Require(m_value->is_number_unsigned() ||
                (real >= 0 && real < 0x1p53 && real == std::floor(real)),
            "a whole number of 0 or more");
    value = m_value->get<uint64_t>();
}

void
JsonValue::Read(uint32_t& value) const
{
    Require(As<uint64_t>() <= INT32_MAX, "a number below 2^31");
    value = m_value->get<uint32_t>();
}

void
JsonValue::Read(std::string& value) const
{
    Require(m_value->is_string(), "a string");
    value = m_value->get<std::string>();
    Require(IsPlainText(value), "a string without control characters");
}

size_t
JsonValue::FindAmong(const std::vector<std::string>& names) const
{
    try
    {
        return FindName(As<std::string>(), names);
    }
    catch (const std::invalid_argument& error)
    {
        Fail(error.what());
    }
}

void
JsonValue::RequireFormat(const std::string& format, uint64_t newestVersion) const
{
    const JsonValue name = Get("format");
    name.Require(name.As<std::string>() == format, Quote(format));
    const JsonValue version = Get("version");
    if (const auto number = version.As<uint64_t>(); number < 1 || number > newestVersion)
    {
        version.Fail(fmt::format("this is {} version {}, and this release reads up to version {}",
                                 format,
                                 number,
                                 newestVersion));
    }
}

std::string
LayOut(const Json& root)
{
    std::string text;
    LayOut(root, "", text);
    return text + "\n";
}

} // namespace ns3::optinet
