"""Run, with no spreadsheet program: solves a study on files, and saves its result."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from xlsparing import progress, studies
from xlsparing.checks import Check, InputError
from xlsparing.commands.outputs import check_output, keep_copy, may_hold_work
from xlsparing.commands.replies import Solved
from xlsparing.commands.requests import RunFiles
from xlsparing.commands.sources import read_sources
from xlsparing.files.saving import check_destination, replacing
from xlsparing.studies.framework.run import Run, run_study
from xlsparing.studies.framework.study import Study
from xlsparing.workbook.template import record


def run_files(request: RunFiles) -> Solved:
    """Solve, and write any outputs. A bad name for one is refused before the long work."""
    study = studies.load(request.study)
    _check_outputs(request)
    given = read_sources(study, list(request.files), request.settings, request.mapping)
    run = run_study(study, replace(given, sweep=request.sweep, brief=request.brief))
    kept, remarks = {}, []
    if path := request.purchasing:  # first, so that nothing is written if it is refused
        from xlsparing.commands import purchasing
        from xlsparing.commands.order_table import order_of

        order = order_of(study, run)
        if purchasing.may_hold_work(path):
            kept[path] = keep_copy(path)
        remarks.append(purchasing.save_order(order, path, str(path)))
    if request.output and (copy := save_results(study, run, request.files, request.output)):
        kept[request.output] = copy
    if request.pdf:
        from xlsparing.commands.finance import save_pdf

        remarks.append(save_pdf(study, run, _origin(request.files), request.pdf))
    return Solved(run.result, kept, remarks)


def _check_outputs(request: RunFiles) -> None:
    if request.output:
        check_output(request.output, request.files)
    if request.pdf:
        check_destination(request.pdf.path, ".pdf", request.files)
    if path := request.purchasing:
        from xlsparing.commands.purchasing import check_order_file

        check_order_file(path, request.files)
        if request.output and path.resolve() == request.output.resolve():
            raise InputError(Check.error("jobs.same_output", path=str(path)))


def _origin(sources: Sequence[Path]) -> str:
    return "from " + ", ".join(source.name for source in sources)


def save_results(study: Study, solved: Run, sources: Sequence[Path], path: Path) -> Path | None:
    """Write the result as a workbook of plain values, which opens without the add-in.

    Gives the path of the copy that is kept of a file that was there, if it held anyone's work.
    """
    # Imported here, so that a run which only prints need not wait for them.
    from xlsparing.workbook.form import Form
    from xlsparing.workbook.results import result_sheets
    from xlsparing.workbook.xlsx import writer

    progress.report("Drawing the results", 0)
    pages = result_sheets.draw(solved.result, solved.settings, _origin(sources))
    with replacing(path) as stream:
        forms = [Form(page) for page in (*pages, record.draw(record.Record(study.name)))]
        writer.write(stream, forms, study.title)
        stream.flush()
        return keep_copy(path) if may_hold_work(path) else None
