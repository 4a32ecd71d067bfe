// SPDX-License-Identifier: GPL-2.0-only

#include "readers.h"
#include "xml-document.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// The first generation has other names for some attributes.
std::optional<double>
FindNumber(const pugi::xml_node& element, const char* name, const char* firstName = "")
{
    const pugi::xml_attribute found =
        element.attribute(name).empty() ? element.attribute(firstName) : element.attribute(name);
    try
    {
        return found.empty() ? std::nullopt : std::optional(ParseNumber(found.value()));
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(fmt::format("{}: {}", found.name(), error.what()));
    }
}

class Net2PlanReader
{
  public:
    Net2PlanReader(const XmlDocument& document, InstanceBuilder& builder)
        : m_document(document),
          m_builder(builder)
    {
    }

    void Read()
    {
        const pugi::xml_node root = m_document.GetRoot();
        const bool isFirstGeneration = !root.child("physicalTopology").empty();
        const pugi::xml_node layer =
            isFirstGeneration ? root.child("physicalTopology") : ChooseLayer();
        ReadNodes(isFirstGeneration ? layer : root);
        if (m_builder.TakesNetwork())
        {
            ForEach(layer, "link", [&](const pugi::xml_node& link) { ReadLink(link); });
        }
        const auto readDemand = [&](const pugi::xml_node& demand) { ReadDemand(demand); };
        ForEach(layer, "demand", readDemand);
        ForEach(root.child("demandSet"), "demandEntry", readDemand);
        for (const auto& [element, what] :
             {std::pair(layer.child("sourceRouting").child("route"), "routes"),
              std::pair(root.child("routingInfo").child("route"), "routes"),
              std::pair(layer.child("multicastDemand"), "multicast demands"),
              std::pair(root.child("srg"), "risk groups")})
        {
            if (!element.empty())
            {
                m_builder.Assume(fmt::format("the file's {} are not applied", what));
            }
        }
    }

  private:
    template <typename ReadElement>
    void ForEach(const pugi::xml_node& parent, const char* name, const ReadElement& read)
    {
        for (const pugi::xml_node& element : parent.children(name))
        {
            m_document.Locate(element, [&] { read(element); });
            if (!element.attribute("isUp").as_bool(true))
            {
                m_builder.Assume(
                    fmt::format("a {} that the file marks as down is taken as up", name));
            }
        }
    }

    pugi::xml_node ChooseLayer()
    {
        const pugi::xml_node root = m_document.GetRoot();
        const pugi::xml_node marked =
            root.find_child_by_attribute("layer", "isDefaultLayer", "true");
        const pugi::xml_node layer = marked.empty() ? root.child("layer") : marked;
        if (!root.child("layer").next_sibling("layer").empty())
        {
            m_builder.Assume(fmt::format("of the file's layers only the {} one is read, {}",
                                         marked.empty() ? "first" : "default",
                                         Quote(layer.attribute("name").value())));
        }
        return layer;
    }

    void ReadNodes(const pugi::xml_node& parent)
    {
        std::vector<std::string> labels;
        std::vector<std::string> ids;
        ForEach(parent, "node", [&](const pugi::xml_node& node) {
            ids.emplace_back(node.attribute("id").as_string(std::to_string(ids.size()).c_str()));
            labels.emplace_back(node.attribute("name").value());
            if (!m_positions.emplace(ids.back(), m_positions.size()).second)
            {
                throw std::invalid_argument("a second node has the id " + Quote(ids.back()));
            }
        });
        m_names = m_builder.NameNodes(labels, ids);
        if (m_builder.TakesNetwork())
        {
            ForEach(parent, "node", [&](const pugi::xml_node& node) {
                const std::optional<double> x = FindNumber(node, "xCoord");
                const std::optional<double> y = FindNumber(node, "yCoord");
                m_builder.AddNode(m_names[m_builder.GetNodeCount()],
                                  x && y ? std::optional(Position{*x, *y}) : std::nullopt);
            });
            return;
        }
        // Net2Plan itself matches a traffic matrix to a network by position.
        m_goesByPosition = m_names.size() == m_builder.GetNodeCount();
        for (size_t node = 0; node < m_names.size(); ++node)
        {
            m_goesByPosition =
                m_goesByPosition && !m_builder.GetNames().Find(m_names[node]) &&
                (labels[node].empty() || labels[node] == fmt::format("Node {}", node));
        }
        if (m_goesByPosition)
        {
            m_builder.Assume("the nodes of the traffic matrix have no names, and are the network's "
                             "in their order");
        }
    }

