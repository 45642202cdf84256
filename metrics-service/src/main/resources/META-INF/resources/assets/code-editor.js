// The Ace editor, set up for scenarios. It is loaded only when a page needs it.
import { completions } from "./completion.js";

const { element } = window.epiloopCharts;
const NAME_LETTER = /[\p{L}\p{N}_.]/u;
let loading = null;

const loaded = (node) =>
  new Promise((onload, onerror) => document.head.prepend(Object.assign(node, { onload, onerror })));

/** Gives the schema, once Ace is there too. */
async function load() {
  const [reply] = await Promise.all([
    fetch("assets/schema.json"),
    loaded(element("script", { src: "assets/ace.js" })),
    loaded(element("link", { rel: "stylesheet", href: "assets/ace.css" })),
  ]);
  window.ace.config.set("useStrictCSP", true);
  return reply.json();
}

function completer(schema) {
  function getCompletions(editor, session, position, typed, answer) {
    const all = completions(schema, session.getValue(), session.doc.positionToIndex(position));
    const hasColon = /^[\w.]*["']?\s*:/.test(session.getLine(position.row).slice(position.column));
    // Enter takes a suggestion, so none pops up unasked after a number, or after a value that is already whole.
    const isWhole = /^[\d.]/.test(typed) || all.some(({ word, isKey, kind }) => !isKey && (word === typed || (kind !== "choice" && typed.length < 2)));
    const offered = isWhole && editor.completer?.autoShown ? [] : all;
    answer(null, offered.map(({ word, isKey, kind, help }) => ({
      caption: word,
      value: isKey && !hasColon ? `${word}: ` : word,
      meta: kind,
      docText: help,
      score: kind === "required" ? 2 : 1,
    })));
  }
  return { identifierRegexps: [NAME_LETTER], getCompletions };
}

/** The columns of a line that a problem is about: the name that its cause quotes, or else its key. Null if it has neither. */
function span(text, { key, cause }) {
  const isWordAt = (word, at) => !NAME_LETTER.test(text[at - 1] ?? " ") && !NAME_LETTER.test(text[at + word.length] ?? " ");
  for (const word of [/'([^']+)'/.exec(cause)?.[1], /[^.[\]]+$/.exec(key)?.[0]].filter(Boolean)) {
    const at = [...Array(Math.min(text.length, 2000)).keys()].find((i) => text.startsWith(word, i) && isWordAt(word, i));
    if (at !== undefined) return [at, at + word.length];
  }
  return null;
}

const wholeLine = (text) => [Math.max(0, text.search(/\S/)), Math.max(1, text.trimEnd().length)];

export async function codeEditor(host, { onChange, signal }) {
  const schema = await (loading ??= load()).catch((failure) => {
    loading = null;
    throw failure;
  });
  const { ace } = window;
  const editor = ace.edit(host, {
    useWorker: false,
    newLineMode: "unix",
    tabSize: 2,
    wrap: true,
    fontSize: 13,
    showPrintMargin: false,
    showFoldWidgets: false,
    displayIndentGuides: false,
    enableKeyboardAccessibility: true,
    textInputAriaLabel: "Scenario",
    enableBasicAutocompletion: [completer(schema)],
    enableLiveAutocompletion: true,
  });
  const { session } = editor;
  // Only now, because a mode starts its worker unless that is off already. The server does the checking.
  session.setMode("ace/mode/yaml");
  let markers = [];
  // These would fetch parts of Ace that are not served, or take keys from the browser.
  ["showSettingsMenu", "openCommandPalette", "gotoline"].forEach((name) => editor.commands.removeCommand(name));
  // The list of problems says all that the gutter does, so Tab need not stop there.
  host.querySelector(".ace_gutter").tabIndex = -1;
  editor.on("change", onChange);
  const observer = new ResizeObserver(() => editor.resize());
  observer.observe(host);
  const close = () => [observer.disconnect(), editor.completer?.destroy(), editor.destroy()];
  if (signal.aborted) close();
  signal.addEventListener("abort", close);

  function showProblems(problems) {
    const placed = problems.filter(({ line }) => line > 0).map((problem) => ({ ...problem, row: Math.min(problem.line, session.getLength()) - 1 }));
    session.setAnnotations(placed.map(({ row, key, cause }) => ({ row, type: "error", text: [key, cause].filter(Boolean).join(": ") })));
    markers.forEach((id) => session.removeMarker(id));
    const spans = placed.map((problem) => span(session.getLine(problem.row), problem));
    markers = placed.flatMap(({ row }, i) => {
      // A mark under the whole line would hide one under a word.
      if (!spans[i] && placed.some((other, k) => other.row === row && spans[k])) return [];
      const [from, to] = spans[i] ?? wholeLine(session.getLine(row));
      return [session.addMarker(new ace.Range(row, from, row, to), "wrong", "text", true)];
    });
  }

  function goTo(problem) {
    const line = Math.max(1, problem.line);
    const text = session.getLine(line - 1);
    editor.gotoLine(line, (span(text, problem) ?? wholeLine(text))[0]);
    host.scrollIntoView({ block: "nearest" });
    editor.focus();
  }

  return {
    text: () => editor.getValue(),
    /** Undo brings the old text back. */
    setText: (text) => editor.setValue(text, -1),
    insert: (text) => [editor.insert(text), editor.focus()],
    showProblems,
    goTo,
  };
}
