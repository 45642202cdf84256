// Sets the scenarios, outcomes and charts of several runs side by side. Nothing here touches the page.
const DAY_MS = 86400000;

const isMapping = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
const isListOfMappings = (value) => Array.isArray(value) && value.some(isMapping);
const distinct = (values) => [...new Set(values)];

/** As YAML would have it on one line. */
function asText(value) {
  if (Array.isArray(value)) return `[${value.map(asText).join(", ")}]`;
  return isMapping(value) ? `{${Object.entries(value).map(([key, each]) => `${key}: ${asText(each)}`).join(", ")}}` : `${value}`;
}

/** The keys at which documents differ, each with its text in every document; undefined where one lacks the key. */
export function differences(documents, path = "") {
  const isList = documents.every(isListOfMappings);
  if (isList || documents.every(isMapping)) {
    return distinct(documents.flatMap(Object.keys)).flatMap((key) => {
      const values = documents.map((each) => (Object.hasOwn(each, key) ? each[key] : undefined));
      return differences(values, isList ? `${path}[${key}]` : path ? `${path}.${key}` : key);
    });
  }
  const texts = documents.map((value) => (value === undefined ? undefined : asText(value)));
  return distinct(texts).length > 1 ? [{ path, texts }] : [];
}

/**
 * One row for each outcome and variant, with every run's estimate, or undefined. Runs of one variant each are set side by side
 * whatever their variants are called, and `variant` is then empty.
 */
export function outcomesSideBySide(views) {
  const tables = views.map((view) => view?.table.rows ?? []);
  const hasVariants = tables.some((rows) => distinct(rows.map(([variant]) => variant)).length > 1);
  const byOutcome = new Map();
  tables.forEach((rows, column) => {
    for (const [name, outcome, mean, interval] of rows) {
      const variant = hasVariants ? name : "";
      const byVariant = byOutcome.get(outcome) ?? byOutcome.set(outcome, new Map()).get(outcome);
      if (!byVariant.has(variant)) byVariant.set(variant, { outcome, variant, estimates: views.map(() => undefined) });
      byVariant.get(variant).estimates[column] = { mean, interval };
    }
  });
  return [...byOutcome.values()].flatMap((byVariant) => [...byVariant.values()]);
}

export const variantsOf = (view) => distinct((view?.charts ?? []).flatMap((chart) => chart.curves.map((curve) => curve.name)));

/**
 * One chart for each series, with the curves of all runs, named by their letters. Runs that all have a start date share a calendar.
 * If a variant is given, a run with several shows only that one.
 */
export function chartsTogether(views, letters, variant) {
  const all = views.flatMap((view, i) => {
    const hasVariants = variantsOf(view).length > 1;
    const isShown = (curve) => curve.role !== "replicate" && (!variant || !hasVariants || curve.name === variant);
    const renamed = (curve) => ({ ...curve, name: hasVariants ? `${letters[i]}: ${curve.name}` : letters[i] });
    return (view?.charts ?? []).map((chart) => ({ ...chart, curves: chart.curves.filter(isShown).map(renamed) }));
  });
  const dates = all.map((chart) => chart.start_date);
  const start = dates.every(Boolean) ? dates.sort()[0] : undefined;
  const shifted = (chart) => {
    const days = start ? (Date.parse(chart.start_date) - Date.parse(start)) / DAY_MS : 0;
    return chart.curves.map((curve) => ({ ...curve, x: curve.x.map((x) => x + days) }));
  };
  return distinct(all.map((chart) => chart.title)).map((title) => {
    const same = all.filter((chart) => chart.title === title);
    const kind = same.every((chart) => chart.kind === "timeline") ? "timeline" : "curves";
    return { title, kind, x_label: "day", y_label: same[0].y_label, start_date: start, curves: same.flatMap(shifted) };
  });
}
