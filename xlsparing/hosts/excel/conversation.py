"""Answers one message from Commands.bas with the steps for VBA to do, on Windows or a Mac."""

import textwrap
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import assert_never

from xlsparing.checks import Check, InputError
from xlsparing.commands import replies
from xlsparing.commands.dispatch import perform
from xlsparing.commands.message_box import describe_failure
from xlsparing.hosts.excel import steps
from xlsparing.hosts.excel.cells import Received
from xlsparing.hosts.excel.requests import SELF_TEST_SHEET, Decoder
from xlsparing.hosts.excel.steps import Item
from xlsparing.tables.grid import Area
from xlsparing.workbook.page import Block, Page, Style, Update

_NOTE_LETTERS = 500


def answer(message: Sequence[Received]) -> list[Item]:
    """Every step of the reply. All are made before any is sent, so a failure changes nothing."""
    try:
        with ExitStack() as clean_up:
            decoder = Decoder(message, clean_up)
            request = decoder.decode()
            items = list(_encode(perform(request), decoder)) if request else []
    except Exception as error:
        items = [steps.say(describe_failure(error), trouble=True)]
    return [*items, steps.step("end")]


def _encode(reply: replies.HostReply, decoder: Decoder) -> Iterator[Item]:
    match reply:
        case Update():
            _check_unprotected(reply, decoder.protected)
            yield from steps.paint(reply)
            yield steps.say(reply.message)
        case replies.Refused():
            yield steps.say(reply.message, trouble=True)
        case replies.FilesWanted():
            yield steps.step("choose")
        case replies.JobsOffered():
            yield steps.step(
                "offer", reply.question, _prompt(reply), *(j.study for j in reply.jobs)
            )
        case replies.PdfDrafted():
            yield steps.step("pdf", str(reply.draft), str(reply.destination))
            yield steps.say(reply.message)
        case replies.TemplateWritten():
            yield from _open(reply.path, decoder.upload)
            if reply.message:
                yield steps.say(reply.message, trouble=reply.needs_mending)
        case replies.CopyWritten():
            if decoder.upload:
                yield from _open(reply.path, decoder.upload)
            yield steps.say(reply.message)
        case replies.Explanation():
            yield steps.say(reply.message)
        case replies.NewSheet():
            yield from steps.new_workbook(Update([reply.page], [], ""))
            if reply.message:
                yield steps.say(reply.message, trouble=reply.failed)
        case replies.Formulas():
            blocks = [_formula_block(formula, area) for formula, area in reply.entries]
            yield from steps.paint(Update([Page(SELF_TEST_SHEET, blocks)], [], ""))
        case _:
            assert_never(reply)


def _prompt(offer: replies.JobsOffered) -> str:
    """A numbered list for VBA's InputBox, which shows about 1,024 letters of the code page."""
    lines = [
        f"{n}   {job.words}{'  *' if job.served else ''}" for n, job in enumerate(offer.jobs, 1)
    ]
    note = textwrap.shorten(offer.note, _NOTE_LETTERS, placeholder="...")
    return "\n".join([note, "", *lines, "", "Type a number, and press OK."])


def _check_unprotected(update: Update, protected: Sequence[str]) -> None:
    changing = {name.lower() for name in update.changed}
    if locked := [name for name in protected if name.lower() in changing]:
        raise InputError(Check.error("commands.sheets_protected", sheets=", ".join(locked)))


def _open(path: Path, upload: str) -> Iterator[Item]:
    yield steps.step("open", str(path))
    if upload:
        yield steps.step("publish", str(path), upload)


def _formula_block(formula: str, area: Area) -> Block:
    """Each cell of a range gets a formula of its own, which needs no dynamic arrays."""
    if area.height == area.width == 1:
        return Block(area, [], Style(), [[formula]])
    formulas = [
        [f"=INDEX({formula[1:]},{row},{column})" for column in range(1, area.width + 1)]
        for row in range(1, area.height + 1)
    ]
    return Block(area, [], Style(), formulas)
