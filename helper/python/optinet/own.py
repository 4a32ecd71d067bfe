"""Planning methods and policies for arrivals that are Python functions."""

from __future__ import annotations

import inspect
import json
import os
import pickle
import zlib
from typing import Any, Callable, Mapping, NamedTuple, Optional

from . import _core
from ._errors import OptionError
from ._frames import to_json_value
from .plans import Plan


class Budget(NamedTuple):
    """What the keywords seed, time and iterations ask of a method."""

    seed: int
    seconds: Optional[float]
    iterations: Optional[int]


Method = Callable[[Plan, Budget], Mapping[str, Any]]
Policy = Callable[[_core.Arrival], Optional[tuple[int, int]]]

_METHODS: dict[tuple[str, str], Method] = {}
_POLICIES: dict[str, Policy] = {}
_SOLUTION_KEYS = {"rings", "circuits", "lightpaths", "routes", "lsps", "bypasses", "unrouted"}


def register_method(problem: str, name: str, function: Method) -> None:
    """Makes function(plan, budget) known to solve, run and study, in place of an earlier one.

    It gets a blank plan, with the network, the demands and the limits. It returns the arrays of a
    plan file, as in {"lsps": [{"demand": 0, "mbps": 40, "links": [0, 2]}]}. optinet checks them,
    and works out the objective and a lower bound.
    """
    if not callable(function):
        raise TypeError("a method is a function of a plan and a budget")
    if (problem, name) not in _METHODS:
        _core.register_method(problem, name)
    _METHODS[problem, name] = function


def register_policy(name: str, function: Policy) -> None:
    """Makes function(arrival) a method of arrivals, in place of an earlier one.

    It returns the position of a route and the first slot to take, or None to block the request.
    Each run is a forked process, so what the function remembers ends with its run.
    """
    if not callable(function):
        raise TypeError("a policy is a function of an arrival")
    if name not in _POLICIES:
        _core.register_policy(name)
    _POLICIES[name] = function


def methods(problem: str) -> list[str]:
    """The names of a problem's methods, or of those for "arrivals"."""
    return _core.list_policies() if problem == "arrivals" else _core.list_methods(problem)


def list_revisions() -> dict[str, str]:
    """By name, a text that changes with the function's source and with the values bound to it.

    A study then runs it again. So it does each time if either cannot be had.
    """
    revisions: dict[str, str] = {}
    functions: list[tuple[str, Any]] = [(name, each) for (_, name), each in _METHODS.items()]
    for name, function in functions + list(_POLICIES.items()):
        try:
            # Its whole file or cell, for the sake of what it calls.
            source = "".join(inspect.findsource(function)[0]) + inspect.getsource(function)
            bound = [cell.cell_contents for cell in function.__closure__ or ()]
            bound += [function.__defaults__, function.__kwdefaults__]
            bound += [getattr(function, "__self__", None)]
            revision = str(zlib.crc32(source.encode() + pickle.dumps(bound)))
        except (OSError, TypeError, ValueError, AttributeError, pickle.PicklingError):
            revision = os.urandom(8).hex()
        revisions[name] = revisions.get(name, "") + revision
    return revisions


def _call_method(problem: str, name: str, blank: _core.Plan, *budget: Any) -> str:
    solution = _METHODS[problem, name](Plan(blank), Budget(*budget))
    if not isinstance(solution, Mapping) or not solution.keys() <= _SOLUTION_KEYS:
        raise OptionError(
            f"the method {name!r} has to return a dict with some of the keys "
            + ", ".join(sorted(_SOLUTION_KEYS))
        )
    return json.dumps({**json.loads(blank.format()), **solution}, default=to_json_value, indent=1)
