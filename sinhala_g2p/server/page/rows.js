// The rows of the Try view: one for each spoken word, which opens to show its steps.

import { playButton } from "./audio.js";
import { element } from "./dom.js";
import { renderStep } from "./explain.js";

const STRESS_MARKS = ["", "ˈ", "ˌ"]; // By a syllable's stress: none, primary or secondary.
const ONE_WORD = /^\p{L}[\p{L}\p{M}\p{N}\p{Cf}.'’-]*$/u; // As in review.py.

/**
 * Return the rows for an item: one for each spoken word, or a note if it is foreign.
 *
 * `writtenWords` are its words in the language's own letters, whatever spelling is shown.
 * `onCorrect` is called with the word that is to be corrected.
 */
export function renderItem(item, writtenWords, onCorrect) {
  if (item.kind === "foreign") {
    const row = element(
      "p",
      "unsaid columns",
      element("span", "written", item.text),
      element("span", "hint", "cannot be said"),
      element("span", "tools", correctButton(item.text, onCorrect)),
    );
    return [row];
  }
  // An entry for a word, or for letters such as SLT, says all of it. Of any other expression, such
  // as a number, each spoken word has its own entry.
  const isOneEntry = item.kind === "word" || (item.kind === "letters" && ONE_WORD.test(item.text));
  const entries = isOneEntry ? [item.text] : writtenWords;
  const buttons = entries.map((word) => correctButton(word, onCorrect));
  return item.words.map((_, index) => renderWord(item, index, buttons[index] ?? ""));
}

function renderWord(item, index, button) {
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
    element("span", "tools", playButton(item.phonemes[index].join(" ")), button),
  );
  return element("details", "word", summary, renderExplanation(item, index));
}

/** Return the steps that lead to the reading of one of an item's words. */
function renderExplanation(item, index) {
  if (!item.steps) return element("p", "hint", "Shorten the text to see why this is said so.");
  return element("ol", "", ...item.steps[index].map(renderStep));
}

/** Return a button that corrects a word, or nothing if the text cannot have an entry. */
function correctButton(word, onCorrect) {
  if (!ONE_WORD.test(word)) return "";
  const button = element("button", "plain correct", "Correct");
  button.ariaLabel = `Correct ${word}`;
  button.addEventListener("click", (event) => {
    event.preventDefault(); // Inside a <summary>, the click would also open the row.
    onCorrect(word);
  });
  return button;
}
