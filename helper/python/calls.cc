// SPDX-License-Identifier: GPL-2.0-only

#include "calls.h"

#include "helper/commands/commands.h"
#include "helper/commands/terminal.h"
#include "model/system/interrupt-flag.h"

#include "ns3/optinet-input-error.h"
#include "ns3/optinet-request-steps.h"
#include "ns3/optinet-units.h"

#include <mutex>
#include <pthread.h>
#include <unistd.h>

namespace ns3::optinet
{

namespace
{

thread_local bool g_isInLibrary = false; ///< And so without the interpreter's lock.
thread_local bool g_isInSimulation = false;
thread_local bool g_hasSimulator = false;
thread_local PyGILState_STATE g_lockAtFork;

std::mutex g_simulator;
size_t g_activeCalls = 0; ///< Guarded by the interpreter's lock.
struct sigaction g_pythonHandler = {};

void
RelayInterrupt(int signal)
{
    SetInterrupted(true);
    g_pythonHandler.sa_handler(signal);
}

/// While it lives, Ctrl-C stops searches and simulations, and still reaches Python. All calls that
/// are under way then end.
class InterruptRelay
{
  public:
    InterruptRelay()
    {
        ++g_activeCalls;
        struct sigaction action = {};
        sigaction(SIGINT, nullptr, &action);
        // Only the main thread would get Python's KeyboardInterrupt.
        m_relays = gettid() == getpid() && action.sa_handler != RelayInterrupt &&
                   action.sa_handler != SIG_IGN && action.sa_handler != SIG_DFL;
        if (m_relays)
        {
            g_pythonHandler = action;
            action.sa_handler = RelayInterrupt;
            action.sa_flags |= SA_RESTART;
            sigaction(SIGINT, &action, nullptr);
        }
    }

    ~InterruptRelay()
    {
        if (m_relays)
        {
            sigaction(SIGINT, &g_pythonHandler, nullptr);
        }
        if (--g_activeCalls == 0)
        {
            SetInterrupted(false);
        }
    }

    InterruptRelay(const InterruptRelay&) = delete;
    InterruptRelay& operator=(const InterruptRelay&) = delete;

