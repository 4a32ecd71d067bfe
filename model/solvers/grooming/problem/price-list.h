// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-optical-layer.h"
#include "tariff.h"

namespace ns3::optinet::grooming
{

/// The plan's price of an item, or 0.
double GetItemPrice(const Plan& plan, Equipment item);

/// The plan's modes and prices as the searches see them. Under `Objective::COST`, the dearest
/// lightpath costs about 1. Otherwise each does, and its transceivers' price only breaks ties.
/// What a lit fiber or site costs is not in it.
struct PriceList
{
    /// The plan outlives it.
    explicit PriceList(const Plan& blank);

    /// The position in `tariffs` for a lightpath's fibers; nothing if no mode reaches that far.
    std::optional<uint32_t> FindTariff(const OpticalLayer& optics, const Lightpath& lightpath);

    const Plan& plan;
    bool isInMoney;
    double unitMbps = 0;
    /// By mode, or just one. It is 0 for a mode that is too slow to be of any use.
    std::vector<Units> capacities;
    std::vector<Tariff> tariffs; ///< The first has all modes, and no bypass.
    double money = 1;            ///< What a price of 1 stands for.
    double switching = 0;        ///< For each unit that changes lightpaths.
    /// For each lightpath that a node sends more than it receives, or fewer: half a duplex port.
    double imbalance = 0;

  private:
    void CountCapacities();
    std::optional<uint32_t> FindTariff(double km, size_t bypasses);

    std::vector<double> m_lightpathMoney; ///< By mode.
    std::map<std::pair<size_t, size_t>, std::optional<uint32_t>> m_tariffOf;
};

} // namespace ns3::optinet::grooming
