import codecs

import pytest

from visemes import InputError
from visemes.util.storage.text_files import decode_text, read_text

TEXT = "“¿Qué año?” — José’s café…\nsecond line\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_encoding_and_line_end_gives_the_same_text(tmp_path, encoding, newline):
    (tmp_path / "a.txt").write_bytes((TEXT * 200).replace("\n", newline).encode(encoding))
    assert read_text(tmp_path / "a.txt") == TEXT * 200


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("text", ["a", "Hi", "sí", "JOSÉ’S", "SÍ… NO", "“JOSÉ”", "I’m"])
def test_short_texts_are_not_misread(text, encoding):
    assert decode_text(text.encode(encoding), name="a") == text


def test_pasted_and_joined_files_are_read():
    assert decode_text("año niño ".encode() + "José’s".encode("cp1252"), name="a") == "año niño José’s"
    assert decode_text(2 * (codecs.BOM_UTF8 + b"one\n") + b"\x1a", name="a") == "one\none\n"


@pytest.mark.parametrize("data", [b"PK\x03\x04\x14\0\x06\0\x08", bytes(range(256)) * 99, bytes(9000), b"\xff\xfea"])
def test_binary_files_are_refused(tmp_path, data):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(InputError, match=r"a\.txt: is not text.*save it as"):
        read_text(tmp_path / "a.txt")


def test_a_stray_control_character_is_pointed_out():
    with pytest.raises(InputError, match=r"a\.txt: line 2 has the control character '\\x1b'"):
        decode_text(b"Pleased to meet you, and to hear you.\nMy \x1b[1mlips", name="a.txt")
