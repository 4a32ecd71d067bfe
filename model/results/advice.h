// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-results.h"

namespace ns3::optinet
{

// Each names the options that would help with one kind of failure.

std::string AdviseOnBlocking(const Plan& plan);

std::string AdviseOnCuts(const Plan& plan, const Scenario& scenario);

/// `busiest` is the queue that is offered most.
std::vector<std::string> AdviseOnOverload(const Results& results, const Usage& busiest);
std::string AdviseOnLoss(const Results& results);

/// `evenWhenIdle`: some route is too slow before any waiting.
std::string AdviseOnDelay(const Results& results, bool evenWhenIdle);

} // namespace ns3::optinet
