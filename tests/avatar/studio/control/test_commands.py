import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pythonosc.osc_bundle_builder import IMMEDIATELY, OscBundleBuilder
from pythonosc.osc_message_builder import build_msg

from avatar.studio.control.commands import Binding, Command, bound_to, from_osc
from avatar.studio.control.osc import messages

BINDINGS = [Binding("osc:/1/push1", "shot", "close")]


def bundle(*contents):
    builder = OscBundleBuilder(IMMEDIATELY)
    for content in contents:
        builder.add_content(content)
    return builder.build()


NESTED = bundle(build_msg("/a", [1, "two", 3.0, b"four"]), bundle(build_msg("/b", []))).dgram


@pytest.mark.parametrize(
    ("address", "arguments", "commands"),
    [
        ("/studio/motion", ["wave"], [Command("motion", "wave")]),
        ("/studio/motion/wave", [1.0], [Command("motion", "wave")]),
        ("/studio/motion/wave", [0.0], []),
        ("/studio/expression", ["happy", 0.5], [Command("expression", "happy 0.5")]),
        ("/studio/mute", [0], [Command("mute", "off")]),
        ("/studio/stop", [], [Command("stop")]),
        ("/studio/2/motion/wave", [1.0], [Command("motion", "wave", 2)]),
        ("/studio/2/mute", [1], [Command("mute", "on", 2)]),
        ("/studio/take", [1.0], [Command("take")]),
        ("/studio/take", [0], []),
        ("/studio/take", [1], [Command("take", "1")]),
        ("/studio/take", [12.0], [Command("take", "12")]),
        ("/studio/frame", [1.0], [Command("frame", "1")]),
        ("/1/push1", [True], [Command("shot", "close")]),
        ("/1/push1", [False], []),
        ("/1/fader", [0.3], []),
    ],
)
def test_osc_as_controllers_send_it(address, arguments, commands):
    assert from_osc(address, arguments, BINDINGS) == commands


def test_a_key_is_for_the_selected_character_unless_it_names_one_or_is_for_the_show():
    bindings = [Binding("pad:0", "motion", "nod"), Binding("pad:0", "mute", "on", 1), Binding("pad:0", "stop")]
    assert [it.character for it in bound_to("pad:0", [*bindings, Binding("pad:0", "select")], 2)] == [2, 1, None]


def test_bundles_are_opened_in_order():
    assert [message.address for message in messages(NESTED)] == ["/a", "/b"]


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(st.integers(0, len(NESTED)), st.binary(max_size=8) | st.sampled_from([b"\xff" * 4, b"[", b"]", b"t", b"m"]))
def test_a_damaged_packet_gives_messages_or_nothing(place, damage):
    for message in messages(NESTED[:place] + damage + NESTED[place + len(damage) :]):
        assert message is None or message.address.startswith("/")


@pytest.mark.parametrize(
    ("rest", "arguments"),
    [
        (b"", []),
        (b",S\0\0wave\0\0\0\0", ["wave"]),
        (b",I\0\0", [True]),
        (b",Qi\0" + bytes(8), None),
        (b"," + b"T" * 1002 + b"\0", None),
    ],
    ids=["no tags", "symbol", "infinitum", "unknown", "too many"],
)
def test_the_rarer_types_of_osc_are_read_and_unknown_ones_are_dropped(rest, arguments, caplog):
    [message] = messages(b"/cue\0\0\0\0" + rest)
    assert (message and message.params) == arguments
    assert not caplog.records
