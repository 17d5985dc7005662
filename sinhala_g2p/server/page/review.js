import { byId, call, element, play, playButton } from "./common.js";

let state;
let chosen = 0;
let isBusy = false;

const percent = (share, digits) => `${(100 * share).toFixed(digits)}%`;
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const chosenPhonemes = () => state.candidates[chosen]?.phonemes.join(" ") ?? "";

function choose(index) {
  chosen = Math.max(0, Math.min(index, state.candidates.length - 1));
  [...byId("candidates").children].forEach((row, at) => {
    row.ariaCurrent = at === chosen ? "true" : null;
    row.querySelector("input").disabled = at === chosen;
  });
}

// The readings that are right besides the chosen one.
function alsoRight() {
  const isTicked = (at) => byId("candidates").children[at].querySelector("input:checked:enabled");
  return state.candidates.filter((_, at) => isTicked(at)).map(({ phonemes }) => phonemes.join(" "));
}

function alsoBox(phonemes) {
  const box = element("input", "");
  box.type = "checkbox";
  box.ariaLabel = `${phonemes} is right too`;
  const label = element("label", "also", box, "too");
  label.addEventListener("click", (event) => event.stopPropagation());
  return label;
}

function describeCandidate({ phonemes }, index) {
  // What sets a candidate apart is often one letter, so mark it.
  const others = state.candidates.filter((_, at) => at !== index).slice(0, 1);
  const differs = (phoneme, at) =>
    others.some(({ phonemes: other }) => other[at] !== phoneme && other.at(at - phonemes.length) !== phoneme);
  const spelled = phonemes.flatMap((p, at) => [differs(p, at) ? element("mark", "", p) : p, " "]);
  const row = element(
    "li",
    "",
    element("kbd", "", String(index + 1)),
    element("span", "ipa", ...spelled),
    element("span", "hint", percent(state.candidates[index].confidence, 0)),
    alsoBox(phonemes.join(" ")),
    playButton(phonemes.join(" ")),
  );
  row.addEventListener("click", () => choose(index));
  return row;
}

function render(next) {
  state = next;
  const hasWord = state.word !== null;
  byId("progress").hidden = !state.words;
  byId("coverage").textContent = percent(state.coverage, 1);
  byId("bar").value = state.coverage;
  byId("tally").textContent =
    `${state.reviewed} of ${counted(state.words, "word")} reviewed, ${state.skipped} skipped`;
  byId("question").hidden = !hasWord;
  byId("finished").hidden = hasWord;
  byId("finished").textContent = state.words
    ? "That was the last word. Thank you."
    : "To review the words of a text, start the server with --words and the text's file.";
  byId("word").textContent = state.word;
  byId("word").style.setProperty("--letters", state.word?.length ?? 1);
  byId("examples").replaceChildren(
    ...state.examples.map(([before, word, after]) => element("li", "", before, element("mark", "", word), after)),
  );
  byId("several").hidden = state.candidates.length < 2;
  byId("count").textContent = `occurs ${counted(state.count, "time")}`;
  byId("candidates").replaceChildren(...state.candidates.map(describeCandidate));
  byId("accept").disabled = byId("listen").disabled = !state.candidates.length;
  byId("correct").disabled = byId("skip").disabled = !hasWord;
  byId("undo").disabled = !state.undoable;
  byId("saved").textContent = state.reviewed ? `Saved in ${state.file}. The latest:` : "";
  byId("recent").replaceChildren(
    ...state.recent.map(({ word, phonemes }) =>
      element("li", "", word, " ", element("span", "ipa hint", phonemes.join(""))),
    ),
  );
  choose(0);
  setCorrecting(false);
}

function setCorrecting(isOn) {
  byId("correction").hidden = !isOn;
  byId("actions").hidden = isOn || !state.words;
  byId("typed").value = chosenPhonemes();
  if (isOn) byId("typed").focus();
  else document.activeElement.blur();
}

async function send(action, phonemes) {
  if (isBusy) return;
  isBusy = true;
  try {
    render(await call("review", { action, word: state.word, last: state.last, phonemes, also: alsoRight() }));
  } catch (error) {
    // Another tab may have moved on.
    const now = await call("review");
    if (now.word !== state.word || now.last !== state.last) render(now);
    throw error;
  } finally {
    isBusy = false;
  }
}

function paletteKey(phoneme, letter = "") {
  const key = element("button", "", element("span", "", phoneme), element("span", "hint", letter));
  key.type = "button";
  key.addEventListener("click", () => {
    const typed = byId("typed");
    const space = /\S$/.test(typed.value.slice(0, typed.selectionStart)) ? " " : "";
    typed.setRangeText(`${space}${phoneme} `, typed.selectionStart, typed.selectionEnd, "end");
    typed.focus();
  });
  return key;
}

const clicks = {
  accept: () => send("accept", chosenPhonemes()),
  listen: () => play(chosenPhonemes()),
  correct: () => setCorrecting(true),
  skip: () => send("skip"),
  undo: () => send("undo"),
  cancel: () => setCorrecting(false),
  "hear-typed": () => play(byId("typed").value),
};
for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);

byId("correction").addEventListener("submit", (event) => {
  event.preventDefault();
  send("accept", byId("typed").value);
});

// By the key's place, so that they also work on a Sinhala or Tamil layout.
const BUTTONS = {
  Enter: "accept",
  NumpadEnter: "accept",
  Space: "listen",
  KeyC: "correct",
  KeyS: "skip",
  KeyU: "undo",
};
const MOVES = { ArrowUp: -1, ArrowDown: 1 };

addEventListener("keydown", (event) => {
  if (byId("review-view").hidden || !state || event.ctrlKey || event.metaKey || event.altKey) return;
  if (!byId("correction").hidden) {
    if (event.code === "Escape") setCorrecting(false);
    return;
  }
  if (event.target.matches("a, :is(button, input):focus-visible") && /Enter|Space/.test(event.code)) return;
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code);
  if (digit && event.shiftKey) byId("candidates").children[digit[1] - 1]?.querySelector("input").click();
  else if (digit) choose(digit[1] - 1);
  else if (event.code in MOVES) choose(chosen + MOVES[event.code]);
  else if (!(event.code in BUTTONS)) return;
  else if (!event.repeat) byId(BUTTONS[event.code]).click();
  event.preventDefault();
});

export async function openReview(language) {
  byId("palette").replaceChildren(...language.phonemes.map((p) => paletteKey(p, language.letters[p])));
  render(await call("review"));
}
