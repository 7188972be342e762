"""The built site on loopback, and Chromium pages that tolerate no fault in it."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pytest
import yaml
from playwright.sync_api import expect

from tools.chromium import chromium
from tools.contents import ROOT, config

HTML = ROOT / "_build" / "html"

# Patience costs nothing when the page is right, and a busy machine needs it.
expect.set_options(timeout=60_000)


class Handler(SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture(scope="module")
def html():
    """The folder to serve. A module with a book of its own overrides this."""
    if not (HTML / "index.html").exists():
        pytest.fail("The site is not built: run `make browser`.")
    return HTML


@pytest.fixture(scope="module")
def site(html):
    """The site's address, ending in a slash."""
    handler = partial(Handler, directory=html)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="session")
def build_book(tmp_path_factory):
    """Builds a small site with the book's settings, from its pages' texts or cells."""

    def build(toc, pages, url=""):
        root = tmp_path_factory.mktemp("book")
        book = root / "book"
        shutil.copytree(ROOT / "book" / "_static", book / "_static")
        shutil.copy(ROOT / "book" / "references.bib", book)
        settings = config() | {"repository": {"url": url, "branch": "main"}}
        (root / "_config.yml").write_text(yaml.safe_dump(settings))
        (root / "_toc.yml").write_text(toc)
        for name, page in pages.items():
            if isinstance(page, str):
                (book / f"{name}.md").write_text(page)
            else:
                notebook = nbformat.v4.new_notebook(cells=page)
                nbformat.write(notebook, book / f"{name}.ipynb")
        command = "from jupyter_book.cli.main import main; main()"
        subprocess.run(
            [sys.executable, "-c", command, "build", root],
            env={**os.environ, "PYTHONPATH": str(ROOT)},
            check=True,
        )
        return root / "_build" / "html"

    return build


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@contextmanager
def watched(browser, site, width, height):
    """A page that fails its test on a script error, a missing file or another host."""
    faults = []

    def refuse(route):
        faults.append(f"request to another host: {route.request.url}")
        route.abort()

    def check(response):
        if response.status >= 400:
            faults.append(f"{response.status}: {response.url}")

    with browser.new_context(viewport={"width": width, "height": height}) as context:
        context.route(lambda url: not url.startswith(site), refuse)
        context.set_default_timeout(120_000)
        context.on("response", check)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        yield page
    assert not faults


@pytest.fixture
def page(browser, site):
    with watched(browser, site, 1280, 900) as desktop:
        yield desktop


@pytest.fixture
def phone(browser, site):
    with watched(browser, site, 375, 700) as narrow:
        yield narrow


@pytest.fixture(params=["page", "phone"], ids=["desktop", "phone"])
def screen(request):
    """Each of the two widths in turn."""
    return request.getfixturevalue(request.param)
