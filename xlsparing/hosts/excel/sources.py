"""VBA source: the files in `vba/`, and the parts generated from the function declarations."""

import re
import textwrap
import unicodedata
from array import array
from importlib.resources import files

from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.functions.declaration import Argument, Function

# Words that VBA keeps for itself and that a planner might well use for an argument.
_RESERVED = {"date", "end", "fix", "line", "next", "option", "scale", "step", "time", "to", "type"}
_MAX_LINE_LENGTH = 800
_SPELLED_OUT = str.maketrans(
    {"≤": "<=", "≥": ">=", "−": "-", "–": "-", "×": "x", "·": "*", "’": "'", "“": '"', "”": '"'}
    | {"σ": "sigma", "λ": "lambda", "μ": "mu", "β": "beta", "η": "eta", "±": "+/-", "…": "..."}
)


def read(name: str) -> str:
    """A file of this package."""
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def module(name: str, body: str) -> str:
    """A standard module as a VBA project stores it."""
    return crlf(f'Attribute VB_Name = "{name}"\n{body}')


def crlf(text: str) -> str:
    """Text with the line ends that VBA needs."""
    return text.replace("\n", "\r\n")


def worksheet_functions() -> str:
    """One VBA function for each declared one. All of them call the module's `XlsparingCall`."""
    return "".join(map(_wrapper, FUNCTIONS.values()))


def literal(text: str) -> str:
    """Help text as a VBA string, in ASCII, which reads the same in every Windows code page.

    >>> print(literal('P(X ≤ "stock")'))
    "P(X <= ""stock"")"
    """
    plain = unicodedata.normalize("NFKD", " ".join(text.split()).translate(_SPELLED_OUT))
    return '"' + plain.encode("ascii", "ignore").decode().replace('"', '""') + '"'


def path_expression(path: str) -> str:
    """Any path as a VBA expression in ASCII, so that it is data and fits every code page.

    >>> print(path_expression("C:/Zoë"))
    "C:/Zo" & ChrW(235)
    """
    terms = []
    for plain, other in re.findall(r"([ !#-~]{1,200})|(.)", path, re.DOTALL):
        units = array("H", other.encode("utf-16", "surrogatepass"))[1:]
        terms += [f'"{plain}"'] if plain else [f"ChrW({unit})" for unit in units]
    # VBA allows 1,023 letters in a line, and 24 continued lines.
    lines = [terms[0]]
    for term in terms[1:]:
        if len(lines[-1]) + len(term) > _MAX_LINE_LENGTH:
            lines.append(term)
        else:
            lines[-1] += f" & {term}"
    return " & _\n        ".join(lines)


def wizard() -> str:
    """The module that describes each function and argument to the Function Wizard."""
    descriptions = [
        f'    Describe prefix & "{function.name}", {_help(function.help)}, Array( _\n        '
        + ", _\n        ".join(_help(argument.help) for argument in function.arguments)
        + ")"
        for function in FUNCTIONS.values()
    ]
    return read("vba/Wizard.bas.in").format(descriptions="\n".join(descriptions))


def _help(text: str) -> str:
    """Excel refuses help of more than 255 letters."""
    return literal(textwrap.shorten(text.translate(_SPELLED_OUT), 255, placeholder="..."))


def _wrapper(function: Function) -> str:
    names = [_parameter(argument, function) for argument in function.arguments]
    parameters = [
        f"{'Optional ' if argument.optional else ''}{name} As Variant"
        for argument, name in zip(function.arguments, names, strict=True)
    ]
    return read("vba/function.bas.in").format(
        name=function.name,
        help=literal(function.help),
        parameters=", ".join(parameters),
        arguments=", ".join(names),
    )


def _parameter(argument: Argument, function: Function) -> str:
    if argument.name in _RESERVED or argument.name.upper() == function.name:
        return f"{argument.name}_"
    # VBA keeps one spelling of a name for the whole project, and Excel shows it in formulas.
    return argument.name.upper() if argument.name.upper() in FUNCTIONS else argument.name
