"""Models of many regions on one core, against the same chain in NumPy and in epydemix."""

import statistics
import sys
from pathlib import Path

from contest import Contestant, ratios, spread
from country import Country
from engines import LEAST_P, TARGET, launch, race
from scipy import stats

CASES = {
    "50x1": Country(50, 1),
    "300x3": Country(300, 3),
    "3000x3": Country(3000, 3),
    "unchecked": Country(50, 3, locks_down=False),
}
TURN_SECONDS = 3


def _epiloop(country: Country, method: str, java: list[str], fewest: int) -> Contestant:
    scenario = country.write(TARGET / f"country-{country.regions}x{country.ages}", method)
    contestant = Contestant(f"epiloop, {method}", launch([*java, "-Xmx2g"], scenario))
    contestant.warm_up(TURN_SECONDS, fewest, 20)
    return contestant


def _peer(name: str, country: Country, fewest: int) -> Contestant:
    script = str(Path(__file__).with_name("country.py"))
    arguments = map(str, (country.regions, country.ages, country.locks_down))
    contestant = Contestant(name, [sys.executable, script, name, *arguments])
    contestant.warm_up(TURN_SECONDS, fewest, 0.5)
    return contestant


def compare(case: str, java: list[str], turns: int) -> bool:
    """Prints a row for each contestant, and says whether those with the same chain agree on the attack rate."""
    country = CASES[case]
    chain = [_epiloop(country, "binomial", java, 64), _peer("NumPy", country, 2)]
    chain += [] if country.locks_down else [_peer("epydemix", country, 1)]
    others = [_epiloop(country, "leap", java, 8)] if case == "50x1" else []
    race(chain + others, turns)
    agree = True
    for each in chain + others:
        verdict = f"attack rate {statistics.mean(each.values):.5f} ± {stats.sem(each.values):.5f}"
        if each in chain[1:] and stats.ttest_ind(each.values, chain[0].values).pvalue < LEAST_P:
            agree, verdict = False, verdict + " DIFFERS"
        cost = spread([1000 * seconds for seconds in each.costs])
        ratio = "" if each is chain[0] else spread(ratios(each, chain[0]))
        print(f"| {case} | {each.name} | {each.startup:.2f} | {cost} | {ratio} | {verdict} |", flush=True)
    return agree


def exact_events(java: list[str], turns: int) -> None:
    sizes = (50, 500)
    contestants = [_epiloop(Country(regions, 1), "exact", java, 2) for regions in sizes]
    race(contestants, turns)
    for regions, each in zip(sizes, contestants, strict=True):
        events = statistics.mean(each.values)
        print(f"exact, {regions} regions, ns an event: {spread([1e9 * cost / events for cost in each.costs])}")
