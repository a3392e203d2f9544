// Talk to the API.

import { address } from "./address.js";

const UNFINISHED = 202;

async function exchange(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("the server does not answer; start `namenorm serve` again, then reload");
  });
  const answer = await response.json().catch(() => ({ error: "the answer was cut short; try again" }));
  if (answer.error) throw new Error(answer.error);
  return { answer, isReady: response.status !== UNFINISHED };
}

// Asks until the work is done, or `signal` says that the answer is no longer wanted.
export async function ask(path, parameters, { signal, onprogress } = {}) {
  for (;;) {
    const { answer, isReady } = await exchange(address(`/api/${path}`, parameters), { signal, headers: { Prefer: "respond-async" } });
    if (isReady) return answer;
    onprogress?.(answer);
  }
}

export async function send(path, body) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  return (await exchange(`/api/${path}`, options)).answer;
}
