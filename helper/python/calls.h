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

/// Sets a flag for as long as it lives.
class ScopedFlag
{
  public:
    ScopedFlag(bool& flag, bool value)
        : m_flag(flag),
          m_before(std::exchange(flag, value))
    {
    }

    ~ScopedFlag()
    {
        m_flag = m_before;
    }

    ScopedFlag(const ScopedFlag&) = delete;
    ScopedFlag& operator=(const ScopedFlag&) = delete;

  private:
    bool& m_flag;
    bool m_before;
};

/// Holds the interpreter's lock while the library calls the user's function.
class CallToPython
{
  public:
    /// `isInSimulation` if the function must not start another.
    explicit CallToPython(bool isInSimulation);

  private:
    py::gil_scoped_acquire m_lock;
    ScopedFlag m_isInSimulation;
    ScopedFlag m_isInLibrary;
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
