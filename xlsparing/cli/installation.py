"""The commands that install, check and remove the add-in."""

from xlsparing.cli.terminal import say
from xlsparing.hosts.diagnosis import Diagnosis
from xlsparing.hosts.programs import PROGRAMS


def run_action(action: str) -> bool:
    """Do `install`, `uninstall` or `diagnose` for each program. Gives whether all went well."""
    diagnoses: list[Diagnosis] = []
    for name, program in PROGRAMS.items():
        # What was installed must be removable even after its program has gone.
        here = getattr(program, action)() if program.found() or action == "uninstall" else None
        say(
            f"{name}: not found" if here is None else name if here else f"{name}: nothing to do",
            "bold",
        )
        for diagnosis in here or []:
            state = "CHECK" if diagnosis.in_doubt else "ok" if diagnosis.ok else "BROKEN"
            say(f"  {state:6}  {diagnosis.link}: {diagnosis.detail}")
            if diagnosis.cure:
                say(f"          Cure: {diagnosis.cure}", "yellow")
            diagnoses.append(diagnosis)
    if not any(program.found() for program in PROGRAMS.values()):
        say("There is no spreadsheet program here. The command line works without one.")
    return all(diagnosis.ok for diagnosis in diagnoses)
