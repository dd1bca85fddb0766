import { LoadingManager, type WebGLRenderer } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

import { Character } from "../character";
import type { RigTable } from "../rig/rig-table";
import { addDecoders } from "./decoders";
import { packOf } from "./pack";
import { Parts } from "./parts";
import type { CharacterSource } from "./source";
import { tidy } from "./tidy";

interface GltfDocument {
  extensionsUsed?: string[];
  extensions?: object;
  extras?: unknown;
}

// In a GLB, the file's header and the first chunk's header come before the JSON.
const JSON_LENGTH_AT = 12;
const JSON_AT = 20;
let emptyFile: string | undefined;

/** Loads a character for any scene that `renderer` draws. An error's message is written for the user. */
export async function loadCharacter(source: CharacterSource, renderer: WebGLRenderer): Promise<Character> {
  const { model, rig } = source;
  const [glb, table] = await Promise.all([
    download(model).then((response) => response.arrayBuffer()),
    typeof rig === "string" || rig instanceof URL
      ? download(rig).then((response): Promise<RigTable> => response.json())
      : rig,
  ]);
  const document = documentOf(glb);
  // A single-page site answers any address with its page.
  if (!rig && !document) throw new Error("The server sent no GLB file. Check that the file is at this address.");
  return build(glb, document, table ?? packOf(document?.extras).rig, renderer).catch((cause) => {
    const reason = cause instanceof Error ? cause.message.replace(/^THREE\.\w+: /, "") : "its data is damaged";
    throw new Error(`The browser cannot read this character (${reason}). Export it again.`, { cause });
  });
}

async function build(
  glb: ArrayBuffer,
  document: GltfDocument | undefined,
  table: RigTable,
  renderer: WebGLRenderer,
): Promise<Character> {
  if (!document) throw new Error("it is not a GLB file");
  const extensions = [...(document.extensionsUsed ?? []), ...Object.keys(document.extensions ?? {})];
  const loader = new GLTFLoader(new LoadingManager().setURLModifier(refuseAddresses)).register(tidy);
  const vrm = extensions.some((name) => name.startsWith("VRM")) ? await import("../vrm") : undefined;
  if (vrm) loader.register(vrm.vrmPlugin);
  const endDecoders = await addDecoders(loader, extensions, renderer);
  try {
    const gltf = await loader.parseAsync(glb, "");
    const parts = new Parts(gltf, await gltf.parser.getDependencies("node"));
    return new Character(parts, table, vrm && new vrm.VrmExtras(gltf));
  } finally {
    endDecoders();
  }
}

async function download(url: string | URL): Promise<Response> {
  const response = await fetch(url).catch((cause) => {
    throw new Error("The server did not answer. Try again when it is back.", { cause });
  });
  if (response.ok) return response;
  const error = (await response.json().catch(() => undefined))?.error;
  throw new Error(typeof error === "string" ? error : `The server answered ${response.status}.`);
}

function documentOf(glb: ArrayBuffer): GltfDocument | undefined {
  try {
    const length = new DataView(glb).getUint32(JSON_LENGTH_AT, true);
    return JSON.parse(new TextDecoder().decode(new Uint8Array(glb, JSON_AT, length)));
  } catch {
    return undefined;
  }
}

/** On another site there is no content policy of ours to stop a model from naming an address. */
function refuseAddresses(url: string): string {
  emptyFile ??= URL.createObjectURL(new Blob());
  return url.startsWith("blob:") ? url : emptyFile;
}
