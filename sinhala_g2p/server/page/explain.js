// Puts the steps of a word's reading into plain words. The rules themselves stay one click away.

import { element } from "./dom.js";

// A plainer title for each kind of step, by the start of the title that `explain` gives it.
const PLAIN_TITLES = {
  "Weighted contexts": "The model chose each sound by the letters around it",
  Lexicon: "The word is listed, so it is said as listed",
  "A stem in the lexicon": "The start of the word is listed",
  Normaliser: "It is written out in words",
  "Latin letters": "It is in Latin letters, and is read a part at a time",
  "By its neighbours": "The words beside it show which reading is meant",
  Syllables: "It is cut into syllables",
  Stress: "It is stressed: ˈ is before the strongest syllable, and ˌ before weaker ones",
};
// The reason that a weighted model gives for a decision. The margin is in log-odds.
const DECISION =
  /^(?<context>.*\[.+\].*) is (?<chosen>.+), not (?<rival>.+), by (?<margin>-?[\d.]+):/;
const MAX_PROBABILITY_SHOWN = 0.99; // A surer decision is not worth describing.

function plainTitle(title) {
  const start = Object.keys(PLAIN_TITLES).find((key) => title.startsWith(key));
  return start ? PLAIN_TITLES[start] : title;
}

/** Give each lone combining mark a dotted circle to sit on, and name each lone joiner. */
function makeVisible(text) {
  return text.replace(/(?<=^| )\p{M}/gu, "◌$&").replaceAll(" \u200d ", " ZWJ ");
}

function nameSound(sound) {
  return sound === "∅" ? "silent" : sound;
}

/** Return a sentence on a decision that was in some doubt, or null for any other reason. */
function renderDecision(reason) {
  const match = DECISION.exec(reason);
  if (!match) return null;
  const { context, chosen, rival, margin } = match.groups;
  const probability = 1 / (1 + Math.exp(-Number(margin)));
  if (probability >= MAX_PROBABILITY_SHOWN) return null;
  const choice = `${nameSound(chosen)} and not ${nameSound(rival)}`;
  const odds = `about ${Math.round(100 * probability)} times in 100`;
  return element("div", "", `In ${context}, it is ${choice}, ${odds}.`);
}

/** Return the list item for one step of a word's reading. */
export function renderStep({ rule, before, after, reasons }) {
  const item = element(
    "li",
    "",
    element("strong", "", plainTitle(rule)),
    element("div", "ipa", makeVisible(`${before.join(" ")}  →  ${after.join(" ")}`)),
    ...reasons.map(renderDecision).filter(Boolean),
  );
  if (reasons.length > 0) {
    const summary = element("summary", "", "The rules behind it");
    const rules = reasons.map((reason) => element("div", "", makeVisible(reason)));
    item.append(element("details", "hint", summary, ...rules));
  }
  return item;
}
