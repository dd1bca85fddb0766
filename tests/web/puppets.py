"""A character of one green square, small enough to draw at once, in each form that the page reads."""

import base64
import io

import DracoPy
import numpy as np
from PIL import Image

from avatar.characters.loading.container import Writer, write_glb

CORNERS = np.float32([[-0.1, 0, 0], [0.1, 0, 0], [0.1, 0.25, 0], [-0.1, 0.25, 0]])
TRIANGLES = np.uint32([[0, 1, 2], [0, 2, 3]])
# On the green half of a picture whose other half is red.
UV = np.full((4, 2), 0.25, np.float32)
# The square's only morph takes away its lower half.
SHIFTS = np.float32([[0, 0.125, 0]] * 2 + [[0, 0, 0]] * 2)
# 4 by 4 green pixels in UASTC, by Basis Universal's encoder.
KTX2 = base64.b64decode(
    "q0tUWCAyMLsNChoKAAAAAAEAAAAEAAAABAAAAAAAAAAAAAAAAQAAAAEAAAAAAAAAaAAAACwAAACUAAAALAAAAAAAAAAAAAAAAAAAAAAAAADAAAAAAAAA"
    "ABAAAAAAAAAAEAAAAAAAAAAsAAAAAAAAAAIAKACmAQIAAwMAABAAAAAAAAAAAAB/AAAAAAAAAAAA/////x8AAABLVFh3cml0ZXIAQmFzaXMgVW5pdmVy"
    "c2FsIDIuNTAAAAQAAAB/fwAAFwAZ4P8DHgAAAAAAAAAAAA=="
)


def picture(kind="png"):
    file = io.BytesIO()
    Image.fromarray(np.uint8([[[0, 200, 0], [200, 0, 0]]]).repeat(8, 0).repeat(8, 1)).save(file, kind, lossless=True)
    return file.getvalue()


def green(picture):
    return (picture[..., 1] > picture[..., 0] + 60) & (picture[..., 3] == 255)


def puppet(*changes, morph="viseme_aa"):
    return write_glb(*written(*changes, morph=morph))


def written(*changes, morph="viseme_aa"):
    """glTF's JSON and its buffer. Each change is a function of the writer."""
    writer = Writer({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}]})
    primitive = {
        "attributes": {"POSITION": writer.accessor(CORNERS, bounds=True), "TEXCOORD_0": writer.accessor(UV)},
        "indices": writer.accessor(TRIANGLES.ravel()),
        "material": 0,
    }
    primitive["attributes"]["NORMAL"] = writer.accessor(np.float32([[0, 0, 1]] * 4))
    if morph:
        primitive["targets"] = [{"POSITION": writer.accessor(SHIFTS, bounds=True)}]
    writer.document |= {
        "nodes": [{"name": "Face", "mesh": 0}],
        "meshes": [{"primitives": [primitive], "extras": {"targetNames": [morph] if morph else []}}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}}],
        "textures": [{"source": 0}],
        "images": [{"bufferView": writer.view(picture()), "mimeType": "image/png"}],
    }
    for change in changes:
        change(writer)
    return writer.finish()


def webp(writer):
    _replace_image(writer, "EXT_texture_webp", picture("webp"), "image/webp")


def ktx2(writer):
    _replace_image(writer, "KHR_texture_basisu", KTX2, "image/ktx2")


def draco(writer):
    primitive = writer.document["meshes"][0]["primitives"][0]
    data = DracoPy.encode(CORNERS, TRIANGLES, preserve_order=True)
    for accessor in (primitive["attributes"]["POSITION"], primitive["indices"]):
        del writer.document["accessors"][accessor]["bufferView"]
    packed = {"bufferView": writer.view(data), "attributes": {"POSITION": 0}}
    _extend(writer, primitive, "KHR_draco_mesh_compression", packed)


def vrm1(writer):
    """In toon shading. It blinks by turning red, and has a lock of hair on a spring, which starts out level."""
    document = writer.document
    document["nodes"] += [
        {"name": "Root", "children": [2]},
        {"name": "Skull", "children": [0, 3]},
        {"name": "Lock", "translation": [0, 0.25, 0], "children": [4]},
        {"name": "Tip", "translation": [0.1, 0, 0]},
    ]
    document["scenes"] = [{"nodes": [1]}]
    presets = {
        "aa": {"morphTargetBinds": [{"node": 0, "index": 0, "weight": 1}]},
        "blink": {"textureTransformBinds": [{"material": 0, "offset": [0.5, 0], "scale": [1, 1]}]},
    }
    humanoid = {"humanBones": {"hips": {"node": 1}, "head": {"node": 2}}}
    springs = [{"joints": [{"node": 3, "stiffness": 0, "gravityPower": 1, "gravityDir": [0, -1, 0]}, {"node": 4}]}]
    version = {"specVersion": "1.0"}
    _extend(writer, document, "VRMC_vrm", version | {"humanoid": humanoid, "expressions": {"preset": presets}})
    _extend(writer, document, "VRMC_springBone", version | {"springs": springs})
    _extend(writer, document["materials"][0], "VRMC_materials_mtoon", version)


def glossy(writer):
    material = writer.document["materials"][0]
    diffuse = {"diffuseTexture": material.pop("pbrMetallicRoughness")["baseColorTexture"]}
    _extend(writer, material, "KHR_materials_pbrSpecularGlossiness", diffuse)
    writer.document["extensionsRequired"] = writer.document["extensionsUsed"]


def in_centimetres(writer):
    writer.document["nodes"][0] |= {"scale": [100] * 3, "translation": [500, -80, 30]}


def _replace_image(writer, extension, data, media_type):
    writer.document |= {"images": [{"bufferView": writer.view(data), "mimeType": media_type}], "textures": [{}]}
    _extend(writer, writer.document["textures"][0], extension, {"source": 0})


def _extend(writer, owner, name, content):
    owner.setdefault("extensions", {})[name] = content
    writer.document.setdefault("extensionsUsed", []).append(name)
