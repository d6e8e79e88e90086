"""An `Update` in the plain form that the extension paints with the fewest calls."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TypeVar

from xlsparing.hosts.calc.cells import rows_for
from xlsparing.hosts.calc.dialect import calc_formula_in
from xlsparing.hosts.calc.extension import messages
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.printing import CHART_POINTS, print_setup
from xlsparing.workbook.page import (
    FONT,
    ROW_POINTS,
    Block,
    Page,
    Patch,
    Plot,
    Rule,
    Style,
    Trace,
    Update,
)

_Settings = TypeVar("_Settings", messages.Page, messages.Patch)


def encode_update(update: Update) -> messages.Update:
    """Only built-in types, with sizes in points and formulas in Calc's spelling."""
    return {
        "pages": [_page(page) for page in update.pages],
        "patches": [_patch(patch) for patch in update.patches],
        "remove": list(map(str, update.remove)),
        "show": list(update.show),
        "hide": list(update.hide),
        "backup": update.backup,
        "message": str(update.message),
    }


def _page(page: Page) -> messages.Page:
    blocks = [block for block in page.blocks if block.area.height and block.area.width]
    areas = [item.area for items in (blocks, page.highlights, page.plots) for item in items]
    height, width = _reach([*areas, *(selector.cell for selector in page.selectors)])
    setup = print_setup(page)
    settings: messages.Page = {
        "name": page.name,
        "size": (height, width),
        "font": FONT,
        "blocks": [],
        "ink": {"title": styles.NAVY, "axis": styles.GREY, "hairline": styles.HAIRLINE},
        "styles": _by_style((block.area, block.style) for block in blocks),
        "merged": [block.area for block in blocks if block.merged],
        "widths": list(_runs(enumerate(map(_points, page.widths)))),
        "heights": [(0, height, ROW_POINTS), *_runs(sorted(dict(page.heights).items()))],
        "plots": [_plot(plot) for plot in page.plots],
        "highlights": [
            {"area": each.area, "text": each.text, "colour": each.colour, "fill": each.fill}
            for each in page.highlights
        ],
        "selectors": [{"cell": s.cell, "source": s.source.a1(True)} for s in page.selectors],
        "frozen": page.frozen,
        "filtered": page.filtered,
        "print_area": page.print_area,
        "landscape": setup.landscape,
        "title_row": setup.title_row,
        "scale": setup.scale,
        "title_columns": setup.title_columns,
        "breaks": page.breaks,
        "tab_colour": page.tab_colour,
        "hidden": page.hidden,
        "folded": page.folded,
        "caption": page.caption,
        "one_page": page.one_page,
        "names": page.names,
    }
    return _with_blocks(settings, blocks)


def _patch(patch: Patch) -> messages.Patch:
    settings: messages.Patch = {
        "name": patch.name,
        "size": _reach([*patch.cleared, *(block.area for block in patch.blocks)]),
        "font": FONT,
        "blocks": [],
        "cleared": patch.cleared,
        "formats": patch.formats,
        "styles": _by_style([*((b.area, b.style) for b in patch.blocks), *patch.styles]),
        "merged": [block.area for block in patch.blocks if block.merged],
        "widths": list(_runs((at, _points(w)) for at, w in sorted(dict(patch.widths).items()))),
        "heights": [(row, 1, points) for row, points in patch.heights],
        "rules": [_rule(rule) for rule in patch.rules],
        "table": patch.table,
        "marks": [
            (area, {"comment": mark.comment, "fill": mark.fill, "colour": mark.colour})
            for area, mark in patch.marks
        ],
        "resized": [{"name": table.name, "area": table.area} for table in patch.resized],
        "unlisted": patch.unlisted,
    }
    return _with_blocks(settings, patch.blocks)


def _with_blocks(settings: _Settings, blocks: Iterable[Block]) -> _Settings:
    """A trip through JSON makes lists of areas, and Python's numbers of numpy's.

    The blocks are spared it: they are large, and Calc takes their rows only as tuples.
    """
    plain: _Settings = json.loads(json.dumps(settings, default=lambda number: number.item()))
    plain["blocks"] = [_block(block) for block in blocks]
    return plain


def _reach(areas: list[Area]) -> tuple[int, int]:
    """The rows and columns, from A1, that hold all the areas."""
    height = max((area.row + area.height for area in areas), default=1)
    return height, max((area.column + area.width for area in areas), default=1)


def _by_style(styled: Iterable[tuple[Area, Style]]) -> list[tuple[messages.Style, list[Area]]]:
    alike: dict[Style, list[Area]] = defaultdict(list)
    for area, style in styled:
        alike[style].append(area)
    return [(_style(style), areas) for style, areas in alike.items()]


def _style(style: Style) -> messages.Style:
    return {
        "number_format": style.number_format,
        "size": style.size,
        "bold": style.bold,
        "italic": style.italic,
        "colour": style.colour,
        "fill": style.fill,
        "rule": style.rule,
        "align": style.align,
        "valign": style.valign,
        "wrap": style.wrap,
        "indent": style.indent,
        "divider": style.divider,
    }


def _plot(plot: Plot) -> messages.Plot:
    return {
        "area": plot.area,
        "kind": plot.kind,
        "title": plot.title,
        "x_title": plot.x_title,
        "y_title": plot.y_title,
        "x_format": plot.x_format,
        "y_format": plot.y_format,
        "y_low": plot.y_low,
        "y_high": plot.y_high,
        "traces": [_trace(trace) for trace in plot.traces],
        "legend": plot.legend,
        "log_from": plot.log_from,
        "points": float(CHART_POINTS),
    }


def _trace(trace: Trace) -> messages.Trace:
    line, marker = trace.line, trace.marker
    return {
        "name": trace.name,
        "x": trace.x,
        "y": trace.y,
        "colour": trace.colour,
        "line": {"width": line.width, "dash": line.dash} if line else None,
        "marker": {"shape": marker.shape, "size": marker.size} if marker else None,
        "label": trace.label,
    }


def _rule(rule: Rule) -> messages.Rule:
    return {
        "area": rule.area,
        "title": rule.title,
        "hint": rule.hint,
        "kind": rule.kind,
        "choices": rule.choices,
        "low": rule.low,
        "above": rule.above,
        "high": rule.high,
        "error": rule.error,
    }


def _points(characters: float) -> float:
    """By the width of a character and a cell's padding, as a workbook file has them."""
    return 0.75 * (round(7 * characters) + 5)


def _block(block: Block) -> messages.Block:
    formulas = [
        [calc_formula_in(row, formula) for formula in texts]
        for row, texts in enumerate(block.formulas or (), block.area.row)
    ]
    return {
        "row": int(block.area.row),
        "column": int(block.area.column),
        "rows": rows_for(formulas or block.values),
        "formulas": bool(formulas),
    }


def _runs(sizes: Iterable[tuple[int, float]]) -> Iterator[tuple[int, int, float]]:
    """(first, count, size) for each run of neighbours of one size.

    >>> list(_runs([(0, 30.0), (2, 15.0), (3, 15.0), (7, 15.0)]))
    [(0, 1, 30.0), (2, 2, 15.0), (7, 1, 15.0)]
    """
    for (_, size), run in groupby(enumerate(sizes), lambda n: (n[1][0] - n[0], n[1][1])):
        places = [place for _, (place, _) in run]
        yield places[0], len(places), size
