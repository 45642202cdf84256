"""Draws the frames of a run."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from epiloop._figure import charts, chosen, legend

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Names = str | Sequence[str] | None

# Those of the report, which people who are colour-blind can tell apart. A variant's place in the run picks its colour.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c00")
_DASHES = ("-", "--", ":", "-.")
_MOST_CHARTS = 12
_MOST_ROWS = 40


def series(frame: pd.DataFrame, names: Names, variants: Names, last_fitted: float | None, given: Any) -> "Figure":
    known, all_variants = list(frame["name"].unique()), list(frame["variant"].unique())
    titles = chosen("series", names, known, [name for name in known if "." not in name] or known, _MOST_CHARTS)
    shown = chosen("variants", variants, all_variants, all_variants, len(_COLOURS))
    frame = frame[frame["name"].isin(titles) & frame["variant"].isin(shown)]
    if "date" in frame and frame["date"].isna().any():
        frame = frame.drop(columns="date")
    figure, axes = charts(titles, given)
    entries: dict[str, Any] = {}
    for each, title in zip(axes, titles, strict=True):
        own = frame[frame["name"] == title]
        is_switch = _is_switch(own)
        if is_switch:
            each.set_ylabel("mean over the replicates")
        for variant in shown:
            if len(rows := own[own["variant"] == variant]):
                place = all_variants.index(variant)
                fade = 1 / len(shown) ** 0.5
                entries[variant] = _line(each, rows, "mean", place) if is_switch else _fan(each, rows, place, fade)
        _time_axis(each, frame)
    if last_fitted is not None:
        entries["end of the data"] = [_mark(each, frame, last_fitted) for each in axes][-1]
    if len(entries) > 1:
        legend(figure, axes, entries, is_own=given is None)
    return figure


def predictions(frame: pd.DataFrame, names: Names, last_fitted: float, given: Any) -> "Figure":
    known = list(frame["name"].unique())
    titles = chosen("streams of data", names, known, known, _MOST_CHARTS)
    figure, axes = charts(titles, given)
    entries: dict[str, Any] = {}
    for each, title in zip(axes, titles, strict=True):
        rows = frame[frame["name"] == title]
        entries["median, 50% and 95%"] = _fan(each, rows, 0, 1)
        for label, part, face in (
            ("data", rows["day"] <= last_fitted, "k"),
            ("held back", rows["day"] > last_fitted, "w"),
        ):
            dots = rows[part & rows["observed"].notna()]
            if len(dots):
                entries[label] = each.plot(_times(dots), dots["observed"], "ko", markersize=3, markerfacecolor=face)[0]
        if rows["day"].max() > last_fitted:
            entries["start of the forecast"] = _mark(each, rows, last_fitted)
        _time_axis(each, frame)
    legend(figure, axes, entries, is_own=given is None)
    return figure


def outcomes(frame: pd.DataFrame, names: Names, given: Any) -> "Figure":
    known = list(frame["outcome"].unique()) if len(frame) else []
    titles = chosen("outcomes", names, known, known, _MOST_CHARTS)
    variants = list(frame["variant"].unique())
    variants = chosen("variants", None, variants, variants, _MOST_ROWS)
    figure, axes = charts(titles, given, height=1.2 + 0.28 * len(variants))
    entries: dict[str, Any] = {}
    for each, title in zip(axes, titles, strict=True):
        for row in frame[(frame["outcome"] == title) & frame["variant"].isin(variants)].to_dict("records"):
            place = variants.index(row["variant"])
            colour, level = _COLOURS[place % len(_COLOURS)], [place, place]
            each.plot([row["mean_low"], row["mean_high"]], level, color=colour)
            each.plot(row["mean"], place, "o", color=colour, markersize=5)
            if not row["is_probability"]:
                each.plot([row["q05"], row["q95"]], level, color=colour, alpha=0.25, lw=8, solid_capstyle="butt")
        each.set_yticks(range(len(variants)), variants)
        each.set_ylim(len(variants) - 0.5, -0.5)
        each.locator_params("x", nbins=5)
    entries["mean, with its 95% interval"] = axes[0].plot([], [], "o-", color="0.3", markersize=5)[0]
    entries["5% to 95% of replicates"] = axes[0].plot([], [], color="0.3", alpha=0.25, lw=8, solid_capstyle="butt")[0]
    legend(figure, axes, entries, is_own=given is None)
    return figure


def posterior(frame: pd.DataFrame, names: Names, given: Any) -> "Figure":
    titles = chosen("fitted parameters", names, list(frame.columns), list(frame.columns), _MOST_CHARTS)
    figure, axes = charts(titles, given, height=2.3)
    for each, title in zip(axes, titles, strict=True):
        draws = frame[title].to_numpy(float)
        bins: Any = min(30, max(5, round(len(draws) ** 0.5)))
        # On a linear axis, the tail of such draws would push all others into one bar.
        if draws.min() > 0 and draws.max() > 10 * np.median(draws):
            each.set_xscale("log")
            bins = np.geomspace(draws.min(), draws.max(), bins + 1)
        each.hist(draws, bins, color=_COLOURS[0], edgecolor="white", linewidth=0.5)
        each.set_ylabel("draws")
    return figure


def _fan(axes: "Axes", rows: pd.DataFrame, place: int, strength: float) -> Any:
    """Returns the line of the median."""
    times, colour = _times(rows), _COLOURS[place % len(_COLOURS)]
    for low, high, alpha in (("q025", "q975", 0.16), ("q25", "q75", 0.28)):
        axes.fill_between(times, rows[low], rows[high], color=colour, alpha=alpha * strength, linewidth=0)
    return _line(axes, rows, "q50", place)


def _line(axes: "Axes", rows: pd.DataFrame, column: str, place: int) -> Any:
    dashes = _DASHES[place // len(_COLOURS) % len(_DASHES)]
    return axes.plot(_times(rows), rows[column], color=_COLOURS[place % len(_COLOURS)], linestyle=dashes)[0]


def _is_switch(rows: pd.DataFrame) -> bool:
    """Whether a quarter of the replicates can be at each extreme at once, as under an on-off policy.

    Bands would then fill the chart, and the median would jump between the extremes.
    """
    low, high = rows["q025"].min(), rows["q975"].max()
    return bool(low < high and ((rows["q25"] == low) & (rows["q75"] == high)).any())


def _times(rows: pd.DataFrame) -> Any:
    return (rows["date"] + pd.to_timedelta(rows["day"] % 1, "D") if "date" in rows else rows["day"]).to_numpy()


def _mark(axes: "Axes", frame: pd.DataFrame, day: float) -> Any:
    first = frame.iloc[:1]
    time = _times(first)[0] + pd.to_timedelta(day - first["day"].iloc[0], "D") if "date" in frame else day
    return axes.axvline(time, color="0.4", linestyle=":", linewidth=1)


def _time_axis(axes: "Axes", frame: pd.DataFrame) -> None:
    from matplotlib import dates

    axes.margins(x=0.01)
    axes.grid(axis="y", color="0.92")
    axes.set_axisbelow(True)
    if "date" in frame:
        # The lists go from years to seconds.
        locator = dates.AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        formats = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%S"]
        options = {"formats": formats, "zero_formats": ["", "%Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]}
        options["offset_formats"] = ["", "%Y", "%Y", "%Y", "%d %b %Y", "%d %b %Y %H:%M"]
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, **options))  # type: ignore[no-untyped-call]
    else:
        axes.set_xlabel("day")
