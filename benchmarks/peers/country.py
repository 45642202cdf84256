"""A made-up country of coupled regions, as a scenario and for the programs that are measured against it.

Each region has an SEIR epidemic in each age group, meets its ten nearest neighbours, and locks down by itself.
Run as a program, this is a contestant: see contest.py.
"""

import json
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial

DAYS = 365
STEP_DAYS = 0.25
FIRST_CASES = 5
LATENT_DAYS, INFECTIOUS_DAYS = 3, 5
LOCKDOWN, ON_ABOVE, OFF_BELOW = 0.75, 0.003, 0.001
NEIGHBOURS, AWAY = 10, 0.1

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Country:
    regions: int
    ages: int
    locks_down: bool = True

    def people(self) -> NDArray[np.int64]:
        """In each age group of each region; a region has about 150,000 in all."""
        return np.round(np.random.default_rng(1).lognormal(11.7, 0.7, self.regions) / self.ages).astype(np.int64)

    def travel(self) -> Any:
        """A sparse matrix with the share of each region's contacts that are with each other, by a gravity law."""
        places = np.random.default_rng(2).random((self.regions, 2))
        distances, nearest = spatial.KDTree(places).query(places, k=NEIGHBOURS + 1)
        shares = self.people()[nearest] / (distances + 0.02) ** 2
        shares[:, 0] = 0
        shares *= AWAY / shares.sum(axis=1, keepdims=True)
        shares[:, 0] = 1 - AWAY
        starts = np.arange(self.regions + 1) * (NEIGHBOURS + 1)
        return sparse.csr_array((shares.ravel(), nearest.ravel(), starts))

    def contacts(self) -> Floats:
        """Infectious contacts a day between ages, half of them within one's own."""
        return np.asarray((np.identity(self.ages) + 1 / self.ages) / 4)

    def write(self, folder: Path, method: str) -> Path:
        """The first outcome is the attack rate, or under `exact` the number of events."""
        folder.mkdir(parents=True, exist_ok=True)
        rows = (f"r{region},{people}\n" for region, people in enumerate(self.people()))
        (folder / "people.csv").write_text("region,people\n" + "".join(rows))
        travel = self.travel().tocoo()
        rows = (f"r{i},r{j},{share}\n" for i, j, share in zip(travel.row, travel.col, travel.data, strict=True))
        (folder / "travel.csv").write_text("from,to,share\n" + "".join(rows))
        first = FIRST_CASES * self.regions * self.ages
        everyone = self.people().sum() * self.ages
        lockdown = {
            "type": "on_off",
            "signal": f"I.region / ({self.ages} * N.region)",
            "on_above": ON_ABOVE,
            "off_below": OFF_BELOW,
            "lever": "lockdown.region",
            "high": LOCKDOWN,
        }
        scenario = {
            "version": 1,
            "strata": {
                "region": {"path": "people.csv", "column": "region"},
                "age": [f"age_{age}" for age in range(self.ages)],
            },
            "parameters": {
                "N.region": {"path": "people.csv", "column": "people"},
                "travel.region.region2": {"path": "travel.csv"},
                "contacts.age.age2": self.contacts().tolist(),
            },
            "model": {
                "compartments": {
                    "S.age.region": f"N.region - {FIRST_CASES}",
                    "E.age.region": 0,
                    "I.age.region": FIRST_CASES,
                    "R.age.region": 0,
                },
                "levers": {"lockdown.region": 0},
                "helpers": {
                    "prevalence.age.region": "total(region2, travel.region.region2 * I.age.region2 / N.region2)",
                    "exposure.age.region": "total(age2, contacts.age.age2 * prevalence.age2.region)",
                },
                "transitions": {
                    "infection": "S.age.region -> E.age.region"
                    " @ (1 - lockdown.region) * exposure.age.region * S.age.region",
                    "onset": f"E.age.region -> I.age.region @ E.age.region / {LATENT_DAYS}",
                    "recovery": f"I.age.region -> R.age.region @ I.age.region / {INFECTIOUS_DAYS}",
                },
            },
            "policies": [lockdown] if self.locks_down else [],
            "outcomes": {
                "watched": f"final(E + 2 * I + 3 * R) - {2 * first}"
                if method == "exact"
                else f"(final(E + I + R) - {first}) / {everyone}"
            },
            "outputs": {"series": ["I"]},
            "simulation": {"method": method, "days": DAYS, "seed": 1}
            | ({"step": STEP_DAYS} if method == "binomial" else {}),
        }
        path = folder / f"{method}.json"
        path.write_text(json.dumps(scenario, indent=1))
        return path


