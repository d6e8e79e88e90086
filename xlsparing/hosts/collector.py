"""Python's garbage collector, in the processes that are our own."""

import gc

OBJECTS_BETWEEN_COLLECTIONS = 200_000


def collect_seldom() -> None:
    """Imports and tables make millions of objects and few cycles, so frequent searches are lost."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
