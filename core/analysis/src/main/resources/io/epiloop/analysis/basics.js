"use strict";
// What the chart scripts share. Page.script joins them. Names reach the page as text nodes only.
(() => {
  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  function checkbox(checked, onChange, ...label) {
    const box = element("input", { type: "checkbox", checked, onchange: () => onChange(box.checked) });
    return element("label", {}, box, ...label);
  }

  const labelled = (text, control) => element("label", {}, `${text} `, control);

  /** Gives a select these options, each a text or a pair of value and text. The choice stays if it is still among them. */
  function offer(select, choices, otherwise) {
    const pairs = choices.map((each) => (Array.isArray(each) ? each : [each, each]).map(String));
    const wanted = [select.value, String(otherwise)].find((value, i) => (i > 0 || select.length > 0) && pairs.some(([own]) => own === value));
    if (JSON.stringify(pairs) !== JSON.stringify([...select.options].map(({ value, textContent }) => [value, textContent]))) {
      select.replaceChildren(...pairs.map(([value, text]) => element("option", { value }, text)));
    }
    select.value = wanted ?? pairs[0]?.[0];
  }

  /** A phone also reports a resize when its address bar or keyboard moves, so only another width counts. */
  function onNewWidth(container, redraw, signal) {
    let width = null;
    const observer = new ResizeObserver(() => {
      const before = width;
      width = container.clientWidth;
      if (before !== null && before !== width) requestAnimationFrame(redraw);
    });
    observer.observe(container);
    signal?.addEventListener("abort", () => observer.disconnect());
  }

  const formats = new Map();

  /** A number that is known to so many significant digits. No zero stands for a digit that was lost: 12,345 becomes 12.3K. */
  function figures(value, digits = 6) {
    if (value === null || !Number.isFinite(value)) return "–";
    const size = Math.abs(value);
    const notation = size !== 0 && (size < 1e-6 || size >= 1e15) ? "scientific" : size >= 10 ** digits ? "compact" : "standard";
    const key = notation + digits;
    if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", { notation, maximumSignificantDigits: digits }));
    return formats.get(key).format(value);
  }

  window.epiloopCharts = { element, checkbox, labelled, offer, onNewWidth, figures };
})();
