from dataclasses import dataclass


class EpiloopError(Exception):
    """The base of all errors here. `status` is the HTTP status, if a server has refused."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Problem:
    """One thing wrong with a scenario. The line is 0 where there is none."""

    line: int
    key: str
    cause: str

    def __str__(self) -> str:
        # The engine names changed parameters by the command line's option.
        key = "parameters" if self.key == "--set" else self.key
        return ": ".join(part for part in (f"line {self.line}" if self.line else "", key, self.cause) if part)


class InvalidScenarioError(EpiloopError):
    """A scenario that cannot run, with all its `problems`."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)), 400)
        self.problems = problems

    def __reduce__(self) -> tuple[type, tuple[list[Problem]]]:
        return type(self), (self.problems,)


class RunFailedError(EpiloopError):
    """A run that has failed, with the cause, or was cancelled."""


class JavaError(EpiloopError):
    """epiloop cannot simulate on this machine, usually because Java is missing or too old."""
