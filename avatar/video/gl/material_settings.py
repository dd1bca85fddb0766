"""What a glTF or VRM material asks of the shaders."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from visemes import CURVES

Json = dict[str, Any]

# As in web/src/stage/look/materials.ts: how far past the terminator each colour reaches, and the glow at the edges.
_SURFACES = {
    "skin": ((0.3, 0.15, 0.12), 0.22),
    "hair": ((0.4, 0.4, 0.4), 0.5),
    "cloth": ((0.1, 0.1, 0.1), 0.6),
    "eye": ((0.9, 0.9, 0.9), 0.0),
    "mouth": ((0.5, 0.42, 0.38), 0.0),
}
_UNITY_BLENDED_QUEUE = 3000


@dataclass(kw_only=True)
class MaterialSettings:
    """`model` is PORTRAIT, PHYSICAL, TOON or UNLIT. `maps` holds glTF texture references, by their shaders' names."""

    material: int
    model: str
    surface: str | None
    alpha_mode: str
    double_sided: bool
    writes_depth: bool
    # Blended materials are drawn in this order.
    queue: int = 0
    has_creases: bool = False
    uniforms: dict[str, Any] = field(default_factory=dict)
    maps: dict[str, Json] = field(default_factory=dict)

    @property
    def takes_colours(self) -> bool:
        """MToon's specification has it ignore the colours of vertices."""
        return self.model != "TOON"


def settings_of(document: Json, index: int | None, *, has_colours: bool) -> MaterialSettings:
    material = {} if index is None else document["materials"][index]
    extensions, pbr = material.get("extensions", {}), material.get("pbrMetallicRoughness", {})
    if older := extensions.get("KHR_materials_pbrSpecularGlossiness"):
        pbr = {
            "baseColorFactor": older.get("diffuseFactor", (1, 1, 1, 1)),
            "baseColorTexture": older.get("diffuseTexture"),
            "metallicFactor": 0,
            "roughnessFactor": 1 - older.get("glossinessFactor", 1),
        }
    shine = extensions.get("KHR_materials_specular", {})
    glow = extensions.get("KHR_materials_emissive_strength", {}).get("emissiveStrength", 1)
    surface = extras.get("surface") if isinstance(extras := material.get("extras"), dict) else None
    alpha_mode = material.get("alphaMode", "OPAQUE")
    settings = MaterialSettings(
        material=-1 if index is None else index,
        model="UNLIT" if "KHR_materials_unlit" in extensions else "PHYSICAL",
        surface=surface if has_colours and isinstance(surface, str) and surface in _SURFACES else None,
        alpha_mode=alpha_mode,
        double_sided=material.get("doubleSided", False),
        writes_depth=alpha_mode != "BLEND",
        uniforms={
            "base": pbr.get("baseColorFactor", (1, 1, 1, 1)),
            "cutoff": material.get("alphaCutoff", 0.5),
            "metallic": pbr.get("metallicFactor", 1),
            "roughness": pbr.get("roughnessFactor", 1),
            "specular": np.multiply(shine.get("specularColorFactor", (1, 1, 1)), shine.get("specularFactor", 1)),
            "emissive": np.multiply(material.get("emissiveFactor", (0, 0, 0)), glow),
            "normalScale": material.get("normalTexture", {}).get("scale", 1),
            "occlusion": material.get("occlusionTexture", {}).get("strength", 1),
        },
        maps={
            "base": pbr.get("baseColorTexture"),
            "roughness": pbr.get("metallicRoughnessTexture"),
            **{name: material.get(f"{name}Texture", {}) for name in ("normal", "occlusion", "emissive")},
        },
    )
    unity = document.get("extensions", {}).get("VRM", {}).get("materialProperties", [])
    if toon := extensions.get("VRMC_materials_mtoon"):
        _make_toon(settings, toon)
    elif index is not None and index < len(unity) and unity[index].get("shader") == "VRM/MToon":
        _make_toon(settings, _from_vrm_0(unity[index], settings))
    elif settings.model == "UNLIT":
        settings.uniforms["emissive"], settings.maps = (0, 0, 0), {"base": settings.maps["base"]}
    elif settings.surface:
        settings.model, settings.has_creases = "PORTRAIT", material["extras"].get("creases") is True
        settings.uniforms["wrap"], settings.uniforms["sheen"] = _SURFACES[settings.surface]
    settings.maps = {name: reference for name, reference in settings.maps.items() if reference}
    return settings


