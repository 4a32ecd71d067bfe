// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "channels.h"
#include "design-problem.h"

#include <array>
#include <memory>

namespace ns3::optinet::rwa
{

/// The quality of a design: terms that are compared one after another. Less is better.
struct Rank
{
    std::array<double, 9> terms{};
    size_t valueAt = 0; ///< The term that is `Design::GetValue`.

    /// The first term that differs by more than rounding, or the number of terms.
    size_t FindDifference(const Rank& other) const;

    bool operator<(const Rank& other) const
    {
        const size_t at = FindDifference(other);
        return at < terms.size() && terms[at] < other.terms[at];
    }
};

/// A solution of a `DesignProblem`, without conflicts. Changes since `Commit` can be undone.
class Design
{
  public:
    /// It has no chain yet. `limit` is on the wavelengths, or BLOCKED.
    Design(const DesignProblem& problem, uint32_t limit);

    /// Adds the chain on its own wavelengths, unless one of them is taken.
    bool Add(DemandId demand, Chain chain);

    /// Adds the chain on the lowest wavelengths that are free, or as it was installed.
    bool Light(DemandId demand, Chain chain);

    void Remove(DemandId demand, size_t index);

    /// Removes the chain that has this channel, if any.
    void Evict(LinkId link, uint32_t wavelength);

    /// Removes the chains that are beyond the new limit.
    void SetLimit(uint32_t limit);

    /// Replaces all chains, and commits.
    void Load(const Chains& chains);

    /// Numbers the wavelengths that nothing was installed on without gaps, and lowers their number
    /// by first fit, the longest chains first.
    void Compact();

    void Commit();
    void Undo();

    /// The demands that have changed since `Commit`, with their former chains.
    const std::vector<std::pair<DemandId, std::vector<Chain>>>& GetJournal() const
    {
        return m_journal;
    }

    const Chains& GetChains() const
    {
        return m_chains;
    }

    const Channels& GetChannels() const
    {
        return m_channels;
    }

    double GetCapacityMbps(DemandId demand) const
    {
        return m_demands[demand].capacityMbps;
    }

    /// Whether its chains cannot carry all of it.
    bool IsShort(DemandId demand) const
    {
        return m_short.Has(demand);
    }

    const std::vector<DemandId>& ListShort() const
    {
        return m_short.ids;
    }

    /// Whether it moves, or lacks an installed chain that it needs.
    bool HasMoved(DemandId demand) const
    {
        return m_moved.Has(demand);
    }

    const std::vector<DemandId>& ListMoved() const
    {
        return m_moved.ids;
    }

    /// The moves that wait for each other's channels in a circle, or for such moves.
    size_t CountStuckMoves() const;

    bool IsLit(FiberId fiber) const
    {
        return m_fiberUses[fiber] > 0;
    }

    bool IsSiteLit(NodeId node) const
    {
        return m_sites[node].uses > 0;
    }

    /// What one more chain of the demand adds in duplex ports at its ends.
    double PricePorts(DemandId demand) const;

    /// By chain, the rate that it carries.
    std::vector<double> Share(DemandId demand) const;

    /// What the search lowers once the wavelengths are settled: the cost, or the sum over the rates
    /// of the delay or of the length.
    double GetValue();

    /// The part of that which is the demand's own.
    double GetValue(DemandId demand);

    Rank GetRank();

  private:
    /// A set from which a random member can be drawn.
    struct DemandSet
    {
        bool Has(DemandId demand) const
        {
            return places[demand] != Channels::NOBODY;
        }

        void Set(DemandId demand, bool isMember);

        std::vector<uint32_t> places;
        std::vector<DemandId> ids{};
    };

    /// The terms that are sums over the demands.
    struct Sums
    {
        double darkened = 0; ///< Demands that are short for want of an installed chain.
        double missing = 0;  ///< Lightpaths, or with modes Mb/s.
        double price = 0;
        double delay = 0;
        double length = 0;
        double lightpaths = 0;

        void Add(const Sums& other, double sign);
    };

    struct DemandState
    {
        double capacityMbps = 0;
        size_t kept = 0;    ///< Of its installed chains.
        size_t staying = 0; ///< Those that may stay.
        Sums sums{};
        bool isStale = true; ///< Its sums.
        bool isInJournal = false;
    };

    struct SiteState
    {
        int64_t uses = 0;
        int64_t leaving = 0;
        int64_t arriving = 0;
    };

    void Touch(DemandId demand);
    void Count(DemandId demand, const Chain& chain, int sign);
    void Classify(DemandId demand);
    void Refresh();
    double SelectValue(const Sums& sums, double sharedCost) const;
    uint32_t ChooseWavelength(DemandId demand, const Path& route) const;

    const DesignProblem* m_problem;
    Chains m_chains;
    Channels m_channels;
    std::shared_ptr<const Channels> m_former; ///< As installed.
    std::vector<DemandState> m_demands;
    std::vector<DemandId> m_stale;
    DemandSet m_short;
    DemandSet m_moved;
    std::vector<int64_t> m_fiberUses;
    std::vector<SiteState> m_sites;
    Sums m_sums;
    double m_sharedCost = 0; ///< Of fibers, sites, and the duplex ports at the ends of chains.
    std::vector<std::pair<DemandId, std::vector<Chain>>> m_journal;
};

} // namespace ns3::optinet::rwa
