// Buttons that save a drawing as SVG or PNG. The PNG is the SVG at twice the size, so the two always agree.
(() => {
  const { element, svgOf } = window.epiloopCharts;
  const SCALE = 2;
  // Browsers refuse a canvas that is much longer.
  const MOST_PIXELS = 16000;

  async function pngOf(svg, { width, height }) {
    const image = element("img", { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}` });
    await image.decode();
    const scale = Math.min(SCALE, MOST_PIXELS / Math.max(width, height));
    const canvas = element("canvas", { width: scale * width, height: scale * height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  async function save(drawing, format) {
    const svg = new XMLSerializer().serializeToString(svgOf(drawing));
    const href = URL.createObjectURL(format === "svg" ? new Blob([svg], { type: "image/svg+xml" }) : await pngOf(svg, drawing));
    const name = (drawing.name ?? drawing.title).replace(/[^\p{L}\p{N}_.]+/gu, "-").replace(/^[-.]+|[-.]+$/g, "").slice(0, 80);
    element("a", { href, download: `${name || "chart"}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  /** The function gives the drawing as it is then, or a promise of it. */
  function saveButtons(title, drawingOf) {
    return ["SVG", "PNG"].map((format) => {
      const onclick = async () => save(await drawingOf(), format.toLowerCase());
      return element("button", { type: "button", ariaLabel: `Save ${title} as ${format}`, title: `Save as ${format}`, onclick }, format);
    });
  }

  /** The head of a figure: its title, and its buttons. */
  const captionOf = (title, ...tools) =>
    element("figcaption", {}, element("span", {}, title), element("span", { className: "tools" }, ...tools));

  Object.assign(window.epiloopCharts, { saveButtons, captionOf });
})();
