import { toast } from "./dom.js";

const PATIENCE_MS = 10000;

/** The printed address carries the token after #, which browsers send to nobody. */
export function takeTokenFromAddress() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!token) return;
  setToken(token);
  history.replaceState(null, "", location.pathname);
}

export function setToken(token) {
  sessionStorage.setItem("token", encodeURIComponent(token.trim()));
}

export const token = () => sessionStorage.getItem("token");

/** GET, or POST if there is a body. Throws the coach's own words when it refuses. */
export async function ask(path, body) {
  const response = await fetch(`api/${path}`, {
    method: body ? "POST" : "GET",
    headers: { "content-type": "application/json", authorization: `Bearer ${token()}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => {
    throw new Error("The coach does not answer.");
  });
  const answer = await response.json().catch(() => ({ error: `The coach answered ${response.status}.` }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

/** Works a control, and tells the user what came of it. */
export async function control(name, body = {}) {
  try {
    toast((await ask(`control/${name}`, body)).done);
  } catch (error) {
    toast(error.message, true);
  }
}
