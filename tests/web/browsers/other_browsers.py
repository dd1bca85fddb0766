"""The element and the main path of each page, in Firefox and WebKit, with a screen and sound devices of their own.

`make test-browsers` installs the browsers, and runs this file.
"""

import base64
import io
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import visemes
from tests.virtual_microphone import VirtualMicrophone
from tests.waiting import eventually
from tests.web.browsers.drivers import PATIENCE_SECONDS, firefox, running, webkit
from tests.web.embed.embedding import demo_site, sample_pcm
from tests.web.embed.package import CALL, WATCH_JAW, install, static_host

HEAD = "find('talking-avatar')"
TALKS = """[...document.querySelectorAll("#shapes li")].slice(1)
  .some(shape => shape.style.getPropertyValue("--weight") > 0.5)"""
# Uses nothing of ours. WebKitGTK offers MediaRecorder also where its GStreamer then writes nothing.
RECORDS_A_CANVAS = """new Promise(resolve => {
  const pen = document.createElement("canvas").getContext("2d");
  const recorder = new MediaRecorder(pen.canvas.captureStream());
  const timer = setInterval(() => pen.fillRect(300 * Math.random(), 0, 9, 9), 50);
  recorder.ondataavailable = ({ data }) => resolve(data.size > 0);
  recorder.start();
  setTimeout(() => (clearInterval(timer), recorder.stop()), 4000);
}).catch(() => false)"""


@pytest.fixture(scope="module")
def devices(speech, program):
    """The environment of a program that uses them."""
    if missing := [name for name in ("firefox-esr", "WebKitWebDriver", "Xvfb") if not shutil.which(name)]:
        pytest.fail(f"needs {' and '.join(missing)}; run `make test-browsers`")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        running("Xvfb", "-displayfd", 1, "-screen", 0, "800x700x24", stdout=subprocess.PIPE, text=True) as screen,
    ):
        microphone = VirtualMicrophone(Path(folder), np.tile(speech, 15), program, eventually)
        try:
            microphone.plug_in()
            for command in (
                "load-module module-null-sink sink_name=speakers norewinds=1",
                "load-module module-remap-source source_name=microphone master=booth.monitor",
                "set-default-sink speakers",
                # PulseAudio has just moved the speech to the new default.
                "move-sink-input 0 booth",
                "set-default-source microphone",
            ):
                subprocess.run(
                    [program("pactl"), *command.split()], env=microphone.env, check=True, stdout=subprocess.DEVNULL
                )
            yield {"PATH": os.environ["PATH"], "DISPLAY": f":{screen.stdout.readline().strip()}", **microphone.env}
        finally:
            microphone.unplug()


@pytest.fixture(scope="module", params=[firefox, webkit])
def driver(request, devices, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("profile"), devices) as launched:
        yield launched


@pytest.fixture
def tab(driver, tmp_path):
    yield driver
    (tmp_path / "last.png").write_bytes(driver.screenshot())
    problems = driver.run("window.problems")
    driver.goto("about:blank")
    assert not problems


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with static_host(install(tmp_path_factory.mktemp("site")).parents[1]) as address:
        yield f"{address}demos/web/"


def during_a_click(tab, code):
    tab.define(f"find('h1').onclick = () => {code}")
    tab.click("h1")


def assert_talks(tab):
    tab.run("widest = 0")
    tab.wait("widest > 0.1")


def assert_rests(tab):
    tab.wait(f"{HEAD}.weights.jawOpen < 0.02")


def assert_shows_skin(tab, selector):
    def share():
        box = tab.run(f"(find('{selector}').scrollIntoView(), find('{selector}').getBoundingClientRect())")
        picture = Image.open(io.BytesIO(tab.screenshot())).convert("RGB")
        red, green, blue = np.asarray(picture.crop([box[side] for side in ("left", "top", "right", "bottom")]), int).T
        return np.mean((red > green + 15) & (green > blue) & (red > 90))

    eventually(lambda: share() > 0.002, PATIENCE_SECONDS)


def open_head(tab, address):
    tab.goto(address)
    # A hidden head is not drawn, which leaves a slow machine time for the sound.
    tab.run(f"{HEAD}.style.display = 'none'")
    tab.wait(f"'jawOpen' in ({HEAD}.weights ?? {{}})")
    tab.define(WATCH_JAW)
    tab.click("h1")


def assert_is_drawn(tab):
    tab.run(f"{HEAD}.style.display = ''")
    assert_shows_skin(tab, "talking-avatar")


