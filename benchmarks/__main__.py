"""Run the named benchmarks, or all of them, and print a Markdown table."""

import argparse
import importlib
import sys

from benchmarks.measure import UnavailableError

BENCHMARKS = (
    "insertion",
    "shops",
    "release",
    "greedy",
    "toolkit",
    "baselines",
    "commands",
    "papers",
    "quality",
    "protocol",
    "problems",
    "proofs",
    "trees",
    "threads",
    "limits",
    "experiments",
    "reading",
    "records",
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or BENCHMARKS
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"unknown benchmark: {', '.join(unknown)}")
    print("| What | Measured | Target |\n| :--- | :--- | :--- |")
    missed = False
    for name in names:
        try:
            for what, measured, target, met in importlib.import_module(
                f"benchmarks.{name}"
            ).measure():
                verdict = ": **missed**" if met is False else ""
                print(f"| {what} | {measured} | {target}{verdict} |", flush=True)
                missed |= met is False
        except UnavailableError as reason:
            print(f"Skipped {name}: {reason}", file=sys.stderr)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
