"""The npm package: its Animator in Node, and its element on a static host."""

import base64
import io
import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

import visemes
from tests.web.embed.embedding import SPY, assert_articulation_scales_the_jaw, lip_lag, sample_pcm
from tests.web.embed.package import CALL, WATCH_JAW, install, static_host
from tests.web.harness import DRAW_ON_DEMAND, NO_WEBGL, ROOT, SAMPLE
from tests.web.node import NODE

TALKS, RESTS = "widest > 0.1", "head.weights.jawOpen < 0.02"
NO_DRAWING = "WebGL2RenderingContext.prototype.drawElements = () => {};"
COUNT_FRAMES = """
window.frameCount = 0;
window.Worker = class extends Worker {
  constructor(url) {
    super(url);
    this.addEventListener("message", ({ data }) => frameCount += data.frames?.length ?? 0);
  }
};
"""
TSC = (ROOT / "web/node_modules/typescript/bin/tsc", "--noEmit", "--strict", "--module", "nodenext")
USER_CODE = """
import { Animator, type Frame } from "talking-avatar";
import "talking-avatar/element";
import { Face } from "talking-avatar/face";

const frames: Frame[] = (await Animator.create({ sampleRate: 16000 })).push(new Float32Array(160));
export const jaw: number | undefined = frames[0]?.weights.jawOpen;
const head = document.createElement("talking-avatar");
head.state = "thinking";
head.emotion = null;
head.addEventListener("error", ({ message }) => message.trim());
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
def page(blank):
    return blank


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
    const animator = await Animator.create({ ...options, articulation: 0.5, style: { sad: 0.5 } });
    const frames = [[0, 1], [1, 1], [1, 777], [777, 20000]].flatMap((cut) => animator.push(samples.subarray(...cut)));
    animator.style = { happy: 1 };
    animator.gestures = { brows: 0 };
    animator.articulation = 1.5;
    frames.push(...animator.push(samples.subarray(20000)), ...animator.flush(), ...animator.flush());
    console.log(JSON.stringify(frames));"""
    frames = in_node(project, code, speech.tobytes())
    acting = {"gestures": visemes.Gestures(nods=2, blinks=0), "articulation": 0.5, "style": {"sad": 0.5}}
    animator = visemes.Animator(16_000, 0.07, seed=5, lang="es", **acting)
    wanted = animator.push(speech[:20_000])
    animator.style, animator.gestures, animator.articulation = {"happy": 1}, visemes.Gestures(brows=0), 1.5
    wanted += animator.push(speech[20_000:]) + animator.flush()
    assert max(frame["weights"]["jawOpen"] for frame in frames) > 0.1
    for frame, its in zip(frames, wanted, strict=True):
        assert (frame["time"], frame["phone"], frame["viseme"]) == (its.time, its.phone, its.viseme)
        assert (frame["pitch"], frame["energy"], frame["weights"]) == (its.pitch, its.energy, dict(its.weights))
    assert frames[-1]["style"] == pytest.approx(dict(wanted[-1].style), abs=1e-3)


def test_node_gets_pythons_styles_with_a_speakers_profile(project):
    # Played at 16 kHz, the sample is slow and low. Every other sample of it is fast and high.
    slow = sample_pcm(9).astype(np.float32) / 32_768
    speech = slow[::2].copy()
    profile = visemes.calibrate({"neutral": [slow / 3], "sly": [speech, speech]}, sample_rate=16_000).to_json()
    code = f"""
    const samples = new Float32Array(new Uint8Array(readFileSync(0)).buffer);
    const animator = await Animator.create({{ speaker: {profile} }});
    const frames = animator.push(samples);
    animator.style = {{ sly: 1, fear: 0.5 }};
    console.log(JSON.stringify([...frames, ...animator.push(samples)]));"""
    frames = in_node(project, code, speech.tobytes())
    animator = visemes.Animator(speaker=visemes.Profile.from_json(profile))
    wanted = animator.push(speech)
    assert any("sly" in frame.style for frame in wanted)
    animator.style = {"sly": 1, "fear": 0.5}
    for frame, its in zip(frames, wanted + animator.push(speech), strict=True):
        assert frame["weights"] == dict(its.weights)
        assert frame["style"] == pytest.approx(dict(its.style), abs=1e-3)


