import io
import logging
import os
import re
import sys
import time
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

import httpx
import pandas as pd
from tqdm.auto import tqdm

from epiloop._errors import EpiloopError, InvalidScenarioError, Problem, RunFailedError
from epiloop._owner import default_owner
from epiloop._scenario import Scenario, Source

_LOG = logging.getLogger("epiloop")
_LONGEST_OUTAGE_SECONDS = 600
PASSING_STATUSES = (None, 502, 503, 504)

# The server, name and fingerprint of each controller that this process serves. Its runs prefer them.
SERVED_HERE: list[tuple[str, str, str]] = []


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


@dataclass(frozen=True)
class Dataset:
    """A file that a server keeps for scenarios. `runs` counts the stored runs that need it."""

    sha256: str
    bytes: int
    runs: int
    created_at: str


class Client:
    """A server, by default `EPILOOP_SERVER` or `http://localhost:8080`, with the token in `EPILOOP_TOKEN`.

    `owner` tells this user's external controllers from others. By default it is `EPILOOP_OWNER`, or user@host.
    """

    def __init__(self, server: str | None = None, *, token: str | None = None, owner: str | None = None) -> None:
        self.server = (server or os.environ.get("EPILOOP_SERVER") or "http://localhost:8080").rstrip("/")
        self.owner = owner or default_owner()
        self._token = token or os.environ.get("EPILOOP_TOKEN")
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        self._http = httpx.Client(headers=headers, timeout=httpx.Timeout(600, connect=10))

    def submit(
        self,
        scenario: Scenario,
        *,
        parameters: Mapping[str, float | str] | None = None,
        replicates: int | None = None,
        seed: int | None = None,
        files: str | os.PathLike[str] | None = None,
        controllers: Mapping[str, str] | None = None,
    ) -> "Run":
        """Starts a scenario, given as a path or a dict, and uploads the files that it names.

        Those count from `files`, or else from the scenario's folder, or for a dict from the current one.
        `controllers` chooses among external controllers that share a name, by giving a fingerprint for that name.
        """
        source = Source.of(scenario, files)
        text = source.pinned(lambda content: str(self._call("POST", "datasets", content=content).json()["sha256"]))
        query: dict[str, Any] = {"set": [f"{name}={value}" for name, value in (parameters or {}).items()]}
        query |= {key: value for key, value in (("replicates", replicates), ("seed", seed)) if value is not None}
        query["owner"] = self.owner
        query["controller"] = [f"{name}={fingerprint}" for name, fingerprint in (controllers or {}).items()]
        query["serving"] = [f"{name}={each}" for server, name, each in tuple(SERVED_HERE) if server == self.server]
        headers = {"Idempotency-Key": str(uuid.uuid4())}
        try:
            return Run(self, self._call("POST", "runs", content=text, params=query, headers=headers).json()["id"])
        except InvalidScenarioError as error:
            problems = error.problems if source.has_lines else [replace(each, line=0) for each in error.problems]
            raise InvalidScenarioError(problems) from None

    def runs(self) -> list["Run"]:
        """The latest thousand, newest first."""
        return [Run(self, run["id"]) for run in self._call("GET", "runs").json()]

    def datasets(self) -> list[Dataset]:
        """The files that have been uploaded, newest first."""
        # An older server sends only the hash and the size.
        return [
            Dataset(each["sha256"], each["bytes"], each.get("runs", 0), each.get("created_at", ""))
            for each in self._call("GET", "datasets").json()
        ]

    def delete_dataset(self, sha256: str) -> None:
        """Raises an `EpiloopError` that names the stored runs, if any need the file."""
        if not re.fullmatch("[0-9a-f]{64}", sha256):
            raise ValueError(f"{sha256!r} is not the hash of a dataset; give all 64 digits, as datasets() lists them")
        self._call("DELETE", f"datasets/{sha256}")

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _copy(self) -> "Client":
        return Client(self.server, token=self._token, owner=self.owner)

    def _call(self, method: str, route: str, **options: Any) -> httpx.Response:
        try:
            reply = self._http.request(method, f"{self.server}/api/v1/{route}", **options)
        except (httpx.TransportError, httpx.InvalidURL) as error:
            raise EpiloopError(f"cannot reach {self.server} ({error}); is 'epiloop serve' running?") from None
        if reply.is_success:
            return reply
        if not reply.headers.get("content-type", "").startswith("application/problem+json"):
            raise EpiloopError(f"{self.server} answered with status {reply.status_code}", reply.status_code)
        problem = reply.json()
        if problem.get("problems"):
            raise InvalidScenarioError([Problem(p["line"], p["key"], p["cause"]) for p in problem["problems"]])
        raise EpiloopError(problem["detail"], reply.status_code)


