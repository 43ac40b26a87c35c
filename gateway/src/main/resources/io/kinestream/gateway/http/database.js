// The page's IndexedDB database, which all its tabs share.

// Behind a proxy, one origin may hold several gateways.
const NAME = `kinestream ${new URL(".", location.href).pathname}`;
const PATIENCE_MS = 10_000;

/** @type {Promise<IDBDatabase> | null} */
let connection = null;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function connect() {
  const request = indexedDB.open(NAME, 1);
  request.onupgradeneeded = () => {
    for (const name of ["packets", "minutes", "notices"]) {
      const store = request.result.createObjectStore(name, { keyPath: "id" });
      if (name !== "packets") store.createIndex("subject", "subject");
      if (name !== "notices") store.createIndex("made", ["token", "endMs"]);
    }
  };
  const database = await resultOf(request);
  database.onversionchange = () => database.close();
  return database;
}

async function run(name, mode, work) {
  let transaction;
  try {
    connection ??= connect();
    transaction = (await connection).transaction(name, mode);
  } catch (error) {
    // A browser may close the connection at any time, so the next call opens another.
    connection = null;
    throw error;
  }
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const [result] = await Promise.all([(async () => work(transaction.objectStore(name)))(), committed]);
  return result;
}

/**
 * Runs one transaction, and gives the work's result once it is committed. Storage that hangs counts as failed.
 * @template T
 * @param {"packets" | "minutes" | "notices"} name
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => T | Promise<T>} work may await nothing but the store's requests
 * @returns {Promise<T>}
 */
export function transact(name, mode, work) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("Storage does not answer.")), PATIENCE_MS);
    run(name, mode, work).then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/**
 * Deletes what was recorded under a token and ended at or after a time.
 * @param {"packets" | "minutes"} name
 * @param {string} token
 * @param {number} fromMs
 * @returns {Promise<number>} how many records that was
 */
export function deleteFrom(name, token, fromMs) {
  return transact(name, "readwrite", async (store) => {
    const ids = await resultOf(store.index("made").getAllKeys(IDBKeyRange.bound([token, fromMs], [token, Infinity])));
    for (const id of ids) store.delete(id);
    return ids.length;
  });
}
