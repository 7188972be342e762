"""Write the problem sets, or mark a folder of submissions."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

KIT = Path("_build/homework")
PUBLIC_SEED = "example"
CAUTION = (
    "Grading runs the students' code on this computer, with your access to its files "
    "and network. There is no sandbox: use a spare account or machine."
)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="python -m homework", description=__doc__)
    commands = top.add_subparsers(dest="command", required=True)
    build = commands.add_parser("build", help="write both copies of every set")
    build.add_argument(
        "--seed",
        default=PUBLIC_SEED,
        help="any text that cannot be guessed; it fixes the class's data and answers",
    )
    grade = commands.add_parser("grade", help="mark submissions", description=CAUTION)
    grade.add_argument("folder", type=Path, help="the submissions, of any sets")
    grade.add_argument("--output", type=Path, help="the CSV (default: KIT/marks.csv)")
    grade.add_argument(
        "--timeout", type=int, default=60, help="seconds for each cell (default: 60)"
    )
    for command in (build, grade):
        command.add_argument(
            "--kit", type=Path, default=KIT, help=f"the sets' folder (default: {KIT})"
        )
    return top


def run_build(args: argparse.Namespace) -> None:
    from homework.build import build
    from homework.draws import SETS

    for name in SETS:
        print(f"{name}: version {build(name, args.seed, args.kit)}")
    print(f"Hand out {args.kit / 'students'}. Keep {args.kit / 'instructor'} private.")
    if args.seed == PUBLIC_SEED:
        print("Anyone can rebuild these answers. For a class, give a seed of your own.")


def run_grade(args: argparse.Namespace) -> None:
    from homework import grade, sheet

    masters = grade.masters(args.kit)
    output = args.output or args.kit / "marks.csv"
    if not masters:
        sys.exit(f"{args.kit} has no problem sets. Run `make homework` with your seed.")
    if not args.folder.is_dir():
        sys.exit(f"{args.folder} is not a folder.")
    if args.timeout < 1:
        sys.exit("--timeout must be at least 1 second.")
    if output.suffix.lower() != ".csv":
        sys.exit(f"--output must name a .csv file, not {output}.")
    paths = grade.submissions(args.folder, masters, output)
    if not paths:
        sys.exit(f"{args.folder} holds no submissions.")
    print(CAUTION, flush=True)
    with sheet.writer(output, masters) as write:
        for path in paths:
            name = path.relative_to(args.folder).as_posix()
            report = grade.grade(path, masters, args.timeout)
            write(name, report)
            print(f"{name!r}: {report}", flush=True)
    print(f"Wrote {output}. The written answers there are for you to mark.")


def main(argv: list[str] | None = None) -> None:
    args = parser().parse_args(argv)
    if not find_spec("nbgrader"):
        sys.exit('The homework needs nbgrader: pip install -e ".[course]"')
    try:
        (run_build if args.command == "build" else run_grade)(args)
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
