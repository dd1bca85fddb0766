import { LoadingManager, type WebGLRenderer } from "three";
import type { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

import { assetUrl } from "../../assets/paths";

const FILES: Record<string, () => URL> = {
  "draco_wasm_wrapper.js": () => new URL("./draco_wasm_wrapper.js", import.meta.url),
  "draco_decoder.wasm": () => new URL("./draco_decoder.wasm", import.meta.url),
  "basis_transcoder.js": () => new URL("./basis_transcoder.js", import.meta.url),
  "basis_transcoder.wasm": () => new URL("./basis_transcoder.wasm", import.meta.url),
};
// The loaders ask for their files in one folder, but a site's bundler gives each a name and place of its own.
const FOLDER = "decoders/";
const files = new LoadingManager().setURLModifier((url) => {
  const name = url.slice(FOLDER.length);
  return FILES[name] ? assetUrl(name, FILES[name]).href : url;
});

/** The parts of three's loaders that its types leave out. */
interface WorkerOwner {
  workerSourceURL: string;
  dispose(): void;
}

/** Fetches the decoders that a file's extensions call for, and returns a function that ends their workers. */
export async function addDecoders(
  loader: GLTFLoader,
  extensions: readonly string[],
  renderer: WebGLRenderer,
): Promise<() => void> {
  const uses = (ending: string) => extensions.some((name) => name.endsWith(ending));
  const endings: (() => void)[] = [];
  if (uses("_meshopt_compression")) {
    loader.setMeshoptDecoder((await import("three/addons/libs/meshopt_decoder.module.js")).MeshoptDecoder);
  }
  if (uses("_draco_mesh_compression")) {
    const { DRACOLoader } = await import("three/addons/loaders/DRACOLoader.js");
    const draco = new DRACOLoader(files).setDecoderPath(FOLDER).preload();
    await (draco as unknown as { decoderPending: Promise<void> }).decoderPending;
    endings.push(hostWorkers(draco as unknown as WorkerOwner));
    loader.setDRACOLoader(draco);
  }
  if (uses("_texture_basisu")) {
    const { KTX2Loader } = await import("three/addons/loaders/KTX2Loader.js");
    const ktx2 = new KTX2Loader(files).setTranscoderPath(FOLDER).detectSupport(renderer);
    await ktx2.init();
    endings.push(hostWorkers(ktx2 as unknown as WorkerOwner));
    loader.setKTX2Loader(ktx2);
  }
  return () => {
    for (const end of endings) end();
  };
}

function hostWorkers(owner: WorkerOwner): () => void {
  const blob = owner.workerSourceURL;
  const host = assetUrl("decoder.worker.js", () => new URL("./decoder.worker.js?no-inline", import.meta.url));
  host.searchParams.set("source", blob);
  // Another site's page may not start a worker from our server, and runs the blob under its own policy.
  if (host.origin === location.origin) owner.workerSourceURL = host.href;
  return () => {
    owner.workerSourceURL = blob;
    owner.dispose();
  };
}
