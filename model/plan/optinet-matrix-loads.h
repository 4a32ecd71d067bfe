// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-reservations.h"

namespace ns3::optinet
{

// The loads of a plan that has matrices, for the checker and the reports. No solver uses them.

/// What the LSP carries under the matrix: the same part of its demand as of the highest rate.
double LspMbpsUnder(const Plan& plan, const Lsp& lsp, const DemandMatrix& matrix);

/// For each link, what each class sends over it under the matrix.
std::vector<ClassRates> ReservationsUnder(const Plan& plan, const DemandMatrix& matrix);

/// The same if all demands sent their highest rates at once.
std::vector<ClassRates> ReservationsOfPeaks(const Plan& plan);

/// Fractions of the links' capacities.
struct Utilizations
{
    double highest = 0;
    double mean = 0;
    LinkId busiestLink = 0;
};

Utilizations MeasureUtilizations(const Plan& plan, const std::vector<ClassRates>& reserved);

} // namespace ns3::optinet
