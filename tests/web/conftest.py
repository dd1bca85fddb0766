import pytest
from playwright.sync_api import expect

from tests.web.harness import NO_WEBGL, PATIENCE_MS, chromium, find_chromium, serving

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving("--data-dir", str(tmp_path_factory.mktemp("data"))) as (address, _):
        yield address


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not find_chromium():
        pytest.skip("needs Chromium on PATH, or its path in CHROMIUM")
    with chromium(tmp_path_factory.mktemp("chromium")) as launched:
        yield launched


@pytest.fixture
def visit(browser, address):
    """Opens the page. Any script error, breach of the content policy or request to another site fails the test."""
    contexts, problems = [], []

    def open_page(
        *, url=address, size=(900, 600), webgl=False, microphone=True, script="", ready="Play sample", locale="en"
    ):
        context = browser.new_context(
            locale=locale,
            viewport={"width": size[0], "height": size[1]},
            permissions=["microphone", "camera"] if microphone else [],
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        origin = "/".join(url.split("/")[:3])
        page.on("pageerror", lambda error: problems.append(error.message))
        page.on("console", lambda line: "Content Security Policy" in line.text and problems.append(line.text))
        page.on("request", lambda request: origin in request.url or problems.append(request.url))
        # Tests that do not look at the character are many times quicker without it.
        page.add_init_script(("" if webgl else NO_WEBGL) + script)
        page.goto(url)
        if ready:
            expect(page.get_by_role("button", name=ready)).to_be_enabled()
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems
