// Draws what FlowDiagram writes: the boxes and arrows of a model, and a key under them.
(() => {
  const { element, shapes, textWidth, fitted, svgOf, saveButtons, captionOf, flowLayout } = window.epiloopCharts;
  const [MOST_BOXES, MOST_ARROWS, MOST_REMARKS, MOST_DETAILS] = [60, 150, 60, 5];
  const [SMALL, LINE, WIDEST, HEAD] = [11, 14, 170, 7];
  const [GREY, LEVER] = ["#4a5565", "#b34d00"];
  const DASHES = { event: [6, 3], source: [2, 3] };
  /** A wide diagram shrinks this far, and then scrolls. */
  const LEAST_SCALE = 0.75;

  function block(lines, padding) {
    const shown = lines.filter(({ text }) => text).map((line) => ({ ...line, text: fitted(line.text, WIDEST, line.size) }));
    const width = Math.max(0, ...shown.map((line) => textWidth(line.text, line.size, line.isBold)));
    return { lines: shown, width: width + 2 * padding, height: shown.length * LINE + padding };
  }

  function boxOf({ name, details }) {
    const kept = details.length > MOST_DETAILS ? [...details.slice(0, MOST_DETAILS - 1), "…"] : details;
    const box = block([{ text: name, size: 14, isBold: true }, ...kept.map((text) => ({ text, size: SMALL, fill: GREY }))], 12);
    return { ...box, width: Math.max(52, box.width) };
  }

  const textOf = ({ lines, x, y }) => lines.map((line, i) => ({ ...line, anchor: "middle", at: [x, y + (i - (lines.length - 1) / 2) * LINE + 4] }));
  const outline = ({ x, y, width, height }) => shapes.box(x - width / 2, y - height / 2, width, height);

  /** Runs straight through each row, and bends between rows. It meets a box on the side that it comes from. */
  function arrowMarks({ route, isUpward, kind, levers }) {
    const port = (node, towards) => node.x + (node.width / 2 - 6) * Math.tanh((towards.x - node.x) / 120) * (node.lines.length > 0);
    const [first, last] = [route[0], route.at(-1)];
    const [startX, endX] = [port(first, route[1]), port(last, route.at(-2))];
    const [start, end] = [first.y + first.height / 2, last.y - last.height / 2];
    const spans = [
      [startX, start, Math.max(start + (isUpward ? HEAD : 0), first.y + first.rowHeight / 2)],
      ...route.slice(1, -1).map(({ x, y, rowHeight }) => [x, y - rowHeight / 2, y + rowHeight / 2]),
      [endX, Math.min(end - (isUpward ? 0 : HEAD), last.y - last.rowHeight / 2), end],
    ];
    const path = spans.map(([x, top, bottom], i) => {
      if (i === 0) return `M${x},${top}V${bottom}`;
      const [fromX, , fromY] = spans[i - 1];
      return `C${fromX},${(fromY + top) / 2} ${x},${(fromY + top) / 2} ${x},${top}V${bottom}`;
    });
    const [x, y, back] = isUpward ? [startX, start, HEAD] : [endX, end, -HEAD];
    const colour = levers.length > 0 ? LEVER : GREY;
    const head = { path: `${shapes.line([[x, y], [x - 4, y + back], [x + 4, y + back]])}Z`, fill: colour };
    return [{ path: path.join(""), stroke: colour, width: 1.4, dash: DASHES[kind] }, head];
  }

  function drawingOf({ boxes, arrows }) {
    const named = new Map(boxes.map((box) => [box.name, boxOf(box)]));
    const end = (name) => named.get(name) ?? block([], 0);
    const edges = arrows.map((arrow) => {
      const levers = arrow.levers.map((text) => ({ text, size: SMALL, fill: LEVER, isBold: true }));
      const label = block([{ text: arrow.name, size: SMALL }, ...levers], 2);
      return { ...arrow, from: end(arrow.from), to: end(arrow.to), label };
    });
    const size = flowLayout([...new Set([...named.values(), ...edges.flatMap((edge) => [edge.from, edge.to])])], edges);
    const marks = [
      ...edges.flatMap(arrowMarks),
      ...edges.flatMap(({ label }) => (label.lines.length === 0 ? [] : [{ path: outline(label), fill: "#fff" }, ...textOf(label)])),
      ...[...named.values()].flatMap((box) => [{ path: outline(box), fill: "#eaf3fa", stroke: "#0072b2", width: 1.2 }, ...textOf(box)]),
    ];
    const words = arrows.map(({ from, to }) => `${from || "outside"} to ${to || "outside"}`).join("; ");
    return { title: `Flows: ${words || "none"}`, name: "flow diagram", ...size, marks };
  }

  function keyOf({ remarks, arrows }) {
    const has = (test, text) => (arrows.some(test) ? [text] : []);
    const legend = [
      ...has((arrow) => arrow.levers.length > 0, "Orange arrows follow the levers named on them."),
      ...has((arrow) => arrow.kind === "event", "Dashed ones happen on some days."),
      ...has((arrow) => arrow.kind === "source", "Along a dotted one, nobody leaves the first box."),
    ];
    const left = remarks.length - MOST_REMARKS;
    const rows = [...remarks.slice(0, MOST_REMARKS), ...(left > 0 ? [["…", `and ${left.toLocaleString("en")} more`]] : [])];
    const list = element("dl", {}, ...rows.flatMap(([name, text]) => [element("dt", {}, name), element("dd", {}, text)]));
    return element("div", { className: "key" }, element("p", {}, legend.join(" ")), list);
  }

  /** A figure. */
  function flowDiagram(diagram) {
    const figure = element("figure", { className: "flow-diagram" });
    if (diagram.boxes.length === 0) {
      figure.append(element("p", {}, "The diagram appears once the model has compartments."));
    } else if (diagram.boxes.length > MOST_BOXES || diagram.arrows.length > MOST_ARROWS) {
      figure.append(element("p", {}, `With ${diagram.boxes.length} compartments and ${diagram.arrows.length} flows, this model is too large to draw.`), keyOf(diagram));
    } else {
      const drawing = drawingOf(diagram);
      const picture = svgOf(drawing);
      picture.style.minWidth = `${LEAST_SCALE * drawing.width}px`;
      const frame = element("div", { className: "scroll", tabIndex: 0, role: "group", ariaLabel: "Flow diagram" }, picture);
      figure.append(captionOf("Flow diagram", ...saveButtons("the flow diagram", () => drawing)), frame, keyOf(diagram));
    }
    return figure;
  }

  Object.assign(window.epiloopCharts, { flowDiagram });
})();
