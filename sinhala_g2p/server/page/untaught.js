// Warns of the letters that a new language has not been taught yet, whose sounds are only guessed.

import { element } from "./dom.js";

/** Return those of the `untaught` letters that a text has, in its own order. */
export function untaughtIn(text, untaught) {
  const letters = new Set(text.toLowerCase().normalize());
  return [...letters].filter((letter) => untaught.includes(letter));
}

/** Return the nodes that show a word, with a mark on each of these letters. */
export function markLetters(word, letters) {
  if (letters.length === 0) return [word];
  return [...word].map((letter) =>
    letters.includes(letter) ? element("mark", "", letter) : letter,
  );
}

/** Fill a note with the letters and what is guessed of them, or hide it if there are none. */
export function showUntaught(note, letters, phonemes) {
  const list = (some) => some.join(", ").replace(/\p{M}/gu, "◌$&");
  // The server takes a letter for the phoneme that looks like it, if there is one.
  const leftOut = letters.filter((letter) => !phonemes.includes(letter));
  note.hidden = letters.length === 0;
  note.textContent = `Letters not taught yet: ${list(letters)}.`;
  if (leftOut.length > 0) note.append(` The guess has no sound for ${list(leftOut)}.`);
}
