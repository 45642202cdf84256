"""The particle filter against pypomp and NumPy on one core, and whole fits from launch to exit."""

import json
import statistics
import sys
from pathlib import Path

import filters
from commands import OUT, launch_to_exit
from contest import Contestant, ratios, spread
from engines import ROOT, TARGET, launch, race

CASES = ["filter-sir", "filter-measles", "fit"]
FOLDER = TARGET / "fitting"
FIT = """
fit:
  data: {path: cases.csv}
  observations:
    cases: {of: count(infection), new: true, likelihood: {type: negative_binomial, mean: seen * x + 0.01, size: size}}
"""
SIR = f"""version: 1
parameters: {{seen: {filters.SEEN}, size: {filters.SIZE}}}
model:
  compartments: {{S: {filters.PEOPLE - filters.FIRST_CASES}, I: {filters.FIRST_CASES}}}
  transitions:
    infection: S -> I @ {filters.BETA} * S * I / {filters.PEOPLE}
    recovery: I -> @ {filters.GAMMA} * I
"""
SEIR = f"""version: 1
parameters:
  beta: {{type: uniform, min: 0.1, max: 1}}
  gamma: {{type: uniform, min: 0.05, max: 0.5}}
  seen: {{type: beta, alpha: 2, beta: 2}}
  size: {{type: log_uniform, min: 1, max: 100}}
model:
  compartments: {{S: {filters.PEOPLE - filters.FIRST_CASES}, E: 0, I: {filters.FIRST_CASES}, R: 0}}
  transitions:
    infection: S -> E @ beta * S * I / {filters.PEOPLE}
    onset: E -> I @ E / 3
    recovery: I -> R @ gamma * I
"""


def _scenario(model: str, steps: int) -> str:
    return f"{model}{FIT}simulation: {{method: binomial, step: {1 / steps}, days: {filters.DAYS}, seed: 1}}\n"


def _race(case: str, java: list[str], turns: int, scenario: str, peer: list[str]) -> None:
    other = Contestant(peer[0], [sys.executable, filters.__file__, peer[0], str(FOLDER), *peer[1:]])
    other.warm_up(3, 1, 0.5)
    (FOLDER / "filter.yaml").write_text(scenario)
    command = [part.replace(".Contestant", ".FilterContestant") for part in launch(java, FOLDER / "filter.yaml")]
    own = Contestant("epiloop", [*command, str(filters.PARTICLES)])
    own.warm_up(3, 1, 15)
    race([own, other], turns)
    for each in (own, other):
        cost = spread([1000 * seconds for seconds in each.costs])
        ratio = "" if each is own else spread(ratios(each, own))
        estimate = f"log-likelihood {statistics.median(each.values):.2f}"
        print(f"| {case} | {each.name} | {each.startup:.2f} | {cost} | {ratio} | {estimate} |", flush=True)


def _fit(name: str, scenario: Path) -> None:
    seconds = launch_to_exit("simulate", scenario)
    found = json.loads((OUT / "fit.json").read_text())
    print(f"{name}: {seconds:.1f} s, {found['particles']} particles, {found['effective_draws']:.0f} effective draws")


def compare(case: str, java: list[str], turns: int) -> None:
    FOLDER.mkdir(exist_ok=True)
    if case == "filter-sir":
        for steps in (1, 4):
            _race(f"SIR, step {1 / steps}", java, turns, _scenario(SIR, steps), ["NumPy", str(steps)])
    elif case == "filter-measles":
        scenario = (ROOT / "core/analysis/src/test/resources/fits/london-measles.yaml").read_text()
        _race("measles", java, turns, "version: 1\n" + scenario, ["pypomp"])
    else:
        filters.write_cases(FOLDER, filters.sir_cases(1))
        for steps in (1, 4):
            (FOLDER / "seir.yaml").write_text(_scenario(SEIR, steps))
            _fit(f"SEIR, step {1 / steps}", FOLDER / "seir.yaml")
        _fit("the example", ROOT / "examples/outbreak/from-cases-to-policy.yaml")
