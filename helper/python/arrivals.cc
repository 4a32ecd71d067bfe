// SPDX-License-Identifier: GPL-2.0-only

#include "calls.h"
#include "helper/arrivals/stepped-arrivals.h"
#include "helper/commands/in-memory.h"

#include "ns3/optinet-arrivals-file.h"

namespace ns3::optinet
{

namespace
{

/// A NumPy array, and its data. The arrays of Debian's pybind11 have wrong strides under NumPy 2.
template <typename T>
std::pair<py::object, T*>
MakeZeros(const py::tuple& shape)
{
    const py::buffer array =
        py::module_::import("numpy").attr("zeros")(shape, py::format_descriptor<T>::format());
    return {array, static_cast<T*>(array.request(true).ptr)};
}

struct OfferedRoute
{
    Path links;
    Path fibers;
    double km;
    uint32_t slots;
};

/// A copy of an `Arrival`, since Python may keep it.
struct ArrivalCopy
{
    explicit ArrivalCopy(const Arrival& arrival)
        : source(arrival.source),
          target(arrival.target),
          mbps(arrival.mbps),
          spectrum(arrival.spectrum)
    {
        for (const CandidateRoute* route : arrival.routes)
        {
            routes.push_back({route->links, route->fibers, route->km, arrival.CountSlots(*route)});
        }
    }

    std::vector<std::pair<uint32_t, uint32_t>> ListGaps(size_t route) const
    {
        std::vector<std::pair<uint32_t, uint32_t>> gaps;
        spectrum.ForEachGap(routes.at(route).fibers,
                            routes[route].slots,
                            [&](uint32_t first, uint32_t count) {
                                gaps.emplace_back(first, count);
                                return true;
                            });
        return gaps;
    }

    py::object ListFreeSlots() const
    {
        auto [free, next] =
            MakeZeros<bool>(py::make_tuple(spectrum.CountFibers(), spectrum.CountSlots()));
        for (LinkId fiber = 0; fiber < spectrum.CountFibers(); ++fiber)
        {
            for (uint32_t slot = 0; slot < spectrum.CountSlots(); ++slot)
            {
                *next++ = spectrum.IsFree(fiber, slot);
            }
        }
        return free;
    }

