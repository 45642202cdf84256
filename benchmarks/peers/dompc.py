"""One planning step in do-mpc, as a contestant. With the argument `again`, each solve starts from the last solution."""

import json
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

BETA, GAMMA, FIRST_CASES, CAP, MOST = 0.25, 0.1, 0.001, 0.05, 0.8
PIECES, DAYS = 12, 14


def planner(starts_again: bool) -> Callable[[], float]:
    """A step of the model is one piece, in daily Runge-Kutta steps, so that the cap can be checked on each day."""
    warnings.simplefilter("ignore")
    import casadi
    import do_mpc

    model = do_mpc.model.Model("discrete")
    state = model.set_variable("_x", "state", (2, 1))
    lever = model.set_variable("_u", "lever")

    def slope(at: Any) -> Any:
        infections = BETA * (1 - lever) * at[0] * at[1]
        return casadi.vertcat(-infections, infections - GAMMA * at[1])

    days = [state]
    for _ in range(DAYS):
        first = slope(days[-1])
        second = slope(days[-1] + first / 2)
        third = slope(days[-1] + second / 2)
        days.append(days[-1] + (first + 2 * second + 2 * third + slope(days[-1] + third)) / 6)
    model.set_rhs("state", days[-1])
    model.set_expression("infectious", casadi.vertcat(*(day[1] for day in days[1:])))
    model.set_expression("cost", DAYS * lever**2)
    model.setup()

    mpc = do_mpc.controller.MPC(model)
    mpc.settings.n_horizon = PIECES
    mpc.settings.t_step = DAYS
    mpc.settings.supress_ipopt_output()
    mpc.set_objective(lterm=model.aux["cost"], mterm=casadi.DM(0))
    mpc.set_rterm(lever=0)
    mpc.bounds["lower", "_u", "lever"] = 0
    mpc.bounds["upper", "_u", "lever"] = MOST
    mpc.bounds["lower", "_x", "state"] = 0
    mpc.set_nl_cons("cap", model.aux["infectious"], ub=CAP)
    mpc.setup()
    start = np.array([1 - FIRST_CASES, FIRST_CASES])

    def reset() -> None:
        mpc.x0 = start
        mpc.u0 = np.array([MOST / 2])
        mpc.set_initial_guess()

    def plan() -> float:
        if not starts_again:
            reset()
        mpc.make_step(start)
        return DAYS * sum(float(piece[0]) ** 2 for piece in mpc.opt_x_num["_u"])

    reset()
    return plan


def main() -> None:
    plan = planner("again" in sys.argv[1:])
    for line in sys.stdin:
        started = time.perf_counter()
        costs = [plan() for _ in range(int(line))]
        print(json.dumps([time.perf_counter() - started, costs[-1:]]), flush=True)


if __name__ == "__main__":
    main()
