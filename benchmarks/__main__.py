"""Run the named benchmarks, or all of them, and print a Markdown table."""

import argparse
import importlib
import sys

from benchmarks.measure import UnavailableError, print_header, print_row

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
    print_header()
    missed = False
    for name in names:
        try:
            for measurement in importlib.import_module(f"benchmarks.{name}").measure():
                print_row(measurement)
                missed |= measurement.is_missed
        except UnavailableError as reason:
            print(f"Skipped {name}: {reason}", file=sys.stderr)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
