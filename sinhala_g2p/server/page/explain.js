// Puts the steps of a word's reading into plain words. The rules themselves stay one click away.

import { element } from "./common.js";

const TITLES = [
  [/^Weighted contexts/, "The model chose each sound by the letters around it"],
  [/^Lexicon/, "The word is listed, so it is said as listed"],
  [/^A stem in the lexicon/, "The start of the word is listed"],
  [/^Normaliser/, "It is written out in words"],
  [/^Latin letters/, "It is in Latin letters, and is read a part at a time"],
  [/^By its neighbours/, "The words beside it show which reading is meant"],
  [/^Syllables/, "It is cut into syllables"],
  [/^Stress/, "It is stressed: ˈ is before the strongest syllable, and ˌ before weaker ones"],
];
const CHOICE = /^(.*\[.+\].*) is (.+), not (.+), by (-?[\d.]+):/;
const SURE = 0.99;

// A sign that stands alone gets a circle to sit on.
const seated = (text) => text.replace(/(?<=^| )\p{M}/gu, "◌$&").replaceAll(" \u200d ", " ZWJ ");
const named = (sound) => (sound === "∅" ? "silent" : sound);

// Only a choice that was in some doubt is worth telling.
function describeChoice(reason) {
  const [, place, chosen, rival, lead] = CHOICE.exec(reason) ?? [];
  const share = 1 / (1 + Math.exp(-lead));
  if (!place || share >= SURE) return [];
  const odds = `about ${Math.round(100 * share)} times in 100`;
  return [element("div", "", `In ${place}, it is ${named(chosen)} and not ${named(rival)}, ${odds}.`)];
}

export function describeStep({ rule, before, after, reasons }) {
  const title = TITLES.find(([pattern]) => pattern.test(rule))?.[1] ?? rule;
  const rules = reasons.map((reason) => element("div", "", seated(reason)));
  return element(
    "li",
    "",
    element("strong", "", title),
    element("div", "ipa", seated(`${before.join(" ")}  →  ${after.join(" ")}`)),
    ...reasons.flatMap(describeChoice),
    ...(rules.length ? [element("details", "hint", element("summary", "", "The rules behind it"), ...rules)] : []),
  );
}
