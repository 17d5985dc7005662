// Puts the steps of a word's reading into plain words. The rules themselves stay one click away.

import { element } from "./dom.js";

// The reason that a weighted model gives for a decision. The margin is in log-odds.
const DECISION =
  /^(?<context>.*\[.+\].*) is (?<chosen>.+), not (?<rival>.+), by (?<margin>-?[\d.]+):/;
const MAX_PROBABILITY_SHOWN = 0.99; // A surer decision is not worth describing.

/** Give each lone combining mark a dotted circle to sit on, and name each lone joiner. */
function makeVisible(text) {
  return text.replace(/(?<=^| )\p{M}/gu, "◌$&").replaceAll(" \u200d ", " ZWJ ");
}

function nameSound(sound) {
  return sound === "∅" ? "silent" : sound;
}

/** Return a sentence on a decision that was uncertain, or null for any other reason. */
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
    element("strong", "", rule),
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
