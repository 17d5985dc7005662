// Shows one message at a time, where the user is looking.

import { byId } from "./dom.js";

let onUndo = null;

/** Return the element that is to hold the message. In the body, it floats over the page. */
function currentPlace() {
  if (byId("correction").open) return byId("correction-message");
  return byId("review-view").hidden ? document.body : byId("review-message");
}

function show(text, className) {
  const message = byId("message");
  currentPlace().append(message);
  message.className = className;
  message.hidden = false;
  byId("message-text").textContent = text;
  byId("message-undo").hidden = onUndo === null;
  message.scrollIntoView({ block: "nearest" }); // The dialog may have been scrolled.
}

export function showError(text) {
  onUndo = null;
  show(text, "error");
}

/** Say that something was done, beside a button that calls `undo`. */
export function showDone(text, undo) {
  onUndo = undo;
  show(text, "done");
}

export function hideMessage() {
  byId("message").hidden = true;
}

export function hideError() {
  if (byId("message").className === "error") hideMessage();
}

byId("message-close").addEventListener("click", hideMessage);
byId("message-undo").addEventListener("click", () => {
  hideMessage();
  onUndo();
});
