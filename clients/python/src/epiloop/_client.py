import os
import re
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import httpx

from epiloop._errors import EpiloopError, InvalidScenarioError, Problem
from epiloop._frames import Frames
from epiloop._owner import default_owner
from epiloop._progress import LOG
from epiloop._run import Run, tag_list
from epiloop._runs import Runs
from epiloop._scenario import Scenario, Source

_RUNS_IN_A_PAGE = 1000

# The server, name and fingerprint of each controller that this process serves. Its runs prefer them.
SERVED_HERE: list[tuple[str, str, str]] = []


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
        data: Frames | None = None,
        controllers: Mapping[str, str] | None = None,
        note: str | None = None,
        tags: str | Iterable[str] = (),
    ) -> Run:
        """Starts a scenario, given as a path, a dict or YAML text, and uploads the files that it names.

        Those count from `files`, or else from the scenario's folder, or from the current one. `data` gives data frames
        in their place, by the names in the scenario. A dict may also hold a frame in place of a path.
        `controllers` chooses among external controllers that share a name, by giving a fingerprint for that name.
        """
        if any(map(callable, (controllers or {}).values())):
            raise TypeError("on a server, serve the function with epiloop.Controller(name, function).serving()")
        query = {
            "set": [f"{name}={value}" for name, value in (parameters or {}).items()],
            "replicates": replicates,
            "seed": seed,
            "controller": [f"{name}={fingerprint}" for name, fingerprint in (controllers or {}).items()],
            "note": note,
            "tag": tag_list(tags),
        }
        return self._submit(Source.of(scenario, files, data), query)

    def runs(
        self,
        search: str | None = None,
        *,
        tags: str | Iterable[str] = (),
        state: str | None = None,
        submitted_by: str | None = None,
        sort: str | None = None,
        order: str | None = None,
        limit: int | None = 1000,
        offset: int = 0,
    ) -> Runs:
        """The runs that match, newest first, as a list whose `frame()` has a row for each. `limit=None` gives all.

        Each word of `search` must be in the name, note, tags, submitter or changed parameters, or start the id.
        `sort` is created_at, name, state, submitted_by or replicates, and `order` is asc or desc.
        """
        if offset < 0 or (limit is not None and limit < 1):
            raise ValueError("limit must be at least 1, or None, and offset at least 0")
        query = {"search": search, "tag": tag_list(tags), "state": state, "submitted_by": submitted_by}
        query = {key: value for key, value in (query | {"sort": sort, "order": order}).items() if value}
        # By id, because a new run shifts the later pages.
        found: dict[str, dict[str, Any]] = {}
        while True:
            size = _RUNS_IN_A_PAGE if limit is None else min(_RUNS_IN_A_PAGE, limit - len(found))
            reply = self._call("GET", "runs", params=query | {"limit": size, "offset": offset})
            total = reply.headers.get("X-Total-Count")
            if total is None and query:
                raise EpiloopError(f"{self.server} is too old to search or sort; do that with runs().frame()")
            page, before = reply.json(), len(found)
            found |= {run["id"]: run for run in page}
            offset += len(page)
            if len(page) < size or len(found) in (limit, before):
                return Runs._from_records(self, found, int(total or offset))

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

    def _submit(self, source: Source, asked: Mapping[str, Any]) -> Run:
        text = source.pinned(lambda content: str(self._call("POST", "datasets", content=content).json()["sha256"]))
        query = {key: value for key, value in asked.items() if value is not None}
        query["owner"] = self.owner
        query["serving"] = [f"{name}={each}" for server, name, each in tuple(SERVED_HERE) if server == self.server]
        headers = {"Idempotency-Key": str(uuid.uuid4())}
        try:
            run = self._call("POST", "runs", content=text, params=query, headers=headers).json()
        except InvalidScenarioError as error:
            raise source.located(error) from None
        if "tags" not in run and (query.get("note") or query.get("tag")):
            LOG.warning("%s is too old to keep a run's note and tags", self.server)
        return Run(self, run["id"])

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
