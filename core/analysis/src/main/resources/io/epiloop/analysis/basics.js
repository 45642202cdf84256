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

  window.epiloopCharts = { element, checkbox, figures };
})();
