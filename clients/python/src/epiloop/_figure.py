"""Lays out Matplotlib figures."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from epiloop._progress import LOG

try:
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("plots need Matplotlib, the extra 'plot'; get it with: pip install matplotlib") from error

_MORE_SERIES = ". To record another quantity, define it under observables or signals, and run the scenario again."
_MOST_COLUMNS = 3
_LETTERS_IN_AN_INCH = 12


class ShownOnce(Figure):
    """A notebook shows a cell's new figures, and also its last value. This figure would be both."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if "inline" in plt.get_backend():
            plt.close(self)
        return {}


def chosen(what: str, asked: str | Sequence[str] | None, known: list[str], usual: list[str], most: int) -> list[str]:
    """Those that were asked for, or else the first of the usual ones."""
    names = usual[:most] if asked is None else [asked] if isinstance(asked, str) else list(asked)
    if asked is None and len(usual) > most:
        LOG.warning("The plot shows the first %d of %d %s; name those that you want.", most, len(usual), what)
    for name in names:
        if name not in known:
            listed = ", ".join(known[:30]) + (", ..." if len(known) > 30 else "")
            remedy = _MORE_SERIES if what == "series" else ""
            raise ValueError(f"{name!r} is not among the run's {what}: {listed}{remedy}")
    if not names:
        raise ValueError(f"there are no {what} to plot")
    return names


def charts(titles: list[str], given: Any, height: float = 2.9) -> tuple[Figure, list[Axes]]:
    """An axes for each title: those that are given, or those of a new figure."""
    if given is None:
        rows = math.ceil(len(titles) / _MOST_COLUMNS)
        columns = math.ceil(len(titles) / rows)
        size = (max(6.4, 4.0 * columns), max(height + 0.7, height * rows))
        figure = plt.figure(figsize=size, layout="constrained", FigureClass=ShownOnce)
        axes = [figure.add_subplot(rows, columns, 1 + i) for i in range(len(titles))]
    else:
        axes = list(np.ravel(given))
        if len(axes) < len(titles):
            raise ValueError(f"there are {len(titles)} charts and {len(axes)} axes; name the charts that you want")
        figure = axes[0].figure.figure
    for each, title in zip(axes, titles, strict=False):
        # Matplotlib would set what stands between two dollar signs as a formula.
        each.set_title(title.replace("$", r"\$"), loc="left", fontsize="medium", fontweight="bold")
        each.spines[["top", "right"]].set_visible(False)
    return figure, axes[: len(titles)]


def legend(figure: Figure, axes: list[Axes], entries: dict[str, Any], *, is_own: bool) -> None:
    """Below a figure of ours, and inside the first chart of the user's."""
    if is_own:
        room, widths = figure.get_figwidth() * _LETTERS_IN_AN_INCH, [7 + len(label) for label in entries]
        columns = len(entries) if sum(widths) <= room else max(1, int(room // max(widths)))
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False)
    else:
        axes[0].legend(entries.values(), entries, frameon=False)
