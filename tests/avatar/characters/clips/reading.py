"""Reads a GLB's animations back, with none of the product's code."""

import json
import struct

import numpy as np


def parsed(glb):
    (length,) = struct.unpack_from("<I", glb, 12)
    return json.loads(glb[20 : 20 + length]), glb[28 + length :]


def channels(glb, number=0):
    """(times, a row for each) by the node's path of names and what is animated."""
    document, binary = parsed(glb)
    parents = {child: index for index, node in enumerate(document["nodes"]) for child in node.get("children", [])}

    def floats(index):
        accessor = document["accessors"][index]
        start = document["bufferViews"][accessor["bufferView"]]["byteOffset"] + accessor.get("byteOffset", 0)
        return np.frombuffer(binary, "<f4", accessor["count"] * int(accessor["type"].replace("SCALAR", "1")[-1]), start)

    def path(node):
        return (path(parents[node]) + "/" if node in parents else "") + document["nodes"][node].get("name", "")

    animation, found = document["animations"][number], {}
    for channel in animation["channels"]:
        sampler, target = animation["samplers"][channel["sampler"]], channel["target"]
        times = floats(sampler["input"])
        found[path(target["node"]), target["path"]] = times, floats(sampler["output"]).reshape(len(times), -1)
    return found


def sampled(keys, times):
    return np.stack([np.interp(times, keys[0], column) for column in keys[1].T], axis=1)
