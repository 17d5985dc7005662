// Shows one message at a time, where the user is looking: in the dialog if that is open, and else
// floating at the foot of the screen.

import { byId } from "./dom.js";

let onUndo = null;

function show(text, className) {
  const message = byId("message");
  const place = byId("correction").open ? byId("correction-message") : document.body;
  place.append(message);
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
