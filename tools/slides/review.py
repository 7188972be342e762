"""Every slide of a deck in Chromium: its faults, and contact sheets to look at."""

import io
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from tools.chromium import chromium

_WIDTH, _HEIGHT = 1280, 720
_ACROSS, _DOWN, _SCALE, _GAP = 2, 3, 0.7, 8

_READY = """async () => {
  await MathJax.startup.promise;
  if (!Reveal.isReady()) await new Promise(done => Reveal.on("ready", done));
  return Reveal.getTotalSlides();
}"""
_FAULTS = r"""number => {
  Reveal.slide(number);
  const slide = Reveal.getCurrentSlide(), faults = new Set();
  const all = selector => [...slide.querySelectorAll(selector)];
  const scale = Reveal.getScale();

  for (const column of all(".column")) {
    const room = column.getBoundingClientRect();
    const parts = ":not(mjx-container *), mjx-container > svg, g[data-mml-node=mtable]";
    for (const node of column.querySelectorAll(parts)) {
      const box = node.getBoundingClientRect();
      if (!box.width) continue;
      const spill = node.matches("pre, p, li") && node.scrollWidth - node.clientWidth;
      if (box.bottom > room.bottom + 4 * scale) faults.add("too tall");
      if (box.right > room.right + 2 || box.left < room.left - 2 || spill > 2)
        faults.add("too wide");
    }
  }
  for (const image of all("img")) {
    const zoom = Math.min(
      image.clientWidth / image.naturalWidth, image.clientHeight / image.naturalHeight);
    if (!image.naturalWidth) faults.add("an image is missing");
    else if (zoom < 0.85) faults.add("a figure is squeezed too small to read");
  }
  // MathJax shows an unknown command in red instead of raising an error.
  if (all("[data-mjx-error], g[fill=red], .math:not(:has(mjx-container))").length)
    faults.add("broken maths");

  const prose = slide.cloneNode(true);
  for (const node of prose.querySelectorAll("pre, code, .output, mjx-container"))
    node.remove();
  const stray = prose.textContent.match(/\\[a-zA-Z(\[]+|\$[^\d\s]|\{[\w:]+\}/);
  if (stray) faults.add(`stray markup ${stray[0]}`);
  return [...faults];
}"""


def visit(page: Page, address: str) -> Iterator[list[str]]:
    """Show each slide of a deck in turn, and yield what is wrong with it."""
    page.goto(address)
    name = address.rpartition("/")[2].removesuffix(".html")
    for k in range(page.evaluate(_READY)):
        yield [f"{name}, slide {k + 1}: {fault}" for fault in page.evaluate(_FAULTS, k)]


def review(decks: list[Path], folder: Path) -> list[str]:
    """Draw each deck six slides to a sheet, and return the faults."""
    folder.mkdir(parents=True, exist_ok=True)
    faults: list[str] = []
    with chromium() as browser:
        page = browser.new_page(viewport={"width": _WIDTH, "height": _HEIGHT})
        for deck in decks:
            shots = []
            for found in visit(page, deck.as_uri()):
                faults += found
                shots.append(page.screenshot())
            for old in folder.glob(f"{deck.stem}-[0-9].png"):
                old.unlink()
            each = _ACROSS * _DOWN
            for k, start in enumerate(range(0, len(shots), each), 1):
                path = folder / f"{deck.stem}-{k}.png"
                _sheet(shots[start : start + each]).save(path)
                print(f"Wrote {path}")
    return faults


def _sheet(shots: list[bytes]) -> Image.Image:
    width, height = int(_WIDTH * _SCALE), int(_HEIGHT * _SCALE)
    size = (_ACROSS * (width + _GAP), _DOWN * (height + _GAP))
    sheet = Image.new("RGB", size, "grey")
    for k, shot in enumerate(shots):
        row, column = divmod(k, _ACROSS)
        small = Image.open(io.BytesIO(shot)).resize((width, height))
        sheet.paste(small, (column * (width + _GAP), row * (height + _GAP)))
    return sheet
