"""Containers, compression, and files that are broken or reach too far."""

import base64
import copy
import io
import json
import random
import select
import socket
import struct
import zipfile

import DracoPy
import meshopt
import numpy as np
import pytest
from PIL import Image

from avatar.characters import NoMouthError, bake, load_character
from tests.avatar.characters.models import CHIN, POINTS, TRIANGLES, Gltf, shift
from visemes import InputError

ROUNDS = 300
ORANGE = (240, 120, 20)
# 4 by 4 pixels of ORANGE, in Basis Universal.
KTX2 = base64.b64decode(
    "q0tUWCAyMLsNChoKAAAAAAEAAAAEAAAABAAAAAAAAAAAAAAAAQAAAAEAAAABAAAAaAAAACwAAACUAAAAJAAAALgAAAAAAAAAgwAAAAAAAAA7AQAA"
    "AAAAAAEAAAAAAAAAAAAAAAAAAAAsAAAAAAAAAAIAKACjAQIAAwMAAAgAAAAAAAAAAAA/AAAAAAAAAAAA/////x8AAABLVFh3cml0ZXIAQmFzaXMg"
    "VW5pdmVyc2FsIDIuMTAAAAEAAQArAAAABQAAACsAAAAAAAAAAAAAAAAAAAABAAAAAAAAAAAAAAABwAQAAAAAAAACBJgSAAAAAACCFpgcQAAwAQAA"
    "AAAAgAgAJgAAAAAAABBkrKqqqgIAwUQAAAAAAADyXy0AmAAAAAAAAEAIABMAAgAAAACIAcAEAAAAAAAAAggAAA=="
)


def picture(kind):
    file = io.BytesIO()
    Image.new("RGB", (4, 4), ORANGE).save(file, kind, lossless=True)
    return file.getvalue()


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=6) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def with_draco():
    model = Gltf("aa")
    data = DracoPy.encode(POINTS, TRIANGLES, preserve_order=True, create_metadata=True)
    model.primitive["extensions"] = {
        "KHR_draco_mesh_compression": {"bufferView": model.view(data), "attributes": {"POSITION": 0}}
    }
    for accessor in model.json["accessors"][:2]:
        del accessor["bufferView"]
    return model.require("KHR_draco_mesh_compression")


def test_draco_colours_have_the_range_of_their_accessor(load):
    model = with_draco()
    colours = np.full((len(POINTS), 3), 65535, np.uint16)
    data = DracoPy.encode(POINTS, TRIANGLES, preserve_order=True, generic_attributes={5: colours})
    ids = {attribute["data"].dtype.kind: attribute["unique_id"] for attribute in DracoPy.decode(data).attributes}
    packed = {"bufferView": model.view(data), "attributes": {"POSITION": ids["f"], "COLOR_0": ids["u"]}}
    model.primitive["extensions"]["KHR_draco_mesh_compression"] = packed
    model.primitive["attributes"]["COLOR_0"] = model.accessor(colours)
    model.json["accessors"][-1]["normalized"] = True
    assert load(model).model.primitives(0)[0].attributes["COLOR_0"].min() == 1


def with_meshopt():
    """Quantised too, as gltfpack writes it."""
    model = Gltf("aa")
    rows = np.pad(POINTS * 32767, ((0, 0), (0, 1))).round().astype(np.int16)
    stored = model.json["bufferViews"][model.view(meshopt.encode_gltf_buffer(rows, "ATTRIBUTES"))]
    packed = stored | {"byteStride": 8, "count": len(rows), "mode": "ATTRIBUTES"}
    stored |= {"buffer": 1, "byteOffset": 0, "byteLength": rows.nbytes, "byteStride": 8}
    stored["extensions"] = {"EXT_meshopt_compression": packed}
    model.json["accessors"][0] |= {"bufferView": 3, "componentType": 5122, "normalized": True}
    model.json["buffers"] = [{"byteLength": len(model.binary)}, {"byteLength": rows.nbytes}]
    return model.require("EXT_meshopt_compression").require("KHR_mesh_quantization")


def with_sparse_morph():
    model = Gltf("aa")
    accessor = model.json["accessors"][2]
    indices = {"bufferView": model.view(bytes([0, 1, 2])), "componentType": 5121}
    accessor["sparse"] = {"count": 3, "indices": indices, "values": {"bufferView": accessor.pop("bufferView")}}
    return model