def face_uniforms(settings: MaterialSettings, face: NDArray[np.float32]) -> dict[str, Any]:
    """The uniforms for skin creases and for the light inside the mouth, which morphs cannot show.

    They match `setFace` in web/src/stage/look/materials.ts, which gives the reasons.
    """

    def both(name: str) -> float:
        return float(face[CURVES.index(f"{name}Left")] + face[CURVES.index(f"{name}Right")]) / 2

    light, creases = 1.0, [0.0, 0.0, 0.0]
    if settings.surface == "mouth":
        share = min(max((float(face[CURVES.index("mouthPucker")]) - 0.25) / 0.7, 0), 1)
        light = 1 - 0.85 * share**2 * (3 - 2 * share)
    if settings.has_creases:
        smile = both("mouthSmile") + 0.4 * both("cheekSquint") + 0.3 * both("noseSneer")
        raised = 0.65 * float(face[CURVES.index("browInnerUp")]) + 0.5 * both("browOuterUp")
        creases = [min(max(depth, 0), 1) for depth in (smile, both("browDown") + 0.3 * both("noseSneer"), raised)]
    return {"exposure": (light, light**1.25, light**1.4), "creases": creases}


def placement(reference: Json, shift: NDArray[Any] | None) -> dict[str, list[float]]:
    """The shaders' Place for a texture: KHR_texture_transform, applied to one of a vertex's two sets of coordinates."""
    transform = reference.get("extensions", {}).get("KHR_texture_transform", {})
    if shift is not None:
        transform = transform | {"offset": shift[:2], "scale": shift[2:]}
    (across, down), angle = transform.get("scale", (1, 1)), transform.get("rotation", 0)
    u, v = [across * math.cos(angle), down * math.sin(angle)], [-across * math.sin(angle), down * math.cos(angle)]
    is_second = transform.get("texCoord", reference.get("texCoord", 0)) == 1
    return {
        "u": [0, 0, *u] if is_second else [*u, 0, 0],
        "v": [0, 0, *v] if is_second else [*v, 0, 0],
        "shift": transform.get("offset", [0, 0]),
    }


def _make_toon(settings: MaterialSettings, toon: Json) -> None:
    settings.model = "TOON"
    settings.uniforms["shade"] = toon.get("shadeColorFactor", (0, 0, 0))[:3]
    settings.uniforms["shadeShift"] = toon.get("shadingShiftFactor", 0)
    settings.uniforms["shadeSoftness"] = max(1 - toon.get("shadingToonyFactor", 0.9), 0.01)
    settings.maps["shade"] = toon.get("shadeMultiplyTexture", {})
    settings.writes_depth |= bool(toon.get("transparentWithZWrite"))
    settings.queue = toon.get("renderQueueOffsetNumber", 0)


def _from_vrm_0(unity: Json, settings: MaterialSettings) -> Json:
    """VRM 0 keeps Unity's own settings, with colours in sRGB."""
    numbers, colours = unity.get("floatProperties", {}), unity.get("vectorProperties", {})
    shift = numbers.get("_ShadeShift", 0)
    softness = (1 - numbers.get("_ShadeToony", 0.9)) * (1 - shift) / 2
    texture = unity.get("textureProperties", {}).get("_ShadeTexture")
    return {
        "shadeColorFactor": np.abs(colours.get("_ShadeColor", (0.97, 0.81, 0.86))) ** 2.2,
        "shadingShiftFactor": -shift - softness,
        "shadingToonyFactor": 1 - softness,
        "shadeMultiplyTexture": None if texture is None else (settings.maps["base"] or {}) | {"index": texture},
        "transparentWithZWrite": numbers.get("_ZWrite") == 1,
        "renderQueueOffsetNumber": unity.get("renderQueue", _UNITY_BLENDED_QUEUE) - _UNITY_BLENDED_QUEUE,
    }
