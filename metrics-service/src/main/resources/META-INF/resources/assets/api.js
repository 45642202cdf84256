// Talks to the services. Paths are relative, so the page also works under a prefix.

/** A reply that is a problem document. */
export class Refusal extends Error {
  constructor(status, problem) {
    super(problem.detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.problems = problem.problems ?? [];
  }
}

/** Gives the reply of a route, or throws a Refusal. */
export async function request(path, options = {}) {
  const reply = await fetch(`api/v1/${path}`, options);
  if (!reply.ok) throw new Refusal(reply.status, await reply.json().catch(() => ({})));
  return reply;
}

export const call = async (path, options) => (await request(path, options)).json();

/** As `call`, but a whole number that JavaScript would round, such as a large seed, comes as its text. */
export async function callExactly(path, options) {
  const isRounded = (value) => Number.isInteger(value) && !Number.isSafeInteger(value);
  return JSON.parse(await callText(path, options), (_, value, context) => (isRounded(value) && context ? context.source : value));
}

export const callText = async (path, options) => (await request(path, options)).text();

/** Shows what went wrong, or clears it if given nothing. */
export function report(failure) {
  const needsToken = failure?.status === 401;
  const trouble = document.getElementById("trouble");
  if (needsToken) window.dispatchEvent(new Event("tokenrefused"));
  trouble.hidden = !failure || needsToken;
  const text = failure instanceof Refusal ? failure.message : "The server does not answer. This page keeps trying.";
  if (failure && trouble.textContent !== text) trouble.textContent = text;
}

/**
 * Repeats a step until it returns false or the view is left. A slow step is repeated less often.
 * A step that succeeds clears the last failure; in the `background` of another poll, only a failure of its own.
 */
export async function poll(signal, step, { background = false } = {}) {
  let hasFailed = false;
  while (!signal.aborted) {
    const started = performance.now();
    try {
      const again = await step();
      if ((hasFailed || !background) && !signal.aborted) report();
      hasFailed = false;
      if (again === false) return;
    } catch (failure) {
      if (!signal.aborted) report(failure);
      hasFailed = true;
      if ([401, 404, 409].includes(failure.status)) return;
    }
    await new Promise((resolve) => setTimeout(resolve, Math.max(700, 3 * (performance.now() - started))));
  }
}
