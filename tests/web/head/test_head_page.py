import json
import re
from urllib.parse import urlsplit

import numpy as np
import pytest
import soundfile
from playwright.sync_api import Page, expect

import visemes
from tests.web.harness import DRAW_ON_DEMAND, PLUGS, SAMPLE, button, drop, serving
from tests.web.head.steps import KEEP_STILL, TALKS, picture, wait_for_picture

MOUTH, FOREHEAD = np.s_[36:50, 25:39], np.s_[12:26, 25:39]
COUNT_STARTS = """
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...when) {
  window.starts = (window.starts ?? 0) + 1;
  start.apply(this, when);
};"""
OPEN_SHAPES = "#shapes li:not(:first-child)[style]:not([style*='0.00'])"
A_PHONE = re.compile("[^–]")


def changed(before: np.ndarray, after: np.ndarray, region) -> int:
    return int((np.abs(after[region] - before[region]).max(axis=-1) > 40).sum())


def position(page: Page) -> float:
    return float(page.get_by_role("slider", name="Position").input_value())


def test_the_mouth_moves_on_the_canvas_with_the_microphone_and_the_sample(visit):
    page = visit(size=(400, 640), webgl=True, script=KEEP_STILL + DRAW_ON_DEMAND)
    expect(page.locator("#figure")).to_have_attribute("data-state", "ready")
    rest = wait_for_picture(page, lambda shown: shown[MOUTH][..., 3].min() == 255)
    assert changed(rest, picture(page), MOUTH) <= 2

    button(page, "Use microphone").click()
    opened = wait_for_picture(page, lambda shown: changed(rest, shown, MOUTH) >= 10)
    assert changed(rest, opened, FOREHEAD) <= 2
    wait_for_picture(page, lambda shown: changed(opened, shown, MOUTH) >= 6)
    button(page, "Stop microphone").click()
    wait_for_picture(page, lambda shown: changed(rest, shown, MOUTH) <= 2, tries=2)

    button(page, "Play sample").click()
    widest = int(np.argmax(visemes.animate(SAMPLE).curves["jawOpen"])) / visemes.FPS
    page.get_by_role("slider", name="Position").press("End")
    page.get_by_role("slider", name="Position").fill(f"{widest:g}")
    wait_for_picture(page, lambda shown: changed(rest, shown, MOUTH) >= 10, tries=2)

    page.get_by_role("radio", name="Side").check()
    wait_for_picture(page, lambda shown: changed(rest, shown, np.s_[:, :]) > 300)


def test_the_microphone_shows_its_device_level_phones_and_pitch(visit):
    page = visit()
    sent = []
    page.on(
        "websocket", lambda socket: socket.on("framesent", lambda data: isinstance(data, str) and sent.append(data))
    )
    page.reload()
    button(page, "Use microphone").click()
    expect(page.get_by_role("meter", name="Input level")).to_have_attribute("aria-valuenow", re.compile("[6-9]0"))
    expect(page.locator("#phone")).to_have_text(A_PHONE)
    expect(page.locator("#pitch")).to_have_text(re.compile(r"\d Hz"))

    page.get_by_role("combobox", name="Microphone").select_option(index=1)
    expect(page.get_by_role("combobox", name="Microphone")).not_to_have_value("default")
    expect(page.locator("#phone")).to_have_text(A_PHONE)
    button(page, "Settings").click()
    page.get_by_role("slider", name="Head nods").press("Home")
    page.get_by_role("slider", name="Articulation").press("End")
    # It applies to typed text too.
    expect(page.get_by_role("group", name="Microphone and recordings")).not_to_contain_text("Articulation")
    page.get_by_role("combobox", name="Expression").select_option("angry")
    expect(page.locator("#emotion")).to_contain_text(re.compile("angry", re.IGNORECASE))
    page.get_by_role("slider", name="Lip delay").press("End")
    button(page, "Close settings").click()
    button(page, "Stop microphone").click()
    expect(page.locator("#phone")).to_have_text("–")
    last_start = [message for message in map(json.loads, sent) if message["type"] == "start"][-1]
    assert (last_start["delay"], last_start["gestures"]["nods"], last_start["articulation"]) == (0.2, 0, 2)

    page.reload()
    button(page, "Settings").click()
    expect(page.get_by_role("slider", name="Head nods")).to_have_attribute("aria-valuetext", "Off")
    page.get_by_role("slider", name="Strength").press("End")
    button(page, "Close settings").click()
    with page.expect_response(re.compile("api/track.*articulation=2&style=angry&intensity=2")) as track:
        button(page, "Play sample").click()
    assert track.value.ok