class Run:
    """A run on a server. `Run(client, id)` finds an earlier one again."""

    def __init__(self, client: Client, id: str) -> None:
        self.id = id
        self._client = client
        self._segment = quote(id, safe="")
        self._notes_shown = 0

    def __repr__(self) -> str:
        return f"Run({self.id})"

    def status(self) -> Status:
        run = self._client._call("GET", f"runs/{self._segment}").json()
        # An older server sends none of these.
        run = {"replicates_simulated": run["replicates_done"], "waiting_for": None} | run
        run["notes"] = tuple(run.get("notes", ()))
        return Status(**{field.name: run[field.name] for field in fields(Status)})

    def wait(self, *, progress: bool = True, timeout: float | None = None) -> "Run":
        """Returns once it has completed. It rides out a server restart, and giving up does not end the run.

        The server's notes go to the logger `epiloop` as warnings, which Python prints by default.
        """
        started = heard = time.monotonic()
        with tqdm(unit=" replicates", disable=not progress) as bar:
            while timeout is None or time.monotonic() - started < timeout:
                try:
                    status = self.status()
                    heard = time.monotonic()
                except EpiloopError as error:
                    if error.status not in PASSING_STATUSES or time.monotonic() - heard > _LONGEST_OUTAGE_SECONDS:
                        raise
                else:
                    self._show_new(status.notes)
                    bar.total = status.replicates
                    bar.update(int(status.replicates_simulated) - bar.n)
                    bar.set_postfix_str(status.stage or "")
                    if status.state == "completed":
                        return self
                    if status.state in ("failed", "cancelled"):
                        raise RunFailedError(status.error or "the run was cancelled")
                time.sleep(min(0.5, 0.02 + (time.monotonic() - started) / 20))
        raise TimeoutError(f"run {self.id} has not ended after {timeout} s")

    def outcomes(self) -> pd.DataFrame:
        """A row for each replicate."""
        return self._frame("outcomes.csv", [])

    def series(self) -> pd.DataFrame:
        """A row for each variant, day and name, with the mean and the quantiles."""
        return self._frame("series.csv", ["name"])

    def trajectories(self) -> pd.DataFrame:
        """Single replicates, if the scenario's `outputs` asks for them."""
        return self._frame("trajectories.csv", ["name"])

    def summary(self) -> pd.DataFrame:
        """Each outcome's mean with its 95% interval, by variant."""
        return self._listed("outcomes")

    def comparisons(self) -> pd.DataFrame:
        """Each variant against the scenario's baseline."""
        return self._listed("comparisons")

    def found(self) -> dict[str, float]:
        """The parameters that `solve` or `optimise` has found."""
        return dict(self._overview()["found"])

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the output folder that `epiloop run` would."""
        contents = {Path(name).name: self._file(Path(name).name) for name in self._overview()["files"]}
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, content in contents.items():
            Path(folder, name).write_bytes(content)

    def cancel(self) -> None:
        self._client._call("POST", f"runs/{self._segment}/cancel")

    def delete(self) -> None:
        """Cancels it, and drops it with its results."""
        self._client._call("DELETE", f"runs/{self._segment}")

    def _show_new(self, notes: tuple[str, ...]) -> None:
        for note in notes[self._notes_shown :]:
            with tqdm.external_write_mode(file=sys.stderr):
                _LOG.warning("Run %s: %s", self.id, note)
        self._notes_shown = len(notes)

    def _require_completed(self) -> None:
        if (state := self.status().state) != "completed":
            raise EpiloopError(f"only a completed run has results, and this one is {state}; call wait() first")

    def _overview(self) -> Any:
        self._require_completed()
        return self._client._call("GET", f"results/{self._segment}").json()

    def _listed(self, key: str) -> pd.DataFrame:
        """Numbers that are not finite come as text."""
        rows = self._overview()[key]
        names = ("variant", "outcome")
        return pd.DataFrame(
            [{k: float(v) if isinstance(v, str) and k not in names else v for k, v in r.items()} for r in rows]
        )

    def _file(self, name: str) -> bytes:
        return self._client._call("GET", f"results/{self._segment}/{quote(name)}").content

    def _frame(self, name: str, more_text: list[str]) -> pd.DataFrame:
        self._require_completed()
        content = self._file(name)
        text = dict.fromkeys(["variant", *more_text], str)
        # A name such as NA must not be read as a missing value.
        missing = {each: ["", "NaN"] for each in content.partition(b"\n")[0].decode().split(",") if each not in text}
        frame = pd.read_csv(io.BytesIO(content), dtype=text, keep_default_na=False, na_values=missing)
        return frame.assign(date=pd.to_datetime(frame["date"])) if more_text and "date" in frame else frame
