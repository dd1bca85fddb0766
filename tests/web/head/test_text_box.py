import pytest
from playwright.sync_api import expect

from tests.avatar.voices.hub import standing_in
from tests.web.harness import serving

RECORD_SOUNDS = """
window.peaks = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...when) {
  peaks.push(this.buffer.getChannelData(0).reduce((peak, sample) => Math.max(peak, sample), 0));
  start.apply(this, when);
};"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    cache, data = map(tmp_path_factory.mktemp, ("cache", "data"))
    with standing_in(cache) as hub, serving("--data-dir", str(data)) as (address, _):
        hub.fault = "absent"
        yield address


def test_a_typed_text_is_spoken_sentence_by_sentence_and_can_be_stopped(visit):
    page = visit(size=(375, 700), script=RECORD_SOUNDS)
    asked = []
    page.on("request", lambda request: "/api/speech" in request.url and asked.append(request.url))
    page.get_by_role("button", name="Type text").press("Enter")
    box, speak = page.get_by_role("textbox", name="Text"), page.get_by_role("button", name="Speak")
    expect(box).to_be_focused()

    box.fill("a" * 5001)
    box.press("Enter")
    expect(page.get_by_text("5,001 of 5,000 characters")).to_be_visible()

    page.get_by_label("Language", exact=True).select_option("es")
    box.fill("Mi mamá &lt;b&gt;me&lt;/b&gt; mima mucho. " * 100)
    box.press("Enter")
    expect(page.get_by_text("Speaking with the embedded voice")).to_be_visible()
    expect(page.locator("#captions")).to_contain_text("<b>me</b>")
    expect(page.locator("#phone")).to_have_text("m")
    page.get_by_role("button", name="Stop").click()
    expect(speak).to_be_visible()
    expect(page.locator("#captions")).to_be_empty()
    peaks = page.evaluate("peaks")
    assert 0.1 < min(peaks) <= max(peaks) <= 1
    assert len(asked) <= len(peaks) + 3 < 100
    assert page.evaluate("document.documentElement.scrollWidth") <= 375

    intensity = page.get_by_role("slider", name="Intensity")
    expect(intensity).to_be_hidden()
    page.get_by_label("Emotion of the text").select_option("sad")
    intensity.fill("0.5")
    box.fill("Uno. Dos.")
    with page.expect_response("**/api/speech") as first:
        speak.click()
    assert first.value.json()["track"]["style"]["sad"] == 0.5
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    expect(speak).to_be_visible()
    assert len(page.evaluate("peaks")) == len(peaks) + 2


def test_ssml_cues_a_motion_at_the_chosen_speed_and_its_faults_are_told(visit):
    page = visit(size=(640, 700))
    page.get_by_role("button", name="Type text").click()
    box = page.get_by_role("textbox", name="Text")
    box.fill("<speak>Fish & chips</speak>")
    box.press("Enter")
    expect(page.get_by_text("line 1, column 14")).to_be_visible()

    page.locator("#text-voice").select_option("kokoro")
    page.get_by_role("slider", name="Speed").fill("0.5")
    box.fill('<speak><motion name="bow"/><x>Good</x> evening, all <motion name="jig"/>of you.</speak>')
    with page.expect_request("**/api/speech") as sent, page.expect_response("**/api/motions"):
        box.press("Enter")
    assert sent.value.post_data_json["speed"] == 0.5
    expect(page.get_by_text("<x> is not supported")).to_contain_text("“jig” is not a motion")
    expect(page.get_by_role("button", name="Download track")).to_be_visible()
