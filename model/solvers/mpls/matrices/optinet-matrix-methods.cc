// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-matrix-methods.h"

#include "matrix-routing.h"
#include "model/solvers/mpls/search/cspf-router.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet
{

Plan
WithoutMatrices(Plan plan, const DemandMatrix* matrix)
{
    for (DemandId id = 0; matrix != nullptr && id < plan.demands.size(); ++id)
    {
        // A demand that a bound leaves out has the rate 0.
        plan.demands[id].mbps = std::min(plan.demands[id].mbps, matrix->mbps[id]);
    }
    plan.matrices.clear();
    return plan;
}

std::vector<const DemandMatrix*>
ListBusiestMatrices(const Plan& plan, size_t most)
{
    std::vector<const DemandMatrix*> matrices =
        Transform(plan.matrices, [](const DemandMatrix& matrix) { return &matrix; });
    SortBy(matrices, [](const DemandMatrix* matrix) {
        return -std::accumulate(matrix->mbps.begin(), matrix->mbps.end(), 0.0);
    });
    matrices.resize(std::min(matrices.size(), most));
    return matrices;
}

double
MplsBoundForMatrices(const Plan& plan, const Budget& budget)
{
    if (plan.minimizes == Objective::COST)
    {
        return 0;
    }
    const mpls::Model model(plan);
    return BoundForMatrices({model, plan}, RouteShortest(model), Effort(budget));
}

} // namespace ns3::optinet
