// Shows the view that the address names. Whatever comes from a server or a user reaches the page as text nodes only.
import { showEditor } from "./editor.js";
import { showRun } from "./run.js";
import { showRuns } from "./runs.js";

let current = new AbortController();

function route() {
  current.abort();
  current = new AbortController();
  const id = location.hash.match(/^#\/runs\/([\w-]+)$/)?.[1];
  const [template, show] = id ? ["run", showRun] : location.hash === "#/new" ? ["editor", showEditor] : ["runs", showRuns];
  const view = document.getElementById("view");
  view.replaceChildren(document.getElementById(template).content.cloneNode(true));
  document.getElementById("trouble").hidden = true;
  view.querySelector("h1").focus();
  const parts = Object.fromEntries([...view.querySelectorAll("[data-part]")].map((node) => [node.dataset.part, node]));
  show(parts, current.signal, id);
}

document.getElementById("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  const token = event.target.elements.token.value.trim().replace(/[^\w.~+/=-]/g, "");
  document.cookie = `epiloop_token=${token}; SameSite=Strict${location.protocol === "https:" ? "; Secure" : ""}`;
  event.target.reset();
  route();
});
window.addEventListener("hashchange", route);
route();
