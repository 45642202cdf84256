// Writes, checks and submits a scenario. The draft lasts as long as the tab.
import { call, report } from "./api.js";

const { element } = window.epiloopCharts;
const PAUSE_MS = 400;

export function showEditor(parts, signal) {
  const { text, gutter } = parts;
  let timer;

  function number(problems = []) {
    const wrong = new Set(problems.map((problem) => problem.line));
    const lines = text.value.split("\n").map((_, i) => element("div", { className: wrong.has(i + 1) ? "wrong" : "" }, `${i + 1}`));
    gutter.replaceChildren(...lines);
    gutter.scrollTop = text.scrollTop;
  }

  function goTo(line) {
    const lines = text.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    text.focus();
    text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    text.scrollTop = (line - 4) * parseFloat(getComputedStyle(text).lineHeight);
  }

  function show(verdict, problems = []) {
    const item = ({ line, key, cause }) => {
      const words = [line > 0 && `line ${line}`, key, cause].filter(Boolean).join(": ");
      return element("li", {}, element("button", { onclick: () => goTo(Math.max(1, line)) }, words));
    };
    parts.verdict.textContent = verdict;
    parts.problems.replaceChildren(...problems.map(item));
    number(problems);
  }

  /** Gives the reply, or nothing if there was a problem. A reply about text that has since changed is not shown. */
  async function send(path) {
    const body = text.value;
    try {
      const reply = await call(path, { method: "POST", body, signal });
      report();
      return { ...reply, isCurrent: body === text.value };
    } catch (failure) {
      if (signal.aborted) return undefined;
      if (!failure.problems?.length) report(failure);
      else if (body === text.value) show("This scenario cannot run yet.", failure.problems);
      return undefined;
    }
  }

  async function check() {
    const reply = await send("runs/validate");
    if (!reply?.isCurrent) return;
    const size = `Variants: ${reply.variants.toLocaleString("en")}. Replicates in all: ${reply.replicates.toLocaleString("en")}.`;
    show(["Ready to run.", size, ...reply.notes].join(" "));
  }

  function changed() {
    sessionStorage.setItem("draft", text.value);
    number();
    clearTimeout(timer);
    timer = setTimeout(check, PAUSE_MS);
  }

  async function load() {
    const isEdited = text.value !== "" && text.value !== sessionStorage.getItem("loaded");
    if (isEdited && !confirm("Replace your edits with the example?")) return;
    try {
      text.value = (await (await fetch(`examples/${parts.example.value}.yaml`)).text()).replace(/^# yaml-language-server.*\n/, "");
      sessionStorage.setItem("loaded", text.value);
      changed();
    } catch (failure) {
      report(failure);
    }
  }

  async function listExamples() {
    const names = (await (await fetch("examples/index.txt")).text()).trim().split(/\s+/);
    parts.example.replaceChildren(...names.map((name) => new Option(name)));
    if (text.value === "") await load();
  }

  text.oninput = changed;
  text.onscroll = () => (gutter.scrollTop = text.scrollTop);
  parts.load.onclick = load;
  parts.submit.onclick = async () => {
    parts.submit.disabled = true;
    const run = await send("runs");
    parts.submit.disabled = false;
    if (run) location.hash = `#/runs/${run.id}`;
  };
  text.value = sessionStorage.getItem("draft") ?? "";
  if (text.value !== "") changed();
  listExamples().catch(report);
}
