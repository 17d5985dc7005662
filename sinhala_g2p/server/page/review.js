// The Review view: shows one word at a time, and sends the answer by a button or a key.

import { fetchJson } from "./api.js";
import { play } from "./audio.js";
import {
  addReading,
  selectedReading,
  showCandidates,
  tickedReadings,
  usualReading,
} from "./candidates.js";
import { closeCorrection, openCorrection } from "./correction.js";
import { byId, element } from "./dom.js";
import { listenForShortcuts } from "./shortcuts.js";
import { markLetters, showUntaught, untaughtIn } from "./untaught.js";

// Nobody can judge a word this quickly, so a sooner answer is the second half of a double press.
const MIN_READING_MS = 400;

let language;
let state; // The server's latest `Review.state()`.
let isSending = false;
let isWordNew = false;
let readingTimer;

/** Return a count with its noun, such as "1 word" or "2,000 words". */
function formatCount(count, noun) {
  const ending = count === 1 ? "" : "s";
  return `${count.toLocaleString("en")} ${noun}${ending}`;
}

function showState(newState) {
  state = newState;
  const untaught = untaughtIn(state.word ?? "", state.untaught_letters);
  closeCorrection();
  showProgress();
  showWord(untaught);
  showCandidates(state.candidates, untaught.length > 0);
  enableButtons();
  showRecentAnswers();
  showSkippedWords();
  document.activeElement.blur();
  scrollTo(0, 0);
}

/** Show a state that has taken the place of another, and give the reviewer time to see it. */
function showNextState(newState) {
  showState(newState);
  setWordNew(true);
  clearTimeout(readingTimer);
  readingTimer = setTimeout(() => setWordNew(false), MIN_READING_MS);
}

function setWordNew(isNew) {
  isWordNew = isNew;
  byId("accept").ariaDisabled = isNew;
  byId("skip").ariaDisabled = isNew;
}

function showProgress() {
  const total = formatCount(state.words, "word");
  byId("progress").hidden = state.words === 0;
  byId("coverage").textContent = `${(100 * state.coverage).toFixed(1)}%`;
  byId("bar").value = state.coverage;
  byId("tally").textContent = `${state.reviewed} of ${total} reviewed, ${state.skipped} skipped`;
}

/** Show the current word with its sentences, or else say why there is none. */
function showWord(untaught) {
  const hasWord = state.word !== null;
  byId("question").hidden = !hasWord;
  byId("finished").hidden = hasWord;
  byId("finished").textContent =
    state.words > 0
      ? "That was the last word. Thank you."
      : "To review the words of a text, start the server with --words and the text's file.";
  byId("word").replaceChildren(...markLetters(state.word ?? "", untaught));
  byId("word").style.setProperty("--letters", state.word?.length ?? 1); // A long word shrinks.
  byId("count").textContent = `occurs ${formatCount(state.count, "time")}`;
  const examples = state.examples.map(([before, word, after]) =>
    element("li", "", before, element("mark", "", word), after),
  );
  byId("examples").replaceChildren(...examples);
  showUntaught(byId("untaught"), untaught, language.phonemes);
}

function enableButtons() {
  const hasWord = state.word !== null;
  const hasCandidates = usualReading() !== "";
  byId("actions").hidden = state.words === 0 && !state.undoable;
  byId("accept").disabled = !hasCandidates;
  byId("listen").disabled = !hasCandidates;
  byId("correct").disabled = !hasWord;
  byId("skip").disabled = !hasWord;
  byId("undo").disabled = !state.undoable;
}

function showRecentAnswers() {
  byId("saved").textContent = state.recent.length > 0 ? `Saved in ${state.file}. The latest:` : "";
  const answers = state.recent.map(({ word, phonemes }) =>
    element("li", "", word, " ", element("span", "ipa hint", phonemes.join(""))),
  );
  byId("recent").replaceChildren(...answers);
}

function showSkippedWords() {
  const entries = state.skipped_words.map((word) => {
    const button = element("button", "small", word);
    button.addEventListener("click", () => send({ action: "return", word }));
    return element("li", "", button);
  });
  byId("skipped").hidden = entries.length === 0;
  byId("skipped-words").replaceChildren(...entries.reverse());
}

/** Send an action, which is about the current word unless it names another, and show the result. */
async function send(fields) {
  if (isSending) return;
  isSending = true;
  const { word, last } = state;
  try {
    showNextState(await fetchJson("review", { word, last, ...fields }));
  } catch (error) {
    // The action may have been refused because another tab has moved on. If so, catch up.
    const current = await fetchJson("review");
    if (current.word !== word || current.last !== last) showNextState(current);
    throw error;
  } finally {
    isSending = false;
  }
}

function accept(reading) {
  return send({ action: "accept", phonemes: reading, also: tickedReadings() });
}

function correct() {
  const hasCandidates = usualReading() !== "";
  openCorrection({
    word: state.word,
    reading: usualReading(),
    onSave: (phonemes) => accept(phonemes.join(" ")),
    onAdd: hasCandidates ? addReading : null,
  });
}

/** Return a handler that does nothing while the word is too new to have been read. */
function onceRead(answer) {
  return () => {
    if (!isWordNew) answer();
  };
}

const CLICK_HANDLERS = {
  accept: onceRead(() => accept(usualReading())),
  listen: () => play(selectedReading()),
  correct,
  skip: onceRead(() => send({ action: "skip" })),
  undo: () => send({ action: "undo" }),
};
for (const [id, handler] of Object.entries(CLICK_HANDLERS)) {
  byId(id).addEventListener("click", handler);
}
listenForShortcuts();

export async function openReviewView(newLanguage) {
  language = newLanguage;
  showState(await fetchJson("review"));
}
