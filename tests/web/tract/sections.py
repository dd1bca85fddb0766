"""A bare page that shows sections of the mouth, with no server."""

from playwright.sync_api import Page

from tests.web.harness import ROOT
from tests.web.node import bundled

STYLE_SHEETS = ("design/tokens.css", "tract/section.css")
LAYOUT = """
body {{ margin: 6px; font-family: "DejaVu Sans", sans-serif; color: var(--text); background: var(--surface); }}
h2 {{ margin: 12px 4px 8px; font-size: 18px; font-weight: normal; }}
main {{ display: grid; grid-template-columns: repeat(auto-fill, {}px); grid-auto-rows: {}px; gap: 6px; }}
.section {{ background: var(--raised); border-radius: 8px; }}
"""


def open_sections(page: Page, cell: tuple[int, int]) -> None:
    """The page then has `addSections` of tract_sheet.ts. `cell` is each section's width and height in pixels."""
    for name in STYLE_SHEETS:
        page.add_style_tag(path=ROOT / "web/src" / name)
    page.add_style_tag(content=LAYOUT.format(*cell))
    page.add_script_tag(content=bundled("tract/tract_sheet.ts").decode(), type="module")
    page.wait_for_function("'addSections' in window")
