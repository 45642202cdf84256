"""Predictive control: one planning step against do-mpc on one core, and a year of a stochastic town."""

import sys

import dompc
from commands import launch_to_exit
from contest import Contestant, ratios, spread
from engines import TARGET, launch, race

CASES = ["plan", "planned-town"]
FOLDER = TARGET / "control"


def _scenario(people: float, policy: str, simulation: str) -> str:
    return f"""version: 1
parameters: {{N: {people}}}
model:
  compartments: {{S: {people * (1 - dompc.FIRST_CASES)}, I: {people * dompc.FIRST_CASES}}}
  levers: {{u: 0}}
  transitions:
    infection: S -> I @ {dompc.BETA} * (1 - u) * S * I / N
    recovery: I -> @ {dompc.GAMMA} * I
policies:
  - {{type: predictive, levers: {{u: {{max: {dompc.MOST}}}}}, subject_to: [peak(I) <= {dompc.CAP} * N],
     sees: {{S: S, I: I}}, {policy}}}
outcomes: {{cost: integral(u)}}
simulation: {{days: 365, seed: 1, {simulation}}}
"""


def _race(java: list[str], turns: int) -> None:
    others = [
        Contestant("do-mpc", [sys.executable, dompc.__file__]),
        Contestant("do-mpc, from its own answer", [sys.executable, dompc.__file__, "again"]),
    ]
    for other in others:
        other.warm_up(1, 1, 0.5)
    policy = f"every: {dompc.DAYS}, horizon: {dompc.DAYS * dompc.PIECES}, minimise: integral(u^2)"
    (FOLDER / "plan.yaml").write_text(_scenario(1, policy, "method: ode"))
    command = [part.replace(".Contestant", ".PlanContestant") for part in launch(java, FOLDER / "plan.yaml")]
    own = Contestant("epiloop", [*command, str(1 - dompc.FIRST_CASES), str(dompc.FIRST_CASES), "0"])
    own.warm_up(1, 1, 8)
    race([own, *others], turns)
    for each in (own, *others):
        cost = spread([1000 * seconds for seconds in each.costs])
        ratio = "" if each is own else spread(ratios(each, own))
        print(
            f"| plan | {each.name} | {each.startup:.2f} | {cost} | {ratio} | cost {each.values[-1]:.5f} |", flush=True
        )


def compare(case: str, java: list[str], turns: int) -> None:
    FOLDER.mkdir(exist_ok=True)
    if case == "plan":
        _race(java, turns)
    else:
        policy = "every: 7, horizon: 140, minimise: integral(u), risk: 0.05"
        (FOLDER / "town.yaml").write_text(_scenario(100_000, policy, "replicates: 1000"))
        print(
            f"1,000 replicates with weekly plans for a year: {launch_to_exit('simulate', FOLDER / 'town.yaml'):.1f} s"
        )