  private:
    bool m_relays;
};

// Runs are forked processes, in which the user's functions need a sound interpreter.

void
PrepareFork()
{
    if (g_isInLibrary)
    {
        g_lockAtFork = PyGILState_Ensure();
        PyOS_BeforeFork();
    }
}

void
ResumeParent()
{
    if (g_isInLibrary)
    {
        PyOS_AfterFork_Parent();
        PyGILState_Release(g_lockAtFork);
    }
}

void
ResumeChild()
{
    if (g_isInLibrary)
    {
        // A search that Ctrl-C has cut short must not be stored as finished.
        std::signal(SIGINT, SIG_DFL);
        if (IsInterrupted())
        {
            _exit(1);
        }
        PyOS_AfterFork_Child();
        PyGILState_Release(g_lockAtFork);
    }
}

Request
MakeRequest(const Call& call)
{
    Request request(call.subcommand);
    const OptionTable table = ListOptions(request);
    for (const auto& [name, text] : call.options)
    {
        SetOption(table, name, text);
    }
    request.command = call.command;
    CompleteRequest(request);
    return request;
}

void
ReportProgress(const py::object& progress, const std::string& line)
{
    if (IsInterrupted())
    {
        throw std::runtime_error("interrupted");
    }
    if (!progress.is_none() && !line.empty())
    {
        const CallToPython calling(/*isInSimulation=*/true);
        progress(ToPythonText(line));
    }
}

/// Searches call it from their own threads, where nothing could catch an exception.
void
ReportSolution(const py::object& progress, double objective)
{
    const CallToPython calling(/*isInSimulation=*/true);
    try
    {
        progress("found a plan with the objective " + FormatNumber(objective, 6));
    }
    catch (py::error_already_set& error)
    {
        error.matches(PyExc_KeyboardInterrupt) ? SetInterrupted(true)
                                               : error.discard_as_unraisable(progress);
    }
}

void
Raise(const char* type, const std::exception& error)
{
    PyErr_SetObject(py::module_::import("optinet._errors").attr(type).ptr(),
                    ToPythonText(error.what()).ptr());
}

void
TranslateException(std::exception_ptr thrown)
{
    try
    {
        std::rethrow_exception(std::move(thrown));
    }
    catch (const py::builtin_exception&)
    {
        throw;
    }
    catch (const InputError& error)
    {
        Raise("InputError", error);
    }
    catch (const MalformedPlan& error)
    {
        Raise("OptionError", NameOption(error));
    }
    catch (const std::invalid_argument& error)
    {
        Raise("OptionError", error);
    }
    catch (const std::runtime_error& error)
    {
        Raise("Error", error);
    }
}

py::list
DescribeOptions(const std::string& subcommand)
{
    Request request(subcommand);
    py::list rows;
    for (const Option& option : ListOptions(request))
    {
        constexpr std::array
            TYPES{"flag", "count", "number", "share", "rate", "time", "km", "name", "path", "text"};
        if (option.heading != "Positionals")
        {
            rows.append(py::make_tuple(option.name,
                                       TYPES.at(option.type),
                                       option.presence == Option::REPEATED ||
                                           option.presence == Option::LIST,
                                       DescribeOption(option)));
        }
    }
    return rows;
}

} // namespace

std::string
Call::Do(const std::function<void(Request&)>& work, bool simulates) const
{
    if (simulates && g_isInSimulation)
    {
        throw std::runtime_error("a simulation cannot start inside another");
    }
    const InterruptRelay relay;
    std::string printed;
    std::exception_ptr failure;
    try
    {
        const py::gil_scoped_release unlocked;
        std::unique_lock turn(g_simulator, std::defer_lock);
        simulates && !g_hasSimulator ? turn.lock() : void();
        const ScopedFlag hasSimulator(g_hasSimulator, g_hasSimulator || simulates);
        const ScopedFlag isInLibrary(g_isInLibrary, true);
        const Terminal terminal([&](const std::string& text) { printed += text; },
                                [this](const std::string& line) { ReportProgress(progress, line); },
                                /*catchesInterrupts=*/false);
        Request request = MakeRequest(*this);
        if (!progress.is_none())
        {
            request.solveOptions.budget.onSolution = [this](double objective) {
                ReportSolution(progress, objective);
            };
        }
        work(request);
    }
    catch (const std::exception&)
    {
        failure = std::current_exception();
    }
    if (PyErr_CheckSignals() != 0)
    {
        throw py::error_already_set();
    }
    if (IsInterrupted())
    {
        PyErr_SetNone(PyExc_KeyboardInterrupt);
        throw py::error_already_set();
    }
    if (failure)
    {
        std::rethrow_exception(failure);
    }
    return printed;
}

CallToPython::CallToPython(bool isInSimulation)
    : m_isInSimulation(g_isInSimulation, g_isInSimulation || isInSimulation),
      m_isInLibrary(g_isInLibrary, false)
{
}

py::str
ToPythonText(const std::string& text)
{
    return py::module_::import("optinet._options")
        .attr("spell_as_keywords")(py::bytes(text).attr("decode")("utf-8", "replace"));
}

py::dict
ToPythonFiles(const FileSet& files)
{
    py::dict texts;
    for (const auto& [name, text] : files)
    {
        texts[name.c_str()] = py::bytes(text);
    }
    return texts;
}

void
BindCalls(py::module_& module)
{
    // Results are then those of the command to the letter. Messages are respelled on their way out.
    static const ScopedOptionStyle style(OptionStyle::FLAG);
    pthread_atfork(PrepareFork, ResumeParent, ResumeChild);
    py::register_local_exception_translator(TranslateException);
    py::class_<Call>(module, "Call")
        .def(py::init<std::string, OptionTexts, std::string, py::object>());
    module.def("describe_options", DescribeOptions);
}

} // namespace ns3::optinet
