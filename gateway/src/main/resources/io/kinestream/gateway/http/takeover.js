// Takes over the packets that the page of release 0.2.0 left waiting in localStorage.

import { entryOf } from "./outbox.js";

/**
 * They stay where they are until the database has them all. That page did not note its token, so they count as this one's.
 * @param {import("./outbox.js").Outbox} outbox
 * @param {string} token
 */
export async function takeOver(outbox, token) {
  const key = `kinestream-outbox-${outbox.subject}`;
  let entries;
  try {
    entries = JSON.parse(localStorage.getItem(key))?.map(({ json, label, seconds }) => {
      const packet = JSON.parse(json);
      return { ...entryOf(packet, token, packet.time_us / 1000 + 1000 * seconds), label };
    });
  } catch {
    return;
  }
  if (!entries) return;
  await outbox.add(entries);
  if (!outbox.failure) localStorage.removeItem(key);
}
