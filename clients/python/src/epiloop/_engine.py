"""The Java process that simulates on this machine. The other side is the package io.epiloop.cli.internal.pipe."""

import contextlib
import json
import os
import struct
import subprocess
import tempfile
import time
import weakref
from collections.abc import Iterator
from typing import IO, Any, cast

from epiloop._errors import EpiloopError, InvalidScenarioError, JavaError, Problem, RunFailedError
from epiloop._installation import java_environment, launcher

# The process ends by itself after twice as long.
_LONGEST_IDLE_SECONDS = 600
# A process is not used again once a variable that starts with one of these has changed.
_SETTINGS = ("PATH", "JAVA_", "JDK_JAVA_", "EPILOOP_JAVA_", "EPILOOP_MAX_")
_LONGEST_LOG = 3000
_HOW_TO_GET_JAVA = (
    "epiloop needs Java 17 or later, on the PATH or in JAVA_HOME. Get it with 'apt install default-jre-headless',"
    " 'brew install --cask temurin' or 'conda install -c conda-forge openjdk'."
)


class Engine:
    """It does one job at a time. Between jobs one process is kept, because its code is compiled by then."""

    def __init__(self) -> None:
        self._settings = _settings()
        self._idle_since = 0.0
        self._has_answered = False
        command = launcher()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        ours, theirs = os.pipe()
        self._replies = os.fdopen(ours, "rb")
        try:
            # In a session of its own, it outlives a Ctrl-C that is meant for other code.
            self._process = subprocess.Popen(
                [*command, "pipe", f"/dev/fd/{theirs}"],
                stdin=subprocess.PIPE,
                stdout=self._log,
                stderr=self._log,
                pass_fds=[theirs],
                env=java_environment(),
                start_new_session=True,
            )
        finally:
            os.close(theirs)
        self._orders = cast(IO[bytes], self._process.stdin)
        self.stop = weakref.finalize(self, _stop, os.getpid(), self._process, [self._orders, self._replies, self._log])

    @staticmethod
    def borrow() -> "Engine":
        while True:
            try:
                engine = _IDLE.pop()
            except IndexError:
                return Engine()
            is_fresh = time.time() - engine._idle_since < _LONGEST_IDLE_SECONDS
            if is_fresh and engine._settings == _settings() and engine._process.poll() is None:
                return engine
            engine.stop()

    def give_back(self) -> None:
        self._idle_since = time.time()
        _IDLE.append(self)
        # Those that are dropped stop as they are collected.
        del _IDLE[:-1]

    @contextlib.contextmanager
    def stopping_on_error(self) -> Iterator[None]:
        """An interrupt, or any other exception, ends the process at once."""
        try:
            yield
        except BaseException:
            self.stop()
            raise

    def send(self, kind: str, body: bytes = b"") -> None:
        # If the process has ended, the next receive says why.
        with contextlib.suppress(BrokenPipeError):
            self._orders.write(struct.pack(">H", len(kind)) + kind.encode() + struct.pack(">i", len(body)) + body)
            self._orders.flush()

    def send_json(self, kind: str, value: Any) -> None:
        self.send(kind, json.dumps(value).encode())

    def receive(self) -> tuple[str, bytes]:
        """The next message's kind and body. One that reports an error is raised."""
        kind = self._read(int.from_bytes(self._read(2), "big")).decode()
        body = self._read(int.from_bytes(self._read(4), "big"))
        self._has_answered = True
        if kind == "invalid":
            raise InvalidScenarioError([Problem(**each) for each in json.loads(body)])
        if kind == "failed":
            raise RunFailedError(json.loads(body))
        return kind, body

    def _read(self, size: int) -> bytes:
        content = self._replies.read(size)
        if len(content) < size:
            raise self._why_it_ended()
        return content

    def _why_it_ended(self) -> EpiloopError:
        status = self._process.wait()
        self._log.seek(0)
        lines = self._log.read().decode(errors="replace").splitlines()
        said = "\n".join(line.removeprefix("epiloop: ") for line in lines if "incubator module" not in line)
        said = said.strip()[-_LONGEST_LOG:]
        if status < 0:
            return RunFailedError(
                f"Java was ended by signal {-status}; the machine may be out of memory\n{said}".strip()
            )
        if self._has_answered:
            return RunFailedError(f"Java ended with status {status}\n{said}".strip())
        if "UnsupportedClassVersionError" in said or "Unrecognized option: --add-modules" in said:
            said = "this Java is too old"
        home = f" JAVA_HOME is {os.environ['JAVA_HOME']}." if os.environ.get("JAVA_HOME") else ""
        return JavaError(f"{said or f'Java ended with status {status}'}\n{_HOW_TO_GET_JAVA}{home}")


_IDLE: list[Engine] = []

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_IDLE.clear)


def _settings() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name.startswith(_SETTINGS)}


def _stop(owner: int, process: "subprocess.Popen[bytes]", streams: list[IO[bytes]]) -> None:
    """A forked child only lets go of its parent's process."""
    if os.getpid() == owner:
        process.kill()
        process.wait()
    for stream in streams:
        with contextlib.suppress(OSError):
            stream.close()
