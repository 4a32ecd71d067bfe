"""DataFrames and NetworkX graphs, on their way to and from the library's own formats.

pandas and NetworkX are imported when they are first needed, since that takes a while.
"""

from __future__ import annotations

import csv
import io
import json
import math
import os
import re
import warnings
from typing import TYPE_CHECKING, Any

from ._errors import OptionError

if TYPE_CHECKING:
    import tempfile

    import networkx
    import pandas

_TEXT_COLUMNS = ["source", "target", "path", "waypoints", "labels", "network", "method", "cause"]


def to_json_value(value: Any) -> Any:
    """For what json.dumps does not know: NumPy's numbers and arrays, DataFrames and sets."""
    if hasattr(value, "columns"):
        # A cell that is empty stands for a key that its row lacks.
        rows = value.astype(object).where(value.notna(), None).to_dict("records")
        return [{key: cell for key, cell in row.items() if cell is not None} for row in rows]
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, (set, frozenset, range)) else str(value)


def from_records(rows: list[dict[str, Any]]) -> pandas.DataFrame:
    import pandas

    frame = pandas.DataFrame(rows)
    return frame.where(frame.notna(), float("nan")).infer_objects()


def from_csv(text: bytes) -> pandas.DataFrame:
    import pandas

    # A site may be called NA or 007.
    frame = pandas.read_csv(
        io.BytesIO(text), dtype=dict.fromkeys(_TEXT_COLUMNS, str), keep_default_na=False,
        na_values=[""], float_precision="round_trip",
    )
    # The apostrophe keeps a spreadsheet from taking a name for a formula.
    return frame.replace(r"^'(?=[' ]*[=+@-])", "", regex=True)


def to_graph(data: dict[str, Any]) -> networkx.MultiDiGraph:
    import networkx

    if data.get("matrices"):
        warnings.warn("a graph has each demand's highest rate, and no matrices", stacklevel=3)
    demands = [{key: each[key] for key in each if key != "id"} for each in data["demands"]]
    graph = networkx.MultiDiGraph(demands=demands)
    for node in data["network"]["nodes"]:
        graph.add_node(node["name"], **{key: node[key] for key in node if key != "name"})
    for link in data["network"]["links"]:
        attributes = {key: link[key] for key in link if key not in ("id", "from", "to")}
        graph.add_edge(link["from"], link["to"], link["id"], **attributes)
    return graph


def _without_names(attributes: dict[Any, Any]) -> dict[Any, Any]:
    """In a file they would name the node, but in a graph its key does."""
    name = re.compile(r"label|(node[ _-]?)?name", re.IGNORECASE)
    return {key: value for key, value in attributes.items() if not name.fullmatch(str(key))}


def _format_graph(graph: networkx.Graph) -> str:
    edges = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges.data())
    # The keys that to_graph gives are the links' ids.
    if graph.is_multigraph() and {edge[2] for edge in edges} == set(range(len(edges))):
        edges.sort(key=lambda edge: int(edge[2]))
    node_link = {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "graph": graph.graph,
        "nodes": [
            {**_without_names(attributes), "id": str(node)}
            for node, attributes in graph.nodes.data()
        ],
        "links": [{**edge[-1], "source": str(edge[0]), "target": str(edge[1])} for edge in edges],
    }
    return json.dumps(node_link, default=to_json_value, indent=1)


def _format_cell(cell: Any, decimal: str) -> Any:
    if isinstance(cell, list):
        return ";".join(map(str, cell))
    if isinstance(cell, float) and math.isfinite(cell):
        # An array with any fraction in it has floats for the numbers of nodes too.
        return int(cell) if cell.is_integer() else str(cell).replace(".", decimal)
    return cell


def _format_frame(frame: pandas.DataFrame, decimal: str) -> str:
    has_header = list(frame.columns) != list(range(frame.shape[1]))
    is_matrix = set(frame.index) == set(frame.columns)
    if is_matrix and not has_header and frame.fillna(0).values.diagonal().any():
        raise OptionError(
            "a square DataFrame is a matrix, with zeros on its diagonal, or needs names for its "
            "columns"
        )
    has_names = any(name is not None for name in frame.index.names)
    pair_of_ends = ["source", "target"] if frame.shape[1] == 2 else False
    axes = frame.index.name, frame.columns.name
    text = (
        frame.astype(object)
        .apply(lambda column: [_format_cell(cell, decimal) for cell in column])
        .to_csv(
            header=has_header or is_matrix or has_names or pair_of_ends,
            index=is_matrix or has_names or frame.index.dtype == object,
            index_label="{}\\{}".format(*axes) if all(axes) else None,
            # Or a name that begins with # would begin a comment.
            quoting=csv.QUOTE_NONNUMERIC,
        )
    )
    return str(text)


class ScratchFiles:
    """Writes objects as files for the library's readers, which read them by the same rules."""

    def __init__(self, decimal: str) -> None:
        self._decimal = decimal
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._names: list[str] = []

    def __enter__(self) -> ScratchFiles:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._folder:
            self._folder.cleanup()

    @staticmethod
    def takes(value: object) -> bool:
        """A graph, or else a DataFrame or a Plan."""
        return any(hasattr(type(value), mark) for mark in ("is_multigraph", "from_dict"))

    def write(self, name: str, value: Any) -> str:
        import tempfile

        if hasattr(type(value), "is_multigraph"):
            extension, text = "json", _format_graph(value)
        elif hasattr(type(value), "columns"):
            extension, text = "csv", _format_frame(value, self._decimal)
        else:
            extension, text = "json", value.to_json()
        self._folder = self._folder or tempfile.TemporaryDirectory()
        self._names.append(name)
        count = self._names.count(name)
        path = f"{self._folder.name}/{name.lower()}{f'-{count}' if count > 1 else ''}.{extension}"
        # The mark keeps the keyword encoding to the user's own files.
        with open(path, "w", encoding="utf-8-sig") as file:
            file.write(text)
        return path

    def shorten(self, text: str) -> str:
        """Without the name of the folder."""
        return text.replace(self._folder.name + os.sep, "") if self._folder else text
