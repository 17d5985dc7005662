// The list of a word's candidate readings. One is the usual reading, and others can be ticked as
// right too. The selected row, which Listen plays, is the usual one or else a ticked one.

import { playButton } from "./audio.js";
import { byId, element } from "./dom.js";

let candidates = []; // Each has its `phonemes`, a `note` and whether it `isTicked`.
let usualIndex = 0;
let selectedIndex = 0;

const readingOf = (candidate) => candidate?.phonemes.join(" ") ?? "";

/** Show the candidates for a new word. Their confidences mean nothing if they `areGuesses`. */
export function showCandidates(newCandidates, areGuesses) {
  candidates = newCandidates.map(({ phonemes, confidence }) => ({
    phonemes,
    note: areGuesses ? "a guess" : `${Math.round(100 * confidence)}%`,
    isTicked: false,
  }));
  usualIndex = 0;
  selectedIndex = 0;
  renderRows();
}

/** Tick a reading that the reviewer has typed, and list it if it is no candidate yet. */
export function addReading(phonemes) {
  let index = candidates.map(readingOf).indexOf(phonemes.join(" "));
  if (index < 0) {
    index = candidates.length;
    candidates.push({ phonemes, note: "typed" });
  }
  candidates[index].isTicked = index !== usualIndex;
  renderRows();
  byId("candidates").children[index].scrollIntoView({ block: "nearest" });
}

/** Select the nearest row to an index. Unless it is ticked, it becomes the usual reading. */
export function select(index) {
  if (candidates.length === 0) return;
  selectedIndex = Math.max(0, Math.min(index, candidates.length - 1));
  if (!candidates[selectedIndex].isTicked) usualIndex = selectedIndex;
  updateRows();
}

export function moveSelection(offset) {
  select(selectedIndex + offset);
}

export function toggleTick(index) {
  if (index === usualIndex || index >= candidates.length) return;
  candidates[index].isTicked = !candidates[index].isTicked;
  if (index === selectedIndex) selectedIndex = usualIndex;
  updateRows();
}

/** Return the selected phonemes with spaces between them, or "" if there are no candidates. */
export function selectedReading() {
  return readingOf(candidates[selectedIndex]);
}

export function usualReading() {
  return readingOf(candidates[usualIndex]);
}

/** Return the readings that are ticked as right, besides the usual one. */
export function tickedReadings() {
  return candidates.filter(({ isTicked }) => isTicked).map(readingOf);
}

function renderRows() {
  byId("candidates").replaceChildren(...candidates.map(renderCandidate));
  byId("several").hidden = candidates.length < 2;
  updateRows();
}

function updateRows() {
  for (const [index, row] of [...byId("candidates").children].entries()) {
    row.ariaCurrent = index === selectedIndex ? "true" : null;
    row.classList.toggle("usual", index === usualIndex);
    row.querySelector("input").checked = candidates[index].isTicked;
  }
}

function renderCandidate(candidate, index) {
  const { phonemes, note } = candidate;
  const rival = candidates[index === 0 ? 1 : 0];
  const row = element(
    "li",
    "",
    element("kbd", "", String(index + 1)),
    element("span", "ipa", ...markDifferences(phonemes, rival?.phonemes ?? phonemes)),
    element("span", "hint", note),
    element("span", "badge", "✓ usual"),
    renderTickBox(index),
    playButton(readingOf(candidate)),
  );
  row.addEventListener("click", () => select(index));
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

function renderTickBox(index) {
  const box = element("input", "");
  box.type = "checkbox";
  box.ariaLabel = `${readingOf(candidates[index])} is right too`;
  box.addEventListener("change", () => toggleTick(index));
  const label = element("label", "also", box, "too");
  label.addEventListener("click", (event) => event.stopPropagation()); // Ticking does not select.
  return label;
}
