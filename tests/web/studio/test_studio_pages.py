import json
import re
import subprocess
from urllib.parse import quote

import numpy as np
import pytest
import soundfile
from PIL import Image
from playwright.sync_api import expect

from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually
from tests.web.harness import DRAW_ON_DEMAND, NO_WEBGL, PLUGS, chromium, downloaded, drop, find_chromium, serving
from tests.web.studio import studio_scene as scene
from tests.web.studio.steps import PICTURE, READY, lamp

GAMEPAD = """
window.pad = { buttons: Array.from({ length: 17 }, () => ({ pressed: false })) };
navigator.getGamepads = () => [null, pad];
"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not find_chromium():
        pytest.skip("needs Chromium on PATH, or its path in CHROMIUM")
    folder = tmp_path_factory.mktemp("chromium")
    scene.write_film(folder / "camera.y4m", 320)
    with chromium(folder, film=folder / "camera.y4m") as launched:
        yield launched


def probed(film):
    probe = ["ffprobe", "-v", "error", "-show_format", "-show_streams", "-select_streams", "v", "-of", "json", film]
    return json.loads(subprocess.run(probe, capture_output=True, check=True).stdout)


def record_until(desk, label):
    desk.get_by_role("button", name="Record").click()
    eventually(lambda: desk.evaluate("drawPicture()") or desk.locator("#record").inner_text() >= label)


def test_in_a_scripted_show_the_character_keeps_its_spot(visit, address, studio):
    scene.set_up(studio)
    desk = visit(url=f"{address}studio", ready=READY)
    program = visit(url=f"{address}program", size=(1280, 720), webgl=True, script=DRAW_ON_DEMAND, ready=None)
    desk.get_by_role("button", name=READY).click()
    expect(desk.get_by_role("meter")).to_have_attribute("aria-valuenow", re.compile("[5-9]0"))
    expect(lamp(desk, "program")).to_have_text("1 screen")
    studio.change(voice={"pass_through": True})
    program.mouse.click(5, 5)
    expect(desk.locator("#latency")).to_contain_text(re.compile(r"Both leave \d+ ms"))
    character = scene.standing_character()

    with studio.udp("tracking") as send:
        for seconds in (0.9, 2, 3.2):
            camera = scene.camera_at(seconds)
            send(camera.to_bytes())
            desk.keyboard.press("1")
            eventually(lambda: studio.get()["state"]["motion"] == "wave")
            # The packet may not have reached the first picture.
            slips = (scene.slip(scene.picture_of(program.evaluate(PICTURE)), camera, character) for _ in range(8))
            assert any(slip <= 2 for slip in slips)
        expect(desk.get_by_role("alert").filter(has_text="Tracking lost")).to_be_visible()


def test_the_program_is_transparent_or_on_its_key_colour_or_a_still(visit, address, studio, tmp_path):
    program = visit(url=f"{address}program", size=(320, 180), webgl=True, script=DRAW_ON_DEMAND, ready=None)
    Image.new("RGB", (64, 48), (200, 120, 40)).save(tmp_path / "still.png")
    still = studio.ask("POST", "/pictures?name=still.png", (tmp_path / "still.png").read_bytes())["added"]

    def shows(corner):
        picture = scene.picture_of(program.evaluate(PICTURE))
        chest = picture.getpixel((160, 60))
        return picture.getpixel((2, 2)) == corner and chest[3] == 255 and chest != corner

    for picture, corner in (
        ({"output": "key", "key_colour": "#00b140"}, (0, 177, 64, 255)),
        ({"output": "composite", "source": "file", "file": still}, (200, 120, 40, 255)),
        ({"output": "transparent"}, (0, 0, 0, 0)),
    ):
        studio.change(picture=picture)
        eventually(lambda corner=corner: shows(corner))
    floor = np.asarray(scene.picture_of(program.evaluate(PICTURE)))[140:]
    assert np.count_nonzero((floor[..., 3] > 10) & (floor[..., 3] < 200) & ~floor[..., :3].any(axis=2)) > 100


def test_a_lost_voice_or_camera_raises_an_alarm_until_it_is_back(visit, address, studio):
    studio.change(picture={"source": "camera"})
    desk = visit(url=f"{address}studio", script=PLUGS, ready=READY)
    desk.get_by_role("button", name=READY).click()
    for _ in range(2):
        expect(lamp(desk, "voice")).to_have_text("Live")
        expect(lamp(desk, "picture")).to_have_text("Live camera")
        desk.evaluate("unplug()")
        expect(desk.locator("#alarms")).to_contain_text(re.compile("Voice lost.*Camera lost"))
        expect(desk).to_have_title(re.compile("Voice lost"))
        desk.evaluate("plugIn()")


def test_controls_change_the_show_and_keys_can_be_bound(visit, address, studio):
    desk = visit(url=f"{address}studio", script=GAMEPAD, ready=READY)
    desk.get_by_role("radio", name="Character").check()
    desk.get_by_role("slider", name="Head nods").fill("150")
    desk.get_by_role("spinbutton", name="Size in m").fill("1.25")
    desk.keyboard.press("Enter")
    eventually(lambda: (show := studio.get()["show"])["gestures"]["nods"] == 1.5 and show["placement"]["size"] == 1.25)

    desk.get_by_role("radio", name="Keys").check()
    desk.get_by_role("button", name="Add a key for Shot: Close").click()
    desk.keyboard.press("Shift+K")
    expect(desk.get_by_role("button", name="Remove Shift+K from Shot: Close")).to_be_visible()
    desk.keyboard.press("Shift+K")
    expect(desk.get_by_role("button", name="Close", exact=True)).to_have_attribute("aria-pressed", "true")
    desk.get_by_role("textbox", name="Line").press("x")
    desk.evaluate("pad.buttons[13].pressed = true")
    expect(desk.get_by_role("button", name="Presenter", exact=True)).to_have_attribute("aria-pressed", "true")
    assert studio.get()["state"]["shot"] == "close"
    desk.get_by_role("button", name="Wide", exact=True).click()
    eventually(lambda: studio.get()["state"]["shot"] == "wide")


def test_deleting_a_background_names_the_shows_that_use_it(visit, address, studio):
    first = studio.get()["name"]
    studio.ask("POST", "/pictures?name=map.png", b"picture")
    studio.ask("POST", "/shows?name=Weather")
    studio.change(picture={"source": "file", "file": "map.png"})
    studio.ask("POST", f"/shows/{quote(first)}/open")
    desk, questions = visit(url=f"{address}studio", ready=READY), []
    desk.on("dialog", lambda question: (questions.append(question.message), question.accept()))
    desk.get_by_role("radio", name="Show", exact=True).check()
    desk.get_by_role("button", name="Delete map.png").click()
    expect(desk.get_by_role("button", name="Delete map.png")).to_have_count(0)
    assert "The show “Weather” uses it" in questions[0]
    studio.ask("POST", "/shows/Weather/open")
    expect(desk.get_by_text("not on the server: “map.png”")).to_be_visible()


def test_a_dropped_model_of_any_format_is_taken_for_a_character(visit, address):
    page = visit(url=f"{address}studio", ready=READY)
    drop(page, {"hero.fbx": b"Kaydara FBX Binary"})
    expect(page.locator("#notice")).to_contain_text(re.compile(r"hero\.fbx: .*\.glb"))


def test_pages_and_the_show_come_back_after_the_server_is_killed(visit, tmp_path):
    with serving("--data-dir", str(tmp_path)) as (address, process):
        StudioClient(address).change(voice={"delay": 0.1})
        desk = visit(url=f"{address}studio", ready=READY)
        visit(url=f"{address}program", ready=None)
        desk.get_by_role("button", name=READY).click()
        expect(lamp(desk, "voice")).to_have_text("Live")
        StudioClient(address).command("mute", "on")
        process.kill()
        expect(desk.locator("#alarms")).to_contain_text("No server")
    with serving("--data-dir", str(tmp_path), "--port", address.rstrip("/").rpartition(":")[2]):
        studio = StudioClient(address)
        eventually(lambda: (state := studio.get())["voice"] == "live" and state["programs"])
        assert studio.get()["show"]["voice"]["delay"] == 0.1
        expect(lamp(desk, "voice")).to_have_text("Muted")
        expect(desk.locator("#alarms")).not_to_contain_text("No server")


def test_a_recording_has_the_picture_and_the_voice(visit, address, studio, tmp_path):
    studio.change(picture={"lines": 360, "output": "key"})
    desk = visit(url=f"{address}studio", size=(400, 600), webgl=True, script=DRAW_ON_DEMAND, ready=READY)
    desk.evaluate("drawPicture()")
    desk.get_by_role("button", name=READY).click()
    expect(lamp(desk, "voice")).to_have_text("Live")
    record_until(desk, "Stop 0:02")
    with desk.expect_download() as download:
        desk.locator("#record").click()
    film = download.value.path()
    assert float(probed(film)["format"]["duration"]) > 1
    (video,) = probed(film)["streams"]
    assert (video["width"], video["height"]) == (640, 360)
    subprocess.run(["ffmpeg", "-v", "error", "-i", film, tmp_path / "sound.wav"], check=True)
    assert abs(soundfile.read(tmp_path / "sound.wav")[0]).max() > 0.05


def test_a_transparent_take_outlives_its_page_and_can_be_sought(visit, address, studio, tmp_path):
    studio.change(picture={"lines": 360, "output": "transparent"})
    desk = visit(url=f"{address}studio", size=(400, 600), webgl=True, script=DRAW_ON_DEMAND, ready=READY)
    desk.evaluate("drawPicture()")
    # On a busy machine the encoder is seconds behind, and what it still holds is lost with the page.
    record_until(desk, "Stop 0:10")
    context = desk.context
    desk.close()

    desk = context.new_page()
    desk.add_init_script(NO_WEBGL)
    desk.goto(f"{address}studio")
    notice = desk.locator("#notice")
    name, film = downloaded(desk, notice.get_by_role("button", name="Download"))
    expect(notice).to_be_empty()
    (tmp_path / name).write_bytes(film)
    found = probed(tmp_path / name)
    assert name.endswith(".webm")
    assert float(found["format"]["duration"]) > 1
    assert {key.lower(): value for key, value in found["streams"][0]["tags"].items()}["alpha_mode"] == "1"
    # Once in the seek head, and once where the cues stand.
    assert film.count(bytes.fromhex("1c53bb6b")) >= 2
    decode = ["ffmpeg", "-v", "error", "-c:v", "libvpx", "-i", tmp_path / name, "-frames:v", "1", tmp_path / "a.png"]
    subprocess.run(decode, check=True)
    assert Image.open(tmp_path / "a.png").getchannel("A").getextrema() == (0, 255)


def test_a_browser_without_frame_callbacks_still_shows_the_camera(visit, address, studio):
    studio.change(picture={"lines": 360, "source": "camera"})
    desk = visit(
        url=f"{address}studio", script="delete HTMLVideoElement.prototype.requestVideoFrameCallback", ready=READY
    )
    expect(lamp(desk, "picture")).to_have_text("Live camera")
    # Longer than a camera may send nothing before it counts as lost.
    desk.wait_for_timeout(2000)
    expect(lamp(desk, "picture")).to_have_text("Live camera")


def test_a_browser_that_records_no_alpha_uses_the_key_colour(visit, address, studio):
    studio.change(picture={"lines": 360, "output": "transparent"})
    script = "MediaRecorder.isTypeSupported = type => type === 'video/mp4';" + DRAW_ON_DEMAND
    desk = visit(url=f"{address}studio", size=(400, 600), webgl=True, script=script, ready=READY)
    expect(lamp(desk, "picture")).to_have_text("Transparent")
    desk.get_by_role("button", name="Record").click()
    expect(desk.locator("#notice")).to_contain_text("cannot record transparency")
    assert scene.picture_of(desk.evaluate(PICTURE)).getpixel((2, 2)) == (0, 177, 64, 255)


def test_a_camera_that_opens_but_does_not_play_is_let_go_before_each_retry(visit, address, studio):
    studio.change(picture={"source": "camera"})
    never_plays = "HTMLMediaElement.prototype.play = () => Promise.reject(new DOMException('', 'AbortError'));"
    desk = visit(url=f"{address}studio", script=PLUGS + never_plays, ready=READY)
    desk.wait_for_function("() => tracks.length >= 3")
    assert desk.evaluate("tracks.filter(track => track.readyState === 'live').length") <= 1
