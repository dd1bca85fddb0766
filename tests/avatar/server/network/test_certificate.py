import errno
import socket
import sys
from datetime import timedelta
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from cryptography import x509

import visemes
from avatar.server.network import certificate, listener
from avatar.server.network.access import Access
from avatar.server.network.certificate import check_certificate, self_signed

EVERYWHERE = SimpleNamespace(family=socket.AF_INET, getsockname=lambda: ("0.0.0.0", 8765))


def hosts_in(path):
    extensions = x509.load_pem_x509_certificate(path.read_bytes()).extensions
    return {str(name.value) for name in extensions.get_extension_for_class(x509.SubjectAlternativeName).value}


def test_it_is_made_once_and_is_private(tmp_path):
    path = self_signed(tmp_path / "new", ["localhost", "::1", "192.168.1.20"])
    first = path.read_bytes()
    assert self_signed(tmp_path / "new", ["::1", "192.168.1.20"]).read_bytes() == first
    assert sys.platform == "win32" or not path.stat().st_mode & 0o077


def test_another_network_adds_its_address_and_keeps_the_earlier_one(tmp_path):
    self_signed(tmp_path, ["laptop", "192.168.1.20"])
    assert hosts_in(self_signed(tmp_path, ["laptop", "10.0.0.7"])) == {"laptop", "192.168.1.20", "10.0.0.7"}


def test_one_that_is_about_to_expire_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(certificate, "_LIFETIME", timedelta(days=3))
    first = self_signed(tmp_path, ["localhost"]).read_bytes()
    assert self_signed(tmp_path, ["localhost"]).read_bytes() != first


def test_one_that_has_lost_its_key_is_replaced(tmp_path):
    path = self_signed(tmp_path, ["localhost"])
    path.write_bytes(path.read_bytes()[:-100])
    check_certificate(self_signed(tmp_path, ["localhost"]), None)
    assert hosts_in(path) == {"localhost"}


def test_a_data_folder_that_cannot_be_made_gets_advice(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(visemes.InputError, match="--data-dir"):
        self_signed(tmp_path / "file", ["localhost"])


def test_only_addresses_that_other_machines_can_use_are_offered(monkeypatch):
    interfaces = {"lo": "127.0.0.1", "wifi": "192.168.1.20", "unplugged": "172.17.0.1", "no DHCP": "169.254.3.4"}
    addresses = {name: [SimpleNamespace(family=socket.AF_INET, address=it)] for name, it in interfaces.items()}
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in interfaces}
    monkeypatch.setattr("psutil.net_if_addrs", lambda: addresses)
    monkeypatch.setattr("psutil.net_if_stats", lambda: states)
    assert listener.page_addresses(EVERYWHERE, Access(token="t"), is_secure=True) == [
        f"https://{socket.gethostname().lower()}:8765/?token=t",
        "https://192.168.1.20:8765/?token=t",
    ]


@pytest.mark.parametrize(
    ("machine", "printed"),
    [
        ("Aula-Iñaki", ["xn--aula-iaki-q6a"]),
        ("LAB_PC", ["lab_pc"]),
        ("a" * 63 + ".school.example", ["a" * 63 + ".school.example"]),
        ("a" * 64, []),
        ("Ana's laptop", []),
        ("", []),
    ],
)
def test_with_an_odd_name_and_no_network_every_printed_address_works(machine, printed, tmp_path, monkeypatch):
    monkeypatch.setattr("socket.gethostname", lambda: machine)
    monkeypatch.setattr("psutil.net_if_addrs", dict)
    access = listener.access_for(EVERYWHERE, host="0.0.0.0", allowed_hosts=[], token=None)
    urls = [urlsplit(address) for address in listener.page_addresses(EVERYWHERE, access, is_secure=True)]
    assert [url.hostname for url in urls] == [*printed, "127.0.0.1"]
    covered = hosts_in(self_signed(tmp_path, listener.certificate_hosts(EVERYWHERE, access)))
    assert all(access.knows(url.netloc) and url.hostname in covered for url in urls)


def test_an_allowed_host_may_have_accents():
    access = listener.access_for(EVERYWHERE, host="0.0.0.0", allowed_hosts=["Aula-Iñaki.local"], token=None)
    assert access.knows("xn--aula-iaki-q6a.local:8765")


def test_an_ipv6_address_written_in_full_keeps_its_certificate(tmp_path):
    bound = SimpleNamespace(family=socket.AF_INET6, getsockname=lambda: ("::1", 8765))
    access = listener.access_for(bound, host="0:0:0:0:0:0:0:1", allowed_hosts=[], token=None)
    first, second = (self_signed(tmp_path, listener.certificate_hosts(bound, access)).read_bytes() for _ in range(2))
    assert first == second


def test_a_read_only_folder_serves_the_certificate_that_it_has(tmp_path, monkeypatch):
    def refuse(folder):
        raise OSError(errno.EROFS, "Read-only file system")

    path = self_signed(tmp_path, ["localhost"])
    monkeypatch.setattr(certificate, "locked", refuse)
    assert self_signed(tmp_path, ["localhost"]) == path
    with pytest.raises(visemes.InputError, match=r"Read-only.*--data-dir"):
        self_signed(tmp_path, ["laptop"])
