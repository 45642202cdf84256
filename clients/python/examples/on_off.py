"""Runs examples/external-controller.yaml under an on-off rule that is written in Python."""

from pathlib import Path

import epiloop
import numpy as np
from numpy.typing import ArrayLike

SCENARIO = Path(__file__).resolve().parents[3] / "examples/external-controller.yaml"


def on_off(step: epiloop.Step) -> ArrayLike:
    cases, was_on = step["infectious"], step.memory[:, 0] > 0
    is_on = np.where(was_on, cases >= step.settings["off_below"], cases > step.settings["on_above"])
    step.memory[:, 0] = is_on
    return 0.8 * is_on


if __name__ == "__main__":
    with epiloop.Client() as client, epiloop.Controller("lockdown", on_off, client).serving():
        print(client.submit(SCENARIO).wait().summary()[["outcome", "mean", "mean_low", "mean_high"]])
