// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/problem/model.h"

namespace ns3::optinet::rwa
{

/// Both directions of a fiber, which are paid for together.
using FiberId = uint32_t;

/// The lightpaths of one route, with a regenerator between each two.
struct Chain
{
    /// Of each lightpath, the working path and under 1+1 then its backup.
    std::vector<OpticalPath> paths;
    std::vector<std::optional<uint32_t>> modes; ///< By lightpath.

    // Set by `DesignProblem::Measure`.
    double mbps = 0;   ///< What its slowest lightpath may carry.
    double price = 0;  ///< Of its transceivers, regenerators and bypasses.
    double ms = 0;     ///< Of its working paths.
    double length = 0; ///< By the graph's lengths, with a little for the backups.

    /// Its position among the demand's installed chains, if it is one that may stay.
    std::optional<uint32_t> installed{};
};

/// By demand.
using Chains = std::vector<std::vector<Chain>>;

/// The chains that can carry one of the modes' rates: each lightpath has the cheapest mode that is
/// at least as fast, and reaches far enough.
struct RateClass
{
    double mbps = 0; ///< Less the headroom.
    Tiers tiers;
};

/// RWA with modes, prices or installed lightpaths. Without prices, a transceiver costs 1.
struct DesignProblem
{
    enum class Goal : uint8_t
    {
        WAVELENGTHS,
        DELAY,
        COST
    };

    /// `blank` outlives the problem.
    DesignProblem(const Plan& blank, Random random);

    void Measure(Chain& chain) const;

    /// A chain without wavelengths on these routes, which are ordered as `Chain::paths`, and are
    /// within the class's reach.
    Chain MakeChain(const std::vector<Path>& routes, const RateClass& rateClass) const;

    /// How many classes are of use for this rate: up to the first that holds it.
    size_t CountClassesFor(double rateMbps) const;

    /// The plan's number for each of the first `count` wavelengths.
    std::vector<uint32_t> NameWavelengths(uint32_t count) const;

    const Plan& plan;
    FiberGraph graph;
    Goal goal = Goal::WAVELENGTHS;
    bool regenerates = false;
    std::vector<RateClass> classes; ///< By rising rate.
    std::vector<Need> needs;        ///< By demand, at the highest rate and the longest reach.
    std::vector<double> mbps;       ///< By demand, the rate to carry; 0 if it has no route.

    bool isPriced = false;
    double bypassPrice = 0;
    double portPrice = 0;               ///< Of the duplex ports at one end of a lightpath.
    double regeneratorPrice = UNUSABLE; ///< Without the transceivers.
    double sitePrice = 0;
    std::vector<FiberId> fiberOf; ///< By link.
    Costs fiberPrices;            ///< With the ports.
    std::vector<Path> linksOf;    ///< By fiber.

    /// Wavelengths are renumbered: those with the most installed paths come first. A path on one
    /// that the fibers no longer have is BLOCKED.
    Chains installed;

  private:
    double GetLightpathPrice(std::optional<uint32_t> mode) const;
    double GetReachKm(std::optional<uint32_t> mode) const;
    void ListClasses();
    void ListPrices();
    void ListInstalled();
    bool MayStay(const Pair& pair, const Chain& chain) const;
    void ChooseStaying(const std::vector<double>& formerMbps);
    void RenumberWavelengths();

    std::vector<uint32_t> m_installedWavelengths; ///< The plan's numbers.
};

} // namespace ns3::optinet::rwa
