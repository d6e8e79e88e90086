"""The sheet on which a portable workbook says what is still live, and what became values."""

import copy
import textwrap
from collections.abc import Sequence
from importlib.resources import files

from lxml import etree

from xlsparing.tables.grid import address
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.page import FONT
from xlsparing.workbook.portable.editable_package import RELATIONS, Package, tag
from xlsparing.workbook.results.ownership import BYLINE, free_name
from xlsparing.workbook.xlsx.package import Element

SHEET = "Portable"
_LINE = 120


def add(package: Package, live: Sequence[str], frozen: Sequence[tuple[str, str, str]]) -> str:
    """Add the sheet last, listing each (sheet, cells, formula) made values. Gives its name."""
    listed = package.xml(package.book).findall(f".//{tag('sheet')}")
    name = free_name(SHEET, [sheet.get("name", "") for sheet in listed])
    number = max(int(sheet.get("sheetId", 0)) for sheet in listed) + 1
    part = f"xl/worksheets/portable{number}.xml"
    skeleton = files(__package__).joinpath("notice.xml").read_bytes()
    identity = package.add(package.book, part, "worksheet", skeleton)
    entry = {"name": name, "sheetId": str(number), f"{{{RELATIONS}}}id": identity}
    listed[-1].addnext(listed[-1].makeelement(tag("sheet"), entry))
    stylesheet = package.xml(next(iter(package.related(package.book, "styles").values())))
    title, heading = _bold(stylesheet, styles.TITLE.size), _bold(stylesheet, 11)
    data = package.xml(part).findall(tag("sheetData"))[0]
    for index, (texts, bold) in enumerate(_rows(live, frozen)):
        row = etree.SubElement(data, tag("row"), r=str(index + 1))
        for column, text in enumerate(texts):
            style = title if index == 0 else heading if bold else "0"
            package.set_text(
                etree.SubElement(row, tag("c"), r=address(index, column), s=style), text
            )
    return name


def _rows(
    live: Sequence[str], frozen: Sequence[tuple[str, str, str]]
) -> list[tuple[Sequence[str], bool]]:
    about = (
        "It has no macros and needs no add-in. Its formulas recalculate in Excel 365, Excel 2024 "
        "and Excel on the web. Older Excel and LibreOffice have no LAMBDA, so use them only to "
        "read it. To run the study, use the xlsparing menu."
    )
    sections = {"A portable workbook": f"{BYLINE}.", "Where it works": about}
    sections["Functions that are still live, as LAMBDA names"] = ", ".join(live) + "."
    sections["Formulas that became values"] = (
        "These need the add-in. Their cells keep their last values, and follow no input."
        if frozen
        else "None."
    )
    rows: list[tuple[Sequence[str], bool]] = []
    for heading, text in sections.items():
        rows += [([heading], True), *(([line], False) for line in textwrap.wrap(text, _LINE))]
        rows.append(([], False))
    if frozen:
        rows += [(["Sheet", "Cells", "The formula was"], True), *((each, False) for each in frozen)]
    return rows


def _bold(stylesheet: Element, size: int) -> str:
    """Add a bold style to the workbook, and give its number."""
    fonts, formats = (stylesheet.findall(tag(name))[0] for name in ("fonts", "cellXfs"))
    font = etree.SubElement(fonts, tag("font"))
    etree.SubElement(font, tag("b"))
    etree.SubElement(font, tag("sz"), val=str(size))
    etree.SubElement(font, tag("color"), rgb=styles.NAVY.replace("#", "FF"))
    etree.SubElement(font, tag("name"), val=FONT)
    formats.append(copy.deepcopy(formats[0]))
    formats[-1].attrib.update({"fontId": str(len(fonts) - 1), "applyFont": "1"})
    for listed in (fonts, formats):
        listed.set("count", str(len(listed)))
    return str(len(formats) - 1)
