// What a chart shows beyond the library's own curves, as marks: scattered points, labels, and capacities and thresholds.
(() => {
  const { shapes, textWidth, fitted } = window.epiloopCharts;
  const LABEL_SIZE = 11;
  const DASHES = { capacity: [10, 3], "off below": [2, 3] };

  /** A chart's area, and the place of a point in it, in CSS pixels from the corner of its canvas. */
  function geometry(drawn) {
    const [left, top, width, height] = ["left", "top", "width", "height"].map((side) => drawn.bbox[side] / uPlot.pxRatio);
    const at = (x, y) => [left + drawn.valToPos(x, "x"), top + drawn.valToPos(y, "y")];
    return { left, top, right: left + width, bottom: top + height, at };
  }

  /** Returns a function that puts a label at the first of some places where it covers no other. If there is none, it is left out. */
  function labeller(area) {
    const taken = [];
    return (whole, fill, placesOf) => {
      const text = fitted(whole, area.right - area.left - 8, LABEL_SIZE);
      const width = textWidth(text, LABEL_SIZE);
      const isFree = ([x, y]) =>
        x >= area.left && x + width <= area.right + 8 && y >= LABEL_SIZE && y < area.bottom &&
        taken.every((other) => Math.abs(other.y - y) > LABEL_SIZE || x > other.x + other.width + 4 || x + width + 4 < other.x);
      const at = placesOf(width).find(isFree);
      if (at) taken.push({ x: at[0], y: at[1], width });
      return at ? [{ text, at, fill, size: LABEL_SIZE, hasHalo: true }] : [];
    };
  }

  // Points may share an x, which uPlot's own series cannot show.
  function scatter({ at }, curve, colourOf) {
    const [left, right, lower, upper] = curve.bands;
    const stroke = (i, ...points) => ({ path: shapes.line(points.map((point) => at(...point))), stroke: colourOf(i), width: 1.5 });
    const dot = (i, radius) => ({ path: shapes.dot(...at(curve.x[i], curve.y[i]), radius), fill: colourOf(i) });
    if (curve.role === "data") return curve.x.map((_, i) => dot(i, 1.2));
    if (!left) return [stroke(0, ...curve.x.map((x, i) => [x, curve.y[i]]))];
    return curve.x.flatMap((x, i) => {
      const y = curve.y[i];
      return [stroke(i, [left[i] ?? x, y], [right[i] ?? x, y]), stroke(i, [x, lower[i] ?? y], [x, upper[i] ?? y]), dot(i, 3.5)];
    });
  }

  function overlays(drawn, { chart, curves, lines, view }) {
    const area = geometry(drawn);
    const label = labeller(area);
    const [marks, labels] = [[], []];
    for (const curve of curves) {
      const colourOf = (i) => view.ofVariant?.(curve.labels[i]) ?? view.colour(curve.name);
      if (chart.kind === "scatter") marks.push(scatter(area, curve, colourOf));
      curve.labels.forEach((text, i) => {
        const [x, y] = area.at(curve.x[i], curve.y[i]);
        const corners = (width) => [x + 5, x - 5 - width].flatMap((start) => [[start, y - 6], [start, y + 14]]);
        if (text) labels.push(label(text, colourOf(i), corners));
      });
    }
    for (const { kind, value, text, colour } of lines) {
      const y = area.at(drawn.scales.x.min, value)[1];
      if (!(y >= area.top - 1 && y <= area.bottom + 1)) continue;
      marks.push({ path: shapes.line([[area.left, y], [area.right, y]]), stroke: colour, width: 1.25, dash: DASHES[kind] ?? [5, 4] });
      labels.push(label(text, colour, (width) => [y - 4, y + 12].map((row) => [area.right - width - 2, row])));
    }
    return [...marks, ...labels].flat();
  }

  Object.assign(window.epiloopCharts, { geometry, overlays });
})();
