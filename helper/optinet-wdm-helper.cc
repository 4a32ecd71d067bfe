// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-wdm-helper.h"

#include "bearer-failures.h"

#include "ns3/double.h"
#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-grooming-switch.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-wavelength-switch.h"
#include "ns3/uinteger.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

class WdmInstaller
{
  public:
    explicit WdmInstaller(Installation& installation)
        : m_net(installation),
          m_plan(installation.plan),
          m_links(m_plan.network.links),
          m_grid(ChooseGrid(m_plan))
    {
    }

    void Install()
    {
        for (NodeId site = 0; site < m_net.nodes.GetN(); ++site)
        {
            m_optics.push_back(CreateObject<WavelengthSwitch>());
            m_electronics.push_back(CreateObject<GroomingSwitch>());
            m_electronics.back()->SetSite(m_net.edges[site]);
            m_net.nodes.Get(site)->AggregateObject(m_optics.back());
            m_net.nodes.Get(site)->AggregateObject(m_electronics.back());
            m_net.ledger->Watch(m_electronics.back());
        }
        LayFibers();
        for (const Lightpath& lightpath : m_plan.lightpaths)
        {
            InstallLightpath(lightpath);
        }
        m_net.AddFlowPerDemand();
        for (size_t id = 0; id < m_plan.routes.size(); ++id)
        {
            const Route& route = m_plan.routes[id];
            AssignTributaries(m_net.AddRoute(m_net.flows[route.demand],
                                             route.mbps,
                                             route.lightpaths,
                                             "route " + std::to_string(id)));
        }
        for (LightpathId id = 0; id < m_plan.lightpaths.size(); ++id)
        {
            const Lightpath& lightpath = m_plan.lightpaths[id];
            Reserve(lightpath.links, id);
            Reserve(lightpath.backup.value_or(OpticalPath{}).links, id);
        }
        if (m_darkBackups > 0)
        {
            m_net.assumptions.push_back(fmt::format("{} cannot be lit, and protect nothing: {}",
                                                    Plural(m_darkBackups, "backup"),
                                                    m_firstDarkBackup));
        }
        InstallBearerFailures(m_net, CutsOf(m_plan.network));
        m_net.Finish();
    }

  private:
    void Reserve(const std::vector<LinkId>& links, LightpathId id)
    {
        for (const LinkId link : links)
        {
            m_net.spans[link].plannedMbps += SumOf(m_net.hops[id].plannedMbps);
        }
    }

    uint64_t CountWavelengths()
    {
        if (m_plan.wavelengths)
        {
            return *m_plan.wavelengths;
        }
        std::set<uint32_t> used;
        ForEachOpticalPath(m_plan,
                           [&](const auto& /*links*/, uint32_t wavelength, bool /*isBackup*/) {
                               used.insert(wavelength);
                           });
        const uint64_t count = std::max<size_t>(1, used.size());
        m_net.assumptions.push_back(fmt::format("a fiber's capacity is the {} that the plan uses",
                                                Plural(count, "wavelength")));
        return count;
    }

    void LayFibers()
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

    std::optional<std::string> FindObstacle(const OpticalPath& lightpath,
                                            const InstalledHop& hop) const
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
        return at == hop.to ? std::nullopt
                            : std::optional("ends at " + m_plan.network.nodes[at].name);
    }

    Ptr<Transceiver> MakeTransceiver(uint32_t wavelength, Ptr<FrameSink> client) const
    {
        auto transceiver =
            CreateObjectWithAttributes<Transceiver>("Wavelength",
                                                    UintegerValue(wavelength),
                                                    "Mbps",
                                                    DoubleValue(*m_plan.capacityMbps));
        transceiver->SetClient(client);
        return transceiver;
    }

    /// Sets the switches along a path that has no obstacle, and returns where they lead.
    Ptr<Bearer> Light(const OpticalPath& path,
                      const InstalledHop& hop,
                      Ptr<Transceiver> sender) const
    {
        const std::vector<LinkId>& links = path.links;
        for (size_t next = 1; next < links.size(); ++next)
        {
            m_optics[m_links[links[next]].from]->Bypass(m_fibers[links[next - 1]],
                                                        m_fibers[links[next]],
                                                        path.wavelength);
        }
        m_optics[hop.to]->DropTo(m_fibers[links.back()],
                                 MakeTransceiver(path.wavelength, m_electronics[hop.to]));
        Ptr<Bearer> bearer = m_optics[hop.from]->Add(sender, m_fibers[links.front()]);
        NS_ABORT_MSG_IF(!bearer, "the switches lead nowhere");
        return bearer;
    }

    void InstallLightpath(const Lightpath& lightpath)
    {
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
            return;
        }
        const Ptr<Transmitter> transmitter = m_net.MakeTransmitter();
        const Ptr<Transceiver> sender = MakeTransceiver(working.wavelength, transmitter);
        transmitter->Attach(Light(working, hop, sender));
        if (lightpath.backup)
        {
            InstallBackup(*lightpath.backup, hop, transmitter);
        }
        m_net.Open(hop, transmitter, sender);
    }

    void InstallBackup(const OpticalPath& backup,
                       const InstalledHop& hop,
                       Ptr<Transmitter> transmitter)
    {
        const std::optional<std::string> obstacle = FindObstacle(backup, hop);
        if (!obstacle)
        {
            transmitter->Bridge(0, Light(backup, hop, MakeTransceiver(backup.wavelength, nullptr)));
        }
        else if (m_darkBackups++ == 0)
        {
            m_firstDarkBackup = fmt::format("that of lightpath {} {}", hop.row.id, *obstacle);
        }
    }

    void AssignTributaries(InstalledRoute& route)
    {
        if (route.steps.empty())
        {
            return;
        }
        uint32_t tributary = route.breaksOff ? GroomingSwitch::UNASSIGNED : Frame::NO_TAG;
        for (size_t index = route.steps.size() - 1; index > 0; --index)
        {
            const InstalledHop& hop = m_net.hops[route.steps[index].hop];
            tributary = m_electronics[hop.from]->AddTributary(hop.entrance, tributary);
        }
        route.way.entrance = m_net.hops[route.steps.front().hop].entrance;
        route.way.tag = tributary;
    }

    Installation& m_net;
    const Plan& m_plan;
    const std::vector<Link>& m_links;
    std::optional<ChannelGrid> m_grid;
    uint64_t m_darkBackups = 0;
    std::string m_firstDarkBackup;
    std::vector<Ptr<Fiber>> m_fibers;
    std::vector<Ptr<WavelengthSwitch>> m_optics;
    std::vector<Ptr<GroomingSwitch>> m_electronics;
};

} // namespace

InstalledPlan
WdmHelper::Install(const Plan& plan, const Scenario& scenario) const
{
    const auto installation = std::make_shared<Installation>(plan, scenario, Layer::WDM);
    WdmInstaller(*installation).Install();
    return InstalledPlan(installation);
}

} // namespace ns3::optinet
