// The buttons that copy the text of the element that their `data-copies` names.

import { byId } from "./dom.js";

const FEEDBACK_MS = 1500;

export function setUpCopyButtons() {
  for (const button of document.querySelectorAll("[data-copies]")) {
    button.addEventListener("click", () => copy(button));
  }
}

async function copy(button) {
  const target = byId(button.dataset.copies);
  // A browser offers its clipboard only to a page on this computer or over HTTPS.
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(target.textContent);
    button.textContent = "Copied";
  } else {
    getSelection().selectAllChildren(target);
    button.textContent = "Selected";
  }
  setTimeout(() => {
    button.textContent = "Copy";
  }, FEEDBACK_MS);
}
