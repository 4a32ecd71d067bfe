// SPDX-License-Identifier: GPL-2.0-only

#include "quantities.h"

#include "ns3/optinet-option.h"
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

/// A unit, and its spellings as `SplitWords` leaves them.
struct SpelledUnit
{
    Quantity quantity;
    Unit unit;
    std::string_view spellings;
};

constexpr std::array<SpelledUnit, 16> SPELLED_UNITS{
    {{Quantity::RATE, {"bit/s", -6}, "*"},
     {Quantity::RATE, {"kbit/s", -3}, "k* kilo*"},
     {Quantity::RATE, {"Mb/s", 0}, "m* mega*"},
     {Quantity::RATE, {"Gb/s", 3}, "g* giga* ge gbe gig gige"},
     {Quantity::RATE, {"Tb/s", 6}, "t* tera*"},
     {Quantity::DELAY, {"s", 3}, "s sec secs seconds"},
     {Quantity::DELAY, {"ms", 0}, "ms msec msecs millis milliseconds"},
     {Quantity::DELAY, {"µs", -3}, "us usec usecs µs µsec μs micros microseconds"},
     {Quantity::DELAY, {"ns", -6}, "ns nsec nanoseconds"},
     {Quantity::LENGTH, {"km", 0}, "km kms kilometers kilometres"},
     {Quantity::LENGTH, {"m", -3}, "m meters metres"},
     {Quantity::LENGTH, {"miles", 0, 1.609344}, "mi mile miles"},
     {Quantity::HOURS, {"h", 0}, "h hr hrs hour hours"},
     {Quantity::HOURS, {"min", 0, 1 / 60.0}, "min mins minutes"},
     {Quantity::HOURS, {"days", 0, 24}, "d day days"},
     {Quantity::HOURS, {"years", 0, 8760}, "y yr yrs year years"}}};

/// What a `*` stands for. The first two need a prefix.
constexpr std::string_view RATE_ENDINGS =
    " b bps bs bit bits bitss bitps bitsec bitpersec bitspersec bitspersecond";

using Units = std::map<std::string, Unit, std::less<>>;

const Units&
UnitsOf(Quantity quantity)
{
    static const std::array<Units, 5> all = [] {
        std::array<Units, 5> units;
        for (const auto& [kind, unit, spellings] : SPELLED_UNITS)
        {
            for (const std::string_view spelling : Split(spellings, ' '))
            {
                const std::string stem(spelling.substr(0, spelling.find('*')));
                for (const auto ending :
                     Split(stem == spelling ? "" : RATE_ENDINGS.substr(stem.empty() ? 3 : 0), ' '))
                {
                    units.at(static_cast<size_t>(kind)).emplace(stem + std::string(ending), unit);
                }
            }
        }
        return units;
    }();
    return all.at(static_cast<size_t>(quantity));
}

/// Neither the G of "5 G" nor the GB and US of "Sites in GB".
std::optional<Unit>
FindTitleUnit(Quantity quantity, std::string_view word, bool isIntroduced)
{
    const bool mayBeUnit =
        quantity == Quantity::RATE
            ? word.size() > 3 || word == "bps" ||
                  (isIntroduced && word.size() == 2 && word[1] == 'b')
            : Lowercase(word) == "miles" || (isIntroduced && word == Lowercase(word));
    return mayBeUnit ? FindUnit(quantity, word) : std::nullopt;
}

} // namespace

double
Unit::Convert(double value) const
{
    if (power == 0 || !std::isfinite(value))
    {
        return value * factor;
    }
    const std::string text = fmt::format("{}", value);
    const size_t mark = std::min(text.find('e'), text.size());
    const int before = mark < text.size() ? std::stoi(text.substr(mark + 1)) : 0;
    const std::string shifted = fmt::format("{}e{}", text.substr(0, mark), before + power);
    double moved = value * (power > 0 ? INFINITY : 0); // What is left if it is out of range.
    std::from_chars(shifted.data(), shifted.data() + shifted.size(), moved);
    return moved * factor;
}

Unit
OurUnit(Quantity quantity)
{
    constexpr std::array NAMES{"", "Mb/s", "ms", "km", "h"};
    return {NAMES.at(static_cast<size_t>(quantity))};
}

std::vector<std::string>
SplitWords(std::string_view text)
{
    std::vector<std::string> words;
    bool isInWord = false;
    bool followsSmall = false;
    for (const char letter : text)
    {
        const bool isSmall = letter >= 'a' && letter <= 'z';
        const bool isCapital = letter >= 'A' && letter <= 'Z';
        const bool belongs =
            isSmall || isCapital || (letter >= '0' && letter <= '9') || (letter & 0x80) != 0;
        if (belongs && (!isInWord || (isCapital && followsSmall)))
        {
            words.emplace_back();
        }
        if (belongs)
        {
            words.back() += isCapital ? static_cast<char>(letter - 'A' + 'a') : letter;
        }
        isInWord = belongs;
        followsSmall = isSmall;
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

bool
MayStartUnit(Quantity quantity, std::string_view word)
{
    const Units& units = UnitsOf(quantity);
    const auto next = units.lower_bound(word);
    return next != units.end() && next->first.compare(0, word.size(), word) == 0;
}

Unit
ParseUnit(Quantity quantity, std::string_view text)
{
    constexpr std::array EXPECTED{"",
                                  "bits per second, such as kbps, Mb/s or Gbit/s",
                                  "time, such as s, ms or us",
                                  "length, such as km, m or miles",
                                  "time, such as h, days or years"};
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

TitledUnit
FindUnitIn(Quantity quantity, std::string_view title)
{
    TitledUnit found;
    std::array<std::string_view, 2> before{};
    for (size_t from = 0; from < title.size();)
    {
        const std::string_view whole =
            title.substr(from, title.find_first_of(" \t\n()[],;:\"_", from) - from);
        const std::string_view word = whole.substr(0, whole.find_last_not_of('.') + 1);
        const char gap = from > 0 ? title[from - 1] : '\n';
        from += whole.size() + 1;
        const bool isTimes = before[1].find_first_of("x×") == 0;
        const bool followsNumber =
            gap == ' ' && !before[1].empty() && before[1] != "x" &&
            before[1].find_first_not_of("x×0123456789.") == std::string_view::npos;
        const auto unit =
            FindTitleUnit(quantity, word, before[1] == "in" || gap == '(' || gap == '[');
        if (quantity == Quantity::RATE && MayCountBytes(word))
        {
            return {std::nullopt, std::string(word)};
        }
        if (unit && followsNumber &&
            (isTimes || HasWord("in of x unit units traffic demand demands", Lowercase(before[0]))))
        {
            return {std::nullopt, fmt::format("{} {} {}", before[0], before[1], word)};
        }
        if (unit && !followsNumber)
        {
            if (found.unit && std::string_view(found.unit->name) != unit->name)
            {
                return {};
            }
            found.unit = unit;
        }
        before = word.empty() ? before : std::array{before[1], word};
    }
    return found;
}

} // namespace ns3::optinet
