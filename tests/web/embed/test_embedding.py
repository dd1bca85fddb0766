"""The <talking-avatar> element, in a page of a second origin, from a server that needs a token."""

import base64
import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.web.embed.embedding import SPY, assert_articulation_scales_the_jaw, demo_site, lip_lag, played, sample_pcm
from tests.web.harness import DRAW_ON_DEMAND, NO_WEBGL

TALKS, RESTS = "head.weights.jawOpen > 0.1", "head.weights.jawOpen < 0.02"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with demo_site("--data-dir", str(tmp_path_factory.mktemp("data")), token="a-token-of-some-length") as address:
        yield address


@pytest.fixture
def page(blank, site):
    blank.add_init_script(NO_WEBGL + SPY)
    blank.goto(site)
    blank.wait_for_function("'jawOpen' in head.weights")
    blank.get_by_role("heading").first.click()
    return blank


def test_chunks_of_any_form_play_whole_and_in_step_with_the_lips(page):
    pcm = sample_pcm(2.5)
    speak = """async (text) => {
      const bytes = Uint8Array.from(atob(text), letter => letter.charCodeAt(0)), samples = new Int16Array(bytes.buffer);
      head.wake();
      await context.ready;
      head.push(samples.subarray(0, 5000));
      head.push(Float32Array.from(samples.subarray(5000, 9000), sample => sample / 32767));
      head.push(btoa(String.fromCharCode(...bytes.subarray(18000, 19001))));
      head.push(bytes.slice(19001, 30000).buffer);
      for (let at = 30000; at < bytes.length; at += 777) head.push(bytes.subarray(at, at + 777));
      return [head.speaking, await head.end(), head.speaking];
    }"""
    assert page.evaluate(speak, base64.b64encode(pcm.tobytes()).decode()) == [True, True, False]
    page.wait_for_function(RESTS)
    samples, _ = played(page)
    np.testing.assert_array_equal(np.trim_zeros(np.rint(samples * 32768)), np.trim_zeros(pcm))
    lag, match = lip_lag(page)
    assert abs(lag) < 0.04
    assert match > 0.7


def test_an_interruption_silences_it_and_the_next_answer_outlives_a_lost_connection(page):
    page.get_by_role("button", name="Stream an answer").click()
    page.wait_for_function(TALKS)
    cut_at, was_heard = page.evaluate("""async () => {
      const ended = head.end();
      document.querySelector("#interrupt").click();
      return [context.currentTime, await ended];
    }""")
    expect(page.get_by_role("status")).to_contain_text("Interrupted after")
    page.wait_for_function(f"{RESTS} && context.currentTime > {cut_at + 0.4}")
    samples, rate = played(page)
    assert not was_heard
    assert samples.any()
    assert not samples[round((cut_at + 0.1) * rate) :].any()

    page.get_by_role("button", name="Stream an answer").click()
    page.evaluate("sockets[0].close()")
    page.wait_for_function(f"sockets.length > 1 && {TALKS}")


def test_an_audio_element_moves_the_lips_and_sounds_on_when_the_head_is_removed(page):
    page.evaluate("Object.assign(document.querySelector('audio'), {loop: true}).play()")
    page.wait_for_function(f"{TALKS} && sound.some(([, samples]) => samples.some(Boolean))")
    page.evaluate("head.remove()")
    page.wait_for_function("sockets.every(socket => socket.readyState === WebSocket.CLOSED)")
    page.evaluate("window.later = context.sampleRate * (context.currentTime + 0.3)")
    page.wait_for_function("sound.some(([start, samples]) => start > later && samples.some(Boolean))")


def test_a_stream_moves_the_lips_takes_an_emotion_and_is_not_played(page):
    page.get_by_role("button", name="Use the microphone").click()
    page.wait_for_function(TALKS)
    page.evaluate("head.setAttribute('emotion', 'angry')")
    page.wait_for_function("head.weights.browDownLeft > 0.5")
    page.evaluate("head.emotion = 'disgust'")
    page.wait_for_function("head.weights.noseSneerLeft > 0.2")
    page.evaluate("head.listen(null)")
    page.wait_for_function(RESTS)
    assert not played(page)[0].any()


def test_an_emotion_is_for_the_chunks_after_it_and_a_wrong_gesture_stops_nothing(page):
    speak = """async (text) => {
      head.gestures = { nod: 0, brows: 0, blinks: 7 };
      const frowns = [];
      const watch = setInterval(() => frowns.push(head.weights.browDownLeft), 20);
      const [first, second] = ["neutral", "angry"].map((emotion) => {
        head.setAttribute("emotion", emotion);
        head.push(text);
        return head.end();
      });
      head.setAttribute("emotion", "happy");
      await first;
      const calm = frowns.splice(0);
      await second;
      clearInterval(watch);
      return [Math.max(...calm.slice(0, 0.8 * calm.length)), Math.max(...frowns)];
    }"""
    page.evaluate("window.errors = []; head.addEventListener('error', ({ message }) => errors.push(message))")
    calm, angry = page.evaluate(speak, base64.b64encode(sample_pcm(3).tobytes()).decode())
    assert calm < 0.1 < 0.5 < angry
    assert max(jaw for _, jaw in page.evaluate("shown")) > 0.1
    misspelt, too_strong = page.evaluate("errors")
    assert misspelt.startswith("“nod” is not a gesture")
    assert "blinks must be a number from 0 to 2" in too_strong


def test_articulation_scales_the_jaw(page):
    assert_articulation_scales_the_jaw(page)


def test_mistakes_are_explained(page):
    status = page.get_by_role("status")
    expect(status).to_contain_text("cannot draw 3D")
    for name, message in {"shot": "one of face, bust, body", "for": "names no audio or video element"}.items():
        page.evaluate("name => head.setAttribute(name, 'nonsense')", name)
        expect(status).to_contain_text(message)
    attempt = "async code => { try { await eval(code) } catch ({message}) { return message } }"
    assert "Int16Array" in page.evaluate(attempt, "head.push([1, 2])")
    assert "MediaStream" in page.evaluate(attempt, "head.listen('line.wav')")
    assert "8000 to 96000" in page.evaluate(attempt, "head.setAttribute('sample-rate', '24'); head.push('')")


def test_the_character_is_drawn_and_an_unknown_one_leaves_her_there(blank, site):
    blank.add_init_script(DRAW_ON_DEMAND)
    blank.goto(site)
    expect(blank.locator("talking-avatar slot")).to_have_attribute("hidden", "")
    blank.evaluate("document.querySelector('talking-avatar').setAttribute('character', 'nobody')")
    expect(blank.get_by_role("status")).to_contain_text("character")
    read = "drawPicture(() => document.querySelector('talking-avatar').shadowRoot.querySelector('canvas').toDataURL())"
    picture = np.asarray(Image.open(io.BytesIO(base64.b64decode(blank.evaluate(read).partition(",")[2]))))
    assert 0.2 < np.mean(picture[..., 3] == 255) < 0.9
    assert picture[0, 0, 3] == 0
