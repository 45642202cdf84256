"""The compartment models of the benchmarks, written once for every simulator."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Reaction:
    """Mass action, times the model's force of infection if `forced`."""

    sources: tuple[str, ...]
    targets: tuple[str, ...]
    rate: float
    forced: bool = False


@dataclass(frozen=True)
class Model:
    """The force of infection is a weighted sum of compartments over another."""

    initial: dict[str, int]
    reactions: list[Reaction]
    days: int
    watched: str
    watched_day: int
    force: tuple[dict[str, float], dict[str, float]] | None = None

    def formula(self, reaction: Reaction) -> str:
        factors = [repr(reaction.rate), *reaction.sources]
        if reaction.forced and self.force:
            above, below = (" + ".join(n if w == 1 else f"{w} * {n}" for n, w in side.items()) for side in self.force)
            factors.append(f"(({above}) / ({below}))")
        return " * ".join(factors)

    def scenario(self, method: str) -> dict[str, Any]:
        transitions = {
            f"r{j}": f"{' + '.join(each.sources)} -> {' + '.join(each.targets)} @ {self.formula(each)}"
            for j, each in enumerate(self.reactions)
        }
        return {
            "version": 1,
            "model": {"compartments": self.initial, "transitions": transitions},
            "outcomes": {"watched": f"at({self.watched}, {self.watched_day})"},
            "simulation": {"method": method, "days": self.days},
        }


def _reaction(text: str, rate: float, *, forced: bool = False) -> Reaction:
    sources, targets = text.split(">")
    return Reaction(tuple(sources.split()), tuple(targets.split()), rate, forced)


def _seird() -> Model:
    rates = {"S I > E I": 0.2 / 100_000, "E > I": 1 / 3, "I > R": 1 / 14, "I > D": 0.001 / 14}
    initial = {"S": 99_900, "E": 100, "I": 0, "R": 0, "D": 0}
    return Model(initial, [_reaction(*each) for each in rates.items()], 365, "I", 70)


def _sir() -> Model:
    reactions = [_reaction("S I > I I", 0.3 / 1000), _reaction("I > R", 0.1)]
    return Model({"S": 990, "I": 10, "R": 0}, reactions, 100, "R", 30)


def _vilar() -> Model:
    """Vilar, Kueh, Barkai and Leibler, "Mechanisms of noise-resistance in genetic oscillators", 2002."""
    rates = {
        "Da A > Dpa": 1, "Dr A > Dpr": 1, "Dpa > Da A": 50, "Dpr > Dr A": 100,
        "Da > Da Ma": 50, "Dr > Dr Mr": 0.01, "Dpa > Dpa Ma": 500, "Dpr > Dpr Mr": 50,
        "Ma > Ma A": 50, "Mr > Mr R": 5, "A R > C": 2, "C > R": 1,
        "Ma >": 10, "Mr >": 0.5, "A >": 1, "R >": 0.2,
    }  # fmt: skip
    initial = {"Da": 1, "Dr": 1, "Dpa": 0, "Dpr": 0, "Ma": 0, "Mr": 0, "A": 0, "R": 0, "C": 0}
    return Model(initial, [_reaction(*each) for each in rates.items()], 200, "R", 20)


def _berger(people: int, seeded: int) -> Model:
    """The transitions of examples/berger.yaml under a constant policy that leaves none of them idle."""
    free = ["Su", "Sn", "Au", "Ap", "I", "R"]
    beta = 2.5 / (6 + 14 * 0.99)
    reactions = []
    for q, meetings in (("", 1.0), ("Q", 0.5)):
        reactions += [
            _reaction(f"Su{q} > Au{q}", beta * meetings, forced=True),
            _reaction(f"Sn{q} > Ap{q}", beta * meetings, forced=True),
            _reaction(f"Su{q} > Sn{q}", 0.005),
            _reaction(f"Au{q} > Ap{q}", 0.005),
            _reaction(f"Au{q} > I{q}", 1 / 6),
            _reaction(f"Ap{q} > I{q}", 1 / 6),
            _reaction(f"I{q} > R{q}", 1 / 14),
            _reaction(f"I{q} > D", 1 / 14 / 99),
            _reaction(f"Su{q} > R", 0.0002),
            _reaction(f"Sn{q} > R", 0.0002),
        ]
    confine = [0.01, 0.002, 0.01, 0.7, 0.7, 0.001]
    release = [0.04, 0.04, 0.04, 0.001, 0.001, 0.7]
    for name, inward, outward in zip(free, confine, release, strict=True):
        reactions += [_reaction(f"{name} > {name}Q", inward), _reaction(f"{name}Q > {name}", outward)]
    weights = {name + q: weight for q, weight in (("", 1.0), ("Q", 0.5)) for name in free}
    infected = {name: weight for name, weight in weights.items() if name[0] in "AI"}
    initial = dict.fromkeys([*weights, "D"], seeded) | {"Su": people - 12 * seeded}
    return Model(initial, reactions, 600, "IQ", 150, (infected, weights))


def _ages() -> Model:
    """16 groups of 6,250 people: 256 ways to be infected, and 9 more transitions a group."""
    course = {
        "E > P": 1 / 3, "P > I": 0.3, "P > R": 0.1, "I > R": 0.15, "I > H": 0.02,
        "H > R": 0.08, "H > U": 0.02, "U > R": 0.05, "U > D": 0.05,
    }  # fmt: skip
    reactions = []
    initial: dict[str, int] = {}
    for a in range(16):
        initial |= {f"{state}{a}": 0 for state in "SEPIHURD"} | {f"S{a}": 6240, f"I{a}": 10}
        reactions += [_reaction(f"S{a} I{b} > E{a} I{b}", 0.14 / 6250 / (1 + abs(a - b))) for b in range(16)]
        reactions += [_reaction(f"{text[0]}{a} > {text[-1]}{a}", rate) for text, rate in course.items()]
    return Model(initial, reactions, 365, "I7", 40)


MODELS = {
    "seird": _seird(),
    "vilar": _vilar(),
    "berger": _berger(100_000, 50),
    "sir": _sir(),
    "ages": _ages(),
    # With a count below ten, GillesPy2 takes steps as short as its fastest reaction, and minutes for one replicate.
    "leap": _berger(340_000_000, 1000),
}
