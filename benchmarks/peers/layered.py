"""Layered networks on one core: against Covasim on its own population, and from 100,000 people to 10 million."""

import statistics
import sys

import town
from contest import Contestant, ratios, spread
from engines import TARGET, launch, race, write
from scipy import stats

CASES = ["layers", "ten-million"]


def _against_covasim(java: list[str], turns: int) -> None:
    folder = TARGET / "town"
    folder.mkdir(exist_ok=True)
    peer = Contestant("Covasim", [sys.executable, town.__file__, str(folder)])
    own = Contestant("epiloop", launch(java, folder / "town.json"))
    own.warm_up(6, 16, 12)
    race([own, peer], turns)
    for each in (own, peer):
        cost = spread([1000 * seconds for seconds in each.costs])
        ratio = "" if each is own else spread(ratios(each, own))
        attack = f"attack rate {statistics.mean(each.values):.3f} ± {stats.sem(each.values):.3f}"
        print(f"| layers | {each.name} | {each.startup:.2f} | {cost} | {ratio} | {attack} |", flush=True)


def _growth(java: list[str], turns: int) -> None:
    sizes = (town.PEOPLE, 10_000_000)
    both = [
        Contestant(f"{people:,} people", launch([*java, "-Xmx8g"], write(f"town-{people}", town.generated(people))))
        for people in sizes
    ]
    both[0].warm_up(3, 16, 8)
    race(both, turns)
    for people, each in zip(sizes, both, strict=True):
        attack = statistics.mean(each.values)
        cost = spread([1e9 * seconds / (attack * people) for seconds in each.costs])
        print(f"{each.name}: first replicate {each.startup:.1f} s, attack rate {attack:.3f}, ns an infection {cost}")


def compare(case: str, java: list[str], turns: int) -> None:
    (_against_covasim if case == "layers" else _growth)(java, turns)
