// The keys of the Review view.

import { moveSelection, select, toggleTick } from "./candidates.js";
import { byId } from "./dom.js";

// Keys are known by their position, so that they work on the keyboard layout of any language.
const BUTTONS_BY_KEY = {
  Enter: "accept",
  NumpadEnter: "accept",
  Space: "listen",
  KeyC: "correct",
  KeyS: "skip",
  KeyU: "undo",
};
const MOVES_BY_KEY = { ArrowUp: -1, ArrowDown: 1 };
const DIGIT_KEY = /^(?:Digit|Numpad)(?<digit>[1-9])$/;

// A click also gives a control the focus, but only one that was tabbed to keeps Enter and Space.
let hasTabbed = false;

export function listenForShortcuts() {
  addEventListener("keydown", onKeyDown);
  addEventListener("pointerdown", () => {
    hasTabbed = false;
  });
}

function onKeyDown(event) {
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (byId("review-view").hidden || byId("correction").open || hasModifier) return;
  if (event.code === "Tab") hasTabbed = true;
  const isOnControl = hasTabbed && event.target.matches("a, button, input, summary");
  if (isOnControl && /Enter|Space/.test(event.code)) return;
  if (runShortcut(event)) event.preventDefault();
}

/** Do what a key stands for, and return whether it stands for anything. */
function runShortcut(event) {
  const digitKey = DIGIT_KEY.exec(event.code);
  if (digitKey) {
    const index = Number(digitKey.groups.digit) - 1;
    if (event.shiftKey) {
      toggleTick(index);
    } else {
      select(index);
    }
    return true;
  }
  if (event.code in MOVES_BY_KEY) {
    moveSelection(MOVES_BY_KEY[event.code]);
    return true;
  }
  if (event.code in BUTTONS_BY_KEY) {
    // A key that is held down must not answer word after word.
    if (!event.repeat) byId(BUTTONS_BY_KEY[event.code]).click();
    return true;
  }
  return false;
}
