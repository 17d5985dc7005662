// The Try view: shows how any text is read, as it is typed.

import { fetchJson } from "./api.js";
import { play, playButton } from "./audio.js";
import { byId, element } from "./dom.js";
import { renderStep } from "./explain.js";

const STRESS_MARKS = ["", "ˈ", "ˌ"]; // By a syllable's stress: none, primary or secondary.
const WORD_BREAK = " | ";
const TYPING_PAUSE_MS = 150;
const COPY_FEEDBACK_MS = 1500;

let latestRequest = 0;
let typingTimer;
let phonemesOfText = "";

/** Return the row for one of an item's spoken words, which opens to show its steps. */
function renderWord(item, index) {
  const word = item.words[index];
  const stress = item.stress[index];
  const syllables = item.syllables[index].map(
    (syllable, position) => STRESS_MARKS[stress[position]] + syllable,
  );
  const summary = element(
    "summary",
    "columns",
    element("span", "written", index === 0 ? item.text : ""),
    element("span", "spoken", word === item.text ? "" : word),
    element("span", "ipa syllables", syllables.join(" · ")),
    playButton(item.phonemes[index].join(" ")),
  );
  const steps = element("ol", "", ...item.steps[index].map(renderStep));
  return element("details", "word", summary, steps);
}

/** Return the rows for an item: one for each spoken word, or a note if it is foreign. */
function renderItem(item) {
  if (item.kind === "foreign") {
    return [element("p", "unsaid", item.text, element("span", "hint", " cannot be said"))];
  }
  return item.words.map((_, index) => renderWord(item, index));
}

/** Ask the server to read the text, and show the result unless a later request has been sent. */
async function update() {
  latestRequest += 1;
  const request = latestRequest;
  const text = byId("text").value;
  const result = await fetchJson("phonemize", { text, explain: true, english: true });
  if (request !== latestRequest) return;

  const words = result.items.flatMap((item) => item.phonemes);
  phonemesOfText = words.map((phonemes) => phonemes.join(" ")).join(WORD_BREAK);
  byId("play-all").disabled = !phonemesOfText;
  byId("normalized").textContent = result.normalized;
  byId("phonemes").textContent = result.phonemes;
  byId("items").replaceChildren(...result.items.flatMap(renderItem));
}

/** Copy the text of the element that a button's `data-copies` names. */
async function copy(button) {
  const target = byId(button.dataset.copies);
  // A browser offers its clipboard only to a page on this computer or over HTTPS.
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(target.textContent);
    button.textContent = "Copied";
  } else {
    getSelection().selectAllChildren(target);
    button.textContent = "Selected";
  }
  setTimeout(() => {
    button.textContent = "Copy";
  }, COPY_FEEDBACK_MS);
}

byId("text").addEventListener("input", () => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(update, TYPING_PAUSE_MS);
});
byId("play-all").addEventListener("click", () => play(phonemesOfText));
for (const button of document.querySelectorAll("[data-copies]")) {
  button.addEventListener("click", () => copy(button));
}

export function openTryView() {
  byId("text").focus();
  update();
}
