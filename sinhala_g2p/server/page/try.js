import { byId, call, element, playButton } from "./common.js";

const STRESS_MARKS = ["", "ˈ", "ˌ"];
let latest = 0;
let timer;

// A sign that stands alone gets a circle to sit on.
const seated = (text) => text.replace(/(?<=^| )\p{M}/gu, "◌$&").replaceAll(" \u200d ", " ZWJ ");

function describeStep(step) {
  return element(
    "li",
    "",
    element("strong", "", step.rule),
    element("div", "ipa", seated(`${step.before.join(" ")}  →  ${step.after.join(" ")}`)),
    ...step.reasons.map((reason) => element("div", "hint", seated(reason))),
  );
}

function describeWord(item, index) {
  const marked = item.syllables[index].map((text, at) => STRESS_MARKS[item.stress[index][at]] + text);
  const summary = element(
    "summary",
    "",
    element("span", "", index ? "" : item.text),
    element("span", "", item.words[index] === item.text ? "" : item.words[index]),
    element("span", "ipa", marked.join(" · ")),
    playButton(item.phonemes[index].join(" ")),
  );
  return element("details", "", summary, element("ol", "", ...item.steps[index].map(describeStep)));
}

function describeItem(item) {
  if (item.kind !== "foreign") return item.words.map((_, index) => describeWord(item, index));
  return [element("p", "unsaid", item.text, element("span", "hint", " cannot be said"))];
}

async function update() {
  const number = ++latest;
  const result = await call("phonemize", { text: byId("text").value, explain: true, english: true });
  if (number !== latest) return;
  byId("normalized").textContent = result.normalized;
  byId("phonemes").textContent = result.phonemes;
  byId("items").replaceChildren(...result.items.flatMap(describeItem));
}

byId("text").addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(update, 150);
});

export function openTry() {
  byId("text").focus();
  update();
}
