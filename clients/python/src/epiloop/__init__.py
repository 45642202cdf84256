"""Run epiloop's epidemic ensembles, and close their loop with your own controllers."""

from epiloop._client import Client, Dataset, Run, Status
from epiloop._controller import Controller, Step
from epiloop._errors import EpiloopError, InvalidScenarioError, Problem, RunFailedError

__all__ = [
    "Client",
    "Controller",
    "Dataset",
    "EpiloopError",
    "InvalidScenarioError",
    "Problem",
    "Run",
    "RunFailedError",
    "Status",
    "Step",
]
