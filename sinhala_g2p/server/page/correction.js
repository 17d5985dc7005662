// The dialog in which a word's reading is typed, as phonemes or as a respelling. Both views use it.

import { fetchJson } from "./api.js";
import { play } from "./audio.js";
import { byId, element } from "./dom.js";
import { hideMessage } from "./message.js";

let correction; // What `openCorrection` was last given.
let isSubmitting = false;

/** Fit the dialog to a language. */
export function setUpCorrection(language) {
  const buttons = language.phonemes.map((phoneme) =>
    renderPaletteButton(phoneme, language.letters[phoneme]),
  );
  byId("palette").replaceChildren(...buttons);
  byId("typed-label").textContent = language.takes_respellings
    ? `Type its phonemes, or spell it as it sounds in ${language.name} letters`
    : "Type its phonemes, with spaces between them";
}

/**
 * Ask how a word is said, starting from its present `reading`.
 *
 * `onSave` is given the phonemes that were meant, and the dialog stays open if it fails. If there
 * is an `onAdd`, a second button gives them to that.
 */
export function openCorrection({ word, reading, onSave, onAdd }) {
  correction = { word, onSave, onAdd };
  hideMessage();
  byId("corrected-word").textContent = word;
  byId("add-typed").hidden = !onAdd;
  byId("typed").value = reading;
  byId("correction").showModal();
  byId("typed").focus();
}

export function closeCorrection() {
  byId("correction").close();
}

/** Return the phonemes that are meant by what has been typed. */
async function typedPhonemes() {
  const reading = await fetchJson("reading", { word: correction.word, typed: byId("typed").value });
  return reading.phonemes;
}

async function submit(handler) {
  if (isSubmitting) return;
  isSubmitting = true;
  try {
    await handler(await typedPhonemes());
    closeCorrection();
  } finally {
    isSubmitting = false;
  }
}

/** Return a button that types a phoneme, and shows its usual letter. */
function renderPaletteButton(phoneme, letter = "") {
  const button = element(
    "button",
    "",
    element("span", "", phoneme),
    element("span", "hint", letter),
  );
  button.type = "button";
  button.addEventListener("click", () => {
    const input = byId("typed");
    const followsText = /\S$/.test(input.value.slice(0, input.selectionStart));
    const insertion = followsText ? ` ${phoneme} ` : `${phoneme} `;
    input.setRangeText(insertion, input.selectionStart, input.selectionEnd, "end");
    input.focus({ preventScroll: true });
  });
  return button;
}

byId("correction").addEventListener("submit", (event) => {
  event.preventDefault();
  submit(correction.onSave);
});
byId("add-typed").addEventListener("click", () => submit(correction.onAdd));
byId("hear-typed").addEventListener("click", async () => play((await typedPhonemes()).join(" ")));
byId("cancel").addEventListener("click", closeCorrection);
