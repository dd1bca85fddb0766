// A browser may block its storage, and then even naming it throws. A choice then lasts only as long as the page.

/** "browser" is kept between visits. "tab" lasts through a reload, and ends with the tab. */
type Scope = "browser" | "tab";

const storageOf = (scope: Scope) => (scope === "tab" ? sessionStorage : localStorage);

export function recall(key: string, scope: Scope = "browser"): string | null {
  try {
    return storageOf(scope).getItem(key);
  } catch {
    return null;
  }
}

/** Returns an empty object if what is stored is not JSON. */
export function recallFields(key: string): Record<string, unknown> {
  try {
    return JSON.parse(recall(key) ?? "{}") ?? {};
  } catch {
    return {};
  }
}

export function keep(key: string, text: string, scope: Scope = "browser"): void {
  try {
    storageOf(scope).setItem(key, text);
  } catch {}
}
