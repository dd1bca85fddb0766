"""The command, in its own process."""

import http.client
import shutil
import signal
import socket
import ssl
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import pytest

from avatar.cli import main
from tests.avatar.server.running import Running, start
from tests.avatar.voices.hub import standing_in
from tests.waiting import PATIENCE, eventually
from tests.web.harness import serving


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process on Windows")
def test_ctrl_c_ends_it_quietly_with_a_voice_and_an_upload_open(tmp_path):
    with serving("--data-dir", str(tmp_path), stderr=subprocess.PIPE) as (address, process):
        server = Running(urlsplit(address).port)
        assert server.request("/api/health").json == {"status": "ok"}
        with server.socket() as client, server.raw() as upload:
            start(client)
            upload.sendall(b"POST /api/track HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n")
            eventually(lambda: any(tmp_path.iterdir()))
            process.send_signal(signal.SIGINT)
            output, errors = process.communicate(timeout=PATIENCE)
    assert not output + errors, errors
    assert process.returncode == 0
    assert not any(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="stops a process by a signal")
@pytest.mark.parametrize("voice", ["embedded", "neural"])
def test_ctrl_c_waits_for_neither_a_sentence_nor_a_download(tmp_path, voice):
    with standing_in(tmp_path) as hub, serving(stderr=subprocess.PIPE) as (address, process):
        hub.answering.clear()
        server = Running(urlsplit(address).port)
        assert server.request("/api/speech", '{"text": "Hi", "voice": "embedded"}').status == 200
        workers = psutil.Process(process.pid).children()
        for worker in workers:
            worker.suspend()
        with server.raw() as request:
            body = f'{{"text": "Hi", "voice": "{voice}"}}'
            head = f"POST /api/speech HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n"
            request.sendall((head + body).encode())
            assert server.request("/api/health").status == 200
            process.send_signal(signal.SIGINT)
            output, errors = process.communicate(timeout=15)
    assert (process.returncode, output + errors) == (0, "")
    assert not any(worker.is_running() for worker in workers)


def test_a_busy_port_gets_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "is in use" in line
    assert "--port" in line


@pytest.mark.parametrize(
    ("option", "advice"),
    [("--certificate", "PEM"), ("--key", "--certificate"), ("--data-dir", "--data-dir"), ("--allow-host", "host name")],
)
def test_a_bad_option_gets_one_line(capsys, option, advice):
    assert main(["serve", "--port", "0", option, __file__]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert advice in line


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_it_serves_https_with_a_token_to_the_network(tmp_path):
    certificate, key = str(tmp_path / "certificate.pem"), str(tmp_path / "key.pem")
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*make.split(), "-out", certificate, "-keyout", key], check=True, capture_output=True)
    with serving("--host", "0.0.0.0", "--certificate", certificate, "--key", key) as (address, _):
        url = urlsplit(address)
        assert url.scheme == "https"
        for query, status in (("", 401), (url.query, 200)):
            trust = ssl.create_default_context(cafile=certificate)
            connection = http.client.HTTPSConnection("127.0.0.1", url.port, context=trust, timeout=PATIENCE)
            connection.request("GET", f"/api/info?{query}")
            assert connection.getresponse().status == status
            connection.close()


def test_https_makes_a_certificate_that_is_valid_for_every_printed_address(tmp_path):
    with serving("--host", "0.0.0.0", "--https", "--data-dir", str(tmp_path)) as (address, process):
        addresses = [address]
        while (line := process.stdout.readline()).startswith("  or "):
            addresses.append(line.split()[1])
        assert "self-signed" in line
        trust = ssl.create_default_context(cafile=tmp_path / "https/server.pem")
        for url in map(urlsplit, addresses):
            assert url.scheme == "https"
            connection = http.client.HTTPConnection(url.netloc)
            plain = socket.create_connection(("127.0.0.1", url.port), PATIENCE)
            connection.sock = trust.wrap_socket(plain, server_hostname=url.hostname)
            connection.request("GET", f"/api/info?{url.query}")
            assert connection.getresponse().status == 200
            connection.close()