def with_numpy(country: Country, replicates: int, random: np.random.Generator) -> Floats:
    """The attack rates of the same binomial chain, with all regions, replicates and ages in one array."""
    people, travel, contacts = country.people()[:, None, None], country.travel(), country.contacts()
    shape = (country.regions, replicates, country.ages)
    infectious = np.full(shape, FIRST_CASES)
    susceptible, exposed = people - infectious, np.zeros(shape, dtype=np.int64)
    is_locked = np.zeros((country.regions, replicates, 1), dtype=bool)
    onset_chance, recovery_chance = -np.expm1(-STEP_DAYS / np.array([LATENT_DAYS, INFECTIOUS_DAYS]))
    for step in range(round(DAYS / STEP_DAYS)):
        prevalence = infectious / people
        if country.locks_down and step * STEP_DAYS % 1 == 0:
            overall = prevalence.mean(axis=2, keepdims=True)
            is_locked = (overall > ON_ABOVE) | (is_locked & (overall >= OFF_BELOW))
        exposure = (travel @ prevalence.reshape(country.regions, -1)).reshape(-1, country.ages) @ contacts.T
        hazard = exposure.reshape(shape) * np.where(is_locked, 1 - LOCKDOWN, 1)
        infections = random.binomial(susceptible, -np.expm1(-STEP_DAYS * hazard))
        onsets = random.binomial(exposed, onset_chance)
        infectious += onsets - random.binomial(infectious, recovery_chance)
        exposed += infections - onsets
        susceptible -= infections
    return np.asarray((people - FIRST_CASES - susceptible).sum(axis=(0, 2)) / (people.sum() * country.ages))


def with_epydemix(country: Country, replicates: int, random: np.random.Generator) -> Floats:
    """Each region and age is one of its groups. It has no feedback policies, so the country must not lock down."""
    import epydemix

    assert not country.locks_down
    people = np.repeat(country.people(), country.ages)
    population = epydemix.population.Population(name="country")
    population.add_population(people)
    population.add_contact_matrix(np.kron(country.travel().toarray(), country.contacts()))
    model = epydemix.EpiModel(compartments=["S", "E", "I", "R"])
    model.set_population(population)
    model.add_transition("S", "E", kind="mediated", params=(1.0, "I"))
    model.add_transition("E", "I", kind="spontaneous", params=1 / LATENT_DAYS)
    model.add_transition("I", "R", kind="spontaneous", params=1 / INFECTIOUS_DAYS)
    results = model.run_simulations(
        start_date="2021-01-01",
        end_date=str(np.datetime64("2021-01-01") + DAYS),
        initial_conditions_dict={"S": people - FIRST_CASES, "I": np.full(len(people), FIRST_CASES)},
        Nsim=replicates,
        dt=STEP_DAYS,
        rng=random,
    )
    left = np.array([each.compartments["S_total"][-1] for each in results.trajectories])
    return np.asarray(((people - FIRST_CASES).sum() - left) / people.sum())


def main() -> None:
    name, regions, ages, locks_down = sys.argv[1:]
    country = Country(int(regions), int(ages), locks_down == "True")
    simulate = {"NumPy": with_numpy, "epydemix": with_epydemix}[name]
    random = np.random.default_rng(3)
    for line in sys.stdin:
        started = time.perf_counter()
        attack_rates = simulate(country, int(line), random)
        print(json.dumps([time.perf_counter() - started, attack_rates.tolist()]), flush=True)


if __name__ == "__main__":
    main()
