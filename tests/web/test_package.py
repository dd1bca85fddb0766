"""The npm package: its Animator in Node, and its element on a static host."""

import base64
import io
import json
import subprocess

import numpy as np
import pytest
from PIL import Image

import visemes
from tests.web.conftest import NO_WEBGL, PATIENCE_MS
from tests.web.embedding import SPY, lip_lag, sample_pcm
from tests.web.harness import DRAW_ON_DEMAND, ROOT
from tests.web.node import NODE
from tests.web.package import CALL, WATCH_JAW, install, static_host

TALKS, RESTS = "widest > 0.1", "head.weights.jawOpen < 0.02"
COUNT_FRAMES = """
window.frameCount = 0;
window.Worker = class extends Worker {
  constructor(url) {
    super(url);
    this.addEventListener("message", ({ data }) => frameCount += data.frames?.length ?? 0);
  }
};
"""
USER_CODE = """
import { Animator, type Frame } from "talking-avatar";
import "talking-avatar/element";
import { Face } from "talking-avatar/face";

const frames: Frame[] = (await Animator.create({ sampleRate: 16000 })).push(new Float32Array(160));
export const jaw: number | undefined = frames[0]?.weights.jawOpen;
const head = document.createElement("talking-avatar");
head.state = "thinking";
// @ts-expect-error
head.state = "asleep";
// @ts-expect-error
new Face().lookAt("behind");
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return install(tmp_path_factory.mktemp("site"))


@pytest.fixture(scope="module")
def site(project):
    with static_host(project.parents[1]) as address:
        yield f"{address}demos/web/"


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 200, "height": 200}, permissions=["microphone"]) as context:
        context.set_default_timeout(PATIENCE_MS)
        opened, errors = context.new_page(), []
        opened.on("pageerror", lambda error: errors.append(error.message))
        yield opened
    assert not errors


def in_node(project, code, given=b""):
    script = f'import {{ Animator }} from "talking-avatar"; import {{ readFileSync }} from "node:fs"; {code}'
    return json.loads(subprocess.check_output([*NODE, "--input-type=module", "-e", script], cwd=project, input=given))


def variant(project, site, demo, old, new):
    """The address of a demo with one change."""
    (project / "variant.html").write_text((project / demo).read_text("utf-8").replace(old, new), "utf-8")
    return f"{site}variant.html"


def without_picture(page, address):
    page.add_init_script(NO_WEBGL + CALL)
    page.goto(address)
    page.evaluate(WATCH_JAW)
    page.wait_for_function("'jawOpen' in head.weights")
    page.get_by_role("heading").first.click()


def test_node_gets_pythons_frames_however_the_sound_is_cut(project, speech):
    code = """
    const samples = new Float32Array(new Uint8Array(readFileSync(0)).buffer);
    const options = { sampleRate: 16000, delay: 0.07, seed: 5, lang: "es", gestures: { nods: 2, blinks: 0 } };
    const animator = await Animator.create({ ...options, style: { sad: 0.5 } });
    const frames = [[0, 1], [1, 1], [1, 777], [777, 20000]].flatMap((cut) => animator.push(samples.subarray(...cut)));
    animator.style = { happy: 1 };
    animator.gestures = { brows: 0 };
    frames.push(...animator.push(samples.subarray(20000)), ...animator.flush(), ...animator.flush());
    console.log(JSON.stringify(frames));"""
    frames = in_node(project, code, speech.tobytes())
    animator = visemes.Animator(
        16_000, 0.07, seed=5, lang="es", gestures=visemes.Gestures(nods=2, blinks=0), style={"sad": 0.5}
    )
    wanted = animator.push(speech[:20_000])
    animator.style, animator.gestures = {"happy": 1}, visemes.Gestures(brows=0)
    wanted += animator.push(speech[20_000:]) + animator.flush()
    assert max(frame["weights"]["jawOpen"] for frame in frames) > 0.1
    for frame, its in zip(frames, wanted, strict=True):
        assert (frame["time"], frame["phone"], frame["viseme"]) == (its.time, its.phone, its.viseme)
        assert (frame["pitch"], frame["energy"], frame["weights"]) == (its.pitch, its.energy, dict(its.weights))
    assert frames[-1]["style"] == pytest.approx(dict(wanted[-1].style), abs=1e-3)


def test_mistakes_in_node_are_explained_and_a_server_can_import_the_element(project):
    code = """
    await import("talking-avatar/element");
    const made = (options) => () => Animator.create(options), animator = await Animator.create();
    const attempts = [
      made({ delay: 40 }), made({ sampleRate: "16000" }), made({ sample_rate: 8000 }), made({ lang: "xx" }),
      made({ gestures: { nod: 1 } }), made({ style: { happy: 9 } }), () => animator.push(Buffer.alloc(4)),
      () => [animator.flush(), animator.push([0])],
    ];
    const messages = attempts.map((attempt) => Promise.resolve().then(attempt).catch(({ message }) => message));
    console.log(JSON.stringify(await Promise.all(messages)));"""
    fixes = ("seconds from 0 to 0.2", "Hz from", "use sampleRate", "not a language", "use nods", "0 to 3", "Float32")
    for message, fix in zip(in_node(project, code), (*fixes, "create a new one"), strict=True):
        assert fix in message


def test_the_types_check_a_users_code(project):
    (project / "user.mts").write_text(USER_CODE)
    tsc = ROOT / "web/node_modules/typescript/bin/tsc"
    subprocess.run([*NODE, tsc, "--noEmit", "--strict", "--module", "nodenext", "user.mts"], cwd=project, check=True)


def test_the_engine_and_its_model_stay_under_4_mb(project):
    names = ("visemes.wasm", "visemes.model", "index.js", "engine.worker.js")
    assert sum((project / "node_modules/talking-avatar/dist" / name).stat().st_size for name in names) < 4e6


def test_chunks_move_the_lips_in_step_from_a_worker_and_nothing_is_sent(page, project, site):
    requests = []
    page.context.on("request", lambda request: requests.append(request))
    page.add_init_script("delete window.WebAssembly;" + COUNT_FRAMES + SPY)
    without_picture(page, variant(project, site, "index.html", ' for="voice"', ""))
    # The sound waits for its frames, so that a busy machine cannot make them late.
    queue = "async text => { head.wake(); await context.ready; head.push(text); await context.suspend(); }"
    page.evaluate(queue, base64.b64encode(sample_pcm(1.8).tobytes()).decode())
    page.wait_for_function("frameCount > 150")
    assert page.evaluate("context.resume().then(() => head.end())")
    page.wait_for_function(RESTS)
    lag, match = lip_lag(page)
    assert abs(lag) < 0.04
    assert match > 0.7
    assert page.evaluate("sockets.length") == 0
    assert {request.method for request in requests} == {"GET"}
    assert all(site.removesuffix("demos/web/") in request.url for request in requests)


def test_a_stream_that_came_over_webrtc_moves_the_lips_with_the_package_on_a_cdn(page, project, site):
    with static_host(project, cdn=True) as cdn:
        without_picture(page, variant(project, site, "index.html", '"./', f'"{cdn}'))
        page.evaluate("async () => head.listen(await call(), { play: true })")
        page.wait_for_function(TALKS)
        page.evaluate("hangUp()")
        page.wait_for_function(RESTS)
        received = "async () => [...(await receiver.getStats()).values()].find(one => one.type === 'inbound-rtp')"
        assert page.evaluate(received)["packetsReceived"] > 0


def test_states_and_looks_turn_the_eyes_and_the_head(page, site):
    without_picture(page, site)
    page.evaluate("head.gestures = { gaze: 0, idle: 0, nods: 0 }")
    ahead = "Math.abs(head.weights.headYaw) < 0.02 && head.weights.eyeLookUpLeft < 0.1"
    for change, result in {
        "head.state = 'thinking'": "head.weights.eyeLookUpLeft > 0.25 && head.weights.mouthPressLeft > 0.2",
        "head.state = 'listening'": f"{ahead} && head.weights.headRoll > 0.05",
        "head.setAttribute('look', 'left')": "head.weights.headYaw < -0.4 && head.weights.eyeLookInLeft > 0.2",
        "head.lookAt({ yaw: 0, pitch: 0.4 })": "head.weights.headPitch > 0.25",
        "head.lookAt(null)": ahead,
        "document.querySelector('audio').play()": f"{TALKS} && head.weights.headRoll < 0.02",
    }.items():
        page.evaluate(change)
        page.wait_for_function(result)


def test_the_built_in_character_waves_and_a_file_that_is_not_packed_is_named(page, project, site):
    page.add_init_script(DRAW_ON_DEMAND)
    page.goto(site)
    page.evaluate("window.head = document.querySelector('talking-avatar')")

    def covered():
        address = page.evaluate("drawPicture(() => head.shadowRoot.querySelector('canvas').toDataURL())")
        return np.asarray(Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))))[..., 3] > 128

    standing = covered()
    assert 0.2 < standing.mean() < 0.9
    # The clock is stopped in the middle of the wave, since a picture may take seconds.
    wave = "async () => { window.waved = head.play('wave'); await new Promise(wake => setTimeout(wake)); %s }"
    page.evaluate("window.later = setTimeout; setTimeout = (act, ms) => ms > 1000 || later(act, ms); 0")
    page.evaluate(wave % "const then = performance.now() + 1500; performance.now = () => then;")
    assert np.mean(covered() & ~standing) > 0.01
    page.evaluate("setTimeout = later; 0")
    assert page.evaluate("Promise.all([waved, head.play('nod')])") == [False, True]
    assert "It has wave" in page.evaluate("head.play('fly').catch(({ message }) => message)")

    (project / "raw.glb").symlink_to(ROOT / "assets/character/default.glb")
    page.evaluate("head.setAttribute('character', 'raw.glb')")
    assert "avatar pack" in page.get_by_text("raw.glb: ").text_content()


def test_a_scene_of_the_users_own_takes_the_frames(page, project, site):
    # Drawing is left out, and the test reads the morphs that would be drawn.
    page.goto(variant(project, site, "scene.html", "renderer.render(scene, camera)", "window.scene = scene"))
    page.wait_for_function("window.scene")
    page.evaluate("Object.assign(document.querySelector('audio'), { loop: true }).play()")
    page.wait_for_function("""scene.getObjectsByProperty("isMesh", true).some(
      mesh => mesh.morphTargetInfluences?.[mesh.morphTargetDictionary.jawOpen] > 0.1)""")
