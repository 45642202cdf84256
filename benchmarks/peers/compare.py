"""Measures epiloop beside other simulators. docs/performance.md has the method and the figures."""

import argparse
import os
import shlex

import commands
import control
import engines
import fitting
import layered
import national

CASES = [*engines.PEERS, *national.CASES, "events", "growth", "threads", "launch", "kafka", "kafka-regions"]
CASES += ["variations", *fitting.CASES, *control.CASES, *layered.CASES]


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/compare", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)} (default: all)")
    parser.add_argument("--turns", type=int, default=5, help="timings of each contestant (default: 5)")
    parser.add_argument("--fastest", action="store_true", help="take only the fastest peer of each case")
    parser.add_argument("--also", action="append", default=[], metavar="JAVA", help="one more JVM, with its options")
    parser.add_argument("--seconds", type=float, default=30, help="the least length of a kafka run (default: 30)")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"unknown case {', '.join(sorted(unknown))}")
    java = [os.path.join(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"]
    jvms = {"epiloop": java} | {f"epiloop, {each}": shlex.split(each) for each in options.also}
    chosen = options.cases or CASES

    print("| case | simulator | start-up, s | ms a replicate | times epiloop's | same distribution |")
    agreed = [
        engines.compare(case, jvms, options.turns, not options.fastest) for case in chosen if case in engines.PEERS
    ]
    agreed += [national.compare(case, java, options.turns) for case in chosen if case in national.CASES]
    for case in chosen:
        if case in fitting.CASES:
            fitting.compare(case, java, options.turns)
        elif case in control.CASES:
            control.compare(case, java, options.turns)
        elif case in layered.CASES:
            layered.compare(case, java, options.turns)
    if "events" in chosen:
        national.exact_events(java, options.turns)
    if "growth" in chosen:
        commands.growth(options.turns)
    if "variations" in chosen:
        engines.variations(java, options.turns)
    if "threads" in chosen:
        engines.threads(java, options.turns)
    if "launch" in chosen:
        commands.launches(options.turns)
    if "kafka" in chosen:
        commands.kafka(options.seconds)
    if "kafka-regions" in chosen:
        commands.regions_through_kafka(options.turns)
    if not all(agreed):
        raise SystemExit("a peer's distribution differs from epiloop's")


if __name__ == "__main__":
    main()
