import dataclasses

import pytest
from playwright.sync_api import expect

import visemes
from tests.web.harness import SAMPLE
from tests.web.studio.steps import READY


@pytest.mark.filterwarnings("ignore:.*sounds much like")
def test_a_profile_from_another_recognizer_gets_one_notice_in_each_browser(visit, address):
    new = visemes.calibrate({"neutral": [SAMPLE], "wry": [SAMPLE]})
    profiles = {"New": new, "Old": dataclasses.replace(new, recognizer=None)}
    desk = visit(url=f"{address}studio", ready=READY)
    for name, profile in profiles.items():
        assert desk.request.post(f"{address}api/speakers?name={name}", data=profile.to_json()).ok
    head = visit()
    head.get_by_role("button", name="Settings").click()
    for page in (desk, head):
        for name, is_told in (("Old", True), ("New", False), ("Old", False)):
            with page.expect_response(f"**/{name}/status*") as answer:
                page.get_by_role("combobox", name="Speaker").select_option(name)
            answer.value.finished()
            expect(page.locator("#notice").get_by_text("“Old” was made with another")).to_have_count(int(is_told))
