// The Try view: shows how any text is read as it is typed, speaks it, and takes corrections.

import { fetchJson } from "./api.js";
import { narrate, stop } from "./audio.js";
import { closeCorrection, openCorrection } from "./correction.js";
import { byId } from "./dom.js";
import { showDone } from "./message.js";
import { renderItem } from "./rows.js";
import { clearHighlight, highlight, showSpoken } from "./spoken.js";
import { showUntaught, untaughtIn } from "./untaught.js";

const TYPING_PAUSE_MS = 150;
const WRITTEN = "written";

let language;
let untaughtLetters = [];
let shownRequest = null; // What the results were made from, or null once the input has changed.
let inputVersion = 0;
let typingTimer;
let isSpeaking = false;

/** Offer a language's sources, spellings and example. */
export function setUpTryView(newLanguage) {
  language = newLanguage;
  const sources = Object.entries(language.sources).map(([name, title]) => new Option(title, name));
  byId("source").append(new Option(`${language.name} letters`, ""), ...sources);
  byId("source").parentElement.hidden = sources.length === 0;
  byId("spelling").append(...language.spellings.map((name) => new Option(name)));
  byId("text").value ||= language.example;
  const limit = language.max_explained_characters.toLocaleString("en");
  byId("too-long").textContent =
    `This is all read, but words are explained only in a text of up to ${limit} characters.`;
}

export async function openTryView() {
  byId("text").focus();
  await showReviewState(await fetchJson("review"));
}

/** Read the text again, now that the server may have other answers. */
async function showReviewState(state) {
  untaughtLetters = state.untaught_letters;
  await update();
}

/** Note that the input has changed, so that no result for the earlier one is shown or spoken. */
function invalidate() {
  clearTimeout(typingTimer);
  stop();
  shownRequest = null;
  inputVersion += 1;
}

/** Ask the server to read the text, and show the result unless the input changes first. */
async function update() {
  invalidate();
  const version = inputVersion;
  let reading = null;
  try {
    reading = await read();
  } finally {
    // If the text is refused, the results for an earlier one must not be left to pass for its own.
    if (version === inputVersion) show(reading);
  }
}

/** Return the request for the text, its result, and the items of its result as written. */
async function read() {
  const source = byId("source").value;
  const spelling = byId("spelling").value;
  const typed = byId("text").value;
  const { text } = source ? await fetchJson("convert", { text: typed, source }) : { text: typed };
  const request = { text, markup: byId("markdown").checked ? "markdown" : null, english: true };
  const explain = [...text].length <= language.max_explained_characters;
  const result = await fetchJson("phonemize", { ...request, spelling, explain });
  const asWritten = spelling === WRITTEN ? result : await fetchJson("phonemize", request);
  return { request, result, writtenItems: asWritten.items, isExplained: explain };
}

function show(reading) {
  shownRequest = reading?.request ?? null;
  byId("results").hidden = !shownRequest?.text.trim();
  if (!reading) return;

  const { request, result, writtenItems, isExplained } = reading;
  byId("too-long").hidden = isExplained;
  const untaught = untaughtIn(request.text, untaughtLetters);
  showUntaught(byId("untaught-in-text"), untaught, language.phonemes);
  byId("conversion").hidden = !byId("source").value;
  byId("converted").textContent = request.text;
  showSpoken(result.normalized, result.items);
  byId("phonemes").textContent = result.phonemes;
  byId("play-all").disabled = result.items.every((item) => item.words.length === 0);
  const rows = result.items.flatMap((item, index) =>
    renderItem(item, writtenItems[index].words, correct),
  );
  byId("items").replaceChildren(...rows);
}

async function speak() {
  if (!shownRequest) await update();
  if (!shownRequest) return;
  setSpeaking(true);
  try {
    await narrate(shownRequest, highlight);
  } finally {
    setSpeaking(false);
    clearHighlight();
  }
}

function setSpeaking(speaking) {
  isSpeaking = speaking;
  byId("play-all").textContent = speaking ? "■ Stop" : "▶ Listen";
}

/** Start from the word's reading alone, or a join to its neighbour would be saved as its own. */
async function correct(word) {
  const { items } = await fetchJson("phonemize", { text: word, english: true });
  const reading = items.flatMap((item) => item.phonemes.flat()).join(" ");
  openCorrection({ word, reading, onSave: (phonemes) => saveCorrection(word, phonemes) });
}

async function saveCorrection(word, phonemes) {
  const reading = phonemes.join(" ");
  const state = await fetchJson("review", { action: "correct", word, phonemes: reading });
  closeCorrection();
  const undo = async () =>
    showReviewState(await fetchJson("review", { action: "undo", last: state.last }));
  showDone(`Saved ${word} as ${reading} in ${state.file}.`, undo);
  await showReviewState(state);
}

byId("text").addEventListener("input", () => {
  invalidate();
  typingTimer = setTimeout(update, TYPING_PAUSE_MS);
});
byId("options").addEventListener("change", update);
byId("play-all").addEventListener("click", () => (isSpeaking ? stop() : speak()));
