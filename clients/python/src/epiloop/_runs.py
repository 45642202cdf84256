"""A server's list of runs."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

import pandas as pd

from epiloop._run import Run

if TYPE_CHECKING:
    from epiloop._client import Client

_COLUMNS = ["id", "name", "state", "created_at", "submitted_by", "note", "tags", "changed"]
_COLUMNS += ["seed", "replicates", "replicates_done", "error"]


class Runs(pd.DataFrame):
    """A data frame with a row for each run, which is also a sequence of `Run` objects.

    So `runs[0]` is a `Run`, and a loop gives runs and not the columns' names. `runs[mask]` and `runs[:5]` keep that,
    and any other operation gives a plain frame. `total` counts all matching runs, also those beyond the limit.
    """

    _metadata = ["_client", "total"]  # noqa: RUF012
    _client: "Client"
    total: int

    @classmethod
    def _of(cls, client: "Client", frame: pd.DataFrame, total: int) -> "Runs":
        runs: Any = cls(frame)
        runs._client, runs.total = client, total
        return runs  # type: ignore[no-any-return]

    @classmethod
    def _from_records(cls, client: "Client", records: list[dict[str, Any]], total: int) -> "Runs":
        # An older server sends no note, tags or changed parameters.
        frame = pd.DataFrame([{"note": "", "tags": [], "changed": {}} | each for each in records], columns=_COLUMNS)
        frame["created_at"] = pd.to_datetime(frame["created_at"], utc=True, format="ISO8601")
        # A seed has more digits than a float.
        frame["seed"] = pd.array([each.get("seed") for each in records], "Int64")
        return cls._of(client, frame, total)

    def __getitem__(self, key: Any) -> Any:
        if pd.api.types.is_integer(key):
            return Run(self._client, self["id"].iloc[key])
        part = super().__getitem__(key)
        has_whole_rows = isinstance(part, pd.DataFrame) and part.columns.equals(self.columns)
        return self._of(self._client, part, self.total) if has_whole_rows else part

    def __iter__(self) -> Iterator[Run]:
        # pandas itself loops over a frame for the names of its columns, in places that differ between its versions.
        if sys._getframe(1).f_globals.get("__name__", "").startswith("pandas."):
            return cast(Iterator[Run], iter(self.columns))
        return (Run(self._client, each) for each in self["id"])

    def __reversed__(self) -> Iterator[Run]:
        return reversed(list(self))

    def __bool__(self) -> bool:  # type: ignore[misc, override]
        return len(self) > 0

    def __eq__(self, other: object) -> Any:
        return list(self) == other if isinstance(other, list) else super().__eq__(other)

    def __ne__(self, other: object) -> Any:
        return list(self) != other if isinstance(other, list) else super().__ne__(other)

    def __add__(self, other: Any) -> Any:
        return [*self, *other]

    def __radd__(self, other: Any) -> Any:
        return [*other, *self]
