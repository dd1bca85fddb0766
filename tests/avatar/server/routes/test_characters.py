import io
import json
import zipfile

import pytest
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

import visemes
from avatar.characters import Mapping, NoMouthError, load_character
from avatar.server.stores.characters import CharacterStore
from tests.avatar.server.running import running
from tests.web import puppets

ROUTE = "/api/characters"
MAPPING = {"format": "avatar-mapping", "version": 1, "visemes": {"aa": {"zork": 0.5}}}
OBJ = "v 0 {} 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("data") / "characters"


@pytest.fixture(scope="module")
def started(folder):
    with running(data_dir=folder.parent, characters=2, character_bytes=50_000, character_files=4) as server:
        yield server


@pytest.fixture
def server(started, folder):
    """It ends each test empty, with nothing left of what it refused."""
    yield started
    for entry in entries(started)[2:]:
        assert started.request(f"{ROUTE}/{entry['id']}", method="DELETE").status == 204
    assert not list(folder.glob("*"))


def entries(server):
    return server.request(ROUTE).json["characters"]


def upload(server, *files):
    boundary, body = encode_multipart(
        MultiDict([("file", FileStorage(io.BytesIO(data), name)) for name, data in files])
    )
    return server.request(ROUTE, body, {"Content-Type": f"multipart/form-data; boundary={boundary}"})


def loose_files(prefix=""):
    document, binary = puppets.written()
    document["buffers"][0]["uri"], document["images"] = "data.bin", [{"uri": "maps/the%20skin.png"}]
    files = {"Anna.gltf": json.dumps(document).encode(), "data.bin": binary, "maps/the skin.png": puppets.picture()}
    return [(prefix + name, data) for name, data in files.items()]


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, data in files:
            archive.writestr(name, data)
    return file.getvalue()


@pytest.mark.parametrize(
    ("files", "name"),
    [
        ([("con.ñ: 1.glb", puppets.puppet())], "_con.ñ_ 1.glb"),
        (loose_files(), "Anna.gltf"),
        (loose_files("export/"), "Anna.gltf"),
        ([("anna.zip", zipped(loose_files()))], "Anna.gltf"),
        ([("neutral.obj", OBJ.format(0).encode()), ("aa.obj", OBJ.format(-1).encode())], "Key faces"),
    ],
    ids=["glb", "loose", "folder", "zip", "key faces"],
)
def test_an_upload_is_stored_once_and_served_as_one_file(server, folder, files, name):
    entry = upload(server, *files).json
    assert entry == {"id": entry.get("id"), "name": name, "problem": None, "removable": True}
    assert upload(server, *files).json == entry
    assert entries(server)[2:] == [entry]
    assert [stored.id for stored in CharacterStore(folder).entries()] == ["default", "built-in-2", entry["id"]]

    model = server.request(f"{ROUTE}/{entry['id']}/model")
    assert model.body.startswith(b"glTF") and b'"uri"' not in model.body
    assert server.request(f"{ROUTE}/{entry['id']}/model", None, {"If-None-Match": model.headers["ETag"]}).status == 304
    assert server.request(f"{ROUTE}/{entry['id']}/rig").json["morphs"]


@pytest.mark.parametrize(
    ("files", "status", "words"),
    [
        ([], 400, "Send a form"),
        ([("cut.glb", puppets.puppet()[:200])], 400, "cut.glb: is a broken file"),
        ([("chair.glb", puppets.puppet(morph=None))], 400, "chair.glb: has no mouth"),
        (loose_files()[:2], 400, "Anna.gltf: needs the file"),
        ([("../up.glb", puppets.puppet())], 400, "cannot be stored under this name"),
        ([("a.glb", b"1"), ("a.glb", b"2")], 400, "two files have this name"),
        ([(f"{number}.obj", b"1") for number in range(5)], 413, "may have 4 files"),
        ([("big.glb", bytes(50_001))], 413, "over the limit of 0.05 MB"),
    ],
    ids=["none", "broken", "no mouth", "side file", "outside", "twice", "many", "large"],
)
def test_a_refusal_says_why_and_names_no_folder_of_the_server(server, folder, files, status, words):
    reply = upload(server, *files)
    assert (reply.status, words in reply.json["error"]) == (status, True), reply.body
    assert str(folder) not in reply.json["error"]


