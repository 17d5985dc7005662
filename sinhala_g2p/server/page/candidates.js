// The list of a word's candidate readings. One is chosen, and others can be ticked as right too.

import { playButton } from "./audio.js";
import { byId, element } from "./dom.js";

let candidates = [];
let chosenIndex = 0;

const rows = () => [...byId("candidates").children];

/** Show the candidates for a new word, and choose the first. */
export function showCandidates(newCandidates) {
  candidates = newCandidates;
  byId("candidates").replaceChildren(...candidates.map(renderCandidate));
  byId("several").hidden = candidates.length < 2;
  choose(0);
}

/** Choose the candidate with this index, or the nearest that exists. */
export function choose(index) {
  chosenIndex = Math.max(0, Math.min(index, candidates.length - 1));
  for (const [rowIndex, row] of rows().entries()) {
    const isChosen = rowIndex === chosenIndex;
    row.ariaCurrent = isChosen ? "true" : null;
    row.querySelector("input").disabled = isChosen;
  }
}

export function moveChoice(offset) {
  choose(chosenIndex + offset);
}

export function toggleTick(index) {
  rows()[index]?.querySelector("input").click();
}

/** Return the chosen candidate's phonemes with spaces between them, or "" if there is none. */
export function chosenReading() {
  return candidates[chosenIndex]?.phonemes.join(" ") ?? "";
}

/** Return the readings that are ticked as right, besides the chosen one. */
export function tickedReadings() {
  const isTicked = (index) => rows()[index].querySelector("input:checked:enabled");
  return candidates.filter((_, index) => isTicked(index)).map(({ phonemes }) => phonemes.join(" "));
}

function renderCandidate({ phonemes, confidence }, index) {
  const reading = phonemes.join(" ");
  const rival = candidates[index === 0 ? 1 : 0];
  const row = element(
    "li",
    "",
    element("kbd", "", String(index + 1)),
    element("span", "ipa", ...markDifferences(phonemes, rival?.phonemes ?? phonemes)),
    element("span", "hint", `${Math.round(100 * confidence)}%`),
    renderTickBox(reading),
    playButton(reading),
  );
  row.addEventListener("click", () => choose(index));
  return row;
}

/**
 * Return the nodes that show phonemes, with a mark on each that the rival reading lacks.
 *
 * Two candidates often differ in just one phoneme. They are compared from both ends, so that one
 * more or one fewer does not make all the rest seem different.
 */
function markDifferences(phonemes, rivalPhonemes) {
  return phonemes.flatMap((phoneme, position) => {
    const matchesFromStart = rivalPhonemes[position] === phoneme;
    const matchesFromEnd = rivalPhonemes.at(position - phonemes.length) === phoneme;
    const node = matchesFromStart || matchesFromEnd ? phoneme : element("mark", "", phoneme);
    return [node, " "];
  });
}

function renderTickBox(reading) {
  const box = element("input", "");
  box.type = "checkbox";
  box.ariaLabel = `${reading} is right too`;
  const label = element("label", "also", box, "too");
  label.addEventListener("click", (event) => event.stopPropagation()); // Ticking does not choose.
  return label;
}
