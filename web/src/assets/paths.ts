// Files that the scripts fetch when they need them. The build puts them in the scripts' own folder.
let folder: URL | undefined;

/**
 * Names the folder that holds the package's files, for a bundler that does not copy them. Call it first.
 * In Node it also takes a path on the disk.
 */
export function setAssetPath(path: string | URL): void {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  // A single letter before the colon is a Windows drive, and not a scheme.
  const isOnDisk = !base && !/^[a-z][a-z\d+.-]+:/i.test(String(path));
  const address = (isOnDisk && nodeModule("node:url")?.pathToFileURL(path)) || path;
  folder = new URL(String(address).replace(/\/?$/, "/"), base);
}

/**
 * The element starts to load its files as soon as it is imported, which is before the importing module can call
 * `setAssetPath`. Waiting for this lets that module run first.
 */
export function assetPathIsSet(): Promise<void> {
  return Promise.resolve();
}

/**
 * `bundled` must hold a literal `new URL("./name", import.meta.url)`, since bundlers look for that form.
 * A small script's name ends in "?no-inline", or Vite makes it a data URL, which a content policy refuses.
 */
export function assetUrl(name: string, bundled: () => URL): URL {
  return folder ? new URL(name, folder) : bundled();
}

/** One of Node's own modules, or undefined in a browser. With an import, a page's bundler would look for it. */
export function nodeModule(name: string) {
  return Reflect.get(globalThis, "process")?.getBuiltinModule?.(name);
}
