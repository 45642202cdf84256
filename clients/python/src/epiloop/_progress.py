"""The progress bar, and the notes that are printed above it."""

import logging
import math
import sys
import time
import warnings
from typing import Any

from tqdm import TqdmWarning

with warnings.catch_warnings():
    # Without ipywidgets, a notebook gets the text bar, which needs no warning.
    warnings.simplefilter("ignore", TqdmWarning)
    from tqdm.auto import tqdm

LOG = logging.getLogger("epiloop")
_PASSING_DELAY_SECONDS = 2


class Progress:
    """Counts replicates. A bar that is `passing` appears only if the work takes a while, and leaves no trace."""

    def __init__(self, is_shown: bool, *, passing: bool = False) -> None:
        self._due = time.monotonic() + (_PASSING_DELAY_SECONDS if passing else 0) if is_shown else math.inf
        self._leaves = not passing
        self._bar: Any = None

    def show(self, simulated: float, total: int, stage: str | None) -> None:
        if time.monotonic() < self._due:
            return
        if self._bar is None:
            self._bar = tqdm(total=total, initial=int(simulated), unit=" replicates", leave=self._leaves, miniters=0)
        self._bar.total = total
        self._bar.set_postfix_str(stage or "", refresh=False)
        self._bar.update(int(simulated) - self._bar.n)

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()


def show_note(note: str) -> None:
    with tqdm.external_write_mode(file=sys.stderr):
        LOG.warning("%s", note)
