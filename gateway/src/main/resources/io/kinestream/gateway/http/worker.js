// The service worker. It keeps a copy of the page's files for when the gateway is away, and touches no other request.

// The gateway fills these in. Any change to a file changes the digest, and so installs a new worker with a new copy.
const DIGEST = "{{digest}}";
const FILES = "{{paths}}".split(" ").map((path) => new URL(`.${path}`, location.href).href);

const FAMILY = `kinestream ${self.registration.scope} `;
const COPY = FAMILY + DIGEST;
const PATIENCE_MS = 3000;

/** Whether the page came from the copy, so that its files come from there too, and at once. */
let away = false;

async function install() {
  await (await caches.open(COPY)).addAll(FILES);
  await self.skipWaiting();
}

async function dropOlderCopies() {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== COPY);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/**
 * The gateway's own file whenever it answers, so that an upgrade shows at the next load.
 * @param {Request} request
 * @param {string} file its address without a query, which may hold a token
 * @returns {Promise<Response>}
 */
async function answer(request, file) {
  const copy = await caches.match(file, { cacheName: COPY }).catch(() => undefined);
  if (!copy) return fetch(request);
  const isPage = request.mode === "navigate";
  if (away && !isPage) return copy;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([fetch(request).catch(() => undefined), late]);
  const usable = fresh !== undefined && fresh.status < 500;
  if (isPage) away = !usable;
  return usable ? fresh : copy;
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderCopies()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && FILES.includes(origin + pathname)) event.respondWith(answer(event.request, origin + pathname));
});
