// Plays phonemes, which the server turns into sound. They are given with spaces between them.

import { fetchRoute } from "./api.js";
import { element } from "./dom.js";

const player = new Audio();

/** Play phonemes, in place of any sound that is still playing. */
export async function play(phonemes) {
  const response = await fetchRoute("audio", { phonemes });
  const sound = await response.blob();
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(sound);
  await player.play().catch((error) => {
    const wasInterrupted = error.name === "AbortError";
    if (!wasInterrupted) throw error;
  });
}

/** Return a small button that plays these phonemes. */
export function playButton(phonemes) {
  const button = element("button", "audio play", "▶");
  button.setAttribute("aria-label", `Listen to ${phonemes}`);
  button.addEventListener("click", (event) => {
    event.preventDefault(); // Inside a <summary>, the click would also open the row.
    play(phonemes);
  });
  return button;
}