@pytest.mark.parametrize("make", [with_draco, with_meshopt, with_sparse_morph])
def test_compressed_geometry_is_read_and_baked_plain(load, track, tmp_path, validator_errors, make):
    character = load(make())
    (tmp_path / "baked.glb").write_bytes(baked := bake(character, track))
    again = load_character(tmp_path / "baked.glb").model
    for model in (character.model, again):
        (primitive,) = model.primitives(0)
        assert primitive.attributes["POSITION"][primitive.triangles] == pytest.approx(POINTS[TRIANGLES], abs=1e-4)
        assert model.morph(primitive.source, 0) == pytest.approx(shift("aa"))
    assert "extensionsUsed" not in again.document
    assert validator_errors(baked) == []


@pytest.mark.parametrize(("kind", "extension"), [("webp", "EXT_texture_webp"), ("ktx2", "KHR_texture_basisu")])
def test_compressed_images_are_read_and_baked_plain(load, track, tmp_path, kind, extension):
    character = load(Gltf("aa").paint(KTX2 if kind == "ktx2" else picture(kind), kind, extension))
    (tmp_path / "baked.glb").write_bytes(bake(character, track))
    again = load_character(tmp_path / "baked.glb").model
    for model in (character.model, again):
        assert model.image(model.texture_image(0))[0, 0].tolist() == pytest.approx([*ORANGE, 255], abs=6)
    assert again.document["textures"] == [{"source": 0}]
    assert again.document["images"][0]["mimeType"] == "image/jpeg"


def test_a_gltf_with_side_files_as_a_file_a_folder_and_a_zip(tmp_path):
    model = Gltf("k").paint(b"")
    model.json["images"] = [{"uri": "tex\\sk%C3%ADn 1.png"}]
    files = {
        "my héad/face.gltf": model.gltf("face%20data.bin").encode("utf-8-sig"),
        "my héad/face data.bin": model.binary,
        "my héad/tex/skín 1.png": picture("png"),
        "my héad/face.mapping.json": b'{"format": "avatar-mapping", "version": 1, "visemes": {"aa": "k"}}',
        "__MACOSX/._face.gltf": b"\0",
    }
    (tmp_path / "all.zip").write_bytes(zipped(files))
    zipfile.ZipFile(tmp_path / "all.zip").extractall(tmp_path / "all")
    for path in ("all/my héad/face.gltf", "all", "all.zip"):
        character = load_character(tmp_path / path)
        assert character.name == "face.gltf"
        assert tuple(character.model.image(0)[0, 0, :3]) == ORANGE
        assert b'"uri"' not in character.glb()


def test_side_files_are_found_as_windows_and_macos_name_them(tmp_path):
    model = Gltf("aa").paint(b"")
    model.json["images"] = [{"uri": "Tex/SKÍN.png"}]
    files = {"a.gltf": model.gltf("a.bin"), "a.bin": model.binary, "tex/ski\u0301n.PNG": picture("png")}
    zipfile.ZipFile(io.BytesIO(zipped(files))).extractall(tmp_path / "all")
    # Finder's archives have UTF-8 names that are not marked as such.
    unmarked = zipped({name.replace("\u0301", "##"): data for name, data in files.items()})
    (tmp_path / "all.zip").write_bytes(unmarked.replace(b"ski##n", "ski\u0301n".encode()))
    for path in ("all/a.gltf", "all.zip"):
        assert tuple(load_character(tmp_path / path).model.image(0)[0, 0, :3]) == ORANGE


def test_a_file_is_read_by_its_content(tmp_path):
    model = Gltf("aa")
    (tmp_path / "a.gltf").write_bytes(model.glb())
    (tmp_path / "b.glb").write_text(model.gltf("data:;base64," + base64.b64encode(model.binary).decode()), "utf-16")
    assert load_character(tmp_path / "a.gltf").table == load_character(tmp_path / "b.glb").table