def test_mistakes_in_node_are_explained_and_a_server_can_import_the_element(project):
    code = """
    delete URL.createObjectURL;  // as in jsdom
    await Promise.all([import("talking-avatar/element"), import("talking-avatar/face")]);
    const profile = { format: "visemes-profile", version: 1, styles: { sad: { face: {}, weights: [1] } } };
    const made = (options) => () => Animator.create(options), animator = await Animator.create();
    const attempts = [
      made({ delay: 40 }), made({ sampleRate: "16000" }), made({ sample_rate: 8000 }), made({ lang: "xx" }),
      made({ gestures: { nod: 1 } }), made({ style: { happy: 9 } }), () => animator.push(Buffer.alloc(4)),
      made({ speaker: "anna.json" }), made({ speaker: { ...profile, version: 2 } }), made({ speaker: profile }),
      () => [animator.flush(), animator.push([0])],
    ];
    const messages = attempts.map((attempt) => Promise.resolve().then(attempt).catch(({ message }) => message));
    console.log(JSON.stringify(await Promise.all(messages)));"""
    fixes = ("seconds from 0 to 0.2", "Hz from", "use sampleRate", "not a language", "use nods", "0 to 3", "Float32")
    fixes += ("parsed JSON", "upgrade", "cues of sad is 1", "create a new one")
    for message, fix in zip(in_node(project, code), fixes, strict=True):
        assert fix in message


def test_node_takes_a_folder_on_the_disk_as_the_asset_path(project):
    (project / "engine #1").mkdir()
    code = """
    (await import("talking-avatar")).setAssetPath("engine #1");
    console.log(JSON.stringify(await Animator.create().then(() => "loaded", ({ message }) => message)));"""
    assert "cannot be loaded" in in_node(project, code)
    for name in ("visemes.wasm", "visemes.model"):
        shutil.copy(project / "node_modules/talking-avatar/dist" / name, project / "engine #1")
    assert in_node(project, code) == "loaded"


def test_the_element_and_the_types_know_every_emotion_of_the_engine(project):
    lines = "".join(f"head.emotion = {json.dumps(name)};" for name in visemes.EXPRESSIONS)
    (project / "emotions.mts").write_text(USER_CODE + lines)
    subprocess.run([*NODE, *TSC, "emotions.mts"], cwd=project, check=True)


def test_the_types_check_a_users_code(project):
    (project / "user.mts").write_text(USER_CODE)
    subprocess.run([*NODE, *TSC, "user.mts"], cwd=project, check=True)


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


def test_chunks_that_come_before_the_visitors_first_click_wait_for_it(page, project, site):
    # The page does this itself, since a script that the test evaluates counts as a click.
    early = """head.push(new Int16Array(2400).fill(99));
      let isHeard = false;
      window.heard = head.end().then(wasHeard => isHeard = wasHeard);
      setTimeout(() => console.log(`after a second: ${head.speaking} ${isHeard}`), 1000);
      const onButton"""
    page.add_init_script(NO_WEBGL)
    with page.expect_console_message(lambda line: line.text.startswith("after a second")) as line:
        page.goto(variant(project, site, "index.html", "const onButton", early))
    assert line.value.text.endswith("true false")
    page.get_by_role("heading").first.click()
    assert page.evaluate("heard")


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


def test_articulation_scales_the_jaw(page, site):
    page.add_init_script(SPY)
    without_picture(page, site)
    assert_articulation_scales_the_jaw(page)


