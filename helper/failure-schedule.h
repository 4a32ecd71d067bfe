// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

#include <set>

namespace ns3::optinet
{

/// The links that a failure's text names.
using FindCut = std::function<std::vector<LinkId>(std::string_view)>;

/// For a layer whose links are those of the network, which outlives the function.
FindCut CutsOf(const Network& network);

std::vector<uint32_t>::const_iterator FindFirstDown(const std::vector<uint32_t>& spans,
                                                    const LinkSet& isDown);

/// When the scenario's failures have which links down, on any layer.
class FailureSchedule
{
  public:
    /// The links are the installation's spans, or if it has none, its hops.
    /// \throws std::invalid_argument if a failure names no link.
    FailureSchedule(Installation& installation, const FindCut& findCut);

    /// The times at which a cut, a repair or the protection changes something.
    std::set<double> ListChanges() const;

    /// The links that have been cut without a break for at least `lagSeconds`. A repair is known at
    /// once.
    LinkSet FindDown(double seconds, double lagSeconds) const;

    /// Adds the installation's next phase, which cuts and repairs the spans.
    Phase& AddPhase(double seconds);

  private:
    Installation& m_net;
    std::vector<Ptr<Span>> m_spans;
    /// By link, from each cut until its repair. Failures that overlap are one.
    std::map<LinkId, std::vector<std::pair<double, double>>> m_outages;
    LinkSet m_isCut;
};

} // namespace ns3::optinet
