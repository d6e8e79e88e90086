"""A planner's first minute, in a process of its own, which keeps xlwings' DLL until it ends.

The installed add-in's VBA is simulated; the DLL, the server and COM are real. It prints one line
of JSON, and then stays, as an open Excel would, until its input is closed.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[2]))
    from tests.hosts.excel.simulator import Excel
    from xlsparing.hosts.excel.machine import current

    workbook = Path(sys.argv[1])
    receipt = json.loads(current().receipt.read_bytes())
    excel = Excel(replace(current(), dll_folder=Path(receipt["dll_folder"])), workbook.parent)
    excel.open(workbook)
    excel.run("XlsparingRun")
    plan = excel.sheets()["Plan"].cells.T.tolist()
    excel.blank()
    ((folder, _),) = excel.computer.started
    assert excel.computer.real
    seen = {
        "ebo": excel.formula("=EBO(2,1)")[0][0],
        "messages": excel.messages,
        "plan": plan,
        "python": str(folder),
    }
    print(json.dumps(seen), flush=True)
    sys.stdin.read()
