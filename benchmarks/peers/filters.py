"""The peers of epiloop's particle filter. Each writes the data that it uses, so that epiloop can read the same."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import special

PARTICLES = 2000
PEOPLE, FIRST_CASES, DAYS = 100_000, 50, 100
BETA, GAMMA, SEEN, SIZE = 0.3, 0.15, 0.4, 10
HE_IONIDES_KING = {
    "R0": 56.8,
    "mu": 0.02,
    "sigma": 28.9,
    "gamma": 30.4,
    "alpha": 0.976,
    "iota": 2.9,
    "rho": 0.488,
    "sigmaSE": 0.0878,
    "psi": 0.116,
    "cohort": 0.557,
    "amplitude": 0.554,
    "S_0": 0.0297,
    "E_0": 5.17e-5,
    "I_0": 5.14e-5,
    "R_0": 0.97,
}
Counts = NDArray[np.int64]


def _day(susceptible: Counts, infectious: Counts, steps: int, random: np.random.Generator) -> tuple[Counts, Counts]:
    for _ in range(steps):
        infected = random.binomial(susceptible, -np.expm1(-BETA / steps / PEOPLE * infectious))
        recovered = random.binomial(infectious, -np.expm1(-GAMMA / steps))
        susceptible, infectious = susceptible - infected, infectious + infected - recovered
    return susceptible, infectious


def _start(particles: int) -> tuple[Counts, Counts]:
    return np.full(particles, PEOPLE - FIRST_CASES), np.full(particles, FIRST_CASES)


def sir_cases(steps: int) -> list[int]:
    random = np.random.default_rng(1)
    susceptible, infectious = _start(1)
    cases = []
    for _ in range(DAYS):
        before = susceptible[0]
        susceptible, infectious = _day(susceptible, infectious, steps, random)
        cases.append(int(random.negative_binomial(SIZE, SIZE / (SIZE + SEEN * (before - susceptible[0])))))
    return cases


def write_cases(folder: Path, cases: list[int]) -> None:
    (folder / "cases.csv").write_text("day,cases\n" + "".join(f"{day},{n}\n" for day, n in enumerate(cases, 1)))


def with_numpy(folder: Path, steps: int) -> Callable[[], float]:
    cases = sir_cases(steps)
    write_cases(folder, cases)
    random = np.random.default_rng(2)

    def run() -> float:
        susceptible, infectious = _start(PARTICLES)
        total = 0.0
        for count in cases:
            before = susceptible
            susceptible, infectious = _day(susceptible, infectious, steps, random)
            mean = SEEN * (before - susceptible) + 0.01
            logs = count * np.log(mean) - (count + SIZE) * np.log(mean + SIZE)
            most = logs.max()
            sums = np.cumsum(np.exp(logs - most))
            constant = special.gammaln(count + SIZE) - special.gammaln(SIZE) - special.gammaln(count + 1)
            total += constant + SIZE * np.log(SIZE) + most + np.log(sums[-1] / PARTICLES)
            ancestors = np.searchsorted(sums, (np.arange(PARTICLES) + random.random()) * (sums[-1] / PARTICLES))
            susceptible, infectious = susceptible[ancestors], infectious[ancestors]
        return total

    return run


def with_pypomp(folder: Path) -> Callable[[], float]:
    import jax
    import pypomp

    model = pypomp.models.UKMeasles.pomp("London", pypomp.PompParameters(HE_IONIDES_KING), model="001", clean=True)
    (folder / "fitting").mkdir(exist_ok=True)
    model.covars[["pop", "birthrate"]].to_csv(folder / "fitting/london_covariates.csv", index_label="time")
    weeks = np.datetime64("1950-01-06") + 7 * np.arange(len(model.ys))
    model.ys.set_index(weeks).to_csv(folder / "fitting/london_measles_1950_63.csv", index_label="date")
    model.fresh_key = jax.random.key(1)

    def run() -> float:
        model.pfilter(J=PARTICLES)
        return float(model.results()["logLik"].iloc[0])

    return run


def main() -> None:
    name, folder, *steps = sys.argv[1:]
    run = with_pypomp(Path(folder)) if name == "pypomp" else with_numpy(Path(folder), int(steps[0]))
    for line in sys.stdin:
        started = time.perf_counter()
        estimates = [run() for _ in range(int(line))]
        mean = float(special.logsumexp(estimates) - np.log(len(estimates)))
        print(json.dumps([time.perf_counter() - started, [mean]]), flush=True)


if __name__ == "__main__":
    main()
