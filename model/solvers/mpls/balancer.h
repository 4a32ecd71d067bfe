// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "dual.h"
#include "placement.h"

namespace ns3::optinet::mpls
{

/// Solves the problem as if traffic could be split, by the exponential method of multipliers.
///
/// A row's price is its multiplier times an exponential of its load. Each pass finds the cheapest
/// paths from each source, and shifts traffic onto them until prices are level. Then the
/// multipliers move toward the prices, which so approach those that give the best lower bound.
class Balancer
{
  public:
    explicit Balancer(const Model& model);

    /// Starts on any number of paths, with each hose sending its proportional mix.
    void StartRelaxed(const Routing& routing);

    /// Starts with each hose held to its tree and each pipe to `maxPaths`, at the prices so far.
    void StartSplitting(const Routing& routing, uint32_t maxPaths);

    /// Makes passes until the objective is within `gap` of the bound, or at most `target`.
    void Run(Effort effort, double gap, double target = 0);

    /// The ticks that a pass takes, roughly.
    double EstimatePassWork() const;

    double GetBound() const
    {
        return m_bound;
    }

    /// Those that gave the bound.
    const Prices& GetPrices() const
    {
        return m_boundPrices;
    }

    /// The best routing since the start. A hose that was relaxed has paths, but no tree.
    const Routing& GetBest() const
    {
        return m_best;
    }

  private:
    struct Term
    {
        double price;
        double rate; ///< At which the price grows with each Mb/s.
    };

    /// The links that one of two paths has and the other has not.
    struct Side
    {
        std::vector<LinkId> links;
        std::vector<Term> terms;
        double fixedPrice = 0;

        /// The price after `mbps` more, and its derivative.
        std::pair<double, double> PriceAfter(double mbps) const;
    };

    void Start(const Routing& routing);

    void Pass();
    void Balance(uint32_t commodity, uint32_t egress);

    /// Shifts traffic from the other `paths` of an egress to its leg `cheapest`.
    void ShiftTo(size_t cheapest, size_t paths, double mbps, Layout& layout);

    double PathPrice(const Path& path) const;
    void Describe(const Path& path, const Path& other, Side& side);

    /// How much of `mostMbps` should go from one path to the other. Sets the two sides.
    double FindShift(const Path& from, const Path& to, double mostMbps);

    void Load(const std::vector<LinkId>& links, double mbps);
    void PriceRow(uint32_t row);
    void PriceLinks(TrafficClass trafficClass);

    void SettleLevel();
    void MoveMultipliers();
    void KeepIfBest();
    void TryPrices(const Prices& prices, Effort& effort);

    /// Prices on rows with room to spare only dilute the bound, and take many passes to fade.
    void TryPricesOfFullRows(Effort& effort);

    const Model& m_model;
    std::vector<std::vector<uint32_t>> m_groups;
    PathFinder m_tree;
    PathFinder m_spare;
    bool m_movesHoses = true;
    uint32_t m_maxPaths = 0;
    bool m_mayReplacePaths = true; ///< Of a pipe that has as many as it may.

    Routing m_routing;
    std::vector<double> m_loadMbps;  ///< By row, as are the next four.
    std::vector<double> m_scaleMbps; ///< The load at which a row's price is its multiplier's.
    std::vector<double> m_multipliers;
    Prices m_prices;
    Prices m_meanPrices;
    double m_steepness = 0;
    double m_hopPrice = 0; ///< Keeps paths short where links cost next to nothing.
    uint64_t m_passes = 0;

    TrafficClass m_class = TrafficClass::BE;
    std::vector<double> m_linkPrices; ///< For that class.

    Routing m_best;
    std::pair<double, double> m_bestRank; ///< The excess over hard limits, and the objective.
    double m_bound = 0;
    Prices m_boundPrices;

    Path m_path;
    std::vector<bool> m_isOnOther;
    Side m_losing;
    Side m_gaining;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
