"""Simulate epidemic ensembles here or on a server, and close their loop with your own controllers."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from epiloop._client import Client, Dataset
    from epiloop._controller import Controller
    from epiloop._errors import EpiloopError, InvalidScenarioError, JavaError, Problem, RunFailedError
    from epiloop._installation import example, examples
    from epiloop._results import Results
    from epiloop._run import Run, Status
    from epiloop._runs import Runs
    from epiloop._simulate import LocalRun, simulate
    from epiloop._step import Step

__all__ = [
    "Client",
    "Controller",
    "Dataset",
    "EpiloopError",
    "InvalidScenarioError",
    "JavaError",
    "LocalRun",
    "Problem",
    "Results",
    "Run",
    "RunFailedError",
    "Runs",
    "Status",
    "Step",
    "example",
    "examples",
    "simulate",
]

# They are imported on first use, so that the epiloop command does not wait for pandas.
_MODULES = ("_errors", "_installation", "_step", "_results", "_run", "_runs", "_simulate", "_client", "_controller")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module in _MODULES if name in __all__ else ():
            if found := getattr(importlib.import_module(f"epiloop.{module}"), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module 'epiloop' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
