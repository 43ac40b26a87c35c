// Puts text on the page, always as text.

const SMALLEST_FIT = 0.1;

/** @param {string} id */
export const byId = (id) => document.getElementById(id);

/**
 * Leaves equal text alone, which a screen reader would otherwise say again.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/**
 * Shows a message, and hides its box while there is none.
 * @param {string} id
 * @param {string} text
 * @param {string} [boxId]
 */
export function setMessage(id, text, boxId = id) {
  setText(id, text);
  byId(boxId).hidden = text === "";
}

/**
 * Shows text as large as its longest word allows. A phone's setting for large text enlarges it beyond the style sheet's size.
 * @param {string} id
 * @param {string} text
 */
export function setFitted(id, text) {
  const element = byId(id);
  setText(id, text);
  element.style.removeProperty("--fit");
  for (let fit = 0.9; fit > SMALLEST_FIT && element.scrollWidth > element.clientWidth; fit *= 0.9) {
    element.style.setProperty("--fit", fit);
  }
}
