// Days of a simulation as ticks and words: as dates if it has a start date. All in UTC, where every day is as long as the next.
(() => {
  const { element, figures } = window.epiloopCharts;
  const DAY = 86400000;
  const TICK_WIDTH = 76;
  const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

  /** The least of 1, 2, 5, 10, 20, … or of their tenths that is no less than the size. */
  function roundUp(size) {
    const power = 10 ** Math.floor(Math.log10(size));
    return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= size);
  }

  function multiples(step, low, high) {
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, i) => (first + i) * step);
  }

  function timeAxis(startDate) {
    const start = startDate ? Date.parse(startDate) : null;
    const dateOf = (day) => new Date(start + Math.round(day * DAY));
    const monthOf = (day) => 12 * dateOf(day).getUTCFullYear() + dateOf(day).getUTCMonth();
    const dayAndMonth = (day) => `${dateOf(day).getUTCDate()} ${MONTHS[dateOf(day).getUTCMonth()]}`;
    const clock = (day) => dateOf(day).toISOString().split("T")[1].slice(0, 5);
    const date = (day) => `${dayAndMonth(day)} ${dateOf(day).getUTCFullYear()}${Number.isInteger(day) ? "" : ` ${clock(day)}`}`;

    /** As many as fit so many pixels. */
    function ticks(low, high, width) {
      const least = (high - low || 1) / Math.max(2, Math.floor(width / TICK_WIDTH));
      if (start === null) return multiples(roundUp(least), low, high).map((day) => ({ day, text: `day ${figures(day)}` }));
      if (least <= 14) {
        const step = [1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 7, 14].find((days) => days >= least);
        return multiples(step, low, high).map((day) => ({ day, text: Number.isInteger(day) ? dayAndMonth(day) : clock(day) }));
      }
      const step = [1, 2, 3, 4, 6].find((months) => 30.5 * months >= least) ?? 12 * roundUp(Math.max(1, least / 365));
      return multiples(step, monthOf(low), monthOf(high))
        .map((month) => ({
          day: (new Date(0).setUTCFullYear(0, month, 1) - start) / DAY,
          text: `${step < 12 ? `${MONTHS[month % 12]} ` : ""}${Math.floor(month / 12)}`,
        }))
        .filter((tick) => tick.day >= low);
    }

    /** One day, or the days from one to another. */
    function describe(from, to = from) {
      if (from === to) return start === null ? `day ${figures(from)}` : `${date(from)} (day ${figures(from)})`;
      return start === null ? `days ${figures(from)} to ${figures(to)}` : `${date(from)} to ${date(to)}`;
    }

    /** The axis under a timeline or a heat map, from day 0 to the last. */
    function ruler(last, width) {
      const marks = ticks(0, last, width).map(({ day, text }) => {
        const share = day / (last || 1);
        const isAtEnd = (1 - share) * width < TICK_WIDTH - 8;
        const mark = element("span", {}, isAtEnd ? "" : text);
        mark.style.left = `calc(${100 * share}% - ${share}px)`;
        return mark;
      });
      return element("div", { className: "ruler" }, ...marks);
    }

    return { ticks, describe, ruler };
  }

  Object.assign(window.epiloopCharts, { timeAxis });
})();
