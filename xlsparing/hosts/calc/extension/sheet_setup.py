"""A page's sizes, filter, print set-up and view."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .office import assign, cells_of, colour, switch, used_cells
from .styling import HUNDREDTHS_A_POINT

if TYPE_CHECKING:
    from .messages import Cells, Page

A4 = (21000, 29700)
AUTOMATIC = -1
TOP_MARGIN, HEADER = 1524, 750  # Calc counts a header as part of the page, and not of its margin


def set_sizes(sheet: Any, page: Cells) -> None:
    """Column widths and row heights, which come as runs of (first, count, points)."""
    for first, count, points in page["widths"]:
        cells_of(sheet, (0, first, 1, count)).Columns.Width = round(points * HUNDREDTHS_A_POINT)
    for first, count, points in page["heights"]:
        cells_of(sheet, (first, 0, count, 1)).Rows.Height = round(points * HUNDREDTHS_A_POINT)


def reset_filter(document: Any, sheet: Any) -> None:
    """Take away the filter buttons and what was chosen with them."""
    filters, index = _filters(document), sheet.RangeAddress.Sheet
    if filters.hasByTable(index):
        old = filters.getByTable(index)
        old.getFilterDescriptor().setFilterFields(())
        old.AutoFilter = False


def reset(document: Any, sheet: Any) -> None:
    """Undo the filter, sizes and page breaks of an earlier run."""
    reset_filter(document, sheet)
    used = used_cells(sheet)
    assign(used.Rows, IsFiltered=False, IsVisible=True)
    used.Rows.Height = sheet.Rows.getByIndex(sheet.Rows.Count - 1).Height
    used.Columns.IsVisible = True
    used.Columns.Width = sheet.Columns.getByIndex(sheet.Columns.Count - 1).Width
    sheet.removeAllManualPageBreaks()


def set_filter(document: Any, sheet: Any, page: Page) -> None:
    """Put filter buttons on a long table's headings."""
    if page["filtered"]:
        address = cells_of(sheet, page["filtered"]).RangeAddress
        _filters(document).setByTable(address)
        table = _filters(document).getByTable(address.Sheet)
        assign(table, ContainsHeader=True, AutoFilter=True)


def set_printing(document: Any, sheet: Any, page: Page) -> None:
    """The paper and the scale, with the headings and columns that each printed page repeats."""
    sheet.PageStyle = _page_style(document, page)
    if page["print_area"]:
        sheet.setPrintAreas((cells_of(sheet, page["print_area"]).RangeAddress,))
    else:
        sheet.AutomaticPrintArea = True
    if page["title_row"] is not None:
        sheet.setTitleRows(cells_of(sheet, (page["title_row"], 0, 1, 1)).RangeAddress)
    sheet.setPrintTitleRows(page["title_row"] is not None)
    if page["title_columns"]:
        sheet.setTitleColumns(cells_of(sheet, page["title_columns"]).RangeAddress)
    sheet.setPrintTitleColumns(bool(page["title_columns"]))
    for row in page["breaks"]:
        sheet.Rows.getByIndex(row).IsStartOfNewPage = True
    sheet.TabColor = colour(page["tab_colour"]) if page["tab_colour"] else AUTOMATIC


def set_names(document: Any, sheet: Any, page: Page) -> None:
    """Define the page's names. One that exists is changed in place, so that formulas keep it."""
    names, origin = document.NamedRanges, sheet.getCellByPosition(0, 0).CellAddress
    for name, area in page["names"].items():
        cells = cells_of(sheet, area).AbsoluteName
        if not names.hasByName(name):
            names.addNewByName(name, cells, origin, 0)
        elif names.getByName(name).Content != cells:
            names.getByName(name).Content = cells


def set_view(controller: Any, sheet: Any, page: Page) -> None:
    """Frozen headings and no grid. These belong to the window, and only for the sheet in front."""
    controller.setActiveSheet(sheet)
    controller.select(sheet.getCellByPosition(0, 0))
    controller.select(controller.Model.createInstance("com.sun.star.sheet.SheetCellRanges"))
    controller.setFirstVisibleRow(0)
    controller.setFirstVisibleColumn(0)
    # Only now: with the cursor or the view elsewhere, this would freeze the panes there.
    controller.freezeAtPosition(0, 0)
    rows, columns = page["frozen"]
    if rows or columns:
        controller.freezeAtPosition(columns, rows)
    switch(controller.Frame, ".uno:ToggleSheetGrid", False)


def _filters(document: Any) -> Any:
    return document.getPropertyValue("UnnamedDatabaseRanges")


def _page_style(document: Any, page: Page) -> str:
    """The name of a style that suits the page. A run's pages all have one caption, or none."""
    landscape, one_page, scale = page["landscape"], page["one_page"], page["scale"]
    name = "xlsparing landscape" if landscape else "xlsparing portrait"
    name += ", one page" if one_page else f", {scale}%" if scale else ""
    name += ", headed" if page["caption"] else ""
    styles = document.StyleFamilies.getByName("PageStyles")
    if not styles.hasByName(name):
        style = document.createInstance("com.sun.star.style.PageStyle")
        styles.insertByName(name, style)
        width, height = A4[::-1] if landscape else A4
        assign(style, IsLandscape=landscape, Width=width, Height=height)
        assign(style, LeftMargin=1270, RightMargin=1270, TopMargin=TOP_MARGIN, BottomMargin=1000)
        assign(style, HeaderIsOn=False, FooterIsOn=True)
        if scale:
            style.PageScale = scale
        else:
            assign(style, ScaleToPagesX=1, ScaleToPagesY=int(one_page))
        style.FirstPageNumber = 0  # which continues from the sheet before
        footer = style.RightPageFooterContent
        footer.CenterText.String = ""
        _write(document, footer.LeftText, ("", "SheetName"))
        _write(document, footer.RightText, ("Page ", "PageNumber"), (" of ", "PageCount"))
        style.RightPageFooterContent = footer
    if page["caption"]:
        _set_header(styles.getByName(name), page["caption"])
    return name


def _set_header(style: Any, caption: str) -> None:
    assign(style, HeaderIsOn=True, TopMargin=TOP_MARGIN - HEADER)
    assign(style, HeaderBodyDistance=HEADER // 3, HeaderHeight=HEADER)
    header = style.RightPageHeaderContent
    header.LeftText.String = header.CenterText.String = ""
    _write(None, header.RightText, (caption, ""))
    style.RightPageHeaderContent = header


def _write(document: Any, text: Any, *parts: tuple[str, str]) -> None:
    text.String = ""
    cursor = text.createTextCursor()
    for words, field in parts:
        text.insertString(cursor, words, False)
        cursor.gotoEnd(False)
        if field:
            content = document.createInstance(f"com.sun.star.text.TextField.{field}")
            text.insertTextContent(cursor, content, False)
            cursor.gotoEnd(False)
    cursor.gotoStart(False)
    cursor.gotoEnd(True)
    cursor.CharHeight = 11.0  # since it is scaled with the page
