"""A server's list of runs."""

from typing import TYPE_CHECKING, Any

import pandas as pd

from epiloop._run import Run

if TYPE_CHECKING:
    from epiloop._client import Client

_COLUMNS = ["id", "name", "state", "created_at", "submitted_by", "note", "tags", "changed"]
_COLUMNS += ["seed", "replicates", "replicates_done", "error"]


class Runs(list[Run]):
    """A list of `Run`s that shows itself as a table. `frame()` gives that table, with a row for each run.

    `runs["name"]` gives a column, and `runs[runs["state"] == "failed"]` the runs that a mask picks. `total` counts all
    matching runs, also those beyond the limit.
    """

    def __init__(self, runs: list[Run], records: dict[str, dict[str, Any]], total: int) -> None:
        super().__init__(runs)
        self._records = records
        self.total = total

    @classmethod
    def _from_records(cls, client: "Client", records: dict[str, dict[str, Any]], total: int) -> "Runs":
        return cls([Run(client, each) for each in records], records, total)

    def frame(self) -> pd.DataFrame:
        """The runs as they stood when they were listed, in this list's order. One added later has only its id."""
        records = [self._records.get(run.id, {"id": run.id}) for run in self]
        # An older server sends no note, tags or changed parameters.
        frame = pd.DataFrame([{"note": "", "tags": [], "changed": {}} | each for each in records], columns=_COLUMNS)
        frame["created_at"] = pd.to_datetime(frame["created_at"], utc=True, format="ISO8601")
        # A seed has more digits than a float.
        frame["seed"] = pd.array([each.get("seed") for each in records], "Int64")
        return frame

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return Runs(super().__getitem__(key), self._records, self.total)
        if not isinstance(key, str) and not pd.api.types.is_list_like(key):
            return super().__getitem__(key)
        part = self.frame()[key]
        if isinstance(key, str) or not pd.api.types.is_bool_dtype(pd.Series(key)):
            return part
        return Runs([self[row] for row in part.index], self._records, self.total)

    def _repr_html_(self) -> str | None:
        html: str | None = self.frame()._repr_html_()  # type: ignore[operator]
        return html
