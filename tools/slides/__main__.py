"""Build the decks in _build/slides."""

import argparse
import sys

from tools import contents, slides
from tools.slides.library import DeckError

FOLDER = contents.ROOT / "_build" / "slides"


def main() -> None:
    paths = {path.stem: path for path in slides.sources()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="such as 01-cointegration; or all")
    parser.add_argument(
        "--sheets",
        action="store_true",
        help="also check each slide in Chromium, and draw contact sheets",
    )
    arguments = parser.parse_args()
    names = arguments.names or list(paths)
    if unknown := sorted(set(names) - set(paths)):
        parser.error(f"no deck {unknown[0]}; choose from {', '.join(paths)}")
    try:
        slides.build(FOLDER, [paths[name] for name in names])
    except DeckError as error:
        sys.exit(str(error))
    print(f"Wrote {FOLDER / 'index.html'}")
    if arguments.sheets:
        # Playwright is needed for this alone.
        from tools.slides.review import review

        decks = [FOLDER / f"{name}.html" for name in names]
        if faults := review(decks, FOLDER.with_name("sheets")):
            sys.exit("\n".join(faults))


main()
