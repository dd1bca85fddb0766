"""Refuses a document that is inconsistent or too large, before anything is unpacked or sent to a page."""

import numpy as np

from visemes import InputError

from .. import limits
from ..limits import check_limit
from .container import COMPONENTS, DRACO, WIDTHS, Json, item, meshopt_of
from .decoders import draco_triangles, image_size


def check_document(document: Json, binary: bytes, *, name: str) -> None:
    views, accessors = document.get("bufferViews", []), document.get("accessors", [])
    most = limits.unpacked_limit(len(binary))
    for view in views:
        if (packed := meshopt_of(view)) and packed["count"] * packed["byteStride"] != view["byteLength"]:
            raise ValueError("a meshopt view has the wrong length")
    check_limit(name, "bytes when unpacked", sum(view["byteLength"] for view in views), most)
    # A sparse or compressed accessor may be far larger than the file.
    sizes = [_accessor_size(accessor, views) for accessor in accessors]
    check_limit(name, "bytes when unpacked", sum(sizes), most)
    _check_meshes(document, binary, sizes, name)
    _check_images(document, binary, name)
    for skin in document.get("skins", []):
        joints = [item(document["nodes"], joint) for joint in skin["joints"]]
        matrices = item(accessors, skin["inverseBindMatrices"]) if "inverseBindMatrices" in skin else None
        if not joints or (matrices and matrices["count"] < len(joints)):
            raise ValueError("a skin lacks joints or bind matrices")


def _accessor_size(accessor: Json, views: list[Json]) -> int:
    count, width = accessor["count"], WIDTHS[accessor["type"]]
    row = width * np.dtype(COMPONENTS[accessor["componentType"]]).itemsize
    if type(count) is not int or count < 0:
        raise ValueError("an accessor has no count")
    if "bufferView" in accessor:
        view, offset = item(views, accessor["bufferView"]), accessor.get("byteOffset", 0)
        stride = view.get("byteStride") or row
        if offset < 0 or stride < row or offset + stride * (count - 1) + row > view["byteLength"]:
            raise ValueError("an accessor runs past its data")
    if sparse := accessor.get("sparse"):
        index_size = np.dtype(COMPONENTS[sparse["indices"]["componentType"]]).itemsize
        for part, size in ((sparse["indices"], index_size), (sparse["values"], row)):
            if part.get("byteOffset", 0) + sparse["count"] * size > item(views, part["bufferView"])["byteLength"]:
                raise ValueError("a sparse accessor runs past its data")
    return count * width * 4


def _check_meshes(document: Json, binary: bytes, sizes: list[int], name: str) -> None:
    most = limits.unpacked_limit(len(binary))
    accessors, nodes = document.get("accessors", []), document.get("nodes", [])
    check_limit(name, "nodes", len(nodes), limits.MAX_NODES)
    costs = []
    for mesh in document.get("meshes", []):
        used: set[int] = set()
        positions: set[int] = set()
        read = 0
        for primitive in mesh["primitives"]:
            columns = [
                index for part in (primitive["attributes"], *primitive.get("targets", [])) for index in part.values()
            ]
            if len({item(accessors, index)["count"] for index in columns}) > 1:
                raise ValueError("a mesh's attributes differ in length")
            used.update(columns)
            if "POSITION" in primitive["attributes"]:
                positions.add(primitive["attributes"]["POSITION"])
            for key, kind in (("indices", "accessors"), ("material", "materials")):
                if key in primitive:
                    item(document[kind], primitive[key])
            if draco := primitive.get("extensions", {}).get(DRACO):
                _check_draco(_stored(document, binary, draco["bufferView"]), primitive, accessors)
            # Primitives may share their vertices, but each one decodes them again.
            read += sum(sizes[index] for index in primitive["attributes"].values()) + sizes[primitive.get("indices", 0)]
        morphs = max(len(primitive.get("targets", [])) for primitive in mesh["primitives"])
        vertices = sum(accessors[index]["count"] for index in positions)
        costs.append((vertices, morphs, max(read, sum(sizes[index] for index in used)), len(mesh["primitives"])))

    check_limit(name, "bytes when unpacked", sum(size for _, _, size, _ in costs), most)
    # One mesh may be shown many times.
    shown = [item(costs, node["mesh"]) for node in nodes if "mesh" in node]
    if not any(vertices for vertices, *_ in shown):
        raise InputError(f"{name}: has no mesh, so it has no mouth; export the character with its meshes")
    vertices, morphs, size, parts = map(sum, zip(*shown, strict=True))
    check_limit(name, "vertices", vertices, limits.MAX_VERTICES)
    check_limit(name, "morphs", morphs, limits.MAX_MORPHS)
    check_limit(name, "bytes when unpacked", size, most)
    check_limit(name, "mesh parts", parts, limits.MAX_NODES)
    for node in nodes:
        if "skin" in node:
            item(document["skins"], node["skin"])


def _check_images(document: Json, binary: bytes, name: str) -> None:
    pixels = 0
    for image in document.get("images", []):
        width, height = image_size(_stored(document, binary, image["bufferView"]))
        check_limit(name, "pixels along one image", max(width, height), limits.MAX_IMAGE_SIDE)
        pixels += width * height
    check_limit(
        name,
        "pixels in its images",
        pixels,
        min(limits.FREE_PIXELS + limits.MOST_GROWTH * len(binary), limits.MAX_PIXELS),
    )


def _check_draco(data: memoryview, primitive: Json, accessors: list[Json]) -> None:
    """Checks the size in Draco's own header, since the decoder uses that and not the accessors' counts."""
    declared = accessors[primitive["indices"]]["count"] if "indices" in primitive else 0
    if draco_triangles(data) > max(declared, len(data)):
        raise ValueError("its Draco data is larger than it says")


def _stored(document: Json, binary: bytes, index: int) -> memoryview:
    view = item(document["bufferViews"], index)
    if meshopt_of(view):
        raise ValueError("a view is compressed twice")
    return memoryview(binary)[view["byteOffset"] :][: view["byteLength"]]
