import re

from playwright.sync_api import expect


def test_the_desk_leads_an_actor_to_a_profile_that_the_head_page_offers(visit, address):
    desk = visit(url=f"{address}studio", ready="Calibrate")
    desk.get_by_role("button", name="Calibrate").click()
    guide = desk.get_by_role("dialog")
    guide.get_by_label("Actor’s name").fill("Ana & Co")
    for style in ("happy", "sad", "angry"):
        guide.get_by_label(style).uncheck()
    guide.get_by_label("Other styles").fill("<b>wry")
    guide.get_by_role("button", name="Start").click()
    guide.get_by_role("button", name="Next").click()
    expect(guide).to_contain_text("<b>wry")
    guide.get_by_role("button", name="Finish").click()
    expect(guide.get_by_role("heading")).to_have_text("Ana & Co is ready")
    guide.get_by_role("button", name="Done").click()
    expect(desk.get_by_role("combobox", name="Speaker")).to_have_value("Ana & Co")

    desk.get_by_role("button", name=re.compile("wry")).click()
    expect(desk.locator(".style-plot")).to_have_text("<b>wry 1.0")

    head = visit()
    head.get_by_role("button", name="Settings", exact=True).click()
    head.get_by_label("Speaker").select_option("Ana & Co")
    with head.expect_response(re.compile(r"api/track.*speaker=Ana")) as answer:
        head.get_by_role("button", name="Play sample").click()
    assert answer.value.ok
    expect(head.locator("#emotion")).to_have_text(re.compile("neutral|wry"))
