// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-optical-layer.h"

namespace ns3::optinet::stack
{

using LspId = uint32_t;

/// Lightpaths and the LSPs over them, while both change. In a duplex plan, lightpath `id ^ 1` is
/// the way back of `id`, and what is done to one is done to both.
class Layers
{
  public:
    struct Lit
    {
        Lightpath way;
        MplsLink link;
        bool isLit = true; ///< Else its id is free.
        ByClass<double> loadMbps{};
        std::vector<LspId> lsps{};
        uint32_t bypasses = 0; ///< That ride it.
    };

    /// Each route becomes an LSP. The plan outlives it.
    Layers(const Plan& blank, const Solution& groomed);

    /// Adds one that `optics` has taken.
    LightpathId Add(const Lightpath& way);

    /// The lightpath, and its way back if it has one.
    Path ListSides(LightpathId id) const
    {
        return plan.duplex ? Path{id, id ^ 1} : Path{id};
    }

    bool IsIdle(LightpathId id) const;

    /// Puts out those that are idle.
    void Sweep(const Path& ids);
    void SweepAll();

    /// Gives it other fibers, if they are free, make no LSP late or later, and `accepts` them.
    bool Move(LightpathId id,
              const Path& route,
              const std::function<bool(const Lightpath&)>& accepts);

    /// Whether one hop more would break no limit that the LSP keeps.
    bool BearsAnotherHop(const Lsp& lsp) const;

    /// Ends it after so many fibers and lights another for the rest, if its LSPs keep their limits.
    bool Split(LightpathId id, size_t fibers);

    /// With no links, the LSP is gone.
    void Ride(LspId id, Path links);

    bool HasRoomFor(const ByClass<double>& loadMbps) const;
    double GetDelayMs(DemandId demand, const Path& links) const;
    bool IsLate(const Lsp& lsp) const;

    /// How much longer than now the lightpath's LSPs may take.
    double GetSlackMs(LightpathId id) const;

    size_t CountLit() const
    {
        return lightpaths.size() - m_dark.size() * (plan.duplex ? 2 : 1);
    }

    const Plan& plan;
    OpticalLayer optics;
    std::vector<Lit> lightpaths;
    std::vector<Path> litFrom; ///< By node.
    std::vector<Lsp> lsps;

  private:
    void SetWay(LightpathId id, const Lightpath& way);

    std::vector<ClassLimit> m_shares;
    std::vector<LightpathId> m_dark; ///< Of a duplex pair, the even one.
};

} // namespace ns3::optinet::stack
