// Starts the page, and shows the view that the URL's fragment names: #try or #review.

import { fetchJson } from "./api.js";
import { stop } from "./audio.js";
import { setUpCopyButtons } from "./copy.js";
import { closeCorrection, setUpCorrection } from "./correction.js";
import { byId } from "./dom.js";
import { hideMessage, showError } from "./message.js";
import { openReviewView } from "./review.js";
import { openTryView, setUpTryView } from "./try.js";

const VIEWS = { try: openTryView, review: openReviewView };

// Every failed request ends up here, so no other code has to show its error.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  const wasStopped = event.reason.name === "AbortError";
  if (!wasStopped) showError(event.reason.message);
});
addEventListener("keydown", (event) => {
  if (event.code === "Escape") stop();
});

const [language, review] = await Promise.all([fetchJson("language"), fetchJson("review")]);
const defaultView = review.words > 0 ? "review" : "try";

function showLanguage() {
  byId("language").textContent = language.name;
  document.title = `${language.name} pronunciation`;
  document.body.classList.toggle("silent", !language.audio);
  for (const id of ["text", "converted", "normalized", "word", "corrected-word", "examples"]) {
    byId(id).lang = language.code;
  }
}

function showView() {
  const requested = location.hash.slice(1);
  const view = Object.hasOwn(VIEWS, requested) ? requested : defaultView;
  for (const name of Object.keys(VIEWS)) {
    byId(`${name}-view`).hidden = name !== view;
    document.querySelector(`nav a[href="#${name}"]`).ariaCurrent = name === view ? "page" : null;
  }
  stop();
  closeCorrection();
  hideMessage();
  document.activeElement.blur(); // Otherwise Enter would follow the link again.
  VIEWS[view](language);
}

addEventListener("hashchange", showView);
showLanguage();
setUpCorrection(language);
setUpCopyButtons();
setUpTryView(language);
showView();
