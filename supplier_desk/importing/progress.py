"""Following an import, and stopping it."""

from collections.abc import Callable
from dataclasses import dataclass


class Stopped(Exception):
    """The user stopped the import."""


@dataclass(frozen=True)
class Watch:
    is_stopped: Callable[[], bool] = lambda: False
    tell: Callable[[str, float], None] = lambda text, share: None
    """Hears what is being done, and the share of the work that is behind."""

    def check(self) -> None:
        if self.is_stopped():
            raise Stopped

    def step(self, text: str, share: float) -> None:
        self.check()
        self.tell(text, share)


UNWATCHED = Watch()
