"""The frames, plots and files of a completed run, wherever it ran."""

import abc
import io
import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from epiloop import _display
from epiloop._errors import EpiloopError
from epiloop._paths import copy_name, split_pin

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Names = str | Sequence[str] | None

# Before version 3.1, pandas gets a number's last digit wrong unless it is asked not to.
_IS_OLD_PANDAS = [int(part) for part in pd.__version__.split(".")[:2]] < [3, 1]
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _IS_OLD_PANDAS else {}


class Results(abc.ABC):
    """What a `Run` on a server and the `LocalRun` of `simulate` share. The plots need the `plot` extra."""

    def outcomes(self) -> pd.DataFrame:
        """A row for each replicate."""
        return self._frame("outcomes.csv", ["variant"])

    def series(self) -> pd.DataFrame:
        """A row for each variant, day and name, with the mean and the quantiles."""
        return self._frame("series.csv", ["variant", "name"])

    def trajectories(self) -> pd.DataFrame:
        """Single replicates, if the scenario's `outputs` asks for them."""
        return self._frame("trajectories.csv", ["variant", "name"])

    def summary(self) -> pd.DataFrame:
        """Each outcome's mean with its 95% interval, by variant."""
        return self._listed("outcomes")

    def comparisons(self) -> pd.DataFrame:
        """Each variant against the scenario's baseline."""
        return self._listed("comparisons")

    def found(self) -> dict[str, float]:
        """The parameters that `solve` or `optimise` has found."""
        return dict(self._overview()["found"])

    def posterior(self) -> pd.DataFrame:
        """A fit's equally weighted draws, with a column for each fitted parameter."""
        self._require("posterior.csv", "a fit and a prior")
        return self._frame("posterior.csv", [])

    def fit(self) -> dict[str, Any]:
        """What `fit.json` holds, such as `log_evidence`, `effective_draws` and `warnings`."""
        self._require("fit.json", "a fit")
        return dict(json.loads(self._file("fit.json")))

    def predictions(self) -> pd.DataFrame:
        """A row for each of a fit's streams of data and each day: what was `observed`, and what might have been."""
        streams = self.fit()["predictions"].items()
        frames = {name: pd.DataFrame(columns, dtype=float) for name, columns in streams}
        frame: pd.DataFrame = pd.concat(frames, names=["name"]).reset_index("name").reset_index(drop=True)
        start = self.scenario()["simulation"].get("start_date")
        return frame.assign(date=pd.Timestamp(start) + pd.to_timedelta(frame["day"] // 1, "D")) if start else frame

    def scenario(self) -> dict[str, Any]:
        """The resolved scenario, with its seed written in."""
        return dict(json.loads(self._file("run.json"))["scenario"])

    @property
    def seed(self) -> int:
        """The seed that was given, or the one that was chosen."""
        return int(json.loads(self._file("run.json"))["seed"])

    def plot(self, names: Names = None, *, variants: Names = None, axes: Any = None) -> "Figure":
        """A chart for each series, with each variant's median and the bands of its middle 50% and 95%.

        A series that switches between two extremes, such as an on-off lever, shows its mean instead.
        Without `names`, it shows the first 12 series that are not of a single stratum. Without `variants`, it shows
        the first 8. `axes` takes a Matplotlib axes for each chart, to draw into a figure of your own.
        """
        from epiloop._plots import series

        last_fitted = self.fit()["last_day"] if "fit.json" in self._overview()["files"] else None
        return series(self.series(), names, variants, last_fitted, axes)

    def plot_outcomes(self, names: Names = None, *, axes: Any = None) -> "Figure":
        """A chart for each outcome: each variant's mean with its 95% interval, and the range from 5% to 95%."""
        from epiloop._plots import outcomes

        return outcomes(self.summary(), names, axes)

    def plot_fit(self, names: Names = None, *, axes: Any = None) -> "Figure":
        """A chart for each of a fit's streams of data, over the bands of what might have been observed."""
        from epiloop._plots import predictions

        return predictions(self.predictions(), names, self.fit()["last_day"], axes)

    def plot_posterior(self, names: Names = None, *, axes: Any = None) -> "Figure":
        """A histogram for each fitted parameter."""
        from epiloop._plots import posterior

        return posterior(self.posterior(), names, axes)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the output folder that `epiloop run` would, with a copy of each file that it needs to run again."""
        contents = {Path(name).name: self._file(Path(name).name) for name in self._overview()["files"]}
        for name, sha256 in set(_pins(json.loads(contents["run.json"])["scenario"])):
            if (content := self._input(sha256)) is not None:
                contents[copy_name(name, sha256)] = content
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, content in contents.items():
            Path(folder, name).write_bytes(content)

    def _repr_html_(self) -> str | None:
        return _display.results(self.scenario().get("name", "scenario"), self.seed, self._overview())

    @abc.abstractmethod
    def _overview(self) -> Any:
        """As the server's route /api/v1/results/ID gives it."""

    @abc.abstractmethod
    def _file(self, name: str) -> bytes:
        """An output file."""

    @abc.abstractmethod
    def _input(self, sha256: str) -> bytes | None:
        """A file that the scenario names, if it is still there."""

    def _require(self, name: str, needs: str) -> None:
        if name not in self._overview()["files"]:
            raise EpiloopError(f"only a scenario with {needs} gives {name}")

    def _listed(self, key: str) -> pd.DataFrame:
        """Numbers that are not finite come as text."""
        rows = self._overview()[key]
        names = ("variant", "outcome")
        return pd.DataFrame(
            [{k: float(v) if isinstance(v, str) and k not in names else v for k, v in r.items()} for r in rows]
        )

    def _frame(self, name: str, text: list[str]) -> pd.DataFrame:
        content = self._file(name)
        # A name such as NA must not be read as a missing value.
        missing = {each: ["", "NaN"] for each in content.partition(b"\n")[0].decode().split(",") if each not in text}
        frame: pd.DataFrame = pd.read_csv(
            io.BytesIO(content),
            dtype=dict.fromkeys(text, str),
            keep_default_na=False,
            na_values=missing,
            **_EXACT_FLOATS,
        )
        return frame.assign(date=pd.to_datetime(frame["date"])) if "name" in text and "date" in frame else frame


def _pins(part: Any) -> Iterator[tuple[str, str]]:
    for key, value in part.items() if isinstance(part, dict) else ():
        name, sha256 = split_pin(value) if key in ("path", "tasks") and isinstance(value, str) else ("", None)
        if sha256:
            yield name, sha256
        yield from _pins(value)
