"""The script that moves a character in the page, for each frame: python -m tests.benchmarks.pages.stage [FILE...]

It is `Stage.setPose` and `update` on the sample's curves: the rig, the body, springs and the camera, without three.js's
drawing. For a VRM, the peer is three-vrm's own `update`, with five vowels, a blink and a turn of the head.
"""

import argparse
import json
import tempfile
from pathlib import Path

from assets.recipes.measures import DATA
from avatar import resources
from tests.web.harness import SAMPLE, chromium, serving
from tests.web.stage.bare_stage import open_stage, show

SOURCE = """export * from "./src/stage";
export { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
export { VRMLoaderPlugin } from "@pixiv/three-vrm";"""
MEASURE = """async ([curves, model]) => {
  const names = Object.keys(curves);
  const frames = curves.jawOpen.map((_, frame) => Float32Array.from(names, name => curves[name][frame]));
  // The page's clock is too coarse for one frame, so each figure is the mean of a pass.
  const median = step => Array.from({ length: 7 }, (_, pass) => {
    const start = performance.now();
    frames.forEach((_, frame) => step(frame, (pass * frames.length + frame) / 60));
    return Math.round(1000 * (performance.now() - start) / frames.length) / 1000;
  }).sort((a, b) => a - b)[3];

  const script_ms = median((frame, seconds) => {
    stage.setPose(names, frames[frame]);
    stage.update(seconds);
  });
  if (!model) return { script_ms };
  const loader = new bundle.GLTFLoader().register(parser => new bundle.VRMLoaderPlugin(parser));
  const { vrm } = (await loader.loadAsync(model)).userData;
  const drives = Object.entries({
    aa: "viseme_aa", ee: "viseme_E", ih: "viseme_I", oh: "viseme_O", ou: "viseme_U", blink: "eyeBlinkLeft",
  });
  const three_vrm_ms = median(frame => {
    for (const [expression, curve] of drives) vrm.expressionManager.setValue(expression, curves[curve][frame]);
    vrm.humanoid.getNormalizedBoneNode("head").rotation.y = curves.headYaw[frame];
    vrm.update(1 / 60);
  });
  return { script_ms, three_vrm_ms };
}"""


def main():
    others = ["Black_F_1_Casual.glb", "CoolBanana.vrm", "Godette_vrm_v4.vrm"]
    usual = [resources.asset("character/default.glb"), *(DATA / "avatars" / name for name in others)]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=[file for file in usual if file.exists()])
    files, figures = parser.parse_args().files, {}
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("--data-dir", folder) as (address, _),
        chromium(Path(folder)) as browser,
    ):
        page = browser.new_page()
        open_stage(page, address, source=SOURCE)
        curves = page.request.post(address + "api/track", data=SAMPLE.read_bytes()).json()["curves"]
        for file in files:
            key = show(page, address, file.name, file.read_bytes())
            model = f"{address}api/characters/{key}/model" if file.suffix == ".vrm" else None
            figures[file.name] = page.evaluate(MEASURE, [curves, model])
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
