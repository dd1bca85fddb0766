import socket

from playwright.sync_api import expect
from pythonosc.osc_bundle import OscBundle

from tests.web.harness import serving


def test_the_pages_microphone_feeds_an_output(visit, tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as game:
        game.bind(("127.0.0.1", 0))
        game.settimeout(60)
        url = f"vmc://127.0.0.1:{game.getsockname()[1]}"
        with serving("--to", url, "--fps", "30", "--data-dir", str(tmp_path)) as (address, _):
            page = visit(url=address)
            page.get_by_role("button", name="Use microphone").click()
            expect(page.locator("#connection-label")).to_have_text("Feeding the outputs")
            messages = (message.params for _ in range(1000) for message in OscBundle(game.recv(65_536)))
            assert any(values[:1] == ["A"] and values[1] > 0.2 for values in messages)
            page.get_by_role("button", name="Stop microphone").click()
            expect(page.locator("#connection-label")).to_have_text("Connected")
