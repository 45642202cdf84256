// The page that compares the runs which its address names. It fills in while they go on.
import { call, callExactly, poll } from "./api.js";
import { unchoose } from "./choice.js";
import { chartsTogether, differences, outcomesSideBySide, variantsOf } from "./comparison.js";
import { badge, isUnderWay, labels, link, refresh, submittedAt } from "./run-facts.js";

const { element, mount } = window.epiloopCharts;
const LETTERS = [..."ABCDEFGH"];
const MOST_DIFFERENCES = 200;
const LONGEST_VALUE = 400;
// The charts have so many colours.
const MOST_CURVES = 8;

function card(run, i) {
  const origin = element("span", { className: "quiet" }, [run.submitted_by, submittedAt(run)].filter(Boolean).join(", "));
  const facts = element("div", { className: "bar" }, badge(run), origin);
  return element("li", {}, element("strong", {}, LETTERS[i]), " ", ...link(run), facts, ...labels(run));
}

/** Each row has the content of its heading, and then a cell for each run. */
function fill(table, heading, runs, rows) {
  const letters = runs.map((_, i) => element("th", { scope: "col", className: "run-letter" }, LETTERS[i]));
  const head = element("tr", {}, element("th", { scope: "col" }, heading), ...letters);
  const row = ([names, cells]) => element("tr", {}, element("th", { scope: "row" }, ...names), ...cells);
  table.replaceChildren(element("thead", {}, head), element("tbody", {}, ...rows.map(row)));
  table.parentNode.hidden = rows.length === 0;
}

function showDifferences(parts, scenarios) {
  const all = differences(scenarios);
  const cell = (text, _, [first]) => {
    const shown = text === undefined ? element("i", {}, "not given") : text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
    return element("td", { className: text === first ? "" : "differs" }, shown);
  };
  fill(parts.differences, "key", scenarios, all.slice(0, MOST_DIFFERENCES).map(({ path, texts }) => [[path], texts.map(cell)]));
  const cut = all.length > MOST_DIFFERENCES ? ` These are the first ${MOST_DIFFERENCES} of ${all.length.toLocaleString("en")} differences.` : "";
  parts["differences-note"].textContent = all.length === 0 ? "The scenarios are the same, and so are their seeds." : `A shaded value differs from that of A.${cut}`;
}

function showOutcomes(parts, runs, views) {
  const rows = outcomesSideBySide(views);
  const names = ({ outcome, variant }) => [outcome, element("small", {}, variant)];
  const cell = (estimate) => element("td", {}, ...(estimate ? [estimate.mean, element("small", {}, estimate.interval)] : ["–"]));
  fill(parts.outcomes, "outcome", runs, rows.map((row) => [names(row), row.estimates.map(cell)]));
  const caveat = (run, i) => (run.state === "completed" ? "" : views[i] ? ` The results of ${LETTERS[i]} are incomplete.` : ` ${LETTERS[i]} has no results.`);
  const meaning = rows.length > 0 ? "Each mean stands above its 95% interval." : "There is no outcome to show.";
  parts["outcomes-note"].textContent = meaning + runs.map(caveat).join("");
}

/** Returns a function that takes the runs' views. */
function chartsIn(parts, signal) {
  let views = [];
  let show;
  let mounted;

  // The charts' checkboxes belong to one choice of variant.
  function mountAgain() {
    mounted?.abort();
    mounted = new AbortController();
    parts.charts.replaceChildren();
    show = mount(parts.charts, { signal: mounted.signal });
  }

  const draw = () => show(chartsTogether(views, LETTERS, parts.variant.value));
  signal.addEventListener("abort", () => mounted?.abort());
  parts.variant.onchange = () => draw(mountAgain());
  return (latest) => {
    views = latest;
    const variants = views.map(variantsOf);
    const names = [...new Set(variants.filter((each) => each.length > 1).flat())];
    parts["over-time"].hidden = variants.flat().length === 0;
    parts["variant-choice"].hidden = names.length === 0;
    if (parts.variant.length !== names.length + 1) {
      const chosen = parts.variant.value || (variants.flat().length > MOST_CURVES ? names[0] : "");
      parts.variant.replaceChildren(new Option("all", ""), ...names.map((name) => new Option(name, name, false, name === chosen)));
      mountAgain();
    }
    draw();
  };
}

/** The runs that are still stored, each with its scenario. */
async function load(ids, signal) {
  const one = async (id) => {
    try {
      const run = await call(`runs/${encodeURIComponent(id)}`, { signal });
      return [{ run, scenario: await callExactly(`runs/${run.id}/scenario`, { signal }) }];
    } catch (failure) {
      if (failure.status !== 404) throw failure;
      unchoose(id);
      return [];
    }
  };
  return (await Promise.all(ids.map(one))).flat();
}

export function showComparison(parts, signal, query) {
  const ids = [...new Set(query.getAll("run"))].slice(0, LETTERS.length);
  const showCharts = chartsIn(parts, signal);
  let compared;

  async function update(each) {
    const run = isUnderWay(each.run) ? await call(`runs/${each.run.id}`, { signal }) : each.run;
    const isNewer = !each.view || run.replicates_done !== each.run.replicates_done || run.state !== each.run.state;
    if (run.replicates_done > 0 && isNewer) each.view = await call(`results/${run.id}/view`, { signal });
    each.run = run;
  }

  let shown;
  poll(signal, async () => {
    if (!compared) {
      compared = await load(ids, signal);
      const gone = ids.length - compared.length;
      parts.missing.hidden = gone === 0 && compared.length > 1;
      parts.missing.textContent = [
        gone > 0 && `${gone} of the chosen runs ${gone === 1 ? "is" : "are"} no longer stored.`,
        compared.length < 2 && "Tick two or more runs in the list to compare them.",
      ].filter(Boolean).join(" ");
      parts.comparison.hidden = compared.length < 2;
      showDifferences(parts, compared.length < 2 ? [{}] : compared.map((each) => each.scenario));
    }
    await Promise.all(compared.map(update));
    const [runs, views] = [compared.map((each) => each.run), compared.map((each) => each.view)];
    refresh(parts.runs, runs.map((run) => run.state), () => runs.map(card));
    const standing = runs.map((run) => `${run.state} ${run.replicates_done}`).join();
    if (standing !== shown && runs.length > 1) {
      showOutcomes(parts, runs, views);
      showCharts(views);
    }
    shown = standing;
    return runs.some(isUnderWay);
  });
}