    NodeId source;
    NodeId target;
    double mbps;
    SlotMap spectrum;
    std::vector<OfferedRoute> routes;
};

/// The function is looked up in each run, so that it can be replaced.
void
RegisterPythonPolicy(const std::string& name)
{
    RegisterPolicy(
        name,
        [name,
         function = py::handle()](const Arrival& arrival) mutable -> std::optional<Allocation> {
            const CallToPython calling(/*isInSimulation=*/true);
            // A handle, since a copy of the policy is destroyed without the interpreter's lock.
            function =
                function
                    ? function
                    : py::object(py::module_::import("optinet.own").attr("_POLICIES")[name.c_str()])
                          .release();
            const py::object chosen = function(ArrivalCopy(arrival));
            if (chosen.is_none())
            {
                return std::nullopt;
            }
            try
            {
                const auto [route, firstSlot] = chosen.cast<std::pair<size_t, uint32_t>>();
                return Allocation{route < arrival.routes.size() ? arrival.routes[route] : nullptr,
                                  firstSlot};
            }
            catch (const py::cast_error&)
            {
                throw std::invalid_argument(
                    "the policy " + Quote(name) +
                    " has to return a route's position and a first slot, or None, and not " +
                    py::repr(chosen).cast<std::string>());
            }
        });
}

py::tuple
SimulateArrivalsFor(const Call& call, const Instance& instance)
{
    FileSet files;
    const std::string printed = call.Do(
        [&](Request& request) {
            request.networkPath = instance.name;
            files = FormatArrivalResults(RunArrivals(
                request,
                [&] { return instance; },
                !request.outputPath.empty()));
        },
        /*simulates=*/true);
    return py::make_tuple(ToPythonText(printed), ToPythonFiles(files));
}

std::unique_ptr<SteppedArrivals>
MakeEnvironment(const Call& call, const Instance& instance)
{
    std::unique_ptr<SteppedArrivals> made;
    call.Do([&](Request& request) {
        made = std::make_unique<SteppedArrivals>(instance, request.arrivals);
    });
    return made;
}

/// The observation and the mask of actions, as doc/python-arrivals.md lays them out.
py::tuple
Observe(SteppedArrivals& arrivals)
{
    const Arrival arrival = arrivals.GetArrival();
    const size_t routes = arrivals.GetSetting().scenario.routes;
    const size_t slots = arrival.spectrum.CountSlots();
    const auto observation = MakeZeros<float>(py::make_tuple(3 + routes * (2 + slots)));
    const auto mask = MakeZeros<bool>(py::make_tuple(routes * slots + 1));
    float* values = observation.second;
    bool* allowed = mask.second;
    allowed[routes * slots] = true;
    values[0] = static_cast<float>(arrival.source);
    values[1] = static_cast<float>(arrival.target);
    values[2] = static_cast<float>(arrival.mbps / 1000);
    for (size_t index = 0; index < std::min(routes, arrival.routes.size()); ++index)
    {
        const CandidateRoute& route = *arrival.routes[index];
        const uint32_t needed = arrival.CountSlots(route);
        values[3 + index] = static_cast<float>(std::min<size_t>(needed, slots + 1));
        values[3 + routes + index] = static_cast<float>(route.links.size());
        arrival.spectrum.ForEachGap(route.fibers, 1, [&](uint32_t first, uint32_t count) {
            std::fill_n(values + 3 + 2 * routes + index * slots + first, count, 1);
            std::fill_n(allowed + index * slots + first,
                        count >= needed ? count - needed + 1 : 0,
                        true);
            return true;
        });
    }
    return py::make_tuple(observation.first, mask.first);
}

void
BindEnvironment(py::module_& module)
{
    py::class_<SteppedArrivals>(module, "Environment")
        .def(py::init(&MakeEnvironment))
        .def("start", &SteppedArrivals::Start)
        .def("observe", Observe)
        .def("decide", &SteppedArrivals::Decide)
        .def("get_arrival",
             [](SteppedArrivals& arrivals) { return ArrivalCopy(arrivals.GetArrival()); })
        .def("get_counts",
             [](const SteppedArrivals& arrivals) {
                 return std::pair(arrivals.GetCounts().requests, arrivals.GetCounts().blocked);
             })
        .def("get_sizes", [](const SteppedArrivals& arrivals) {
            const ArrivalScenario& scenario = arrivals.GetSetting().scenario;
            return std::tuple(arrivals.GetSetting().network.nodes.size(),
                              scenario.routes,
                              scenario.slots.value_or(scenario.wavelengths.value_or(0)),
                              MaxBy(scenario.sizes, &RequestSize::mbps)->mbps,
                              scenario.requests,
                              scenario.seed);
        });
}

} // namespace

void
BindArrivals(py::module_& module)
{
    py::class_<OfferedRoute>(module, "Route", "A route that a request may take.")
        .def_readonly("links", &OfferedRoute::links, "The ids of its links.")
        .def_readonly("fibers", &OfferedRoute::fibers, "Its rows in Arrival.free_slots().")
        .def_readonly("km", &OfferedRoute::km)
        .def_readonly("slots",
                      &OfferedRoute::slots,
                      "That the request needs on it, guard included.");
    py::class_<ArrivalCopy>(module, "Arrival", "All that a policy knows when a request arrives.")
        .def_readonly("source", &ArrivalCopy::source, "A position among the network's nodes.")
        .def_readonly("target", &ArrivalCopy::target)
        .def_readonly("mbps", &ArrivalCopy::mbps)
        .def_readonly("routes", &ArrivalCopy::routes, "The shortest first.")
        .def("gaps",
             &ArrivalCopy::ListGaps,
             py::arg("route"),
             "The first slot and the length of each free run that holds the request on that route.")
        .def("free_slots", &ArrivalCopy::ListFreeSlots, "By fiber and slot, whether it is free.");
    BindEnvironment(module);
    module.def("arrivals", SimulateArrivalsFor);
    module.def("register_policy", RegisterPythonPolicy);
    module.def("list_policies", ListPolicies);
}

} // namespace ns3::optinet
