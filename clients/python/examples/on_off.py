"""Runs examples/external-controller.yaml under an on-off rule that is written in Python."""

import epiloop
import numpy as np
from numpy.typing import ArrayLike


def on_off(step: epiloop.Step) -> ArrayLike:
    cases, was_on = step["infectious"], step.memory[:, 0] > 0
    is_on = np.where(was_on, cases >= step.settings["off_below"], cases > step.settings["on_above"])
    step.memory[:, 0] = is_on
    return 0.8 * is_on


if __name__ == "__main__":
    run = epiloop.simulate(epiloop.example("external-controller"), controllers={"lockdown": on_off})
    print(run.summary()[["outcome", "mean", "mean_low", "mean_high"]])
