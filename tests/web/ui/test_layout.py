import pytest
from playwright.sync_api import expect

SIZES = [(360, 740), (768, 1000), (900, 600), (1030, 700), (1200, 760), (800, 360)]
# Names what runs off the page's side, each control that something else lies over, and each lamp that is cut.
FAULTS = """() => {
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  for (const control of document.querySelectorAll(":is(header, .intro) :is(a, button, select, input)")) {
    const { left, right, top, height } = control.getBoundingClientRect();
    const isCovered = (x) => !control.contains(document.elementFromPoint(x, top + height / 2));
    if (height && [left + 4, right - 4].some(isCovered)) faults.push(control.outerHTML);
  }
  for (const lamp of document.querySelectorAll(".lamps strong")) {
    if (lamp.scrollWidth > lamp.clientWidth) faults.push(lamp.textContent);
  }
  return faults;
}"""


@pytest.mark.parametrize(("path", "name"), [("", "Talking head"), ("studio", "Studio"), ("trainer", "Trainer")])
def test_each_page_has_the_same_links_and_fits_every_screen(visit, address, path, name):
    page = visit(url=address + path, microphone=False, ready=None)
    expect(page.get_by_role("navigation").get_by_role("link")).to_have_text(["Talking head", "Studio", "Trainer"])
    expect(page.locator("nav [aria-current=page]")).to_have_text(name)
    if not path:
        page.get_by_role("button", name="Use microphone").click()
        expect(page.locator("#notice")).to_contain_text("blocked")
    if path == "studio":
        expect(page.locator("#picture-lamp")).to_contain_text("Built-in set")
    for width, height in SIZES:
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(FAULTS) == [], (width, height)


def test_an_unknown_address_leads_back(visit, address):
    page = visit(url=f"{address}studio/typo", ready=None)
    page.get_by_role("link", name="Open the talking head").click()
    expect(page).to_have_url(address)
