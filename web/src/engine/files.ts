import { assetUrl } from "../assets/paths";

export const wasmUrl = (): URL => assetUrl("visemes.wasm", () => new URL("./visemes.wasm", import.meta.url));
export const modelUrl = (): URL => assetUrl("visemes.model", () => new URL("./visemes.model", import.meta.url));
