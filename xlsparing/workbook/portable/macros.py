"""Takes the macros out of a workbook, and the buttons that would call them."""

from xlsparing.workbook.portable.editable_package import (
    CONTENT_TYPES,
    RELATIONS,
    Package,
    content_type,
    drop,
    prune,
    tag,
)

_OUR_MACROS = ("XlsparingRun", "XlsparingSimulate", "XlsparingClear", "XlsparingRefresh")
_IN_PLACE_OF_BUTTON = {
    "XlsparingRunButton": "With the add-in: choose Run",
    "XlsparingSimulateButton": "",
    "XlsparingClearButton": "",
    "XlsparingRefreshButton": "Refresh is in the menu",
}
_ID = f"{{{RELATIONS}}}id"


def remove(package: Package, sheets: dict[str, str]) -> None:
    """Make the file a plain .xlsx. `sheets` gives each sheet's part by its name."""
    for identity in package.related(package.book, "vbaProject"):
        package.remove(package.book, identity)
    for entry in list(package.xml(CONTENT_TYPES)):
        if entry.get("PartName") == f"/{package.book}":
            entry.set("ContentType", content_type("sheet.main"))
        elif entry.get("ContentType", "").endswith(".vbaProject"):
            drop(entry)
    for part in sheets.values():
        if package.related(part, "vmlDrawing"):
            _remove_controls(package, part)
            _remove_button_shapes(package, part)
    for name in package.xml(package.book).findall(f".//{tag('definedName')}"):
        if (text := _IN_PLACE_OF_BUTTON.get(name.get("name", ""))) is not None:
            sheet, _, cell = (name.text or "").replace("$", "").rpartition("!")
            if part := sheets.get(sheet.strip("'"), ""):
                for found in package.xml(part).iterfind(f".//{tag('c')}[@r='{cell}']"):
                    package.set_text(found, text)
            drop(name)


def _remove_controls(package: Package, part: str) -> None:
    """Excel and Calc save a button three times: as a control, a drawing and a VML shape."""
    for control in package.xml(part).findall(f".//{tag('control')}"):
        if not any(each.get("macro", "").endswith(_OUR_MACROS) for each in control):
            continue
        package.remove(part, control.get(_ID, ""))
        for drawing in package.related(part, "drawing").values():
            for anchor in list(package.xml(drawing)):
                if anchor.find(f".//{{*}}cNvPr[@id='{control.get('shapeId')}']") is not None:
                    drop(anchor)
        prune(control)


def _remove_button_shapes(package: Package, part: str) -> None:
    for identity, drawing in package.related(part, "vmlDrawing").items():
        shapes = package.xml(drawing).findall("{*}shape")
        ours = [s for s in shapes if (s.findtext(".//{*}FmlaMacro") or "").endswith(_OUR_MACROS)]
        for shape in ours:
            drop(shape)
        if ours and ours == shapes:
            package.remove(part, identity)
            for pointer in package.xml(part).findall(f"*[@{_ID}='{identity}']"):
                drop(pointer)
