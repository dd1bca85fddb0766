import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from avatar.studio import FreeD
from avatar.studio.tracking.freed import FreeDReader

# Worked by hand from the manual's table.
WORKED = bytes.fromhex("d1 01 2d0000 fb0000 000000 00fa00 ff8300 01a900 000000 000000 0000 20")
QUICK = settings(max_examples=100, deadline=None, derandomize=True, database=None)


def packets(count):
    return [FreeD(pan=number / 4, tilt=-3, height=1.5, zoom=1000 * number) for number in range(count)]


def test_the_manuals_packet_is_read_and_written():
    camera = FreeD(camera=1, pan=90, tilt=-10, x=1, y=-0.5, height=1.7)
    assert FreeDReader().datagram(WORKED) == [camera]
    assert camera.to_bytes() == WORKED


@pytest.mark.parametrize("place", range(29))
def test_a_packet_with_any_byte_changed_is_dropped_and_counted(place):
    reader, broken = FreeDReader(), bytearray(WORKED)
    broken[place] ^= 0x10
    assert (reader.datagram(bytes(broken)), reader.dropped) == ([], 1)
    assert (len(reader.datagram(WORKED)), reader.dropped) == (1, 1)


def test_a_datagram_may_hold_several_packets_or_a_vendors_tail():
    reader = FreeDReader()
    assert len(reader.datagram(3 * WORKED)) == 3
    assert len(reader.datagram(WORKED + b"tail")) == 1
    assert reader.dropped == 0


@QUICK
@given(st.integers(0, 28), st.integers(1, 100))
def test_a_stream_may_begin_anywhere_and_come_in_any_pieces(start, size):
    sent, reader = packets(10), FreeDReader()
    data = b"".join(packet.to_bytes() for packet in sent)[start:]
    read = [packet for at in range(0, len(data), size) for packet in reader.stream(data[at : at + size])]
    assert (read, reader.dropped) == (sent[bool(start) :], 0)


@QUICK
@given(st.integers(0, 28), st.sampled_from([b"", b"\xd1\xd1", b"\x07\x07\x07"]))
def test_a_stream_that_loses_or_gains_bytes_loses_one_packet(place, instead):
    sent, reader = packets(10), FreeDReader()
    pieces = [packet.to_bytes() for packet in sent]
    pieces[4] = pieces[4][:place] + instead + pieces[4][place + 1 :]
    read = reader.stream(b"".join(pieces))
    assert [packet for packet in read if packet != sent[4]] == sent[:4] + sent[5:]
    assert reader.dropped >= 1


@QUICK
@given(st.lists(st.binary(max_size=200), max_size=5))
def test_noise_breaks_nothing(noises):
    reader, sent = FreeDReader(), packets(5)
    for noise in noises:
        reader.datagram(noise)
        reader.stream(noise)
    assert reader.stream(b"".join(packet.to_bytes() for packet in sent))[-3:] == sent[-3:]
