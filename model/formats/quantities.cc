// SPDX-License-Identifier: GPL-2.0-only

#include "quantities.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <map>
#include <stdexcept>

namespace ns3::optinet
{

namespace
{

using Units = std::map<std::string, Unit, std::less<>>;

constexpr std::array<Unit, 5> RATE_UNITS{
    {{"bit/s", -6}, {"kbit/s", -3}, {"Mb/s", 0}, {"Gb/s", 3}, {"Tb/s", 6}}};

void
AddSpellings(Units& units, const Unit& unit, std::string_view spellings)
{
    for (const std::string_view spelling : Split(spellings, ' '))
    {
        units.emplace(spelling, unit);
    }
}

Units
ListRateUnits()
{
    Units units;
    const std::array prefixes{"", "k kilo", "m mega", "g giga", "t tera"};
    for (size_t step = 0; step < prefixes.size(); ++step)
    {
        for (const std::string_view prefix : Split(prefixes[step], ' '))
        {
            for (const std::string_view ending :
                 Split("bps bs bit bits bitss bitps bitsec bitpersec bitspersec bitspersecond",
                       ' '))
            {
                units.emplace(std::string(prefix).append(ending), RATE_UNITS[step]);
            }
            if (!prefix.empty())
            {
                AddSpellings(units, RATE_UNITS[step], fmt::format("{0} {0}b", prefix));
            }
        }
    }
    AddSpellings(units, RATE_UNITS[3], "ge gbe gig gige");
    return units;
}

const Units&
UnitsOf(Quantity quantity)
{
    static const std::array<Units, 4> all = [] {
        Units delays;
        AddSpellings(delays, {"s", 3}, "s sec secs seconds");
        AddSpellings(delays, {"ms", 0}, "ms msec msecs millis milliseconds");
        AddSpellings(delays, {"µs", -3}, "us usec usecs µs µsec μs micros microseconds");
        AddSpellings(delays, {"ns", -6}, "ns nsec nanoseconds");
        Units lengths;
        AddSpellings(lengths, {"km", 0}, "km kms kilometers kilometres");
        AddSpellings(lengths, {"m", -3}, "m meters metres");
        AddSpellings(lengths, {"miles", 0, 1.609344}, "mi mile miles");
        return std::array{Units(), ListRateUnits(), delays, lengths};
    }();
    return all.at(static_cast<size_t>(quantity));
}

} // namespace

double
Unit::Convert(double value) const
{
    if (power == 0 || !std::isfinite(value))
    {
        return value * factor;
    }
    std::array<char, 48> text{};
    char* const last = text.data() + text.size();
    char* end = std::to_chars(text.data(), last, value, std::chars_format::scientific).ptr;
    char* const exponent = text.data() + std::string_view(text.data()).find('e') + 1;
    int before = 0;
    std::from_chars(exponent + (*exponent == '+' ? 1 : 0), end, before);
    end = std::to_chars(exponent, last, before + power).ptr;
    double moved = value * (power > 0 ? INFINITY : 0); // What is left if it is out of range.
    std::from_chars(text.data(), end, moved);
    return moved * factor;
}

Unit
OurUnit(Quantity quantity)
{
    constexpr std::array NAMES{"", "Mb/s", "ms", "km"};
    return {NAMES.at(static_cast<size_t>(quantity))};
}

std::vector<std::string>
SplitWords(std::string_view text)
{
    std::vector<std::string> words;
    bool isInWord = false;
    size_t smallLetters = 0;
    for (const char letter : text)
    {
        const bool isSmall = letter >= 'a' && letter <= 'z';
        const bool isCapital = letter >= 'A' && letter <= 'Z';
        const bool belongs =
            isSmall || isCapital || (letter >= '0' && letter <= '9') || (letter & 0x80) != 0;
        if (belongs && (!isInWord || (isCapital && smallLetters > 0)))
        {
            words.emplace_back();
        }
        if (belongs)
        {
            words.back() += isCapital ? static_cast<char>(letter - 'A' + 'a') : letter;
        }
        isInWord = belongs;
        smallLetters = isSmall ? smallLetters + 1 : 0;
    }
    return words;
}

std::optional<Unit>
FindUnit(Quantity quantity, std::string_view text)
{
    const Units& units = UnitsOf(quantity);
    const auto found = units.find(Join(SplitWords(text), ""));
    return found != units.end() && !MayCountBytes(text) ? std::optional(found->second)
                                                        : std::nullopt;
}

Unit
ParseUnit(Quantity quantity, std::string_view text)
{
    constexpr std::array EXPECTED{"",
                                  "bits per second, such as kbps, Mb/s or Gbit/s",
                                  "time, such as s, ms or us",
                                  "length, such as km, m or miles"};
    if (const std::optional<Unit> unit = FindUnit(quantity, text))
    {
        return *unit;
    }
    throw std::invalid_argument(fmt::format("{} is no unit of {}",
                                            Quote(text),
                                            EXPECTED.at(static_cast<size_t>(quantity))));
}

bool
MayCountBytes(std::string_view text)
{
    return text.find("Bps") != std::string_view::npos || text.find("B/s") != std::string_view::npos;
}

std::optional<Unit>
FindRateUnitIn(std::string_view title)
{
    std::optional<Unit> found;
    for (size_t from = 0; from < title.size();)
    {
        const std::string_view word =
            title.substr(from, title.find_first_of(" \t\n()[],;:.\"", from) - from);
        from += word.size() + 1;
        // Neither the G of "5 G" nor the GB of "Sites in GB".
        if (const std::optional<Unit> unit = FindUnit(Quantity::RATE, word);
            unit && word.size() > 3)
        {
            if (found && found->power != unit->power)
            {
                return std::nullopt;
            }
            found = unit;
        }
    }
    return found;
}

} // namespace ns3::optinet