def test_one_character_too_many_and_an_unknown_one_are_refused(server):
    assert [upload(server, (f"{name}.glb", puppets.puppet())).status for name in "abc"] == [201, 201, 409]
    assert server.request(f"{ROUTE}/gone-0123456789ab/rig").status == 404
    assert server.request(f"{ROUTE}/default", method="DELETE").status == 404


def test_a_mapping_is_previewed_then_saved_and_a_bad_one_changes_nothing(server):
    entry = upload(server, ("odd.glb", puppets.puppet(morph="zork"))).json
    route = f"{ROUTE}/{entry['id']}"
    assert entry["problem"].startswith("odd.glb: has no mouth")
    preview = server.request(f"{route}/preview", json.dumps(MAPPING).encode("utf-16")).json
    assert preview["report"]["problem"] is None
    assert server.request(route).json["problem"] == entry["problem"]

    assert server.request(f"{route}/mapping", json.dumps(MAPPING), method="PUT").status == 200
    refused = server.request(f"{route}/mapping", json.dumps(MAPPING).replace("zork", "zorc"), method="PUT")
    assert refused.status == 400 and "zorc" in refused.json["error"]
    assert server.request(f"{route}/mapping").json == MAPPING
    assert server.request(f"{route}/rig").json == preview["rig"]
    assert entries(server)[2]["problem"] is None


def test_a_damaged_entry_is_replaced(server, folder):
    entry = upload(server, ("a.glb", puppets.puppet())).json
    (folder / entry["id"] / "character.json").write_text("{")
    assert ["is damaged" in listed["problem"] for listed in entries(server)[2:]] == [True]
    assert upload(server, ("a.glb", puppets.puppet())).json == entry
    assert entries(server)[2:] == [entry]


def test_the_given_character_is_checked_at_once_and_read_again_when_it_changes(tmp_path):
    (model := tmp_path / "anna.glb").write_bytes(puppets.puppet(morph=None))
    with pytest.raises(NoMouthError):
        CharacterStore(tmp_path, models=[model])
    model.write_bytes(puppets.puppet(morph="zork"))
    with pytest.raises(visemes.InputError, match=r"other\.json"):
        CharacterStore(tmp_path, models=[model], mapping=tmp_path / "other.json")

    store = CharacterStore(tmp_path, models=[model])
    assert store.load("default").problem
    (tmp_path / "anna.mapping.json").write_text(json.dumps(MAPPING))
    assert store.load("default").problem is None
    assert store.load("built-in").name == "default.glb"


@pytest.mark.parametrize("name", ["anna", "anna.zip"])
def test_the_mapping_saved_for_a_folder_or_a_zip_is_the_one_that_exports_find(tmp_path, name):
    model, data = tmp_path / name, puppets.puppet(morph="zork")
    if model.suffix:
        model.write_bytes(zipped([("head.glb", data)]))
    else:
        model.mkdir()
        (model / "head.glb").write_bytes(data)
    CharacterStore(tmp_path, models=[model]).save_mapping("default", Mapping.parse(json.dumps(MAPPING).encode()))
    assert load_character(model).mapping.to_json() == MAPPING


def test_every_character_that_the_server_is_started_with_is_offered(tmp_path):
    models = [tmp_path / "anna.glb", tmp_path / "bob.glb"]
    for model in models:
        model.write_bytes(puppets.puppet(morph="zork"))
    store = CharacterStore(tmp_path / "stored", models=models)
    anna, bob, _, _ = store.entries()
    assert (anna.id, anna.name, bob.name) == ("default", "anna.glb", "bob.glb")
    assert store.save_mapping(bob.id, Mapping.parse(json.dumps(MAPPING).encode())).name == "bob.glb"
    assert [path.name for path in tmp_path.glob("*.json")] == ["bob.mapping.json"]
