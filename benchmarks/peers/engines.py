"""The engines against their peers, on one core."""

import json
import os
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import rust
from contest import Contestant, ratios, spread
from models import MODELS, Model
from scipy import integrate, stats

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "benchmarks/target"
TURN_SECONDS = 1.5
WARM_UP_SECONDS = 25
# A correct pair of simulators fails one check in a thousand.
LEAST_P = 0.001

NETWORK_SIR = {
    "version": 1,
    "model": {
        "type": "network",
        "population": 100_000,
        "graph": {"type": "random", "degree": 10, "seed": 1},
        "contacts_per_day": 0.6,
        "transmission": 1,
        "latent": {"type": "fixed", "mean": 0},
        "infectious": {"type": "exponential", "mean": 5},
        "symptomatic_share": 0,
        "initial_infectious": 100,
    },
    "outcomes": {"watched": "at(R, 20)"},
    "simulation": {"days": 120},
}
PEERS = {name: ["rebop Python", "GillesPy2 exact"] for name in MODELS} | {
    "leap": ["GillesPy2 leap", "GillesPy2 leap, step 0.05"],
    "network": ["EoN"],
    "policy_a": ["Covasim"],
}


def write(name: str, scenario: dict[str, Any]) -> Path:
    path = TARGET / f"{name}.json"
    path.write_text(json.dumps(scenario))
    return path


def _scenario(case: str) -> Path:
    if case == "policy_a":
        return ROOT / "examples/track-and-test.yaml"
    return write(
        case, NETWORK_SIR if case == "network" else MODELS[case].scenario("leap" if case == "leap" else "exact")
    )


def launch(java: list[str], scenario: Path) -> list[str]:
    """The command of epiloop as a contestant, with the options that the launcher gives."""
    return [
        *java,
        "--add-modules=jdk.incubator.vector",
        "-XX:+UseTransparentHugePages",
        "-cp",
        f"{TARGET}/classes:{TARGET}/dependency/*",
        "io.epiloop.benchmarks.Contestant",
        str(scenario),
    ]


def _epiloop(case: str, name: str, java: list[str]) -> Contestant:
    contestant = Contestant(name, launch(java, _scenario(case)))
    contestant.warm_up(TURN_SECONDS, 100_000 if case == "sir" else 2 if case == "network" else 128, WARM_UP_SECONDS)
    return contestant


def _peers(case: str, with_slower: bool) -> list[Contestant]:
    peers = []
    if case in rust.CASES:
        peers.append(Contestant("rebop macro", [str(rust.build(TARGET)), case]))
    script = str(Path(__file__).with_name("peers.py"))
    for name in PEERS[case]:
        if with_slower or not peers:
            peers.append(Contestant(name, [sys.executable, script, name, case]))
    for peer in peers:
        peer.warm_up(TURN_SECONDS, 1, 0.2)
    return peers


def _true_mean(model: Model) -> float:
    """While nearly all are susceptible the model is linear, and its mean follows the differential equation."""
    names = list(model.initial)
    changes = np.array([[r.targets.count(n) - r.sources.count(n) for r in model.reactions] for n in names])
    assert model.force
    above, below = (np.array([side.get(n, 0) for n in names]) for side in model.force)

    def slope(_day: float, x: Any) -> Any:
        force = above @ x / (below @ x)
        return changes @ [r.rate * x[names.index(r.sources[0])] * (force if r.forced else 1) for r in model.reactions]

    course = integrate.solve_ivp(slope, (0, model.watched_day), list(model.initial.values()), rtol=1e-10, atol=1e-8)
    return float(course.y[names.index(model.watched), -1])


def _agreement(case: str, contestant: Contestant, first: Contestant) -> str:
    if case == "leap":
        truth = _true_mean(MODELS[case])
        error, margin = statistics.mean(contestant.values) / truth - 1, 1.96 * stats.sem(contestant.values) / truth
        return f"mean off by {error:+.1%} ± {margin:.1%}"
    if contestant is first:
        return ""
    if contestant.name == "Covasim":
        return "another model"
    p = stats.ks_2samp(contestant.values, first.values).pvalue
    return f"p = {p:.2g}, {len(contestant.values)} replicates" + (" DIFFERS" if p < LEAST_P else "")


