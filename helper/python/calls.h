// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-request.h"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace ns3::optinet
{

namespace py = pybind11;

/// Options by their names in the table, each with its value as the command line has it.
using OptionTexts = std::vector<std::pair<std::string, std::string>>;

/// What Python has asked for.
struct Call
{
    std::string subcommand;
    OptionTexts options;
    std::string command; ///< For results to store.
    py::object progress; ///< None, or a function of a line.

    /// Does `work` without the interpreter's lock, and returns what it has printed. Ctrl-C ends it
    /// with KeyboardInterrupt. ns-3 has one simulator, so calls that `simulate` take turns.
    std::string Do(const std::function<void(Request&)>& work, bool simulates = false) const;
};

/// Holds the interpreter's lock while the library calls the user's function.
class CallToPython
{
  public:
    /// `isInSimulation` if the function must not start another.
    explicit CallToPython(bool isInSimulation);
    ~CallToPython();
    CallToPython(const CallToPython&) = delete;
    CallToPython& operator=(const CallToPython&) = delete;

  private:
    py::gil_scoped_acquire m_lock;
    bool m_wasInSimulation;
    bool m_wasInLibrary;
};

/// With `max_stretch` for `--max-stretch`. Bytes that are no UTF-8 are replaced.
py::str ToPythonText(const std::string& text);

py::dict ToPythonFiles(const FileSet& files);

// Each adds its part of the module.
void BindCalls(py::module_& module);
void BindPlans(py::module_& module);
void BindResults(py::module_& module);
void BindArrivals(py::module_& module);

} // namespace ns3::optinet
