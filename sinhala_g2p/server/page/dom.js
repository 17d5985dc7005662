// What both views use. Text only ever enters the page as text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

export function tell(message) {
  byId("message").textContent = message;
  byId("message").hidden = !message;
}

export async function call(route, body) {
  const headers = { "Content-Type": "application/json" };
  const request = body ? { method: "POST", headers, body: JSON.stringify(body) } : {};
  const response = await fetch(`api/${route}`, request).catch(() => {
    throw new Error("The server is not answering. Start it again: every earlier answer is saved.");
  });
  if (!response.ok) throw new Error((await response.json()).error);
  tell("");
  return route === "audio" ? response.blob() : response.json();
}

const player = new Audio();

export async function play(phonemes) {
  const sound = await call("audio", { phonemes });
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(sound);
  // A later sound interrupts this one, which is no fault.
  await player.play().catch((error) => {
    if (error.name !== "AbortError") throw error;
  });
}

export function playButton(phonemes) {
  const button = element("button", "audio play", "▶");
  button.setAttribute("aria-label", `Listen to ${phonemes}`);
  button.addEventListener("click", (event) => {
    event.preventDefault();
    play(phonemes);
  });
  return button;
}
