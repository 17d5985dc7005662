import { byId, call, element, play, playButton } from "./common.js";
import { describeStep } from "./explain.js";

const STRESS_MARKS = ["", "ˈ", "ˌ"];
const WORD_BREAK = " | ";
let latest = 0;
let timer;
let said = "";

function describeWord(item, index) {
  const marked = item.syllables[index].map((text, at) => STRESS_MARKS[item.stress[index][at]] + text);
  const summary = element(
    "summary",
    "columns",
    element("span", "written", index ? "" : item.text),
    element("span", "spoken", item.words[index] === item.text ? "" : item.words[index]),
    element("span", "ipa syllables", marked.join(" · ")),
    playButton(item.phonemes[index].join(" ")),
  );
  return element("details", "word", summary, element("ol", "", ...item.steps[index].map(describeStep)));
}

function describeItem(item) {
  if (item.kind !== "foreign") return item.words.map((_, index) => describeWord(item, index));
  return [element("p", "unsaid", item.text, element("span", "hint", " cannot be said"))];
}

async function update() {
  const number = ++latest;
  const result = await call("phonemize", { text: byId("text").value, explain: true, english: true });
  if (number !== latest) return;
  said = result.items.flatMap((item) => item.phonemes.map((word) => word.join(" "))).join(WORD_BREAK);
  byId("play-all").disabled = !said;
  byId("normalized").textContent = result.normalized;
  byId("phonemes").textContent = result.phonemes;
  byId("items").replaceChildren(...result.items.flatMap(describeItem));
}

async function copy(button) {
  const source = byId(button.dataset.copies);
  // A browser offers its clipboard only to a page on this computer or over HTTPS.
  if (navigator.clipboard) await navigator.clipboard.writeText(source.textContent);
  else getSelection().selectAllChildren(source);
  button.textContent = navigator.clipboard ? "Copied" : "Selected";
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

byId("text").addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(update, 150);
});
byId("play-all").addEventListener("click", () => play(said));
for (const button of document.querySelectorAll("[data-copies]")) {
  button.addEventListener("click", () => copy(button));
}

export function openTry() {
  byId("text").focus();
  update();
}
