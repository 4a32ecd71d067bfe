"""Keywords and their values, as rows of the library's table of options."""

from __future__ import annotations

import contextlib
import functools
import inspect
import keyword
import numbers
import os
import re
import sys
import textwrap
from typing import Any, Callable, Iterable, Iterator, Mapping, NamedTuple, TypeVar, Union

from . import _core
from ._errors import Error, OptionError
from ._frames import ScratchFiles

Progress = Union[bool, Callable[[str], object]]
Function = TypeVar("Function", bound=Callable[..., Any])

# They are about the command's output or exit status.
_NOT_IN_PYTHON = {"strict", "json", "predict", "list"}
_ANNOTATIONS = {
    "flag": "bool",
    "count": "int | str | range",
    "name": "str | Iterable[str]",
    "path": "Any",
    "text": "Any",
}


class Option(NamedTuple):
    name: str
    type: str
    repeats: bool
    help: str

    @property
    def annotation(self) -> str:
        return _ANNOTATIONS.get(self.type, "float | str | Iterable[float]") + " | None"


def _to_keyword(name: str) -> str:
    return name.replace("-", "_") + ("_" if keyword.iskeyword(name) else "")


@functools.lru_cache(maxsize=None)
def list_options(subcommand: str) -> dict[str, Option]:
    rows = map(Option._make, _core.describe_options(subcommand))
    return {_to_keyword(row.name): row for row in rows if row.name not in _NOT_IN_PYTHON}


def spell_as_keywords(text: str) -> str:
    """With max_stretch for --max-stretch, where that is an option."""

    def respell(match: re.Match[str]) -> str:
        word = _to_keyword(match[1])
        return word if word in list_options("") else match[0]

    text = re.sub(r"--(PROBLEM|NETWORK)\b", lambda match: match[1].lower(), text)
    return re.sub(r"(?<![\w'-])--([a-z][a-z0-9-]*)", respell, text)


def takes_options(subcommand: str, without: Iterable[str] = ()) -> Callable[[Function], Function]:
    """Gives a function with **options the keywords of a subcommand, and their help."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        left_out = {*without, *signature.parameters}
        rows = {word: row for word, row in list_options(subcommand).items() if word not in left_out}

        @functools.wraps(function)
        def checked(*arguments: Any, **keywords: Any) -> Any:
            for word in keywords.keys() - rows.keys() - {each.name for each in own}:
                import difflib

                similar = "".join(
                    f"; did you mean {each}?" for each in difflib.get_close_matches(word, rows, 1)
                )
                raise TypeError(f"{function.__qualname__}() has no keyword {word!r}{similar}")
            return function(*arguments, **keywords)

        added = [
            inspect.Parameter(
                word, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=row.annotation
            )
            for word, row in rows.items()
        ]
        setattr(checked, "__signature__", signature.replace(parameters=own + added))
        checked.__doc__ = textwrap.dedent(f"    {function.__doc__}").strip() + "\n\nKeywords:\n"
        for word, row in rows.items():
            checked.__doc__ += f"    {word}: {spell_as_keywords(row.help)}\n"
        return checked  # type: ignore[return-value]

    return decorate


def _is_collection(value: object) -> bool:
    is_single = isinstance(value, (str, bytes, os.PathLike)) or ScratchFiles.takes(value)
    return isinstance(value, Iterable) and not is_single


def _format_value(option: Option, value: Any, files: ScratchFiles) -> str:
    """As it would be typed."""
    if option.name == "apply" and isinstance(value, tuple) and len(value) == 2:
        return "@".join(_format_value(option, part, files) for part in value)
    if option.type == "path" and ScratchFiles.takes(value):
        return files.write(option.name, value)
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if option.type == "flag" and value in (True, False):
        return "true" if value else "false"
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return str(value) if isinstance(value, numbers.Integral) else repr(float(value))
    if option.type == "count" and isinstance(value, range):
        return f"{value.start}:{value.stop - 1}:{value.step}"
    if isinstance(value, Mapping):
        return ",".join(f"{key}={_format_value(option, value[key], files)}" for key in value)
    if _is_collection(value) and option.type != "path":
        return ",".join(_format_value(option, each, files) for each in value)
    raise OptionError(f"{_to_keyword(option.name)}: {value!r} is no value of this option")


def _show_on_stderr(line: str) -> None:
    print(f"\r{line.strip():<79.79}", end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def make_call(
    subcommand: str,
    keywords: Mapping[str, Any],
    positionals: Mapping[str, Any] = {},
    progress: Progress = False,
    name: str = "",
) -> Iterator[_core.Call]:
    """Tables, graphs and plans among the values are files while it lasts."""
    with ScratchFiles("," if str(keywords.get("decimal")).lower() == "comma" else ".") as files:
        given = [(list_options(subcommand)[word], value) for word, value in keywords.items()]
        for word, value in positionals.items():
            given.append((Option(word, "name" if word == "PROBLEM" else "path", False, ""), value))
        texts = []
        for option, value in given:
            is_change = option.name == "apply" and isinstance(value, tuple)
            repeats = option.repeats and _is_collection(value) and not is_change
            for each in value if repeats else [] if value is None else [value]:
                texts.append((option.name, _format_value(option, each, files)))
        shown = ", ".join(
            f"{_to_keyword(option)}={files.shorten(text)!r}"
            for option, text in texts
            if option not in ("output", "threads")
        )
        if any("\0" in text for _, text in texts):
            raise OptionError("a value has a null character in it")
        try:
            yield _core.Call(
                subcommand,
                [(option, os.fsencode(text)) for option, text in texts],
                f"optinet.{name or subcommand}({shown})",
                progress if callable(progress) else _show_on_stderr if progress else None,
            )
        except Error as error:
            error.args = (files.shorten(str(error)),)
            raise
        finally:
            if progress is True:
                print(f"\r{'':<79}\r", end="", file=sys.stderr, flush=True)
