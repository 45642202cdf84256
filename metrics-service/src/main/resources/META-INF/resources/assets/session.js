// Signing in and out. The token is kept in a cookie until the browser closes, because a download link cannot set a header.
import { call } from "./api.js";

const byId = (id) => document.getElementById(id);
const hasToken = () => /(^|; )epiloop_token=./.test(document.cookie);

function keep(token) {
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `epiloop_token=${encodeURI(token).replace(/[;,]/g, "%")}; SameSite=Strict${secure}${token ? "" : "; Max-Age=0"}`;
}

/** The name and the role of the token in use. The header shows them. */
export async function identify(signal) {
  const caller = await call("whoami", { signal });
  byId("account").hidden = caller.name === null;
  byId("caller").textContent = caller.name === caller.role ? caller.name : `${caller.name} (${caller.role})`;
  return caller;
}

export const mayChange = (caller, run) => caller.role === "administrator" || (caller.role === "submitter" && caller.name === run.token_name);

/**
 * Asks for a token whenever the server refuses one. The view is hidden meanwhile, and `reload` shows it again.
 */
export function watchSession(reload) {
  const form = byId("sign-in");
  window.addEventListener("tokenrefused", () => {
    if (!form.hidden) return;
    byId("wrong-token").hidden = !hasToken();
    keep("");
    form.hidden = false;
    byId("view").hidden = byId("account").hidden = true;
    form.elements.token.focus();
  });
  const use = (token) => {
    keep(token);
    form.reset();
    form.hidden = true;
    byId("view").hidden = false;
    reload();
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    use(form.elements.token.value.trim());
  });
  byId("sign-out").addEventListener("click", () => use(""));
}