def race(contestants: list[Contestant], turns: int) -> None:
    for _ in range(turns):
        for contestant in contestants:
            contestant.take_turn()
    for contestant in contestants:
        contestant.close()


def compare(case: str, jvms: dict[str, list[str]], turns: int, with_slower: bool) -> bool:
    """Prints a row for each contestant, and says whether all agree."""
    everyone = [_epiloop(case, name, java) for name, java in jvms.items()] + _peers(case, with_slower)
    race(everyone, turns)
    verdicts = [_agreement(case, each, everyone[0]) for each in everyone]
    for each, verdict in zip(everyone, verdicts, strict=True):
        cost = spread([1000 * seconds for seconds in each.costs])
        ratio = "" if each is everyone[0] else spread(ratios(each, everyone[0]))
        print(f"| {case} | {each.name} | {each.startup:.2f} | {cost} | {ratio} | {verdict} |", flush=True)
    return not any("DIFFERS" in verdict for verdict in verdicts)


def _seird_variations() -> dict[str, dict[str, Any]]:
    """Each counts its events as the watched value."""
    steady, seasonal, drawn = (MODELS["seird"].scenario("exact") for _ in range(3))
    seasonal["model"]["transitions"]["r0"] += " * (1 + 0.3 * cos(2 * pi * t / 365))"
    drawn["parameters"] = {"day": {"type": "uniform", "min": 20, "max": 60}}
    drawn["model"]["events"] = [{"at": "day", "move": [{"from": "S", "to": "R", "count": 100}]}]
    variations = {"steady": steady, "seasonal": seasonal, "drawn event day": drawn}
    for scenario in variations.values():
        scenario["outcomes"] = {"watched": "final(I) + 2 * final(R) + 2 * final(D) + 99900 - final(S)"}
    return variations


def variations(java: list[str], turns: int) -> None:
    """What an event of SEIRD costs with a seasonal rate, and with an event on a day that each replicate draws."""
    everyone = [
        Contestant(name, launch(java, write(f"seird-{name.split()[0]}", scenario)))
        for name, scenario in _seird_variations().items()
    ]
    for each in everyone:
        each.warm_up(TURN_SECONDS, 128, WARM_UP_SECONDS)
    race(everyone, turns)
    for each in everyone:
        each.costs = [1e9 * cost / statistics.mean(each.values) for cost in each.costs]
        print(f"SEIRD, {each.name}: {spread(each.costs)} ns an event, {spread(ratios(each, everyone[0]))} times steady")


def threads(java: list[str], turns: int) -> None:
    """One process with two threads, against two processes that each have a core and half of the replicates."""
    if len(os.sched_getaffinity(0)) < 2:
        raise SystemExit("this needs two cores")
    command = launch(java, _scenario("seird"))
    both = Contestant("two threads", command, cores=2)
    apart = [Contestant("one process", command, skipped=core) for core in range(2)]
    with ThreadPoolExecutor(2) as together:
        both.warm_up(TURN_SECONDS, 128, WARM_UP_SECONDS / 2)
        list(together.map(lambda each: each.warm_up(TURN_SECONDS, 128, WARM_UP_SECONDS), apart))
        both.count, apart[0].count, apart[1].count = 4096, 2048, 2048
        for _ in range(turns):
            both.take_turn()
            list(together.map(Contestant.take_turn, apart))
    race([both, *apart], 0)
    shares = [1 / (c * (1 / a + 1 / b)) for a, b, c in zip(apart[0].costs, apart[1].costs, both.costs, strict=True)]
    print(f"Two threads, as a share of the speed of two processes: {spread(shares)}", flush=True)
