import json
from typing import Annotated, Literal

import msgspec
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from visemes.util.storage import jsonio


class Part(msgspec.Struct, forbid_unknown_fields=True):
    delay: Annotated[float, msgspec.Meta(ge=0, le=0.2)] | None = None
    side: Literal["left", "right"] = "left"
    name: Annotated[str, msgspec.Meta(max_length=3)] = ""


class Whole(msgspec.Struct):
    count: Annotated[int, msgspec.Meta(ge=1, le=2**32 - 1)]
    parts: list[Part] = []
    named: dict[str, tuple[bool, float]] = {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{}", "'count' is missing"),
        ("[]", "it must be an object"),
        ('{"count": "1"}', "count must be a whole number from 1 to 4294967295"),
        ('{"parts": [{}, {"delay": 1}]}', "parts[1].delay must be a number from 0 to 0.2"),
        ('{"parts": [{"delay": 1e999}]}', "parts[0].delay must be a number from 0 to 0.2"),
        ('{"parts": [{"side": "up"}]}', "parts[0].side must be one of left, right, not 'up'"),
        ('{"parts": [{"name": "long"}]}', "parts[0].name must be text of at most 3 characters"),
        ('{"parts": [{"x": 1}]}', "'x' is not known in parts[0]; use delay, side, name"),
        ('{"named": {"a": [1, 1]}}', "named.*[0] must be true or false"),
        ('{"count": 1,\n "é": x}', "line 2, column 7: invalid character"),
        ('{"count": 1,\n', "line 1, column 13: it ends too soon"),
        ('{"other": ' + "[" * 100_000, "it is nested too deeply"),
    ],
    ids=lambda text: text[:30],
)
def test_an_error_says_where_and_what_in_plain_words(text, message):
    with pytest.raises(jsonio.JsonError) as caught:
        jsonio.decode(text, Whole)
    assert str(caught.value) == message


def test_what_other_programs_write_is_taken_only_on_request():
    text = r'[NaN, -Infinity, "NaN \\ud83d \ud83d\ude00 a\ud83d b\ude00 \""]'
    assert jsonio.decode(text, lenient=True, not_finite="0") == [0, 0, 'NaN \\ud83d 😀 a b "']
    with pytest.raises(jsonio.MalformedError):
        jsonio.decode(text)
    assert jsonio.decode('[1.0, "2"]', list[int], lenient=True) == [1, 2]


@given(st.text())
def test_ascii_output_reads_back_the_same(text):
    data = jsonio.encode({text: text}, ascii_only=True, indent=1)
    assert data.isascii() and json.loads(data) == {text: text}


def test_numpy_values_and_stray_bytes_of_a_file_name_can_be_written():
    value = {"a\udce9": [np.float32(0.1), np.int64(2), np.float64(0.5), np.array([[0.3]], np.float32)]}
    assert jsonio.encode(value).decode() == '{"a\ufffd":[0.1,2,0.5,[[0.3]]]}'
