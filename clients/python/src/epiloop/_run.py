"""A run on a server."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from epiloop import _display
from epiloop._errors import EpiloopError, RunFailedError
from epiloop._progress import Progress, show_note
from epiloop._results import Results

if TYPE_CHECKING:
    from epiloop._client import Client

_LONGEST_OUTAGE_SECONDS = 600
_SECONDS_TO_DISPLAY = 5
PASSING_STATUSES = (None, 502, 503, 504)


@dataclass(frozen=True)
class Status:
    """Where a run stands. `stage` says what it is doing or waiting for, where there is more to say than `state`."""

    state: str
    replicates: int
    replicates_done: int
    stage: str | None
    error: str | None
    replicates_simulated: float = 0.0
    """`replicates_done`, and each replicate under way by the share of its days that have been simulated."""
    waiting_for: str | None = None
    """What keeps an unfinished run from going on, such as "a worker; none is running"."""
    notes: tuple[str, ...] = ()
    """The server's remarks, such as a warning of the run's cost."""
    note: str = ""
    """What its user has written about it."""
    tags: tuple[str, ...] = ()
    submitted_by: str | None = None


class Run(Results):
    """A run on a server. `Run(client, id)` finds an earlier one again, also by the start of its id."""

    def __init__(self, client: "Client", id: str) -> None:
        self.id = id
        self._client = client
        self._notes_shown = 0

    def __repr__(self) -> str:
        return f"Run({self.id})"

    def status(self) -> Status:
        run = self._record()
        # An older server sends only some of the fields.
        run = {"replicates_simulated": run["replicates_done"]} | run
        run["notes"], run["tags"] = tuple(run.get("notes", ())), tuple(run.get("tags", ()))
        return Status(**{field.name: run[field.name] for field in fields(Status) if field.name in run})

    def wait(self, *, progress: bool = True, timeout: float | None = None) -> "Run":
        """Returns once it has completed. It rides out a server restart, and giving up does not end the run.

        The server's notes go to the logger `epiloop` as warnings, which Python prints by default.
        """
        started = heard = time.monotonic()
        with Progress(progress) as bar:
            while timeout is None or time.monotonic() - started < timeout:
                try:
                    status = self.status()
                    heard = time.monotonic()
                except EpiloopError as error:
                    if error.status not in PASSING_STATUSES or time.monotonic() - heard > _LONGEST_OUTAGE_SECONDS:
                        raise
                else:
                    self._show_new(status.notes)
                    bar.show(status.replicates_simulated, status.replicates, status.stage)
                    if status.state == "completed":
                        return self
                    if status.state in ("failed", "cancelled"):
                        raise RunFailedError(status.error or "the run was cancelled")
                time.sleep(min(0.5, 0.02 + (time.monotonic() - started) / 20))
        raise TimeoutError(f"run {self.id} has not ended after {timeout} s")

    def scenario(self) -> dict[str, Any]:
        """The resolved scenario, with its seed written in. A run has it in any state."""
        if "seed" not in self._record():  # An older server has it only among the results.
            return super().scenario()
        return dict(self._client._call("GET", f"runs/{self._segment}/scenario").json())

    @property
    def seed(self) -> int:
        """The seed that was given, or the one that was chosen."""
        seed = self._record().get("seed")
        return super().seed if seed is None else int(seed)

    def annotate(self, *, note: str | None = None, tags: str | Iterable[str] | None = None) -> None:
        """Replaces its note, its tags, or both."""
        changes = {"note": note, "tags": None if tags is None else tag_list(tags)}
        self._client._call("PATCH", f"runs/{self._segment}", json={k: v for k, v in changes.items() if v is not None})

    def cancel(self) -> None:
        self._client._call("POST", f"runs/{self._segment}/cancel")

    def delete(self) -> None:
        """Cancels it, and drops it with its results."""
        self._client._call("DELETE", f"runs/{self._segment}")

    def _repr_html_(self) -> str | None:
        """A notebook falls back on the plain text if the server cannot say more."""
        try:
            run = self._record(timeout=_SECONDS_TO_DISPLAY)
            if run["state"] == "completed":
                return _display.results(f"{run['name']} ({self.id})", run.get("seed", "unknown"), self._overview())
        except EpiloopError:
            return None
        done = f"{run['replicates_done']:,} of {run['replicates']:,} replicates"
        details = [run["state"], done, run["error"] or run["stage"]]
        return _display.standing(f"{run['name']} ({self.id})", "; ".join(filter(None, details)))

    @property
    def _segment(self) -> str:
        return quote(self.id, safe="")

    def _record(self, **options: Any) -> Any:
        run = self._client._call("GET", f"runs/{self._segment}", **options).json()
        self.id = run["id"]
        return run

    def _show_new(self, notes: tuple[str, ...]) -> None:
        for note in notes[self._notes_shown :]:
            show_note(f"Run {self.id}: {note}")
        self._notes_shown = len(notes)

    def _completed(self) -> str:
        """The route of its results."""
        if (state := self.status().state) != "completed":
            raise EpiloopError(f"only a completed run has results, and this one is {state}; call wait() first")
        return f"results/{self._segment}"

    def _overview(self) -> Any:
        return self._client._call("GET", self._completed()).json()

    def _file(self, name: str) -> bytes:
        return self._client._call("GET", f"{self._completed()}/{quote(name)}").content

    def _input(self, sha256: str) -> bytes | None:
        try:
            return self._client._call("GET", f"datasets/{sha256}").content
        except EpiloopError as error:
            if error.status != 404:
                raise
            return None


def tag_list(tags: str | Iterable[str]) -> list[str]:
    return [tags] if isinstance(tags, str) else list(tags)
