// SPDX-License-Identifier: GPL-2.0-only

#include "queue-discs.h"

#include "attribute-defaults.h"

#include "ns3/boolean.h"
#include "ns3/cobalt-queue-disc.h"
#include "ns3/fq-cobalt-queue-disc.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/fq-pie-queue-disc.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-ranges.h"
#include "ns3/pie-queue-disc.h"
#include "ns3/red-queue-disc.h"
#include "ns3/string.h"

#include <fmt/core.h>

#include <regex>

namespace ns3::optinet
{

namespace
{

/// "name[A=x|B=y]", as ns-3 writes an object factory.
struct QueueDiscText
{
    TypeId type;
    std::map<std::string, std::string> attributes{};
};

TypeId
FindQueueDiscType(const std::string& name)
{
    std::string plain = Lowercase(name);
    plain.erase(std::remove(plain.begin(), plain.end(), '-'), plain.end());
    for (uint16_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId type = TypeId::GetRegistered(index);
        const std::string known = Lowercase(type.GetName());
        if (type.IsChildOf(QueueDisc::GetTypeId()) && type.HasConstructor() &&
            (known == Lowercase(name) || known == "ns3::" + plain ||
             known == "ns3::" + plain + "queuedisc"))
        {
            return type;
        }
    }
    throw std::invalid_argument(Quote(name) + " is no queue disc; use codel, fq-codel, pie, red, "
                                              "or a type name such as ns3::CobaltQueueDisc");
}

/// ns-3 ends the program at a value that it cannot read, so each is looked at first.
void
RequireReadable(const TypeId& type, const std::string& name, const std::string& value)
{
    const std::string number = R"((\d{1,9}(\.\d*)?|\.\d+))";
    const std::string aboveZero = "(?=.*[1-9])";
    const std::pair<std::string, std::string> time{aboveZero + number + "(s|ms|us|ns)?",
                                                   "a time above 0, such as 5ms"};
    const std::map<std::string, std::pair<std::string, std::string>> syntaxes{
        {"BooleanValue", {"true|false|0|1", "true or false"}},
        {"UintegerValue",
         {(HasWord("Flows SetWays DropBatchSize MeanPktSize", name) ? aboveZero : "") +
              R"(\d{1,9})",
          "a whole number in its range"}},
        {"DoubleValue", {"-?" + number + R"((e-?\d{1,2})?)", "a number"}},
        {"TimeValue", time},
        {"StringValue", time},
        {"QueueSizeValue",
         {aboveZero + R"((\d{1,9}[pB]|\d{1,6}[kK]B|\d{1,3}MB))", "a size, such as 500p or 64KB"}},
        {"DataRateValue", {aboveZero + number + "[kMG]?bps", "a rate, such as 100Mbps"}}};
    TypeId::AttributeInformation attribute;
    if (!type.LookupAttributeByName(name, &attribute))
    {
        throw std::invalid_argument(type.GetName() + " has no attribute " + Quote(name));
    }
    // Only some are named with their namespace.
    const std::string kind = attribute.checker->GetValueTypeName();
    const auto syntax = syntaxes.find(kind.substr(kind.rfind(':') + 1));
    if (syntax == syntaxes.end())
    {
        throw std::invalid_argument(name + " can be set only by Config::SetDefault");
    }
    if (value.size() > 40 || !std::regex_match(value, std::regex(syntax->second.first)))
    {
        throw std::invalid_argument(
            fmt::format("{} takes {}, and not {}", name, syntax->second.second, Quote(value)));
    }
    // One that rounds to no time at all would repeat its event for ever.
    if (syntax->second == time && Time(value) < MicroSeconds(1))
    {
        throw std::invalid_argument(name + " takes at least 1us, and not " + Quote(value));
    }
    CheckAttribute(type, name, StringValue(value));
}

QueueDiscText
ParseQueueDisc(const std::string& text)
{
    const size_t bracket = text.find('[');
    QueueDiscText disc{FindQueueDiscType(std::string(Trim(text.substr(0, bracket))))};
    if (bracket == std::string::npos)
    {
        return disc;
    }
    std::string list = text.substr(bracket + 1, text.size() - bracket - 2);
    std::replace(list.begin(), list.end(), ',', '|');
    for (const std::string_view item : Split(list, '|'))
    {
        const size_t equals = item.find('=');
        if (equals == std::string_view::npos || text.back() != ']')
        {
            throw std::invalid_argument(Quote(text) +
                                        " is not like codel[Target=1ms|Interval=50ms]");
        }
        disc.attributes[std::string(Trim(item.substr(0, equals)))] = Trim(item.substr(equals + 1));
    }
    return disc;
}

bool
HasAttribute(const TypeId& type, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    return type.LookupAttributeByName(name, &attribute);
}

/// Whether the text or `Config::SetDefault` has a value for it.
bool
IsGiven(const QueueDiscText& disc, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    return disc.attributes.count(name) > 0 ||
           (disc.type.LookupAttributeByName(name, &attribute) &&
            attribute.initialValue != attribute.originalInitialValue);
}

bool
IsTrue(const QueueDiscText& disc, const std::string& name)
{
    const auto value = disc.attributes.find(name);
    return value != disc.attributes.end() && (value->second == "true" || value->second == "1");
}

/// A disc that counts only packets is left with no room at all by a size in bytes.
void
RequireUsableSize(const QueueDiscText& disc)
{
    const auto size = disc.attributes.find("MaxSize");
    if (size == disc.attributes.end() || size->second.back() != 'B')
    {
        return;
    }
    const std::string type = disc.type.GetName();
    if (!ObjectFactory(type).Create<QueueDisc>()->SetMaxSize(QueueSize(size->second)))
    {
        throw std::invalid_argument(type + " takes its MaxSize in packets, such as 500p");
    }
    if (HasAttribute(disc.type, "MinTh") && !(IsGiven(disc, "MinTh") && IsGiven(disc, "MaxTh")))
    {
        throw std::invalid_argument("with a MaxSize in bytes, give MinTh and MaxTh in bytes too");
    }
}

/// These share no base class but `QueueDisc`.
template <typename... Discs, typename Action>
void
IfAnyOf(Ptr<QueueDisc> disc, const Action& action)
{
    ((DynamicCast<Discs>(disc) ? action(*DynamicCast<Discs>(disc)) : void()), ...);
}

} // namespace

Ptr<QueueDisc>
MakeQueueDisc(const Scenario& scenario, const Hop& hop, uint64_t number)
{
    QueueDiscText text = ParseQueueDisc(*scenario.queueDisc);
    const double meanBytes = GetMeanPacketBytes(scenario, TrafficClass::BE);
    const std::map<std::string, std::string> ofHop{
        {"MaxSize", fmt::format("{}p", scenario.bufferPackets)},
        {"MeanPktSize", fmt::format("{:.0f}", meanBytes)},
        {"LinkBandwidth", fmt::format("{:.0f}bps", hop.row.capacityMbps * 1e6)},
        {"LinkDelay", fmt::format("{}ns", hop.delay)},
        {"UseEcn", scenario.ecn ? "true" : ""}};
    for (const auto& [name, value] : ofHop)
    {
        if (HasAttribute(text.type, name) && !IsGiven(text, name) && !value.empty())
        {
            text.attributes[name] = value;
        }
    }
    ObjectFactory factory(text.type.GetName());
    for (const auto& [name, value] : text.attributes)
    {
        factory.Set(name, StringValue(value));
    }
    const Ptr<QueueDisc> disc = factory.Create<QueueDisc>();
    // On a device, they would take its MTU.
    IfAnyOf<FqCoDelQueueDisc, FqPieQueueDisc, FqCobaltQueueDisc>(disc, [](auto& fair) {
        fair.SetQuantum(1500);
    });
    // Each seed has its own streams, far from those of the sources.
    const auto stream = static_cast<int64_t>(
        (uint64_t{1} << 62) + ((*scenario.seed << 26) + number) % (uint64_t{1} << 61));
    IfAnyOf<RedQueueDisc, PieQueueDisc, CobaltQueueDisc>(disc, [&](auto& random) {
        random.AssignStreams(stream);
    });
    return disc;
}

bool
UsesEcn(const Scenario& scenario)
{
    return scenario.ecn ||
           (scenario.queueDisc && IsTrue(ParseQueueDisc(*scenario.queueDisc), "UseEcn"));
}

void
RequireUsableQueueDisc(const Scenario& scenario)
{
    if (!scenario.queueDisc)
    {
        return;
    }
    ApplyOption(OptionName("queue-disc"), [&] {
        const QueueDiscText disc = ParseQueueDisc(*scenario.queueDisc);
        const std::string type = disc.type.GetName();
        if (type == "ns3::MqQueueDisc" || type == "ns3::TbfQueueDisc")
        {
            throw std::invalid_argument(type + " works only on a NetDevice");
        }
        if (type == "ns3::PrioQueueDisc")
        {
            throw std::invalid_argument(type + " needs child discs; use " +
                                        OptionName("queueing", "priority"));
        }
        for (const auto& [name, value] : disc.attributes)
        {
            RequireReadable(disc.type, name, value);
        }
        RequireUsableSize(disc);
        if (IsTrue(disc, "UseL4s") && !IsGiven(disc, "CeThreshold"))
        {
            throw std::invalid_argument("UseL4s needs a CeThreshold");
        }
        if (scenario.ecn && !HasAttribute(disc.type, "UseEcn"))
        {
            throw std::invalid_argument(type + " cannot mark packets, as " + OptionName("ecn") +
                                        " asks");
        }
    });
}

} // namespace ns3::optinet
