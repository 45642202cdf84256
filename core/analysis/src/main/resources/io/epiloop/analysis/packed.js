// Reads the series that PackedBreakdown and PackedNumbers write. Those classes describe the format.
(() => {
  const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const DIGIT = new Uint8Array(128);
  [...ALPHABET].forEach((letter, i) => (DIGIT[letter.charCodeAt(0)] = i));

  const signed = (zigzag) => (zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2);

  /** A value that is not finite is null. */
  function unpack(text, digits) {
    let at = 0;
    function next() {
      let number = 0;
      for (let weight = 1, digit = 32; digit >= 32; weight *= 32) {
        digit = DIGIT[text.charCodeAt(at++)];
        number += weight * (digit % 32);
      }
      return number;
    }
    const limit = 10 ** digits;
    const ranksPerPower = limit - limit / 10;
    const unit = signed(next());
    function valueOf(rank) {
      const zeros = Math.max(0, Math.floor((Math.abs(rank) - limit / 10) / ranksPerPower));
      const mantissa = Math.sign(rank) * (Math.abs(rank) - zeros * ranksPerPower);
      return unit + zeros < 0 ? mantissa / 10 ** -(unit + zeros) : mantissa * 10 ** (unit + zeros);
    }
    const values = [];
    for (let rank = 0; at < text.length; ) {
      const token = next();
      if (token > 1) rank += signed(token - 1);
      const value = token === 0 ? null : valueOf(rank);
      for (let times = token === 1 ? next() : 1; times > 0; times--) values.push(value);
    }
    return values;
  }

  /** What a heat map needs of a series, or null if the variant lacks it. */
  function unpackMean(text, { digits }) {
    if (!text) return null;
    const [peakDay, range, mean] = text.split(" ", 3);
    const [lowest, peak] = unpack(range, digits);
    return { peakDay: Number(peakDay), lowest, peak, mean: unpack(mean, digits) };
  }

  /** What a chart needs: the median, or the mean where there is none, and the edges of the bands, outermost first. */
  function unpackCurves(text, { digits, statistics }, isLever) {
    const [mean, truth, ...rest] = text.split(" ").slice(2).map((field) => field && unpack(field, digits));
    const [median, ...bands] = rest.splice(0, isLever ? 0 : statistics);
    return { centre: median ?? mean, bands, truth, replicates: rest };
  }

  Object.assign(window.epiloopCharts, { unpack, unpackMean, unpackCurves });
})();
