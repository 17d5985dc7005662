// The Review view: shows one word at a time, and sends the answer by a button or a key.

import { fetchJson } from "./api.js";
import { play } from "./audio.js";
import {
  choose,
  chosenReading,
  moveChoice,
  showCandidates,
  tickedReadings,
  toggleTick,
} from "./candidates.js";
import { byId, element } from "./dom.js";

// Keys are known by their position, so that they work on the keyboard layout of any language.
const BUTTONS_BY_KEY = {
  Enter: "accept",
  NumpadEnter: "accept",
  Space: "listen",
  KeyC: "correct",
  KeyS: "skip",
  KeyU: "undo",
};
const MOVES_BY_KEY = { ArrowUp: -1, ArrowDown: 1 };
const DIGIT_KEY = /^(?:Digit|Numpad)(?<digit>[1-9])$/;

let state; // The server's latest `Review.state()`.
let isSending = false;

/** Return a count with its noun, such as "1 word" or "2,000 words". */
function formatCount(count, noun) {
  const ending = count === 1 ? "" : "s";
  return `${count.toLocaleString("en")} ${noun}${ending}`;
}

function showState(newState) {
  state = newState;
  showProgress();
  showWord();
  showCandidates(state.candidates);
  enableButtons();
  showRecentAnswers();
  setCorrecting(false);
}

function showProgress() {
  const total = formatCount(state.words, "word");
  byId("progress").hidden = state.words === 0;
  byId("coverage").textContent = `${(100 * state.coverage).toFixed(1)}%`;
  byId("bar").value = state.coverage;
  byId("tally").textContent = `${state.reviewed} of ${total} reviewed, ${state.skipped} skipped`;
}

/** Show the current word with its sentences, or else say why there is none. */
function showWord() {
  const hasWord = state.word !== null;
  byId("question").hidden = !hasWord;
  byId("finished").hidden = hasWord;
  byId("finished").textContent =
    state.words > 0
      ? "That was the last word. Thank you."
      : "To review the words of a text, start the server with --words and the text's file.";
  byId("word").textContent = state.word;
  byId("word").style.setProperty("--letters", state.word?.length ?? 1); // A long word shrinks.
  byId("count").textContent = `occurs ${formatCount(state.count, "time")}`;
  const examples = state.examples.map(([before, word, after]) =>
    element("li", "", before, element("mark", "", word), after),
  );
  byId("examples").replaceChildren(...examples);
}

function enableButtons() {
  const hasWord = state.word !== null;
  const hasCandidates = state.candidates.length > 0;
  byId("accept").disabled = !hasCandidates;
  byId("listen").disabled = !hasCandidates;
  byId("correct").disabled = !hasWord;
  byId("skip").disabled = !hasWord;
  byId("undo").disabled = !state.undoable;
}

function showRecentAnswers() {
  byId("saved").textContent = state.reviewed > 0 ? `Saved in ${state.file}. The latest:` : "";
  const answers = state.recent.map(({ word, phonemes }) =>
    element("li", "", word, " ", element("span", "ipa hint", phonemes.join(""))),
  );
  byId("recent").replaceChildren(...answers);
}

/** Open or close the form in which the reviewer types a reading. */
function setCorrecting(isCorrecting) {
  byId("correction").hidden = !isCorrecting;
  byId("actions").hidden = isCorrecting || state.words === 0;
  byId("typed").value = chosenReading();
  if (isCorrecting) {
    byId("typed").focus();
  } else {
    document.activeElement.blur();
  }
}

/** Send "accept" with its phonemes, "skip" or "undo", and show the state that follows. */
async function sendAction(action, phonemes) {
  if (isSending) return;
  isSending = true;
  const { word, last } = state;
  try {
    showState(await fetchJson("review", { action, word, last, phonemes, also: tickedReadings() }));
  } catch (error) {
    // The action may have been refused because another tab has moved on. If so, catch up.
    const current = await fetchJson("review");
    if (current.word !== word || current.last !== last) showState(current);
    throw error;
  } finally {
    isSending = false;
  }
}

/** Return a button that types a phoneme into the correction, and shows its usual letter. */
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
    input.focus();
  });
  return button;
}

function onKeyDown(event) {
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (byId("review-view").hidden || !state || hasModifier) return;
  if (!byId("correction").hidden) {
    if (event.code === "Escape") setCorrecting(false);
    return;
  }
  // Enter and Space keep their usual meaning on a control that the user has tabbed to.
  const isOnControl = event.target.matches("a, :is(button, input):focus-visible");
  if (isOnControl && /Enter|Space/.test(event.code)) return;
  if (runShortcut(event)) event.preventDefault();
}

/** Do what a key stands for, and return whether it stands for anything. */
function runShortcut(event) {
  const digitKey = DIGIT_KEY.exec(event.code);
  if (digitKey) {
    const index = Number(digitKey.groups.digit) - 1;
    if (event.shiftKey) {
      toggleTick(index);
    } else {
      choose(index);
    }
    return true;
  }
  if (event.code in MOVES_BY_KEY) {
    moveChoice(MOVES_BY_KEY[event.code]);
    return true;
  }
  if (event.code in BUTTONS_BY_KEY) {
    // A key that is held down must not answer word after word.
    if (!event.repeat) byId(BUTTONS_BY_KEY[event.code]).click();
    return true;
  }
  return false;
}

const CLICK_HANDLERS = {
  accept: () => sendAction("accept", chosenReading()),
  listen: () => play(chosenReading()),
  correct: () => setCorrecting(true),
  skip: () => sendAction("skip"),
  undo: () => sendAction("undo"),
  cancel: () => setCorrecting(false),
  "hear-typed": () => play(byId("typed").value),
};
for (const [id, handler] of Object.entries(CLICK_HANDLERS)) {
  byId(id).addEventListener("click", handler);
}
byId("correction").addEventListener("submit", (event) => {
  event.preventDefault();
  sendAction("accept", byId("typed").value);
});
addEventListener("keydown", onKeyDown);

export async function openReviewView(language) {
  const buttons = language.phonemes.map((phoneme) =>
    renderPaletteButton(phoneme, language.letters[phoneme]),
  );
  byId("palette").replaceChildren(...buttons);
  showState(await fetchJson("review"));
}