@pytest.mark.parametrize("where", ["buffers", "images"])
@pytest.mark.parametrize(
    "uri",
    [
        "../secret.bin",
        "sub/../../secret.bin",
        "..\\secret.bin",
        "%2e%2e%2fsecret.bin",
        "{folder}/secret.bin",
        "file://{folder}/secret.bin",
        "C:\\secret.bin",
        "link.bin",
        "linked/secret.bin",
        "secret.bin%00",
        "http://127.0.0.1:{port}/secret.bin",
        "//127.0.0.1:{port}/secret.bin",
    ],
)
def test_a_model_reads_nothing_outside_its_folder(tmp_path, uri, where):
    model, folder = Gltf("aa"), tmp_path / "model"
    folder.mkdir()
    for file in (tmp_path / "secret.bin", folder / "own.bin"):
        file.write_bytes(model.binary)
    if uri.startswith("link"):
        (folder / "link.bin").symlink_to(tmp_path / "secret.bin")
        (folder / "linked").symlink_to(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as server:
        uri = uri.format(folder=tmp_path.as_posix(), port=server.getsockname()[1])
        model.json["images"] = [{"uri": uri}] * (where == "images")
        (folder / "face.gltf").write_text(model.gltf(uri if where == "buffers" else "own.bin"))
        with pytest.raises(InputError, match="outside its folder"):
            load_character(folder / "face.gltf")
        assert select.select([server], [], [], 0)[0] == []


def test_a_sound_file_without_a_mouth_is_not_called_broken(load):
    with pytest.raises(NoMouthError, match=r"face\.glb: has no mouth that can move"):
        load(Gltf())
    with pytest.raises(NoMouthError, match=r"no mouth under a known name, among 2 morphs; .*mapping"):
        load(Gltf("k1", "k2"))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.glb", b"", "broken file .it is empty"),
        ("a.glb", Gltf("aa").glb()[:-40], "broken file .it is cut short"),
        ("a.vrm", b"<html>Sign in</html>", "broken file"),
        ("a.gltf", b'{"asset": {"version": "2.0"', "broken file .its JSON is damaged"),
        ("a.gltf", b'{"asset":' + b"[" * 100_000, "broken file"),
        ("a.gltf", b'{"asset": {"version": "1.0"}}', "is not glTF 2"),
        ("a.glb", b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        ("a.fbx", b"Kaydara FBX Binary", "export it as glTF"),
        ("a.wav", b"RIFF", "is not a character"),
        ("a.zip", zipped({"readme.txt": ""}), "holds no model"),
        ("a.zip", zipped({"a.glb": "", "b.glb": ""}), "holds 2 models"),
        ("a.gltf", Gltf("aa").gltf("a.bin").encode(), "needs the file 'a.bin'"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_a_bad_file_says_what_is_wrong(tmp_path, name, data, message):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"{name}: .*{message}") as caught:
        load_character(tmp_path / name)
    assert not isinstance(caught.value, NoMouthError)


def test_a_small_file_may_not_unpack_to_a_huge_one(load, tmp_path):
    empty = Gltf("aa")
    empty.json["accessors"] = [{"componentType": 5126, "count": 4_000_000, "type": "VEC3"}] * 3
    png = bytearray(picture("png"))
    png[16:24] = struct.pack(">II", 16_000, 16_000)
    repeated = Gltf("aa")
    repeated.json["nodes"] *= 30_000
    deep = Gltf("aa")
    for parent in range(600):
        deep.node("link", parent)
    draco = with_draco()
    header = b"DRACO\2\2\1\1\0\0\0" + b"\xff\xff\xff\x7f" * 2
    draco.primitive["extensions"]["KHR_draco_mesh_compression"]["bufferView"] = draco.view(header)
    for model, message in (
        (empty, "bytes when unpacked, and the limit"),
        (Gltf("aa").paint(bytes(png)), "pixels in its images, and the limit"),
        (repeated, "nodes, and the limit"),
        (deep, "levels of nodes, and the limit"),
        (draco, "larger than it says"),
    ):
        with pytest.raises(InputError, match=message):
            load(model)

    archive = bytearray(zipped({"a.glb": "glTF"}))
    struct.pack_into("<I", archive, archive.index(b"PK\1\2") + 24, 400 * 2**20)
    (tmp_path / "a.zip").write_bytes(archive)
    with pytest.raises(InputError, match="bytes when unpacked, and the limit"):
        load_character(tmp_path / "a.zip")


def test_any_damage_to_a_document_is_survived_or_refused_in_one_line(load, track):
    def places(value):
        for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
            yield value, key
            yield from places(value[key])

    chance, refused = random.Random(0), 0
    presets = {"aa": ["k"], "happy": {"morphs": ["k"], "textureTransformBinds": [{"material": 0, "offset": [1, 0]}]}}
    whole = Gltf("k").skin({"Jaw": [CHIN]}).paint(picture("png")).vrm_1(presets)
    for _ in range(ROUNDS):
        model = copy.deepcopy(chance.choice([whole, whole, with_meshopt(), with_draco(), with_sparse_morph()]))
        owner, key = chance.choice(list(places(model.json)))
        owner[key] = chance.choice([None, -1, 0, 1, 2, 10**9, 0.5, 1e308, "x", [], [0], {}, True])
        try:
            character = load(model, need_mouth=False)
            json.dumps([character.table, character.report()], allow_nan=False)
            bake(character, track)
        except InputError as error:
            refused += 1
            assert "face.glb: " in str(error)
            assert "\n" not in str(error)
    assert 0 < refused < ROUNDS
