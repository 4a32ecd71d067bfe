// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/arrivals/admission.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-ticks.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

#include <cmath>
#include <numeric>

namespace ns3::optinet
{

/// The requests of one run. What is drawn depends on the seed alone.
class RequestStream
{
  public:
    /// \throws std::invalid_argument if the run would outlast ns-3's clock.
    RequestStream(const ArrivalScenario& scenario,
                  const std::vector<double>& pairWeights,
                  double erlangs,
                  uint64_t seed);

    /// Until the next request.
    Ticks DrawGap()
    {
        // What rounding to ticks leaves is carried over, so that the rate is exact.
        m_lateTicks += DrawExponential() * m_holdingTicks / m_erlangs;
        const auto gap = static_cast<Ticks>(m_lateTicks);
        m_lateTicks -= static_cast<double>(gap);
        return gap;
    }

    /// With the time for which it stays.
    std::pair<LightpathRequest, Ticks> DrawRequest()
    {
        const LightpathRequest request{m_drawn++,
                                       m_pairs.Choose(m_stream.RandU01()),
                                       m_sizes.Choose(m_stream.RandU01())};
        double holding = DrawExponential();
        while (m_truncates && holding >= 2)
        {
            holding = DrawExponential();
        }
        return {request, 1 + static_cast<Ticks>(holding * m_holdingTicks)};
    }

    uint64_t CountDrawn() const
    {
        return m_drawn;
    }

  private:
    /// Draws a position in a list of weights.
    class WeightedChoice
    {
      public:
        explicit WeightedChoice(std::vector<double> weights)
            : m_isUniform(std::count(weights.begin(), weights.end(), weights.front()) ==
                          static_cast<ptrdiff_t>(weights.size())),
              m_sums(std::move(weights))
        {
            std::partial_sum(m_sums.begin(), m_sums.end(), m_sums.begin());
        }

        /// `uniform` is above 0 and below 1.
        uint32_t Choose(double uniform) const
        {
            return m_isUniform ? static_cast<uint32_t>(uniform * static_cast<double>(m_sums.size()))
                               : std::lower_bound(m_sums.begin(),
                                                  m_sums.end() - 1,
                                                  uniform * m_sums.back()) -
                                     m_sums.begin();
        }

      private:
        bool m_isUniform;
        std::vector<double> m_sums;
    };

    double DrawExponential()
    {
        return -std::log(m_stream.RandU01());
    }

    RngStream m_stream;
    WeightedChoice m_pairs;
    WeightedChoice m_sizes;
    bool m_truncates;
    double m_erlangs;
    double m_holdingTicks;
    double m_lateTicks = 0;
    uint64_t m_drawn = 0;
};

} // namespace ns3::optinet
