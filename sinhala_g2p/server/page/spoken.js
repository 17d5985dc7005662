// The spoken form of the text in the Try view, in which words are highlighted as they are said.

import { byId, element } from "./dom.js";

let words = []; // Each has its `node`, and the `start` of its item in the text.

/** Show a normalised text, with a node for each of its items' words. */
export function showSpoken(normalized, items) {
  const nodes = new DocumentFragment();
  let position = 0;
  words = [];
  for (const item of items) {
    // Foreign text is found too, so that a word is not mistaken for a part of it.
    for (const word of item.kind === "foreign" ? [item.text] : item.words) {
      const found = normalized.indexOf(word, position);
      if (found < 0) continue;
      const node = element("span", "", word);
      nodes.append(normalized.slice(position, found), node);
      position = found + word.length;
      if (item.kind !== "foreign") words.push({ node, start: item.start });
    }
  }
  nodes.append(normalized.slice(position));
  byId("normalized").replaceChildren(nodes);
}

/** Highlight the words of a stretch of the text, and no others. */
export function highlight({ start, end }) {
  for (const word of words) {
    word.node.classList.toggle("said", start <= word.start && word.start < end);
  }
  // Only the box is scrolled, since the user may be reading another part of the page.
  const box = byId("normalized");
  const first = box.querySelector(".said");
  if (first) box.scrollTo({ top: first.offsetTop - box.clientHeight / 3, behavior: "smooth" });
}

export function clearHighlight() {
  highlight({ start: 0, end: 0 });
}