def test_the_keyboard_alone_plays_pauses_and_seeks(visit):
    page = visit()

    def tab_to(target, key="Tab"):
        for _ in range(20):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press(key)
        raise AssertionError(f"Tab never reached {target}")

    tab_to(button(page, "Play sample"))
    page.keyboard.press("Enter")
    expect(page.locator("#phone")).to_have_text(A_PHONE)
    tab_to(page.get_by_role("slider", name="Position"))
    page.keyboard.press("End")
    expect(button(page, "Play")).to_be_visible()
    for key in ("Home", "ArrowRight", "ArrowRight", "Shift+ArrowLeft"):
        page.keyboard.press(key)
    assert position(page) == pytest.approx(1.99)
    page.keyboard.press("Space")
    expect(page.locator("#clock")).not_to_have_text(re.compile("^0:0[01]"))
    page.keyboard.press("Space")
    paused_at = position(page)
    page.wait_for_timeout(300)
    assert position(page) == paused_at >= 2

    tab_to(button(page, "Settings"), "Shift+Tab")
    page.keyboard.press("Enter")
    tab_to(page.get_by_role("slider", name="Blinks"))
    with page.expect_response(re.compile(r"api/track.*blinks=1\.1")):
        page.keyboard.press("ArrowRight")
    page.keyboard.press("Escape")
    expect(button(page, "Settings")).to_be_focused()


def test_playback_allows_for_the_output_latency(visit):
    # These speakers are 0.3 s behind, like Bluetooth ones. `ahead` is what the page has handed over to them.
    slow_speakers = """
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function (when, offset) {
      window.ahead = () => this.context.currentTime - when + offset;
      start.call(this, when, offset);
    };
    AudioContext.prototype.getOutputTimestamp = function () {
      window.handedOver = window.ahead?.();
      return { contextTime: this.currentTime - 0.3, performanceTime: performance.now() };
    };"""
    page = visit(script=slow_speakers)
    button(page, "Play sample").click()
    expect(page.locator("#clock")).to_have_text(re.compile("^0:(?!00)"))
    lag = page.evaluate("() => handedOver - document.getElementById('seek').valueAsNumber")
    assert lag == pytest.approx(0.3, abs=0.05)


def test_firefox_on_linux_is_never_asked_for_the_output_latency(visit):
    firefox = """
    Object.defineProperty(navigator, "userAgent", { value: "Mozilla/5.0 (X11; Linux x86_64) Gecko/1 Firefox/140.0" });
    for (const name of ["outputLatency", "getOutputTimestamp"]) {
      Object.defineProperty(AudioContext.prototype, name, { get() { throw new Error("This can freeze the tab."); } });
    }"""
    page = visit(script=firefox)
    button(page, "Play sample").click()
    expect(page.locator("#clock")).to_have_text(re.compile("^0:(?!00)"))


def test_a_dropped_file_that_browsers_cannot_decode_plays_and_survives_a_bad_one(visit, tmp_path):
    samples, sample_rate = soundfile.read(SAMPLE, frames=60_000)
    soundfile.write(tmp_path / "line.au", samples, sample_rate, subtype="ULAW")
    page = visit(script=COUNT_STARTS)
    page.locator("h1").click()
    drop(page, {"<b>línea #1&.au": (tmp_path / "line.au").read_bytes()})
    expect(page.locator("#title")).to_have_text("<b>línea #1&.au")
    expect(page.locator("#clock")).to_have_text("0:02 / 0:02")

    with page.expect_file_chooser() as chooser:
        button(page, "Open file").click()
    chooser.value.set_files({"name": "<i>notes.wav", "mimeType": "audio/wav", "buffer": b"not audio" * 50})
    expect(page.locator("#notice")).to_contain_text("<i>notes.wav: ")
    button(page, "Dismiss").click()
    button(page, "Play").click()
    page.wait_for_function("() => window.starts === 2")


