// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-spectrum.h"

namespace ns3::optinet::rwa
{

void
FitFirst(const Job& job,
         Assignment& paths,
         const std::vector<RequestId>& order,
         bool mayChangeFibers)
{
    const Model& model = job.model;
    Spectrum spectrum(model.graph.network, job.options.wavelengths);
    for (const OpticalPath& path : model.installed)
    {
        spectrum.Take(path.links, path.wavelength);
    }
    std::vector<Lightpath> fitted;
    const auto fit = [&](RequestId request, Spectrum::Fibers fibers) {
        fitted.clear();
        RouteSet routeSet;
        for (const PathId id : model.GetPaths(request))
        {
            std::optional<Lightpath> lightpath = spectrum.FirstFit(paths[id].links, fibers);
            if (!lightpath)
            {
                return false;
            }
            routeSet.push_back(fitted.emplace_back(std::move(*lightpath)).links);
        }
        return model.graph.Allows(model.pairs[model.requests[request].pair], routeSet);
    };
    for (const RequestId request : order)
    {
        if ((mayChangeFibers && fit(request, Spectrum::Fibers::OR_PARALLEL)) ||
            fit(request, Spectrum::Fibers::GIVEN))
        {
            PathId id = model.GetFirstPath(request);
            for (Lightpath& lightpath : fitted)
            {
                spectrum.Take(lightpath.links, lightpath.wavelength);
                paths[id++] = {std::move(lightpath.links), lightpath.wavelength};
            }
        }
    }
}

namespace
{

/// The baseline: in a random order, the shortest route and the lowest free wavelength.
Outcome
AssignFirstFit(const Job& job)
{
    Assignment paths = job.model.MakeAllBlocked();
    std::vector<RequestId> order(job.model.requests.size());
    std::iota(order.begin(), order.end(), 0);
    FitFirst(job, paths, order, job.model.graph.hasParallelFibers);
    return Evaluate(job.model, std::move(paths));
}

const Registration FIRST_FIT(Problem::RWA, "first-fit", 20, MakeSolver(AssignFirstFit, false));

} // namespace

} // namespace ns3::optinet::rwa