def test_the_package_follows_an_audio_element_and_chunks(tab, site):
    open_head(tab, site)
    during_a_click(tab, "Object.assign(find('audio'), { loop: true }).play()")
    assert_talks(tab)
    tab.run("find('audio').pause()")
    during_a_click(tab, f"{HEAD}.wake()")
    assert_rests(tab)
    tab.run(f"(widest = 0, {HEAD}.push('{base64.b64encode(sample_pcm(3).tobytes()).decode()}'))")
    assert tab.run(f"{HEAD}.end()")
    assert tab.run("widest") > 0.1
    assert_rests(tab)
    assert tab.run(f"{HEAD}.play('nod')")
    assert tab.run("find('[role=status]').textContent") == ""
    assert_is_drawn(tab)


def test_the_package_follows_a_stream_that_came_over_webrtc(tab, site):
    tab.goto(site)
    if not tab.run("'RTCPeerConnection' in window"):
        pytest.skip("this build of the browser has no WebRTC")
    open_head(tab, site)
    # Only a page that has had the microphone is offered the loopback address.
    tab.run("window.microphone = await navigator.mediaDevices.getUserMedia({ audio: true })")
    tab.define(CALL)
    tab.run(f"{HEAD}.listen(await call(), {{ play: true }})")
    assert tab.run("receiver.remoteDescription.sdp.includes('a=candidate')"), tab.run("peers[0].localDescription.sdp")
    tab.wait("receiver.connectionState === 'connected'")
    assert_talks(tab)


def test_the_package_follows_an_audio_element_that_is_given_a_stream(tab, site):
    open_head(tab, site)
    tab.run("find('audio').srcObject = await navigator.mediaDevices.getUserMedia({ audio: true })")
    assert_talks(tab)


def test_the_element_of_a_server_follows_an_answer_and_the_microphone(tab, tmp_path):
    with demo_site("--data-dir", str(tmp_path)) as address:
        open_head(tab, address)
        tab.click("#ask")
        assert_talks(tab)
        tab.click("#interrupt")
        assert_rests(tab)
        tab.click("#microphone")
        tab.wait("find('[role=status]').textContent.startsWith('Listening')")
        assert tab.run(f"{HEAD}.play('nod')")
        assert_talks(tab)


def test_the_talking_head_speaks_the_sample_and_the_microphone(tab, address):
    tab.goto(address)
    tab.wait("find('#figure').dataset.state === 'ready'")
    assert_shows_skin(tab, "#character")
    tab.run("find('#character').style.display = 'none'")
    tab.click("#sample")
    tab.wait(f"find('#seek').value > 0.5 && {TALKS}")
    tab.click("#microphone")
    tab.wait(f"find('#microphone-label').textContent === 'Stop microphone' && !{TALKS}")
    tab.wait(TALKS)


@pytest.fixture
def learner(devices, tmp_path):
    """Silences the microphone, and gives a function that says the first lesson's first sentence into it."""
    visemes.say("The sheep is on the ship.").save(recording := tmp_path / "attempt.wav")
    subprocess.run(["pactl", "set-sink-input-mute", "0", "1"], env=devices, check=True)
    try:
        yield lambda: subprocess.run(["paplay", "--device=booth", recording], env=devices, check=True)
    finally:
        subprocess.run(["pactl", "set-sink-input-mute", "0", "0"], env=devices, check=True)


def test_the_trainer_plays_the_example_and_scores_a_recording(tab, address, learner):
    tab.goto(f"{address}trainer")
    tab.wait("find('#example-head').dataset.state === 'ready'")
    assert_shows_skin(tab, "#example-head")
    tab.run("document.querySelectorAll('.figure canvas').forEach(canvas => canvas.style.display = 'none')")
    # On a slow machine, a single playing may end between two questions.
    tab.click("#loop")
    tab.click("#play-example")
    tab.wait("find('#seek').value > 0.3")
    tab.click("#loop")
    tab.click("#record")
    tab.wait("find('#record-label').textContent !== 'Record'")
    learner()
    tab.click("#record")
    assert 2 <= float(tab.wait("!find('#total').hidden && find('#total-score').textContent")) <= 10


def test_the_studio_draws_its_program_and_hears_the_actor(tab, address):
    tab.goto(f"{address}program")
    assert_shows_skin(tab, "#program")
    assert not tab.run("problems")
    tab.goto(f"{address}studio")
    tab.click("#microphone")
    tab.wait("find('#voice-lamp strong').textContent === 'Live'")


def test_the_studio_records_a_take(tab, address):
    tab.goto("about:blank")
    if not tab.run(RECORDS_A_CANVAS):
        pytest.skip("this build of the browser records nothing from a canvas, even in a blank page")
    tab.goto(f"{address}studio")
    tab.wait("find('#voice-lamp strong')?.textContent")
    tab.run("""void (HTMLAnchorElement.prototype.click = function () { window.saved = this.download; })""")
    tab.click("#record")
    tab.wait("find('#record').innerText >= 'Stop 0:03'")
    tab.click("#record")
    assert tab.wait("window.saved").endswith((".webm", ".mp4"))
