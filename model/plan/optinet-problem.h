// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

/// What a problem's objective counts. It selects the lower bound, and the wording of reports.
enum class Metric : uint8_t
{
    RINGS,        ///< Local rings.
    WAVELENGTHS,  ///< Distinct wavelengths in use.
    TRANSCEIVERS, ///< Two for each lightpath. Demands are groomed, so as to need few.
    UTILIZATION   ///< The highest or the mean of the links.
};

/// "local ring", "wavelength", "transceiver" and "utilization".
std::vector<std::string> NamesOf(Metric);

/// A part of a plan's description, with the figures that go with it in the report.
enum class ReportSection : uint8_t
{
    RINGS,      ///< Their sizes and fills. Their map replaces that of the links.
    GROOMING,   ///< Lightpaths per route, a map of the lightpaths, and one demand over both layers.
    LSPS,       ///< Utilization, class policy, purchases and cuts.
    LIGHTPATHS, ///< Their lengths and channels, and what is blocked.
    EQUIPMENT   ///< What the sites need.
};

/// All that tells one problem from another. It is data alone: the checker, the solvers, the
/// installers and the reports look up their own code by it.
struct ProblemDescriptor
{
    std::string name;          ///< As the command and the files spell it.
    std::vector<Layer> layers; ///< From the lowest. Each has its checks and its installer.
    Metric metric = Metric::UTILIZATION;
    std::vector<Objective>
        objectives; ///< Its choices. The first is the default, unless it is a delay or a cost.
    std::vector<Protection> protections; ///< Those that it can plan.
    std::vector<ReportSection> sections; ///< In the order in which they are printed.
    /// Set if it borrows the built-in methods of another problem. Any others register themselves.
    std::optional<Problem> methodsOf{};

    bool Has(Layer layer) const;
    bool Has(ReportSection section) const;

    /// Whether that is its only layer.
    bool HasOnly(Layer layer) const;
};

/// The descriptor of a problem. It lives as long as the program.
const ProblemDescriptor& DescriptorOf(Problem problem);

/// Every problem, in the order of the enumeration.
std::vector<Problem> ListProblems();

/// What its objective counts, as on an axis: "local rings", or "utilization".
std::string NameMetric(Problem problem);

/// Whether the plan's objective is in its problem's metric, and not a delay or a cost.
bool MinimizesMetric(const Plan& plan);

bool HasRings(Problem problem);

/// Whether its LSPs run on the network's own links.
bool IsPlainMpls(Problem problem);

/// Whether the links of its LSPs are lightpaths.
bool HasLspsOverLightpaths(Problem problem);

} // namespace ns3::optinet
