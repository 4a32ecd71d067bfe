// SPDX-License-Identifier: GPL-2.0-only

#include "lower-bound.h"

#include "model/solvers/mpls/search/cspf-router.h"
#include "path-simplex.h"

namespace ns3::optinet::mpls
{

double
CombineBounds(const Model& model,
              const FractionalFlowSolver& solver,
              uint32_t maxSplits,
              const Effort& effort)
{
    constexpr double HOSE_WORK = 3e7;
    const Effort hoseEffort = effort.Chore(0.2, effort.GetSecondsLeft() ? UNLIMITED : HOSE_WORK);
    const double bound =
        std::max(solver.GetBound(), BoundHoses(model, solver.GetPrices(), hoseEffort));
    return model.minimizesMean
               ? bound
               : std::max({bound, BoundByNodes(model), BoundByWidestPaths(model, maxSplits)});
}

double
BoundDelay(const Model& model, const Prices& prices)
{
    const RouteCosts costs(model);
    PathSimplex simplex(model, costs, model.limitMbps, RouteCheapest(model, costs));
    const double unpriced = simplex.BoundAt(Prices(model.limitMbps.size()));
    return std::max(unpriced, prices.empty() ? 0 : simplex.BoundAt(prices)) / SumDemandsMbps(model);
}

double
FindLowerBound(const Model& model, uint32_t maxSplits, const Effort& effort)
{
    constexpr double GAP = 2e-3;
    if (model.commodities.empty())
    {
        return 0;
    }
    if (model.minimizesDelay)
    {
        const RouteCosts costs(model);
        PathSimplex simplex(model, costs, model.limitMbps, RouteCheapest(model, costs));
        simplex.Run(effort.Chore(0.8, EstimateSimplexWork(model)));
        return BoundDelay(model, simplex.GetPrices());
    }
    FractionalFlowSolver solver(model);
    solver.Start(RouteShortest(model));
    solver.Run(effort.Chore(0.8, solver.GetDefaultWork() / 2), GAP);
    return CombineBounds(model, solver, maxSplits, effort);
}

} // namespace ns3::optinet::mpls
