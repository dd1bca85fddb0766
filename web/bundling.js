// What the builds of the pages and of the npm package share. Paths are from this folder.
import { copyFile, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const DECODERS = [
  "draco/gltf/draco_wasm_wrapper.js",
  "draco/gltf/draco_decoder.wasm",
  "basis/basis_transcoder.js",
  "basis/basis_transcoder.wasm",
];

export const BUNDLING = {
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  bundle: true,
  format: "esm",
  splitting: true,
  minify: true,
  target: ["chrome114", "firefox125", "safari17"],
  legalComments: "none",
  logLevel: "warning",
};

export async function copyDecoders(folder) {
  for (const file of DECODERS) {
    await copyFile(`node_modules/three/examples/jsm/libs/${file}`, join(folder, basename(file)));
  }
}

/** The licences of these packages and of the decoders. */
export async function licenses(names) {
  const notices = names.map(async (name) => `${name}\n\n${await readFile(`node_modules/${name}/LICENSE`, "utf8")}`);
  return [...(await Promise.all(notices)), await readFile("decoder-licenses.txt", "utf8")].join("\n\n");
}
