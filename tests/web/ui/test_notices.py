import ast
import json
import re

import pytest
from playwright.sync_api import expect

from tests.web.harness import ROOT, SAMPLE, button, drop
from tests.web.node import run_script

# These print to a terminal only.
NOT_FOR_PAGES = re.compile(r"avatar/(cli|doctor|live|outputs|video|server/(server|network/(listener|embedding))\.py)")
FOR_TERMINALS = re.compile(r"(^|\s)--[a-z]|`|(?<!-)avatar [a-z]+|pip install|curl|Expected ")


@pytest.fixture
def in_page_words(tmp_path):
    def reword(messages):
        (tmp_path / "messages.json").write_text(json.dumps(messages))
        return json.loads(run_script("ui/wording.ts", tmp_path / "messages.json"))

    return reword


def raised_messages():
    """Each text that the source gives to an error, an abort or a warning, with X x for what is filled in."""
    for path in [*(ROOT / "visemes").rglob("*.py"), *(ROOT / "avatar").rglob("*.py")]:
        if NOT_FOR_PAGES.match(path.relative_to(ROOT).as_posix()):
            continue
        for call in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(call, ast.Call) and re.search(r"Error$|^abort$|warn$", ast.unparse(call.func)):
                for text in call.args:
                    parts = text.values if isinstance(text, ast.JoinedStr) else [text]
                    yield "".join(str(part.value) if isinstance(part, ast.Constant) else "X x" for part in parts)


def test_no_message_of_the_source_reaches_a_page_with_a_flag_or_a_command(in_page_words):
    messages = list(raised_messages())
    assert sum(bool(FOR_TERMINALS.search(message)) for message in messages) > 5
    assert not [text for text in in_page_words(messages) if FOR_TERMINALS.search(text)]


def test_the_cause_and_the_users_own_words_are_kept(in_page_words):
    cases = {
        "a --b.wav: is too long. Cut it, or use `avatar animate`.": "a --b.wav: is too long. Cut it.",
        "a.wav: 'wait; --now' was not heard; try --channel 2": "a.wav: 'wait; --now' was not heard.",
        "it is loud; use --gain, or move away": "it is loud; move away.",
        "there is only `neutral`; add another": "There is only “neutral”; add another.",
        'a.json: Expected "float" <= 0.2 - at "voice.delay". Correct it.': "a.json: a value is wrong. Correct it.",
        "cannot be downloaded (ConnectError)": "Cannot be downloaded.",
    }
    assert in_page_words(list(cases)) == list(cases.values())


@pytest.mark.parametrize("size", [(1280, 720), (360, 640)])
def test_a_notice_moves_neither_the_face_nor_the_captions_and_goes_with_its_cause(visit, size):
    page = visit(size=size, microphone=False)
    button(page, "Play sample").click()
    page.get_by_role("slider", name="Position").press("End")
    page.get_by_role("slider", name="Position").fill("1")
    captions, figure = page.locator("#captions"), page.locator("#figure")
    expect(captions).to_be_visible()
    before = captions.bounding_box(), figure.bounding_box()
    page.route(re.compile("api/(track|info)"), lambda route: route.abort())
    drop(page, {"line.mp3": SAMPLE.read_bytes()})
    notice = page.locator("#notice .notice")
    expect(notice).to_contain_text("did not answer")
    assert (captions.bounding_box(), figure.bounding_box()) == before
    box = notice.bounding_box()
    assert box["y"] + box["height"] < before[1]["y"] + before[1]["height"] / 2
    page.unroute_all()
    expect(notice).to_have_count(0)

    button(page, "Use microphone").click()
    expect(notice).to_contain_text("blocked")
    page.context.grant_permissions(["microphone"])
    expect(notice).to_have_count(0)


def test_the_trainers_notice_is_in_view_wherever_the_page_is_scrolled(visit, address):
    page = visit(url=f"{address}trainer", size=(400, 500), ready=None)
    expect(page.locator("#summary")).to_contain_text("attempts")
    page.evaluate("scrollTo(0, document.documentElement.scrollHeight)")
    drop(page, {"notes.wav": b"not audio" * 50})
    expect(page.locator(".notice").filter(has_text="notes.wav: ")).to_be_in_viewport(ratio=1)