    NodeId FindNode(const pugi::xml_node& element, const char* attribute) const
    {
        const std::string_view id = RequireAttribute(element, attribute);
        const auto found = m_positions.find(id);
        if (found == m_positions.end())
        {
            throw std::invalid_argument("no node has the id " + Quote(id));
        }
        return m_goesByPosition ? found->second : m_builder.FindNode(m_names[found->second]);
    }

    /// The layer's attribute `naming` may have its unit.
    double ToMbps(double value,
                  const pugi::xml_node& element,
                  const char* naming,
                  std::optional<Unit>& unit)
    {
        if (!unit)
        {
            const std::string_view named = element.parent().attribute(naming).value();
            unit = FindUnit(Quantity::RATE, named);
            unit = unit ? unit
                        : m_builder.GetConventions().ChooseUnit(
                              Quantity::RATE,
                              "Net2Plan rates",
                              std::nullopt,
                              named.empty() ? "the file names no unit"
                                            : Quote(named) + " is no unit of bits per second");
        }
        return unit->Convert(value);
    }

    void ReadLink(const pugi::xml_node& element)
    {
        Link link{FindNode(element, "originNodeId"), FindNode(element, "destinationNodeId")};
        if (const double capacity =
                FindNumber(element, "capacity", "linkCapacityInErlangs").value_or(0);
            capacity != 0)
        {
            link.capacityMbps = ToMbps(capacity, element, "linkCapacityUnitsName", m_capacityUnit);
        }
        link.lengthKm = FindNumber(element, "lengthInKm", "linkLengthInKm");
        const std::optional<double> speed = FindNumber(element, "propagationSpeedInKmPerSecond");
        const bool hasDelay = link.lengthKm > 0 && speed > 0;
        if (hasDelay)
        {
            m_builder.Assume("a link's delay is its length over the speed that the file gives");
        }
        m_builder.AddLink(link,
                          hasDelay ? std::optional(1000 * *link.lengthKm / *speed) : std::nullopt);
    }

    void ReadDemand(const pugi::xml_node& element)
    {
        const std::optional<double> rate =
            FindNumber(element, "offeredTraffic", "offeredTrafficInErlangs");
        if (!rate)
        {
            throw std::invalid_argument("this demand has no offeredTraffic");
        }
        Demand demand{FindNode(element, "ingressNodeId"),
                      FindNode(element, "egressNodeId"),
                      ToMbps(*rate, element, "demandTrafficUnitsName", m_trafficUnit)};
        // "No limit" is written as a negative number or a huge one.
        const std::optional<double> bound =
            FindNumber(element, "maximumAcceptableE2EWorstCaseLatencyInMs");
        demand.maxDelayMs = bound > 0 && bound <= MAX_DELAY_MS ? bound : std::nullopt;
        m_builder.AddDemand(demand);
    }

    const XmlDocument& m_document;
    InstanceBuilder& m_builder;
    std::map<std::string, NodeId, std::less<>> m_positions; ///< By id.
    std::vector<std::string> m_names;
    bool m_goesByPosition = false;
    std::optional<Unit> m_capacityUnit;
    std::optional<Unit> m_trafficUnit;
};

} // namespace

void
ReadNet2Plan(const XmlDocument& document, InstanceBuilder& builder)
{
    Net2PlanReader(document, builder).Read();
}

} // namespace ns3::optinet
