// Calls the server's routes. A refusal becomes an Error, whose message main.js shows.

import { hideError } from "./message.js";

/**
 * Return a route's response. The request is a POST of JSON if it has a body, and else a GET.
 * It can be cancelled through an AbortSignal.
 */
export async function fetchRoute(route, body, signal) {
  hideError(); // Hiding it on success would let a slow request hide the error of a later one.
  const headers = { "Content-Type": "application/json" };
  const request = body ? { method: "POST", headers, body: JSON.stringify(body) } : {};
  const response = await fetch(`api/${route}`, { ...request, signal }).catch(() => {
    signal?.throwIfAborted();
    throw new Error("The server is not answering. Start it again: every earlier answer is saved.");
  });
  if (!response.ok) {
    const refusal = await response.json();
    throw new Error(refusal.error);
  }
  return response;
}

/** Return the value that a route gives as JSON. */
export async function fetchJson(route, body) {
  const response = await fetchRoute(route, body);
  return response.json();
}

/** Yield the value of each line of JSON that a route gives, as soon as the line has come. */
export async function* fetchJsonLines(route, body, signal) {
  const response = await fetchRoute(route, body, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinishedLine = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = unfinishedLine + lines[0];
    unfinishedLine = lines.pop();
    for (const line of lines) {
      const value = JSON.parse(line);
      if (value.error) throw new Error(value.error);
      yield value;
    }
  }
}