def test_the_gaze_follows_an_element_as_it_moves(page, site):
    page.add_init_script(NO_DRAWING)
    page.goto(site)
    page.evaluate(WATCH_JAW)
    page.evaluate("""window.mark = document.body.appendChild(document.createElement("p"));
      head.style.width = "100px";
      head.gestures = { gaze: 0, idle: 0 };
      head.lookAt(mark)""")
    for place, turn in {"900px": "> 0.2", "-700px": "< -0.2"}.items():
        page.evaluate(f"mark.style = 'position: fixed; left: {place}; top: {place}'")
        page.wait_for_function(f"head.weights.headYaw {turn} && head.weights.headPitch {turn}")


def test_a_bundle_that_lacks_the_files_finds_them_by_the_asset_path(page, project, site):
    (project / "app.js").write_text("""import { setAssetPath } from "talking-avatar";
      import "talking-avatar/element";
      setAssetPath("vendor");""")
    bundle = {"entryPoints": [str(project / "app.js")], "outfile": str(project / "bundle.js"), "bundle": True}
    bundling = f'require("esbuild").buildSync({json.dumps(bundle)})'
    subprocess.run([*NODE, "--input-type=commonjs", "--eval", bundling], cwd=ROOT / "web", check=True)
    shutil.copytree(project / "node_modules/talking-avatar/dist", project / "vendor")
    failed = []
    page.on("response", lambda response: response.ok or failed.append(response.url))
    page.add_init_script(NO_DRAWING)
    page.goto(variant(project, site, "index.html", "node_modules/talking-avatar/dist/element.js", "bundle.js"))
    page.evaluate(WATCH_JAW)
    page.evaluate("Object.assign(document.querySelector('audio'), { loop: true }).play()")
    page.wait_for_function(f"{TALKS} && head.shadowRoot.querySelector('slot').hidden")
    assert not failed


def test_properties_that_were_set_before_the_script_came_take_effect(page, project, site):
    early = """<script>Object.assign(document.querySelector("talking-avatar"), { state: "listening", shot: "body" })"""
    without_picture(page, variant(project, site, "index.html", "</main>", f"</main>{early}</script>"))
    page.wait_for_function("head.weights.headRoll > 0.05")
    assert page.evaluate("[head.getAttribute('shot'), (head.shot = undefined, head.shot)]") == ["body", "face"]


def test_the_head_follows_whatever_its_audio_element_gets_later(page, project, site):
    without_picture(page, site)
    page.evaluate("window.audio = document.querySelector('audio'); window.recording = audio.src")

    def assert_follows(change):
        page.evaluate("audio.pause()")
        page.wait_for_function(RESTS)
        page.evaluate(f"async () => {{ {change}; audio.loop = true; await audio.play(); widest = 0; }}")
        page.wait_for_function(TALKS)

    assert_follows("audio.srcObject = await call()")
    assert_follows("audio.srcObject = null")
    assert_follows("audio.replaceWith(audio = Object.assign(new Audio(), { id: 'voice', src: recording }))")
    assert_follows("head.remove(); await new Promise(wake => setTimeout(wake)); document.body.append(head)")
    page.evaluate("async () => { audio.pause(); await head.listen((await call()).getTracks()[0]); widest = 0 }")
    page.wait_for_function(TALKS)


def test_an_audio_element_that_is_added_just_after_the_head_raises_no_error(page, site):
    without_picture(page, site)
    errors = page.evaluate("""async () => {
      const [errors, second] = [[], head.cloneNode()];
      second.addEventListener("error", ({ message }) => errors.push(message));
      second.setAttribute("for", "next");
      document.body.appendChild(second).after(Object.assign(new Audio(), { id: "next" }));
      await new Promise(wake => setTimeout(wake, 300));
      return errors;
    }""")
    assert errors == ["This browser cannot draw 3D. The sound still plays."]


def test_a_recording_that_cannot_be_read_is_named_and_not_silenced(page, project, site):
    page.add_init_script("AudioContext.prototype.createMediaElementSource = () => { window.isTaken = true; }")
    with static_host(SAMPLE.parent) as other:
        without_picture(page, variant(project, site, "index.html", "../../assets/samples/", other))
        assert "crossorigin" in page.get_by_text("is on another origin").text_content()
    assert not page.evaluate("window.isTaken")


