// The colours of variants, and the shades of heat maps.
(() => {
  // Okabe and Ito's palette, which people with any common colour blindness can tell apart.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c00"];
  const GREYS = ["#8a94a3", "#4a5565", "#1c2430"];
  // Each is darker than the last, so the order survives colour blindness and printing in grey.
  const STOPS = [[255, 253, 240], [254, 212, 118], [238, 112, 56], [160, 32, 84], [44, 12, 72]];
  const GOLDEN_ANGLE = 137.508;

  const hex = (channels) => `#${channels.map((each) => Math.round(each).toString(16).padStart(2, "0")).join("")}`;

  /** Red, green and blue for a level from 0 to 1. */
  function shade(level) {
    const place = level * (STOPS.length - 1);
    const stop = Math.min(Math.floor(place), STOPS.length - 2);
    return STOPS[stop].map((from, i) => from + (place - stop) * (STOPS[stop + 1][i] - from));
  }

  /** Beyond the palette, neighbours are far apart in hue. */
  function nthColour(n) {
    if (n < COLOURS.length) return COLOURS[n];
    const [hue, lightness] = [n * GOLDEN_ANGLE, [0.27, 0.36, 0.45][n % 3]];
    const reach = 0.65 * Math.min(lightness, 1 - lightness);
    const sectors = [0, 8, 4].map((offset) => (offset + hue / 30) % 12);
    return hex(sectors.map((sector) => 255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)))));
  }

  /**
   * Once it has a run's variants, a colour depends on the variant's position alone, and not on which results came first or which
   * variants are shown. Whatever is no variant is then grey. Without them, colours go by first appearance.
   */
  function palette() {
    const others = [];
    let ofVariants = null;
    function colour(name) {
      if (ofVariants?.has(name)) return ofVariants.get(name);
      if (!others.includes(name)) others.push(name);
      return ofVariants ? GREYS[others.indexOf(name) % GREYS.length] : nthColour(others.indexOf(name));
    }
    function setVariants({ names, standard }) {
      const rank = (position) => (standard.includes(position) ? standard.indexOf(position) : COLOURS.length + position);
      ofVariants = new Map(names.map((name, position) => [name, nthColour(rank(position))]));
    }
    return { colour, setVariants, ofVariant: (name) => ofVariants?.get(name) };
  }

  Object.assign(window.epiloopCharts, { palette, nthColour, shade, hex });
})();
