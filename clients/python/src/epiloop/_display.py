"""How a run shows in a notebook."""

import html
import math
from collections.abc import Sequence
from typing import Any

_MOST_ROWS = 40
_HEADINGS = ("variant", "outcome", "mean", "95% interval of mean", "5-95% range")


def results(name: str, seed: int, overview: Any) -> str:
    """The table of outcomes, and then those that the command prints after it."""
    parts = [_heading(name, f"seed {seed}"), _table(_HEADINGS, [_cells(row) for row in overview["outcomes"]])]
    for exhibit in overview["exhibits"]:
        parts += [_heading(exhibit["title"], exhibit["note"]), _table(exhibit["headings"], exhibit["rows"])]
    return _block(parts)


def standing(name: str, sentence: str) -> str:
    return _block([_heading(name, sentence)])


def _block(parts: list[str]) -> str:
    # The classes keep a notebook from setting text between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _heading(title: str, note: str) -> str:
    return f"<p><b>{html.escape(str(title))}</b><br><small>{html.escape(note)}</small></p>"


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{html.escape(c)}</{tag}>' for c in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows[:_MOST_ROWS])
    rest = f"<p>and {len(rows) - _MOST_ROWS:,} more rows</p>" if len(rows) > _MOST_ROWS else ""
    return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>{rest}" if rows else ""


def _cells(row: Any) -> list[str]:
    mean, low, high, q05, q95 = (float(row[key]) for key in ("mean", "mean_low", "mean_high", "q05", "q95"))

    def shown(value: float) -> str:
        """To the second digit of the interval's width."""
        if not 0 < high - low < math.inf or not math.isfinite(value):
            return f"{value:,.6g}"
        decimals = 1 - math.floor(math.log10(high - low))
        return f"{round(value, decimals):,.{max(0, decimals)}f}"

    return [
        row["variant"],
        row["outcome"],
        shown(mean),
        f"{shown(low)} to {shown(high)}" if high > low else "",
        "(a probability)" if row.get("is_probability") else f"{shown(q05)} to {shown(q95)}",
    ]
