// Takes are kept in the browser's IndexedDB as they are recorded, so that they outlive their page and the server.

const DATABASE = { name: "talking-avatar-takes", version: 1 };

export interface Take {
  id: string;
  /** The name of its file. */
  name: string;
  type: string;
  isDownloaded: boolean;
}

let opened: Promise<IDBDatabase> | undefined;

export function putTake(take: Take): Promise<unknown> {
  return inStore("takes", "readwrite", (store) => store.put(take));
}

export function addPiece({ id }: Take, number: number, piece: Blob): Promise<unknown> {
  return inStore("pieces", "readwrite", (store) => store.put(piece, [id, number]));
}

export async function filmOf(take: Take): Promise<Blob> {
  return new Blob(await inStore("pieces", "readonly", (store) => store.getAll(piecesOf(take))), { type: take.type });
}

export async function removeTake(take: Take): Promise<void> {
  await inStore("pieces", "readwrite", (store) => store.delete(piecesOf(take)));
  await inStore("takes", "readwrite", (store) => store.delete(take.id));
}

/** Those that no page is still recording, oldest first. */
export async function listTakes(): Promise<Take[]> {
  const takes: Take[] = await inStore("takes", "readonly", (store) => store.getAll());
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  return takes.filter(({ id }) => !held.some(({ name }) => name === id));
}

/** Marks a take as in use until `work` ends. The browser drops the mark if the page closes or crashes. */
export function holding(take: Take, work: () => Promise<void>): Promise<unknown> {
  // A page that is neither https nor localhost has no locks.
  return navigator.locks ? navigator.locks.request(take.id, work) : work();
}

function piecesOf({ id }: Take): IDBKeyRange {
  return IDBKeyRange.bound([id, 0], [id, Infinity]);
}

async function inStore<T>(
  name: "takes" | "pieces",
  mode: IDBTransactionMode,
  act: (store: IDBObjectStore) => IDBRequest<T>,
): Promise<T> {
  opened ??= open();
  const transaction = (await opened).transaction(name, mode);
  const request = act(transaction.objectStore(name));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

function open(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE.name, DATABASE.version);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("takes", { keyPath: "id" });
      request.result.createObjectStore("pieces");
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