def test_the_audio_session_lets_sound_past_a_silent_switch_and_still_gives_the_microphone(visit):
    webkit = """
    navigator.audioSession = { type: "auto" };
    const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = async wanted => {
      if (navigator.audioSession.type === "playback") throw new DOMException("", "InvalidStateError");
      return open(wanted);
    };"""
    page = visit(script=webkit)
    for name, session in (("Play sample", "playback"), ("Use microphone", "play-and-record")):
        button(page, name).click()
        expect(page.locator("#device" if "microphone" in name else "#seek")).to_be_visible()
        assert page.evaluate("navigator.audioSession.type") == session
    button(page, "Stop microphone").click()
    assert page.evaluate("navigator.audioSession.type") == "playback"


def test_a_refused_microphone_and_missing_webgl_get_advice(visit):
    page = visit(microphone=False)
    expect(page.get_by_text("This browser cannot draw 3D")).to_be_visible()
    button(page, "Use microphone").click()
    expect(page.locator("#notice")).to_contain_text("The microphone is blocked")
    expect(button(page, "Use microphone")).to_be_visible()


def test_a_lost_server_rests_the_mouth_and_the_voice_resumes_by_itself(visit, monkeypatch, tmp_path):
    monkeypatch.setenv("AVATAR_TOKEN", "one-token-for-both-runs")
    with serving("--data-dir", str(tmp_path)) as (address, process):
        page = visit(url=address)
        assert "token" not in page.url
        button(page, "Use microphone").click()
        expect(page.locator(OPEN_SHAPES)).not_to_have_count(0)
        process.kill()
    expect(page.locator("#connection-notice")).to_contain_text("The server is not answering")
    expect(page.locator(OPEN_SHAPES)).to_have_count(0)
    with serving("--data-dir", str(tmp_path), "--port", str(urlsplit(address).port)):
        expect(page.locator("#connection")).to_have_text("Connected")
        expect(page.locator(OPEN_SHAPES)).not_to_have_count(0)


def test_audio_is_dropped_while_the_server_does_not_answer_and_then_the_socket_is_replaced(visit):
    hide_frames = """
    window.sockets = [];
    window.WebSocket = class extends WebSocket {
      sent = 0;
      constructor(url) {
        super(url);
        sockets.push(this);
        this.addEventListener("message", event => typeof event.data === "string" || event.stopImmediatePropagation());
      }
      send(data) { this.sent += typeof data !== "string"; super.send(data); }
    };"""
    page = visit(script=hide_frames)
    expect(page.locator("#connection")).to_have_text("Connected")
    button(page, "Use microphone").click()
    page.wait_for_function("() => sockets[1]?.sent > 0")
    assert 50 <= page.evaluate("sockets[0].sent") <= 60


def test_a_microphone_in_opposite_phase_is_heard_and_comes_back_after_it_is_unplugged(visit):
    opposite_phase = """
    const source = AudioContext.prototype.createMediaStreamSource;
    AudioContext.prototype.createMediaStreamSource = function (stream) {
      const voice = source.call(this, stream), pair = this.createChannelMerger(2);
      voice.connect(pair, 0, 0);
      voice.connect(new GainNode(this, { gain: -1 })).connect(pair, 0, 1);
      return pair;
    };"""
    page = visit(script=PLUGS + opposite_phase)
    button(page, "Use microphone").click()
    page.wait_for_function(TALKS)
    page.evaluate("unplug()")
    expect(page.locator("#waiting")).to_contain_text("The microphone is unplugged")
    expect(page.locator(OPEN_SHAPES)).to_have_count(0)
    page.evaluate("plugIn()")
    page.wait_for_function(TALKS)


@pytest.mark.parametrize("size", [(320, 568), (390, 740)])
def test_everything_fits_a_phone(visit, size):
    def assert_controls_fit():
        assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
        for control in page.locator("button:visible, input:visible, select:visible").all():
            # Only a sheet may scroll.
            control.evaluate("control => control.closest('.sheet') && control.scrollIntoView({ block: 'nearest' })")
            box = control.bounding_box()
            assert 0 <= box["x"] <= size[0] - box["width"], control
            assert 0 <= box["y"] <= size[1] - box["height"], control
            assert min(box["width"], box["height"]) >= 24, control

    page = visit(size=size)
    for name, shown in (("Use microphone", "#device"), ("Play sample", "#seek"), ("Settings", "#reset")):
        button(page, name).click()
        expect(page.locator(shown)).to_be_visible()
        assert_controls_fit()
