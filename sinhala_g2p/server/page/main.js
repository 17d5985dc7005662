import { byId, call, tell } from "./common.js";
import { openReview } from "./review.js";
import { openTry } from "./try.js";

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  tell(event.reason.message);
});

const [language, state] = await Promise.all([call("language"), call("review")]);
byId("language").textContent = language.name;
document.title = `${language.name} pronunciation`;
document.body.classList.toggle("silent", !language.audio);
for (const id of ["text", "normalized", "word", "examples"]) byId(id).lang = language.code;
byId("text").value ||= language.example;

function show() {
  const views = { try: openTry, review: openReview };
  const asked = location.hash.slice(1);
  const view = Object.hasOwn(views, asked) ? asked : state.words ? "review" : "try";
  for (const name of Object.keys(views)) {
    byId(`${name}-view`).hidden = name !== view;
    document.querySelector(`nav a[href="#${name}"]`).ariaCurrent = name === view ? "page" : null;
  }
  document.activeElement.blur();
  views[view](language);
}

addEventListener("hashchange", show);
show();
