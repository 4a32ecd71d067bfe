// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

#include <utility>

namespace ns3::optinet::stack
{

/// Where each demand runs on the layers, how that differs from its home, and a journal from which
/// changes are undone. With slots, rates are rounded up to whole ones until `Export`.
class Placement
{
  public:
    struct DemandState
    {
        std::vector<LspId> lsps; ///< First one for each route of its home. Any may be torn down.
        size_t homeLsps = 0;
        size_t usedLsps = 0;
        size_t allowedLsps = 0;
        double mbps = 0;
        double carriedMbps = 0;
        double formerMbps = 0; ///< What has to stay at home.
        double stayingMbps = 0;

        double GetLeftMbps() const;
        bool HasMoved() const;
    };

    struct Totals
    {
        size_t incomplete = 0; ///< Demands.
        double missingMbps = 0;
        size_t lsps = 0;
        double hopMbps = 0;    ///< Rate times hops.
        double lengthMbps = 0; ///< Rate times length.
        double unevenness = 0; ///< The sum of sqrt(u) - u, over the fills of those not kept.
    };

    /// Starts from the plan's installation with no demand placed, or else from `groomed`.
    Placement(const Task& task, const Solution& groomed);

    const DemandState& operator[](DemandId demand) const
    {
        return m_demands[demand];
    }

    const Totals& GetTotals() const
    {
        return m_totals;
    }

    /// Adds rate to the demand's LSP on that route, which it sets up if there is none.
    void Add(DemandId demand, const Path& links, double mbps);
    void Grow(LspId id, double mbps);

    /// Sets up the LSP of one of the routes of its home.
    void Resume(DemandId demand, size_t route, double mbps);

    /// Tears down its LSPs, and the lightpaths that only they needed.
    void Clear(DemandId demand);

    /// Lights it on the first free wavelength, if there is one.
    std::optional<LightpathId> Light(const Lightpath& wanted);

    /// Frees the wavelength of an idle lightpath, even of one that is installed.
    void TearDown(LightpathId id);

    /// From now on, installed lightpaths that moves empty are not paid for.
    void AllowRelease();

    size_t GetMark() const
    {
        return m_journal.size();
    }

    void UndoTo(size_t mark);

    /// Forgets how to undo what has been done.
    void Commit()
    {
        m_journal.clear();
    }

    /// The layers, with LSPs at their true rates. Loads stay in whole slots.
    Layers Export() const;

    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

    Layers layers;
    Adoption adoption;
    std::vector<std::vector<DemandId>> homedOn; ///< By installed lightpath.
    std::vector<DemandId> moved;

  private:
    struct Change
    {
        enum Kind : uint8_t
        {
            LSP,
            LIGHT,
            RELEASE
        };

        Kind kind = LSP;
        uint32_t id = 0;
        double mbps = 0;
        Lightpath former{}; ///< Of an LSP, only the links.
        bool wasKept = false;
    };

    LspId OpenLsp(DemandId demand);
    void Set(LspId id, Path links, double mbps);
    void Apply(LspId id, Path links, double mbps);
    void Tally(LspId id, int sign);
    double GetUnevenness(const Path& links) const;

    std::vector<DemandState> m_demands;
    std::vector<double> m_homeMbps; ///< By LSP: its rate at home, or 0.
    Totals m_totals;
    std::vector<Change> m_journal;
    double m_work = 0;
};

} // namespace ns3::optinet::stack
