"""A town with four layers, tracing and vaccination, as a Covasim simulation and as a scenario that is set up alike.

Run as a program, this is Covasim as a contestant: see contest.py. It writes its population for epiloop to read.
"""

import contextlib
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

PEOPLE, DAYS, FIRST_CASES = 100_000, 365, 100
BETA, DISPERSION, SYMPTOMATIC = 0.016, 0.45, 0.3
LATENT, INFECTIOUS = (4.5, 1.5), (8.0, 2.0)
DOSES_PER_THOUSAND, DELAY, EFFICACY = 3, 14, 0.7
OLD_FROM, ADULT_FROM = 65, 18

# By layer: its factor on beta, the share that tracing finds, that delay, and the share kept in quarantine.
LAYERS = {"h": (3.0, 1.0, 0, 0.6), "s": (0.6, 0.5, 2, 0.2), "w": (0.6, 0.5, 2, 0.2), "c": (0.3, 0.1, 2, 0.2)}


def _column(position: int) -> dict[str, float]:
    return {name: values[position] for name, values in LAYERS.items()}


def scenario(people: int, graphs: dict[str, dict[str, Any]], groups: dict[str, Any]) -> dict[str, Any]:
    """Covasim tries each edge once a day, so each layer's contacts a day are its mean degree."""
    layers = {
        name: graphs[name]
        | {"transmission": BETA * factor, "tracing": {"found": found, "delay": delay}, "kept_in_quarantine": kept}
        for name, (factor, found, delay, kept) in LAYERS.items()
    }
    model = {
        "type": "network",
        "seed": 1,
        "layers": layers,
        "latent": {"type": "lognormal", "mean": LATENT[0], "sd": LATENT[1]},
        "infectious": {"type": "lognormal", "mean": INFECTIOUS[0], "sd": INFECTIOUS[1]},
        "symptomatic_share": SYMPTOMATIC,
        "dispersion": DISPERSION,
        "initial_infectious": FIRST_CASES * people // PEOPLE,
        "response": {"type": "track_and_quarantine"},
        "vaccination": {
            "doses": DOSES_PER_THOUSAND * people // 1000,
            "priority": ["old", "adult"],
            "delay": DELAY,
            "against_infection": EFFICACY,
        },
    }
    return {
        "version": 1,
        "model": model | groups,
        "outcomes": {"watched": f"final(infected) / {people}"},
        "simulation": {"days": DAYS},
    }


def generated(people: int) -> dict[str, Any]:
    """The same town at any size, from epiloop's own graphs."""
    graphs: dict[str, dict[str, Any]] = {
        "h": {"graph": {"type": "households", "sizes": [0.28, 0.35, 0.15, 0.13, 0.09]}, "contacts_per_day": 2},
        "s": {"who": ["child"], "graph": {"type": "clusters", "size": 21}, "contacts_per_day": 20},
        "w": {"who": ["adult"], "graph": {"type": "clusters", "size": 17}, "contacts_per_day": 16},
        "c": {"graph": {"type": "random", "degree": 20}, "contacts_per_day": 20},
    }
    shares = {"child": {"share": 0.22}, "adult": {"share": 0.65}, "old": {"share": 0.13}}
    return scenario(people, graphs, {"population": people, "groups": shares})


def _export(people: Any, folder: Path) -> None:
    (folder / "people.csv").write_text("id,age\n" + "".join(f"{i},{age:.2f}\n" for i, age in enumerate(people.age)))
    graphs: dict[str, dict[str, Any]] = {}
    with (folder / "edges.csv").open("w") as edges:
        edges.write("source,target,layer\n")
        for name in LAYERS:
            ones, others = people.contacts[name]["p1"], people.contacts[name]["p2"]
            edges.writelines(f"{one},{other},{name}\n" for one, other in zip(ones, others, strict=True))
            graphs[name] = {
                "graph": {"type": "file", "path": "edges.csv", "layer": name},
                "contacts_per_day": 2 * len(ones) / len(np.union1d(ones, others)),
            }
    ranges = {"child": [0, ADULT_FROM], "adult": [ADULT_FROM, OLD_FROM], "old": [OLD_FROM, 200]}
    groups = {
        "people": {"path": "people.csv", "group": "age"},
        "groups": {name: {"range": ages} for name, ages in ranges.items()},
    }
    (folder / "town.json").write_text(json.dumps(scenario(PEOPLE, graphs, groups), indent=1))


def _covasim(seed: int) -> Any:
    import covasim

    def lognormal(mean: float, sd: float) -> dict[str, Any]:
        return {"dist": "lognormal_int", "par1": mean, "par2": sd}

    usual = covasim.make_pars()
    # In epiloop, symptoms start at a constant hazard, which puts them a little before the middle of the stage.
    stages = {"exp2inf": LATENT, "asym2rec": INFECTIOUS, "inf2sym": (4, 2.5), "mild2rec": (4.3, 2.5)}
    order: list[int] = []

    def vaccinate(running: Any) -> None:
        if not order:
            shuffled = np.random.default_rng(seed).permutation(PEOPLE)
            ages = np.array(running.people.age)[shuffled]
            order.extend([*shuffled[ages >= OLD_FROM], *shuffled[(ages >= ADULT_FROM) & (ages < OLD_FROM)]])
        doses, day = DOSES_PER_THOUSAND * PEOPLE // 1000, running.ti - DELAY - 1
        if day >= 0:
            running.diseases.covid.rel_sus.raw[order[day * doses : (day + 1) * doses]] = 1 - EFFICACY

    tracing = covasim.contact_tracing(trace_probs=_column(1), trace_time=_column(2))
    sim = covasim.Sim(
        pop_size=PEOPLE,
        pop_type="hybrid",
        pop_infected=FIRST_CASES,
        n_days=DAYS,
        rand_seed=seed,
        verbose=0,
        use_waning=False,
        prog_by_age=False,
        beta=BETA,
        beta_layer=_column(0),
        beta_dist=usual["beta_dist"] | {"par2": DISPERSION},
        viral_dist=usual["viral_dist"] | {"load_ratio": 1},
        dur=usual["dur"] | {name: lognormal(*stage) for name, stage in stages.items()},
        rel_symp_prob=SYMPTOMATIC / 0.75,
        rel_severe_prob=0,
        quar_factor=_column(3),
        iso_factor=_column(3),
        interventions=[covasim.test_prob(symp_prob=1), tracing, vaccinate],
    )
    sim.initialize()
    return sim


def main() -> None:
    """Only the run is timed, and not the building of its population."""
    replies, seed = sys.stdout, 0
    with contextlib.redirect_stdout(sys.stderr):
        for line in sys.stdin:
            seconds, attack_rates = 0.0, []
            for _ in range(int(line)):
                seed += 1
                sim = _covasim(seed)
                if seed == 1:
                    _export(sim.people, Path(sys.argv[1]))
                started = time.perf_counter()
                sim.run()
                seconds += time.perf_counter() - started
                attack_rates.append(float(sim.results["cum_infections"][-1]) / PEOPLE)
            print(json.dumps([seconds, attack_rates]), file=replies, flush=True)


if __name__ == "__main__":
    main()
