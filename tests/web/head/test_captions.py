import json

from playwright.sync_api import expect

import visemes
from tests.web.harness import SAMPLE

WORDS = json.loads(SAMPLE.with_suffix(".words.json").read_bytes())
# A page of its own, since ours allows no media element.
READ_CUES = """async text => {
  const [video, track] = ["video", "track"].map(tag => document.createElement(tag));
  track.src = URL.createObjectURL(new Blob([text], { type: "text/vtt" }));
  video.append(track);
  track.track.mode = "hidden";
  await new Promise((resolve, reject) => Object.assign(track, { onload: resolve, onerror: reject }));
  return [...track.track.cues].map(cue => [cue.startTime, cue.endTime, cue.getCueAsHTML()])
    .map(([start, end, html]) => [start, end, html.textContent, html.firstChild.title]);
}"""


def test_captions_follow_the_sample_and_a_script_of_ones_own(visit):
    def seek_to(word):
        page.get_by_role("slider", name="Position").press("End")
        [middle] = [(span["start"] + span["end"]) / 2 for span in WORDS if span["word"] == word]
        page.get_by_role("slider", name="Position").fill(f"{middle:g}")

    def choose(*files):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Open file").click()
        chooser.value.set_files(list(files))

    said = " ".join(span["word"] for span in WORDS).replace("blue", "“blue”")
    script = {"name": "<i>said.txt", "mimeType": "text/plain", "buffer": said.encode()}
    audio = {"name": "line.mp3", "mimeType": "audio/mpeg", "buffer": SAMPLE.read_bytes()}
    page = visit()
    captions, switch = page.locator("#captions"), page.get_by_role("button", name="Captions")

    choose(script)
    expect(page.locator("#notice")).to_contain_text("<i>said.txt: a script needs its recording")

    turns = [span | {"speaker": "Ana" if index < 12 else "Jon"} for index, span in enumerate(WORDS)]
    marked_up = json.dumps(turns).replace("blue", "<b>blue</b>")
    page.route("**/*.words.json", lambda route: route.fulfill(body=marked_up))
    page.get_by_role("button", name="Play sample").click()
    seek_to("balloons,")
    expect(captions).to_contain_text("Five <b>blue</b> balloons,")
    expect(captions).to_have_css("color", "rgb(255, 255, 0)")
    seek_to("meet")
    expect(captions).to_contain_text("Pleased to meet you!")
    expect(captions).not_to_have_css("color", "rgb(255, 255, 0)")
    switch.click()
    expect(captions).to_be_hidden()
    expect(switch).to_have_attribute("aria-pressed", "false")
    switch.click()

    choose(audio)
    expect(page.locator("#title")).to_have_text("line.mp3")
    expect(switch).to_be_hidden()

    choose(script, {**audio, "name": "aligned.mp3"})
    expect(page.get_by_role("dialog")).to_contain_text("<i>said.txt")
    page.get_by_role("button", name="English").click()
    expect(page.locator("#title")).to_have_text("aligned.mp3")
    seek_to("balloons,")
    expect(captions).to_contain_text("“blue” balloons,")


def test_chromium_reads_our_webvtt_as_text(browser):
    text = r"Type <b>bold</b> & &amp; then a --> b or {\an8} and <00:01.000> NOTE año"
    track = visemes.animate(SAMPLE, phones=[])
    track.words = [
        visemes.WordSpan(0.7 * index, 0.7 * index + 0.5, word, "Ana" if index < 8 else "Jon Ibáñez")
        for index, word in enumerate(text.split())
    ]
    with browser.new_page() as page:
        cues = page.evaluate(READ_CUES, visemes.formats.to_vtt(track))
    assert len(cues) > 1
    assert cues == [[it.start, it.end, "\n".join(it.lines), it.speaker] for it in visemes.formats.captions(track)]
