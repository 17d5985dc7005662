// Starts the page, and shows the view that the URL's fragment names: #try or #review.

import { fetchJson } from "./api.js";
import { byId, showError } from "./dom.js";
import { openReviewView } from "./review.js";
import { openTryView } from "./try.js";

const VIEWS = { try: openTryView, review: openReviewView };

// Every failed request ends up here, so no other code has to show its error.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  showError(event.reason.message);
});

const [language, review] = await Promise.all([fetchJson("language"), fetchJson("review")]);
const defaultView = review.words > 0 ? "review" : "try";

function showLanguage() {
  byId("language").textContent = language.name;
  document.title = `${language.name} pronunciation`;
  document.body.classList.toggle("silent", !language.audio);
  for (const id of ["text", "normalized", "word", "examples"]) {
    byId(id).lang = language.code;
  }
  byId("text").value ||= language.example;
}

function showView() {
  const requested = location.hash.slice(1);
  const view = Object.hasOwn(VIEWS, requested) ? requested : defaultView;
  for (const name of Object.keys(VIEWS)) {
    byId(`${name}-view`).hidden = name !== view;
    document.querySelector(`nav a[href="#${name}"]`).ariaCurrent = name === view ? "page" : null;
  }
  document.activeElement.blur(); // Otherwise Enter would follow the link again.
  VIEWS[view](language);
}

addEventListener("hashchange", showView);
showLanguage();
showView();
