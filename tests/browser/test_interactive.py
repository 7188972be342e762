"""The interactive figures respond, and show the package's answers."""

import re

import pytest
from playwright.sync_api import expect


@pytest.fixture(params=["page", "phone"])
def open_figure(request, site):
    def opened(chapter):
        page = request.getfixturevalue(request.param)
        page.goto(f"{site}book/{chapter}.html")
        for fold in page.locator(
            "details.optional-section:has(.interactive-figure)"
        ).all():
            fold.locator("> summary").click()
        return page.locator(".interactive-figure")

    return opened


def move(figure, label, value):
    """Step a slider with the keyboard until it shows the value."""
    row = figure.locator("label", has_text=label)
    row.locator("input").press("Home")
    for _ in range(20):
        if row.locator("output").inner_text() == str(value):
            return
        row.locator("input").press("ArrowRight")
    pytest.fail(f"The slider {label!r} never showed {value}.")


def test_turning_a_direction_finds_the_error(open_figure):
    figure = open_figure("02-autocovariances")
    variance, drawing = {}, {}
    for degrees in (30, 120):
        figure.locator("input").fill(str(degrees))
        readout = figure.locator(".readout").inner_text()
        variance[degrees] = float(re.search(r"variance is (\S+)", readout)[1])
        drawing[degrees] = figure.locator(".thin").get_attribute("points")
    assert variance[120] == pytest.approx(4 / 3, rel=0.25)  # that of an AR(0.5)
    assert variance[30] > 20 * variance[120]
    assert drawing[30] != drawing[120]


def test_short_walks_give_false_relations(open_figure):
    figure = open_figure("06-rank")
    move(figure, "number of walks", 20)
    move(figure, "length", 2000)
    expect(figure.locator(".readout")).to_contain_text("rank: 0.")
    expect(figure.locator("circle.trend")).to_have_count(20)
    move(figure, "length", 200)
    assert figure.locator("circle.error").count() > 5


def test_the_production_rank_moves_with_the_settings(open_figure):
    figure = open_figure("14-production")
    readout = figure.locator(".readout")
    expect(readout).to_have_text("Estimated rank: 4.")
    move(figure, "largest lag", 5)
    move(figure, "lags averaged", 20)
    expect(readout).to_contain_text("rank: 2. The components under the line are not")
    move(figure, "threshold", 0.05)
    expect(readout).to_have_text("Estimated rank: 0.")
