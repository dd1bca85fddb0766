import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import visemes
from avatar.studio.tracking.zoom_table import Lens, ZoomTable, read_zoom_table

TABLE = ZoomTable("horizontal", ((0, 60.5), (12000, 30.25), (65535, 4.0)))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("0,60.5\n12000,30.25\n65535,4\n", "utf-8"),
        ("zoom,fov\r\n65535,4\r\n0,60.5\r\n12000,30.25", "utf-8-sig"),
        ("Objetivo nº 1\r\nZoom;Ángulo (°)\r\n0;60,5\r\n12.000;30,25\r\n65.535;4\r\n", "cp1252"),
        ("FOV\tZoom\n60.5°\t0\n30.25°\t12,000\n4°\t0xFFFF\n\n", "utf-16"),
        ('sep=,\n"zoom","focus","hfov"\r"0",9,"60,5"\r"12000",9,"30,25"\r"65535",9,"4"\r', "utf-8"),
    ],
)
def test_a_table_is_read_as_spreadsheets_save_it(text, encoding):
    assert read_zoom_table(text.encode(encoding), name="lens.csv") == TABLE


@pytest.mark.parametrize(
    "text",
    [
        "Zoom,Focal length\ncounts,millimetres\n0,8.5\n15000,144\n60000,1200\n",
        "Lens 2\nZoom;Value\n;(mm)\n0;8,5\n15.000;144\n60.000;1.200\n",
        'zoom,focal length\n0,8.5\n"15,000",144\n"60,000","1,200"\n',
        "Zoom;Brennweite\n0;8,50\n15 000;144,00\n60 000;1.200,00\n",
        "0,8.5mm\n15000,144 mm\n60000,1200mm\n",
        "Zoom,Polttoväli\n0,8.5\n15000,144\n60000,1200\n",
        "zoom,focal\n0.000,8.500\n15000.000,144.000\n60000.000,1200.000\n",
    ],
)
def test_focal_lengths_are_known_by_a_heading_a_unit_or_their_size(text):
    assert read_zoom_table(text.encode(), name="lens.csv") == ZoomTable(
        "focal", ((0, 8.5), (15000, 144), (60000, 1200))
    )


def test_three_decimals_are_not_thousands():
    assert read_zoom_table(b"zoom,mm\n0,4.300\n9,4.950\n", name="lens.csv").rows == ((0, 4.3), (9, 4.95))
    assert read_zoom_table(b"zoom,value\n0,60\n9,4.125\n", name="lens.csv").rows == ((0, 60), (9, 4.125))


def test_the_view_changes_evenly_between_rows_and_holds_past_them():
    lens = Lens(TABLE, sensor_width=9.6)
    assert [lens.view(zoom) for zoom in (6000, 99_999)] == [45.375, 4]
    focal = read_zoom_table(b"zoom,focal length (mm)\n0,18\n100,54\n", name="lens.csv")
    assert Lens(focal, sensor_width=36).view(0) == pytest.approx(90)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"zoom,fov\n0,60\n10,wide\n", "line 3: 'wide'"),
        (b"zoom,fov\n0,#N/A\n10,50\n", "line 2: '#n/a'"),
        (b"0,60\n0,50\n", "line 2: the zoom 0 has a second"),
        (b"zoom,lens\n0,8.5\n10,120\n", "whether 'lens' is in degrees or millimetres"),
        (b"zoom,fov\n,rad\n0,1.1\n10,0.2\n", "'fov rad' is in another unit"),
        (b"zoom,fov\n0,60\n15,100,20.5\n", "line 3: has more numbers"),
        (b"", "has no row"),
        (b"PK\x03\x04", "Save it as CSV"),
    ],
)
def test_a_broken_table_names_its_line(data, cause):
    with pytest.raises(visemes.InputError, match=f"lens.csv: .*{cause}"):
        read_zoom_table(data, name="lens.csv")


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(st.lists(st.sampled_from([*'0195.,;\t\n\n "-ex\0', "zoom", "fov", "mm", "vertical", "1,2\n"]), max_size=30))
def test_any_text_gives_a_lens_or_a_message(parts):
    try:
        table = read_zoom_table("".join(parts).encode(), name="lens.csv")
    except visemes.InputError as error:
        assert str(error).startswith("lens.csv: ")
    else:
        assert 0 < Lens(table, sensor_width=9.6).view(5) < 180
