// A drawing is {title, width, height, marks}. It becomes an SVG element, and its simple marks can also be painted on a canvas.
// A mark has `path` (SVG's path data), `text` with `at`, `image` with `box`, or `clip` with `marks`.
(() => {
  const { shade, hex } = window.epiloopCharts;
  const FONT = "system-ui, Helvetica, Arial, sans-serif";
  const INK = "#1c2430";
  const TEXT_SIZE = 13;
  const ruler = document.createElement("canvas").getContext("2d");
  let clips = 0;

  const short = (number) => Number(number.toFixed(2));
  const line = (points) => points.map((point, i) => `${i ? "L" : "M"}${point.map(short)}`).join("");
  const box = (x, y, width, height) => `${line([[x, y], [x + width, y], [x + width, y + height], [x, y + height]])}Z`;
  const dot = (x, y, r) => `M${short(x - r)},${short(y)}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;

  function textWidth(text, size = TEXT_SIZE, isBold = false) {
    ruler.font = `${isBold ? "600 " : ""}${size}px ${FONT}`;
    return ruler.measureText(text).width;
  }

  /** Cut short, if need be, to fit so many pixels. */
  function fitted(text, width, size) {
    const letters = [...text];
    const share = width / textWidth(text, size);
    return share >= 1 ? text : `${letters.slice(0, Math.max(1, Math.floor(letters.length * share) - 1)).join("")}…`;
  }

  /** A bar of all shades that starts at a point, between the words for its ends. */
  function shadeBar([x, y], low, high) {
    const [start, steps, step] = [x + textWidth(low) + 6, 40, 3];
    const shades = Array.from({ length: steps }, (_, i) => ({ path: box(start + i * step, y - 10, step + 0.5, 11), fill: hex(shade(i / (steps - 1))) }));
    const frame = { path: box(start, y - 10, steps * step, 11), stroke: "#c9cfd8" };
    return [{ text: low, at: [x, y] }, ...shades, frame, { text: high, at: [start + steps * step + 6, y] }];
  }

  function node(tag, attributes, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => value !== undefined && made.setAttribute(name, value));
    children.flat().forEach((child) => made.append(child));
    return made;
  }

  // Drawing programs do not read a colour's fourth byte.
  const paintOf = (name, colour) =>
    colour?.length === 9
      ? { [name]: colour.slice(0, 7), [`${name}-opacity`]: short(parseInt(colour.slice(7), 16) / 255) }
      : { [name]: colour };

  function nodeOf(mark) {
    if (mark.clip) {
      const id = `clip-${clips++}`;
      return node("g", { "clip-path": `url(#${id})` }, node("clipPath", { id }, node("path", { d: mark.clip })), mark.marks.map(nodeOf));
    }
    if (mark.image) {
      const [x, y, width, height] = mark.box;
      return node("image", { href: mark.image, x, y, width, height, preserveAspectRatio: "none", "image-rendering": "pixelated" });
    }
    if (mark.text === undefined) {
      const look = { ...paintOf("fill", mark.fill ?? "none"), ...paintOf("stroke", mark.stroke) };
      return node("path", { d: mark.path, ...look, "stroke-width": mark.width, "stroke-dasharray": mark.dash?.join(" ") });
    }
    const [x, y] = mark.at.map(short);
    const look = { fill: mark.fill ?? INK, "font-size": mark.size, "font-weight": mark.isBold && 600, "text-anchor": mark.anchor };
    const halo = mark.hasHalo && { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };
    return node("text", { x, y, ...look, ...halo, transform: mark.isUpright && `rotate(-90 ${x} ${y})` }, mark.text);
  }

  function svgOf({ title, width, height, marks }) {
    const size = { width, height, viewBox: `0 0 ${width} ${height}` };
    const look = { "font-family": FONT, "font-size": TEXT_SIZE, "stroke-linejoin": "round" };
    const paper = { path: box(0, 0, width, height), fill: "#fff" };
    return node("svg", { ...size, ...look, role: "img", "aria-label": title }, [paper, ...marks].map(nodeOf));
  }

  function paint(context, marks, scale) {
    context.save();
    context.scale(scale, scale);
    for (const mark of marks) {
      Object.assign(context, { fillStyle: mark.fill ?? INK, strokeStyle: mark.stroke ?? "#fff", lineWidth: mark.width ?? 3, lineJoin: "round" });
      context.setLineDash(mark.dash ?? []);
      if (mark.text === undefined) {
        context[mark.fill ? "fill" : "stroke"](new Path2D(mark.path));
      } else {
        Object.assign(context, { font: `${mark.size ?? TEXT_SIZE}px ${FONT}`, textAlign: "left", textBaseline: "alphabetic" });
        if (mark.hasHalo) context.strokeText(mark.text, ...mark.at);
        context.fillText(mark.text, ...mark.at);
      }
    }
    context.restore();
  }

  Object.assign(window.epiloopCharts, { shapes: { line, box, dot, shadeBar }, textWidth, fitted, svgOf, paint });
})();
