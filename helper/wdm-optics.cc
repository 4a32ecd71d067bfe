// SPDX-License-Identifier: GPL-2.0-only

#include "wdm-optics.h"

#include "ns3/double.h"
#include "ns3/optinet-text.h"
#include "ns3/uinteger.h"

#include <fmt/core.h>

#include <set>

namespace ns3::optinet
{

WdmOptics::WdmOptics(Installation& installation)
    : m_net(installation),
      m_plan(installation.plan),
      m_links(m_plan.network.links),
      m_grid(ChooseGrid(m_plan))
{
    for (NodeId site = 0; site < m_net.nodes.GetN(); ++site)
    {
        m_switches.push_back(CreateObject<WavelengthSwitch>());
        m_net.nodes.Get(site)->AggregateObject(m_switches.back());
    }
    LayFibers();
}

uint64_t
WdmOptics::CountWavelengths()
{
    if (m_plan.wavelengths)
    {
        return *m_plan.wavelengths;
    }
    std::set<uint32_t> used;
    ForEachOpticalPath(m_plan, [&](const auto& /*links*/, uint32_t wavelength, bool /*isBackup*/) {
        used.insert(wavelength);
    });
    const uint64_t count = std::max<size_t>(1, used.size());
    m_net.assumptions.push_back(fmt::format("a fiber's capacity is the {} that the plan uses",
                                            Plural(count, "wavelength")));
    return count;
}

void
WdmOptics::LayFibers()
{
    const double capacityMbps = *m_plan.capacityMbps * static_cast<double>(CountWavelengths());
    for (const Link& link : m_links)
    {
        const auto fiber = CreateObjectWithAttributes<Fiber>(
            "Wavelengths",
            UintegerValue(m_plan.wavelengths.value_or(UINT32_MAX)));
        fiber->Lay(m_net.nodes.Get(link.from),
                   m_net.nodes.Get(link.to),
                   Time(ToTicks(link.delayMs / 1000)));
        m_net.AddSpan(fiber,
                      m_net.MakeRow(m_fibers.size(),
                                    m_plan.network.nodes[link.from].name,
                                    m_plan.network.nodes[link.to].name,
                                    capacityMbps));
        m_fibers.push_back(fiber);
    }
}

std::optional<std::string>
WdmOptics::FindObstacle(const OpticalPath& lightpath, const InstalledHop& hop) const
{
    std::set<LinkId> crossed;
    NodeId at = hop.from;
    for (const LinkId link : lightpath.links)
    {
        if (m_links[link].from != at)
        {
            return "breaks off at " + m_plan.network.nodes[at].name;
        }
        if (!m_fibers[link]->HasWavelength(lightpath.wavelength))
        {
            return fmt::format("needs wavelength {}, which the fibers do not have",
                               lightpath.wavelength);
        }
        if (m_fibers[link]->IsLit(lightpath.wavelength) || !crossed.insert(link).second)
        {
            return fmt::format("finds wavelength {} taken on {}",
                               lightpath.wavelength,
                               DescribeLink(m_plan.network, link));
        }
        at = m_links[link].to;
    }
    return at == hop.to ? std::nullopt : std::optional("ends at " + m_plan.network.nodes[at].name);
}

Ptr<Transceiver>
WdmOptics::MakeTransceiver(uint32_t wavelength, Ptr<FrameSink> client) const
{
    auto transceiver = CreateObjectWithAttributes<Transceiver>("Wavelength",
                                                               UintegerValue(wavelength),
                                                               "Mbps",
                                                               DoubleValue(*m_plan.capacityMbps));
    transceiver->SetClient(client);
    return transceiver;
}

Ptr<Bearer>
WdmOptics::Light(const OpticalPath& path, Ptr<Transceiver> sender, Ptr<FrameSink> receiver) const
{
    const std::vector<LinkId>& links = path.links;
    for (size_t next = 1; next < links.size(); ++next)
    {
        m_switches[m_links[links[next]].from]->Bypass(m_fibers[links[next - 1]],
                                                      m_fibers[links[next]],
                                                      path.wavelength);
    }
    m_switches[m_links[links.back()].to]->DropTo(m_fibers[links.back()],
                                                 MakeTransceiver(path.wavelength, receiver));
    Ptr<Bearer> bearer =
        m_switches[m_links[links.front()].from]->Add(sender, m_fibers[links.front()]);
    NS_ABORT_MSG_IF(!bearer, "the switches lead nowhere");
    return bearer;
}

InstalledHop&
WdmOptics::AddLightpath(Ptr<Transmitter> transmitter, Ptr<FrameSink> receiver)
{
    const Lightpath& lightpath = m_plan.lightpaths[m_net.hops.size()];
    const OpticalPath working{lightpath.links, lightpath.wavelength};
    InstalledHop& hop = m_net.AddHop(m_links[working.links.front()].from,
                                     m_links[working.links.back()].to,
                                     *m_plan.capacityMbps);
    hop.row.wavelength = working.wavelength;
    if (m_grid)
    {
        hop.row.channel = m_grid->GetName(working.wavelength);
        hop.row.frequencyThz = m_grid->GetThz(working.wavelength);
    }
    if (std::optional<std::string> obstacle = FindObstacle(working, hop))
    {
        m_net.Block(hop, std::move(*obstacle));
        return hop;
    }
    const Ptr<Transceiver> sender = MakeTransceiver(working.wavelength, transmitter);
    transmitter->Attach(Light(working, sender, receiver));
    if (const std::optional<OpticalPath>& backup = lightpath.backup)
    {
        const std::optional<std::string> obstacle = FindObstacle(*backup, hop);
        if (!obstacle)
        {
            transmitter->Bridge(
                0,
                Light(*backup, MakeTransceiver(backup->wavelength, nullptr), receiver));
        }
        else if (m_darkBackups++ == 0)
        {
            m_firstDarkBackup = fmt::format("that of lightpath {} {}", hop.row.id, *obstacle);
        }
    }
    m_net.Open(hop, transmitter, sender);
    return hop;
}

void
WdmOptics::Finish()
{
    for (LightpathId id = 0; id < m_plan.lightpaths.size(); ++id)
    {
        const Lightpath& lightpath = m_plan.lightpaths[id];
        for (const std::vector<LinkId>& links :
             {lightpath.links, lightpath.backup.value_or(OpticalPath{}).links})
        {
            for (const LinkId link : links)
            {
                m_net.spans[link].plannedMbps += SumOf(m_net.hops[id].plannedMbps);
            }
        }
    }
    if (m_darkBackups > 0)
    {
        m_net.assumptions.push_back(fmt::format("{} cannot be lit, and protect nothing: {}",
                                                Plural(m_darkBackups, "backup"),
                                                m_firstDarkBackup));
    }
}

} // namespace ns3::optinet
