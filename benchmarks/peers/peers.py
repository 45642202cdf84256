"""The Python simulators as contestants: `peers.py PEER CASE`. contest.py has the protocol."""

import contextlib
import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from models import MODELS

Round = Callable[[int, int], list[float]]


def _rebop(case: str) -> Round:
    import rebop

    model = MODELS[case]
    system = rebop.Gillespie()
    for each in model.reactions:
        system.add_reaction(model.formula(each) if each.forced else each.rate, each.sources, each.targets)

    def run(count: int, seed: int) -> list[float]:
        rng = np.random.default_rng(seed)
        runs = (system.run(model.initial, model.days, model.days, rng=rng) for _ in range(count))
        return [float(each[model.watched].values[model.watched_day]) for each in runs]

    return run


def _gillespy2(solver_name: str, case: str, **options: float) -> Round:
    import gillespy2

    model = MODELS[case]
    system = gillespy2.Model(name=case)
    system.add_species([gillespy2.Species(name, count, mode="discrete") for name, count in model.initial.items()])
    for j, each in enumerate(model.reactions):
        sources, targets = ({name: side.count(name) for name in side} for side in (each.sources, each.targets))
        system.add_reaction(gillespy2.Reaction(f"r{j}", sources, targets, propensity_function=model.formula(each)))
    system.timespan(np.arange(model.days + 1.0))
    # GillesPy2 compiles its solvers without optimisation, and has no setting for that.
    with tempfile.TemporaryDirectory() as folder:
        compiler = Path(folder, "g++")
        compiler.write_text(f'#!/bin/sh\nexec {shutil.which("g++")} -O3 "$@"\n')
        compiler.chmod(0o700)
        with mock.patch.dict(os.environ, PATH=folder + os.pathsep + os.environ["PATH"]):
            solver = getattr(gillespy2, solver_name)(model=system, **options)

    def run(count: int, seed: int) -> list[float]:
        runs = solver.run(number_of_trajectories=count, seed=seed)
        return [float(each[model.watched][model.watched_day]) for each in runs]

    return run


def _eon(_case: str) -> Round:
    import EoN
    import networkx

    graph = networkx.fast_gnp_random_graph(100_000, 10 / 99_999, seed=1)

    def run(count: int, seed: int) -> list[float]:
        rng = np.random.default_rng(seed)
        values = []
        for _ in range(count):
            times, *counts = EoN.fast_SIR(graph, 0.06, 0.2, rho=0.001, tmax=120, rng=rng)
            values.append(float(EoN.subsample(np.arange(121), times, *counts)[2][20]))
        return values

    return run


def _covasim(_case: str) -> Round:
    import covasim

    measures = [
        covasim.test_prob(symp_prob=1, asymp_quar_prob=1),
        covasim.contact_tracing(trace_probs=1, trace_time=0),
    ]
    start = covasim.Sim(pop_size=100_000, pop_infected=60, n_days=540, n_imports=1 / 7, use_waning=False, verbose=0)
    start.update_pars(interventions=measures)
    start.initialize()

    def run(count: int, _seed: int) -> list[float]:
        """Only the time is compared, so copies of one seed will do, and spare building the population again."""
        return [float(start.copy().run().results["cum_infections"][-1]) / 1000 for _ in range(count)]

    return run


PEERS: dict[str, Callable[[str], Round]] = {
    "rebop Python": _rebop,
    "GillesPy2 exact": partial(_gillespy2, "SSACSolver"),
    "GillesPy2 leap": partial(_gillespy2, "TauLeapingCSolver"),
    "GillesPy2 leap, step 0.05": partial(_gillespy2, "TauLeapingCSolver", constant_tau_stepsize=0.05),
    "EoN": _eon,
    "Covasim": _covasim,
}


def main() -> None:
    replies = sys.stdout
    with contextlib.redirect_stdout(sys.stderr):
        run = PEERS[sys.argv[1]](sys.argv[2])
        for seed, line in enumerate(sys.stdin, 1):
            started = time.perf_counter()
            values = run(int(line), seed)
            print(json.dumps([time.perf_counter() - started, values]), file=replies, flush=True)


if __name__ == "__main__":
    main()
