// Calls the server's routes. A refusal becomes an Error, whose message main.js shows.

import { showError } from "./dom.js";

/** Return a route's response. The request is a POST of JSON if it has a body, and else a GET. */
export async function fetchRoute(route, body) {
  const headers = { "Content-Type": "application/json" };
  const request = body ? { method: "POST", headers, body: JSON.stringify(body) } : {};
  const response = await fetch(`api/${route}`, request).catch(() => {
    throw new Error("The server is not answering. Start it again: every earlier answer is saved.");
  });
  if (!response.ok) {
    const refusal = await response.json();
    throw new Error(refusal.error);
  }
  showError("");
  return response;
}

/** Return the value that a route gives as JSON. */
export async function fetchJson(route, body) {
  const response = await fetchRoute(route, body);
  return response.json();
}
