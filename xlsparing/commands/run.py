"""Run and Simulate, in an open workbook: all that the button does, short of painting."""

from dataclasses import replace

from xlsparing import progress
from xlsparing.checks import Check, InputError, Place
from xlsparing.commands.memory import keep_run, remembering
from xlsparing.commands.recognition import recognise
from xlsparing.commands.requests import RunWorkbook
from xlsparing.studies.framework.run import run_study
from xlsparing.workbook.drawing.cells import apply_patch, links_as_formulas
from xlsparing.workbook.live.refit import refit
from xlsparing.workbook.page import Page, Update
from xlsparing.workbook.results import freshness, ownership, result_sheets
from xlsparing.workbook.template import record, start
from xlsparing.workbook.template.other_tabs import other_tabs


def run_workbook(request: RunWorkbook) -> Update:
    """Run the workbook's study on its sheets, and say what to paint. Nothing is changed here."""
    sheets, simulate = request.sheets, request.simulate
    last, study, contents = recognise(sheets)
    if simulate and not study.simulates:
        raise InputError(Check.error("commands.no_simulation", study=study.name))
    rewritable = ownership.untouched_sheets(sheets, last.owned)
    kept = [sheet.name for sheet in sheets if sheet.name not in rewritable]
    notes = [
        Check.note("commands.edited_sheet_kept", Place(name)) for name in kept if name in last.owned
    ]
    given = replace(
        contents.request,
        overrides={"simulate": True} if simulate else {},
        checks=[*notes, *contents.request.checks],
    )
    run = run_study(remembering(study), given)
    progress.report("Drawing the results", 0)
    fitted = refit(study, sheets, contents, run, last.fits)
    result = replace(run.result, checks=[*run.result.checks, *fitted.checks])
    others = other_tabs(study, sheets, contents, run.tables)
    pages, hidden = result_sheets.draw_into(
        result_sheets.Workbook(last.figures, kept, rewritable, others),
        result,
        run.settings,
        "and rewritten at each run",
    )
    patches = {patch.name: patch for patch in fitted.patches}
    after = [apply_patch(s, patches[s.name]) if s.name in patches else s for s in sheets]
    snapshot = freshness.snapshot(after, [*contents.areas, *run.areas])
    keep_run(snapshot.run, run, snapshot)
    for page in pages:
        links_as_formulas(page)
        freshness.add_status(page, snapshot.run, freshness.edited_message(study))
    owned = {page.name: ownership.fingerprint(page) for page in pages}
    stale = [name for name in rewritable if name not in owned]
    figures = result_sheets.figures_on(pages[0])
    now = record.Record(
        study.name, snapshot.run, owned, fitted.fits, figures, hidden, last.shows_all
    )
    # A sheet that was hidden once and is now shown was shown by the planner.
    there = {sheet.name for sheet in sheets}.intersection(last.hidden).difference(others.spent)
    hide = [name for name in hidden if name not in there and not last.shows_all]
    answer = start.RENDERER.words(run.result.sentences[0])
    return Update([*pages, _record_page(now, snapshot)], stale, answer, fitted.patches, hide=hide)


def _record_page(now: record.Record, snapshot: freshness.Snapshot) -> Page:
    page = record.draw(now)
    page.blocks += snapshot.blocks
    return page
