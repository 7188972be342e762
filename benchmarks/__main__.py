"""``python -m benchmarks [NAME ...]``: print the figures; exit 1 if one is missed."""

import argparse
import sys
import warnings

from threadpoolctl import threadpool_limits

from benchmarks.measures import MEASURES


def main() -> int:
    """Run the named measures, or all of them, on one BLAS thread."""
    known = {measure.__name__: measure for measure in MEASURES}
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or list(known)
    if unknown := set(names) - set(known):
        parser.error(f"no measure named {', '.join(sorted(unknown))}")

    warnings.simplefilter("ignore")  # statsmodels has no critical values for 30 series
    print("| measure | value | target | from |\n|---|---|---|---|")
    missed = False
    with threadpool_limits(limits=1):
        for name in names:
            for ratio in known[name]():
                side = "at least" if ratio.at_least else "at most"
                target = f"{side} {ratio.target}" if ratio.target else "none"
                value = f"{ratio.value:.2f}" + ("" if ratio.met else " (missed)")
                print(f"| {ratio.measure} | {value} | {target} | {ratio.detail} |")
                missed |= not ratio.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
