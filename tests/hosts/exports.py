"""Constructed exports for the tests of Import and Refresh, in every host."""

JANUARY = """\
Part,ATA,Supplier,Demand per month,TAT (months),Price,Stock
VALVE,36,Acme,2,1,400,1
PUMP,29,Borg,1,2,900,0
FAN,21,Acme,3,1,150,2
"""
FEBRUARY = """\
Part,ATA,Supplier,Demand per month,TAT (months),Price,Stock
SEAL,32,Borg,5,1,20,0
FAN,21,Acme,3,1,150,4
VALVE,36,Acme,2,1,400,1
"""
# Two headings mean nothing to the reader, a part is at two plants, and a cell is not a number.
REFUSED = """\
Widget,Werkstatt,Demand per month,Warten,Price
VALVE,1000,2,4,400
PUMP,1000,1,8,ask
FAN,1000,3,2,150
FAN,2000,9,2,150
"""
# Demand a month times the weeks of Warten, at plant 1000.
MENDED_PIPELINES = [rate * weeks * 7 / 30.4375 for rate, weeks in ((2, 4), (1, 8), (3, 2))]


def write(folder, **texts):
    """Each text as a file of that name. Gives their paths."""
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text)
    return [folder / f"{name}.csv" for name in texts]
