import pytest

from tests.web.harness import PATIENCE_MS


@pytest.fixture
def blank(browser):
    """An empty page that may use the microphone. Any script error fails the test."""
    with browser.new_context(viewport={"width": 200, "height": 200}, permissions=["microphone"]) as context:
        context.set_default_timeout(PATIENCE_MS)
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(error.message))
        yield page
    assert not errors
