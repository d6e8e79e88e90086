"""What `install`, `uninstall` and `doctor` report about each link between a host and Python."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnosis:
    """The state of one link. A broken link has a cure, and so has one in doubt."""

    link: str
    detail: str
    cure: str = ""
    in_doubt: bool = False

    @property
    def ok(self) -> bool:
        """Whether the link works, as far as can be told."""
        return self.in_doubt or not self.cure
