// Plays the sound that the server makes of phonemes or of a whole text. A new sound stops the last,
// whose promise is then rejected with an AbortError.

import { fetchJsonLines, fetchRoute } from "./api.js";
import { element } from "./dom.js";

const player = new Audio();
let playback = new AbortController();

export function stop() {
  playback.abort();
  player.pause();
}

/** Stop any sound, and return the signal that will tell the next one to stop. */
function startPlayback() {
  stop();
  playback = new AbortController();
  return playback.signal;
}

/** Play a WAV file to its end, and call `onTime` with the seconds played at each frame. */
async function playFile(file, signal, onTime = () => {}) {
  signal.throwIfAborted();
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(file);
  onTime(0);
  await player.play();
  while (!player.ended) {
    signal.throwIfAborted();
    onTime(player.currentTime);
    await nextFrameOrEnd();
  }
}

/** Wait until the page is next drawn. A hidden tab is never drawn, but its sound still ends. */
function nextFrameOrEnd() {
  return new Promise((resolve) => {
    requestAnimationFrame(resolve);
    player.onended = resolve;
  });
}

/** Play phonemes, which have spaces between them. */
export async function play(phonemes) {
  const signal = startPlayback();
  const response = await fetchRoute("audio", { phonemes }, signal);
  await playFile(await response.blob(), signal);
}

/** Play a text a sentence at a time, and call `onCue` with each stretch of it as that is said. */
export async function narrate(request, onCue) {
  const signal = startPlayback();
  let currentCue;
  for await (const { wav, cues } of fetchJsonLines("narration", request, signal)) {
    const bytes = Uint8Array.from(atob(wav), (character) => character.charCodeAt(0));
    await playFile(new Blob([bytes], { type: "audio/wav" }), signal, (seconds) => {
      const cue = cues.findLast(({ time }) => time <= seconds);
      if (cue && cue !== currentCue) onCue(cue);
      currentCue = cue;
    });
  }
}

/** Return a small button that plays these phonemes. */
export function playButton(phonemes) {
  const button = element("button", "audio plain play", "▶");
  button.setAttribute("aria-label", `Listen to ${phonemes}`);
  button.addEventListener("click", (event) => {
    // The click would also open the row of Try, or select the candidate, that the button is in.
    event.preventDefault();
    event.stopPropagation();
    play(phonemes);
  });
  return button;
}
