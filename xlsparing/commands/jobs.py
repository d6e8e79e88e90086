"""What do you want to do? Lists the jobs, with those that some data can serve first."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlsparing import progress, studies
from xlsparing.checks import Check, InputError, Phrase
from xlsparing.commands import carry_over, sources
from xlsparing.commands.handover import demand_from
from xlsparing.commands.recognition import recognise
from xlsparing.commands.replies import Job, JobsOffered
from xlsparing.commands.requests import OfferJobs, OfferOtherJobs
from xlsparing.commands.templates import check_has_data
from xlsparing.stores.answers import with_proposal
from xlsparing.studies.framework.run import Request, tables_wanted
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Sheet
from xlsparing.tables.headings.words import UNREAD_MARK
from xlsparing.tables.values.cells import blanks
from xlsparing.workbook.importing.attempt import inspect_file
from xlsparing.workbook.importing.carried_mapping import lines_for
from xlsparing.workbook.template.contents import classify_sheets

QUESTION = "What do you want to do?"
ROWS_JUDGED = 1000
_NEED_PRICES = ("availability", "backorders", "network", "reorder")
# Jobs are ranked by the first of these tables or columns that each finds in the data.
_SIGNS = (
    ("alerts", "removals"),
    ("repair", "options"),
    ("network", "bases"),
    ("network", "parent"),
    ("reorder", "present_min"),
    ("reorder", "present_max"),
    ("network", "site"),
    ("network", "recommended"),
    ("availability", "mtbr"),
    ("backorders", "repair_time"),
    ("backorders", "nrts"),
    ("backorders", "pipeline"),
    ("reorder", "lead_time"),
    ("protection", "part"),
)


def offer_jobs(request: OfferJobs) -> JobsOffered:
    """All seven, since the Import sheet can still make sense of data that serves none."""
    if isinstance(source := request.source, Sheet):
        check_has_data(source)
        name, found = f'The sheet "{source.name}"', _served([[source]])
    else:
        name, found = sources.source_name(source), _served(sources.read_ahead(source))
    jobs = [Job(study, studies.JOBS[study], True) for study in _likeliest_first(found)]
    jobs += [
        Job(study, words, False) for study, words in studies.JOBS.items() if study not in found
    ]
    if not found:
        note = (
            f"{name} fits none of these as it stands. Choose one, and its Import sheet will ask "
            "what your columns are."
        )
        return JobsOffered(QUESTION, note, jobs)
    return JobsOffered(QUESTION, f"{name} has the columns for the jobs that are marked.", jobs)


def offer_other_jobs(request: OfferOtherJobs) -> JobsOffered:
    """Only the jobs that an open workbook's data can serve."""
    _, first, contents = recognise(request.sheets)
    if reason := carry_over.why_not(first, contents.request):
        raise InputError(Check.error("jobs.none_served", reason=reason))
    found = _served([request.sheets], faultless=True)
    found.pop(first.name, None)
    if not found:
        raise InputError(Check.error("jobs.none_served", reason=Phrase("jobs.too_few_columns")))
    jobs = [Job(study, studies.JOBS[study], True) for study in _likeliest_first(found)]
    note = "A new workbook is made from this one's parts and settings, which serve these jobs."
    return JobsOffered(QUESTION, note, jobs)


def _served(books: Sequence[Sequence[Sheet]], faultless: bool = False) -> dict[str, set[str]]:
    """The studies whose tables are in these workbooks, each with the tables and columns found."""
    every = list(map(studies.load, studies.JOBS))
    sheets, stock_sheets, mapping = list[Sheet](), list[Sheet](), dict[str, str]()
    for book in books:
        giver = carry_over.study_of(book)
        own = classify_sheets(giver or every[0], book).request
        sample = list(map(_first_rows, own.sheets))
        sample = list(map(_without_empty_columns, sample)) if giver else sample
        sheets += sample
        if giver and giver.parts_table:  # every study of stock is given the same list
            taker = next(study for study in every if study.parts_list)
            stock_sheets += demand_from(giver, book, giver.title, taker, []).sheets
        else:
            stock_sheets += sample
            mapping |= own.mapping
    found = {}
    for number, study in enumerate(every):
        progress.report("Looking at the columns", number / len(every))
        given = stock_sheets if study.parts_list else sheets
        lines = lines_for(study, mapping, [sheet.name for sheet in given])
        names = _found_by(study, Request(given, mapping=lines), faultless)
        if names and ("price" in names or study.name not in _NEED_PRICES):
            found[study.name] = names
    return found


def _found_by(study: Study, request: Request, faultless: bool) -> set[str]:
    """What it would read, once any questions are answered as proposed. Empty if that is too little.

    A bad cell, which an Import sheet can mend, counts only if the data has to be `faultless`.
    """
    for proposed in (False, True):
        specs, inspection = inspect_file(tables_wanted(study, request), request)
        tables = [table for table in inspection.tables if table.found]
        names = {table.name for table in tables}
        whole = all(spec.name in names for spec in specs if spec.required)
        if whole and not ((proposed or faultless) and inspection.errors):
            return names | {column.read_as for table in tables for column in table.columns}
        proposal = [change for error in inspection.errors for change in error.proposal]
        if faultless or not proposal:
            break
        request = replace(request, mapping=with_proposal(request.mapping, proposal))
    return set()


def _likeliest_first(found: Mapping[str, set[str]]) -> list[str]:
    likely = [study for study, sign in _SIGNS if sign in found.get(study, ())]
    return list(dict.fromkeys([*likely, *found]))


def _without_empty_columns(sheet: Sheet) -> Sheet:
    """A template has headings over columns that the planner may never have filled in."""
    cells = sheet.cells.copy()
    filled = ~blanks(cells.ravel()).reshape(cells.shape)
    for row, column in zip(*(filled & (filled.sum(axis=0) == 1)).nonzero(), strict=True):
        cells[row, column] = f"{cells[row, column]}{UNREAD_MARK}"
    return replace(sheet, cells=cells)


def _first_rows(sheet: Sheet) -> Sheet:
    origin = sheet.origin
    widths = None if origin.widths is None else origin.widths[:ROWS_JUDGED]
    hidden = [row for row in origin.hidden_rows if row < ROWS_JUDGED]
    origin = replace(origin, widths=widths, hidden_rows=hidden)
    return Sheet(sheet.name, sheet.cells[:ROWS_JUDGED], origin)
