"""Networks with their demands, and plans for them."""

from __future__ import annotations

import functools
import json
import os
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._display import Described, Table
from ._frames import from_csv, from_records, to_graph, to_json_value
from ._options import make_call, spell_as_keywords

if TYPE_CHECKING:
    import networkx
    import pandas


class _HasNetwork(Described):
    nodes = Table("A row for each node.", "network", "nodes")
    demands = Table("A row for each demand. Its position is its id.")
    _handle: _core.Instance | _core.Plan

    @functools.cached_property
    def data(self) -> dict[str, Any]:
        """All of it, by the keys of a plan file. Change only a copy of it."""
        data: dict[str, Any] = json.loads(self._handle.format())
        return data

    @property
    def links(self) -> pandas.DataFrame:
        """A row for each one-way link. Its position is its id."""
        return from_records([{**link, "one_way": True} for link in self.data["network"]["links"]])

    @property
    def assumptions(self) -> list[str]:
        """What was chosen where the input was silent."""
        return list(self.data.get("assumptions", []))

    def to_networkx(self) -> networkx.MultiDiGraph:
        """An edge for each link, with its id as the key. graph["demands"] has the demands."""
        return to_graph(self.data)


class Instance(_HasNetwork):
    """A network and its demands, as optinet.read returns them."""

    _handle: _core.Instance

    def __init__(self, handle: _core.Instance) -> None:
        self._handle = handle

    def describe(self) -> str:
        network = self.data["network"]
        return (
            f"{len(network['nodes'])} nodes, {len(network['links'])} one-way links, "
            f"{len(self.data['demands'])} demands\n"
        ) + "".join(f"Assumed: {spell_as_keywords(each)}\n" for each in self.assumptions)


class Plan(_HasNetwork):
    """A solution with its network, demands and limits. It does not change."""

    rings = Table("Of ring: the sites of each.")
    lightpaths = Table("The links and the wavelength of each.")
    lsps = Table("The demand, the rate and the links of each.")
    unrouted = Table("The demands that are not carried, each with the reason.")
    _handle: _core.Plan

    def __init__(self, handle: _core.Plan, tables: dict[str, bytes] | None = None) -> None:
        self._handle = handle
        self._tables = tables or {}

    @staticmethod
    def from_dict(data: dict[str, Any]) -> Plan:
        """From what a plan file holds, such as a changed copy of another plan's data."""
        return _parse_plan(json.dumps(data, default=to_json_value, indent=1), {})

    def __reduce__(self) -> tuple[Any, ...]:
        return _parse_plan, (self.to_json(), self._tables)

    @property
    def problem(self) -> str:
        return str(self.data["problem"])

    @property
    def summary(self) -> dict[str, Any]:
        """What its method claims. optinet.check works that out anew."""
        return dict(self.data.get("summary", {}))

    @property
    def objective(self) -> float | None:
        return self.summary.get("objective")

    @property
    def lower_bound(self) -> float | None:
        return self.summary.get("lower_bound")

    @property
    def feasible(self) -> bool | None:
        return self.summary.get("feasible")

    @property
    def routes(self) -> pandas.DataFrame:
        """A row for each route of a demand, with its path by the nodes' names."""
        return from_csv(self._handle.format_tables()["routes.csv"])

    @property
    def tables(self) -> dict[str, pandas.DataFrame]:
        """The routes and, if it has them, weights, segments, runs, periods, sweep or stretches."""
        files = {**self._handle.format_tables(), **self._tables}
        return {name[:-4]: from_csv(text) for name, text in files.items() if name.endswith(".csv")}

    def to_json(self) -> str:
        """The text of its file."""
        return self._handle.format()

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the plan file, whole or not at all."""
        self._handle.write(os.fsencode(path))

    def describe(self, verbose: bool = False) -> str:
        with make_call("plan", {"verbose": verbose}) as call:
            return self._handle.describe(call)

    def _repr_html_(self) -> str:
        return self._format_html(lambda: _core.draw_plan(self._handle))


class Check(NamedTuple):
    """What optinet.check finds."""

    feasible: bool
    objective: float
    faults: list[tuple[str, str]]

    @property
    def passes(self) -> bool:
        """Whether it is feasible, and all that its summary claims is true."""
        return self.feasible and not self.faults

    @property
    def violations(self) -> pandas.DataFrame:
        """The faults, each with its kind and its message."""
        rows = [{"fault": fault, "message": message} for fault, message in self.faults]
        return from_records(rows).reindex(columns=["fault", "message"])


def _parse_plan(text: str, tables: dict[str, bytes]) -> Plan:
    return Plan(_core.Plan("plan", text), tables)


def read_plan(path: str | os.PathLike[str]) -> Plan:
    """Reads a plan file of any version."""
    return Plan(_core.Plan.read(os.fsencode(path)))
