"""The page that ``cointeig --report`` writes."""

import json

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from cointeig.cli import main

NAMES = [
    "<script>document.title='taken'</script>",
    "\"><img src=x onerror=document.title='taken'>",
    "$a_$ &amp; </style> café",
    "W" * 120,
]
SYSTEMS = {"hostile": (4, 1), "none": (3, 0), "full": (3, 3), "wide": (30, 14)}
PAGES = ["oil", *SYSTEMS]


@pytest.fixture(scope="module")
def html(tmp_path_factory):
    folder, data = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("private")
    rng = np.random.default_rng(0)
    dates = pd.date_range("1980", periods=400, freq="MS", name="date")
    lines = {"oil": ["--example", "oil", "--forecast", "6"]}
    for name, (p, rank) in SYSTEMS.items():
        x = rng.normal(size=(400, p))
        x[:, rank:] = x[:, rank:].cumsum(axis=0)
        names = NAMES if name == "hostile" else [f"s{i}" for i in range(p)]
        path = data / f"{name} & co.csv"
        pd.DataFrame(x @ rng.normal(size=(p, p)), dates, names).to_csv(path)
        lines[name] = [str(path), "--rank", str(rank)]
    for name, line in lines.items():
        assert main([*line, "--report", str(folder / f"{name}.html")]) == 0
    return folder


@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_whole_and_fits_the_screen(screen, site, name):
    requests = []
    screen.on("request", lambda request: requests.append(request.url))
    screen.goto(f"{site}{name}.html")
    screen.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    assert requests == [f"{site}{name}.html"]
    width = screen.evaluate("document.documentElement.scrollWidth")
    assert width <= screen.viewport_size["width"]
    images = screen.evaluate(
        "[...document.images].map(i => [i.naturalWidth, i.width, i.alt.length])"
    )
    assert len(images) >= 5
    assert all(drawn > 0 and shown > 280 and alt > 0 for drawn, shown, alt in images)
    expect(screen.get_by_role("heading", name="Recommended rank")).to_be_in_viewport()
    assert "private" not in screen.content()


def test_names_stay_text(page, site):
    page.goto(f"{site}hostile.html")
    assert page.title() == "Cointegration in hostile & co.csv"
    assert page.locator("script, [onerror]").count() == 0
    for section in ("#data", "#forecasts"):
        assert page.locator(f"{section} figcaption").all_text_contents() == NAMES
    equation = page.locator(".equation").text_content()
    assert all(name in equation for name in NAMES)


def test_the_page_says_what_the_json_says(page, site, capsys):
    capsys.readouterr()
    main(["--example", "oil", "--forecast", "6", "--json"])
    answer = json.loads(capsys.readouterr().out)
    best = answer["recommended"]
    (relation,) = best["relations"]
    page.goto(f"{site}oil.html")
    expect(page.locator(".verdict")).to_contain_text(f"1 ({best['firmness']})")
    expect(page.locator(".equation")).to_have_text(relation["equation"])
    ends = page.locator("#relations td").last.text_content().split(" to ")
    weights = [relation["inference"][end][1] for end in ("upper", "lower")]
    assert [-float(end) for end in ends] == pytest.approx(weights, abs=0.01)
    dates = page.locator("#forecasts tbody th").all_text_contents()
    assert dates == answer["forecast"]["dates"]
    assert "--breaks 2011-01" in " ".join(answer["warnings"])
    page.get_by_role("link", name="Read the").click()
    expect(page.locator("#warnings")).to_contain_text("--breaks 2011-01")
    expect(page.locator("#warnings")).to_be_in_viewport()


def test_what_is_left_out_is_said(page, site):
    page.goto(f"{site}wide.html")
    expect(page.locator("#data")).to_contain_text("the first 12 of 30 series")
    expect(page.locator("#relations")).to_contain_text("2 more relations")
    for name, words in {"none": "no cointegration", "full": "full rank"}.items():
        page.goto(f"{site}{name}.html")
        expect(page.locator("#relations")).to_contain_text(words)
        assert page.locator("#relations img").count() == 0
