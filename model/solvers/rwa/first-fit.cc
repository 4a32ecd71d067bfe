// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "optinet-spectrum.h"

namespace ns3::optinet::rwa
{

void
FitFirst(const Job& job,
         Assignment& rays,
         const std::vector<RequestId>& order,
         bool mayChangeFibers)
{
    const Model& model = job.model;
    Spectrum spectrum(model.graph.network, job.options.wavelengths);
    std::vector<Lightpath> fitted;
    const auto fit = [&](RequestId request, Spectrum::Fibers fibers) {
        fitted.clear();
        Way way;
        for (RayId id = model.GetFirstRay(request); id < model.GetFirstRay(request + 1); ++id)
        {
            std::optional<Lightpath> lightpath = spectrum.FirstFit(rays[id].links, fibers);
            if (!lightpath)
            {
                return false;
            }
            way.push_back(fitted.emplace_back(std::move(*lightpath)).links);
        }
        return model.graph.Allows(model.pairs[model.requests[request].pair], way);
    };
    for (const RequestId request : order)
    {
        if ((mayChangeFibers && fit(request, Spectrum::Fibers::OR_PARALLEL)) ||
            fit(request, Spectrum::Fibers::GIVEN))
        {
            RayId id = model.GetFirstRay(request);
            for (Lightpath& lightpath : fitted)
            {
                spectrum.Take(lightpath.links, lightpath.wavelength);
                rays[id++] = {std::move(lightpath.links), lightpath.wavelength};
            }
        }
    }
}

Outcome
AssignFirstFit(const Job& job)
{
    Assignment rays = job.model.MakeDark();
    std::vector<RequestId> order(job.model.requests.size());
    std::iota(order.begin(), order.end(), 0);
    FitFirst(job, rays, order, job.model.graph.hasParallelFibers);
    return Judge(job.model, std::move(rays));
}

} // namespace ns3::optinet::rwa
