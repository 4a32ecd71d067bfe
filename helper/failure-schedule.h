// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

#include <set>

namespace ns3::optinet
{

/// By link.
using LinkSet = std::vector<bool>;

/// When the scenario's failures have which links down, on any layer.
class FailureSchedule
{
  public:
    /// The failures name links of `network`, whose spans are `spans`.
    /// \throws std::invalid_argument if one names no link.
    FailureSchedule(Installation& installation,
                    const Network& network,
                    std::vector<Ptr<Span>> spans);

    /// The times at which a cut, a repair or the protection changes something.
    std::set<double> ListChanges() const;

    /// The links that have been cut for at least `lagSeconds`. A repair is known at once.
    LinkSet FindDown(double seconds, double lagSeconds) const;

    /// Adds the installation's next phase, which cuts and repairs the spans.
    Phase& AddPhase(double seconds);

    /// In the latest phase.
    const LinkSet& GetCut() const
    {
        return m_isCut;
    }

  private:
    Installation& m_net;
    std::vector<Ptr<Span>> m_spans;
    std::vector<std::vector<LinkId>> m_linksOf; ///< By failure.
    LinkSet m_isCut;
};

} // namespace ns3::optinet
