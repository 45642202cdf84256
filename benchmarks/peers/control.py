"""Predictive control: one plan against do-mpc on one core, a year of a stochastic town, and a plan for regions."""

import sys

import dompc
import yaml
from commands import launch_to_exit, simulation_seconds
from contest import Contestant, ratios, spread
from engines import ROOT, TARGET, launch, race, write

CASES = ["plan", "planned-town", "planned-regions"]
FOLDER = TARGET / "control"
REGIONS = 60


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


def _plan_regions(turns: int) -> None:
    scenario = yaml.safe_load((ROOT / "examples/vaccination.yaml").read_text())
    del scenario["variants"], scenario["compare"]
    scenario["strata"]["region"] = [f"r{i}" for i in range(REGIONS)]
    scenario["parameters"]["people.region"] = [100_000 + 20_000 * i for i in range(REGIONS)]
    scenario["parameters"]["seeds.region"] = [20 * (i % 3) for i in range(REGIONS)]
    policy = {
        "type": "predictive",
        "every": 14,
        "horizon": 84,
        "levers": {"lockdown.region": {"max": 0.7}},
        "minimise": "total(region, people.region * integral(lockdown.region^2)) / everyone",
        "subject_to": ["peak(H.region) <= 0.0004 * people.region"],
        "risk": 0.1,
        "sees": {name: name for name in ("S.age.region", "E.age.region", "I.age.region", "H.age.region", "drift")},
    }
    scenario["policies"] = [policy]
    scenario["simulation"] = {"method": "binomial", "step": 0.5, "days": 7, "seed": 1}
    path = write("planned-regions", scenario)
    seconds = [simulation_seconds(1, "simulate", path) for _ in range(turns)]
    print(f"One plan for {REGIONS} regions: {spread(seconds)} s")


def compare(case: str, java: list[str], turns: int) -> None:
    FOLDER.mkdir(exist_ok=True)
    if case == "plan":
        _race(java, turns)
    elif case == "planned-regions":
        _plan_regions(turns)
    else:
        policy = "every: 7, horizon: 140, minimise: integral(u), risk: 0.05"
        (FOLDER / "town.yaml").write_text(_scenario(100_000, policy, "replicates: 1000"))
        print(
            f"1,000 replicates with weekly plans for a year: {launch_to_exit('simulate', FOLDER / 'town.yaml'):.1f} s"
        )