def test_two_heads_on_one_audio_element_play_it_once(page, site):
    page.add_init_script(SPY)
    without_picture(page, site)
    page.evaluate("window.second = document.body.appendChild(head.cloneNode())")
    energy = """async () => {
      const audio = Object.assign(document.querySelector("audio"), { currentTime: 0 });
      sound.length = 0;
      await audio.play();
      while (audio.currentTime < 2) await new Promise(wake => setTimeout(wake, 20));
      audio.pause();
      while (sound.slice(-200).some(([, samples]) => samples.some(Boolean))) await new Promise(requestAnimationFrame);
      return sound.flatMap(([, samples]) => samples).reduce((sum, sample) => sum + sample ** 2, 0);
    }"""
    page.wait_for_function("'jawOpen' in second.weights")
    both = page.evaluate(energy)
    page.evaluate("second.remove()")
    assert both == pytest.approx(page.evaluate(energy), rel=0.4)
    assert both > 0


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
    waving = covered()
    assert np.mean(waving & ~standing) > 0.01
    # The camera has made room for the hand.
    assert not waving[:, [0, -1]].any()
    page.evaluate("setTimeout = later; 0")
    assert page.evaluate("Promise.all([waved, head.play('nod')])") == [False, True]
    assert "It has wave" in page.evaluate("head.play('fly').catch(({ message }) => message)")

    page.evaluate("head.character = 'built-in-2'; head.skin = 'dark'; new Promise(go => head.onload = go)")
    page.evaluate("head.hair = 'sparkly'")
    assert "blond" in page.get_by_text("hair must be a colour").first.text_content()
    page.evaluate("head.hair = null")

    (project / "raw.glb").symlink_to(ROOT / "assets/character/default.glb")
    page.evaluate("head.setAttribute('character', 'raw.glb')")
    assert "avatar pack" in page.get_by_text("raw.glb: ").text_content()
    for name, cause in {"missing.glb": "404", "index.html": "sent no GLB"}.items():
        page.evaluate("name => head.character = name", name)
        assert cause in page.get_by_text(f"{name}: ").text_content()


def test_a_scene_of_the_users_own_takes_the_frames(page, project, site):
    # Drawing is left out, and the test reads the morphs that would be drawn.
    page.goto(variant(project, site, "scene.html", "renderer.render(scene, camera)", "window.scene = scene"))
    page.wait_for_function("window.scene")
    page.evaluate("Object.assign(document.querySelector('audio'), { loop: true }).play()")
    page.wait_for_function("""scene.getObjectsByProperty("isMesh", true).some(
      mesh => mesh.morphTargetInfluences?.[mesh.morphTargetDictionary.jawOpen] > 0.1)""")


@pytest.mark.parametrize("body", [True, False])
def test_a_rig_without_the_body_leaves_it_to_the_users_animations(page, project, site, body):
    made = f"window.rig = await CharacterRig.create(window.gltf = gltf, {json.dumps({'body': body})}); await never;"
    page.add_init_script("window.never = new Promise(() => {})")
    page.goto(variant(project, site, "scene.html", "const rig = await CharacterRig.create(gltf);", made))
    page.wait_for_function("window.rig")
    arm, head = page.evaluate("""async () => {
      const { leftUpperArm, head } = gltf.userData.talkingAvatar.rig.humanoid;
      const nodes = await gltf.parser.getDependencies("node"), bones = [nodes[leftUpperArm], nodes[head]];
      bones[0].rotation.x += 1;
      const before = bones.map(bone => bone.quaternion.clone());
      for (let times = 0; times < 9; times++) rig.update({ headYaw: 0.5 });
      return bones.map((bone, index) => bone.quaternion.normalize().angleTo(before[index].normalize()));
    }""")
    assert (arm > 0.01) == body
    assert 0.1 < head < 0.6
