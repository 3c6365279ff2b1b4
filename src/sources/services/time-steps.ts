/** The values of an OGC dimension, which may be listed or given as `start/end/period`. */

/** Of a longer series, the latest are offered. */
const MAX_STEPS = 1000;

const PERIOD =
  /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

const toTime = (text: string): number =>
  /^(present|current|now)$/i.test(text)
    ? Date.now()
    : Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);

function expand(range: string): string[] {
  const [start, end, period = ''] = range.split('/');
  if (!end) return [start];
  if (Number(period) > 0) {
    const count = Math.min(
      MAX_STEPS,
      Math.floor((Number(end) - Number(start)) / Number(period)) + 1 || 0,
    );
    return Array.from({ length: count }, (_, step) =>
      String(Number(start) + step * Number(period)),
    );
  }
  const [years, months, weeks, days, hours, minutes, seconds] = (
    PERIOD.exec(period)?.slice(1) ?? []
  ).map((part) => Number(part ?? 0));
  const [from, to] = [toTime(start), toTime(end)];
  const stepMonths = 12 * years + months;
  const stepMs = 1000 * (((7 * weeks + days) * 24 + hours) * 3600 + minutes * 60 + seconds);
  if (!(stepMonths || stepMs) || !(to >= from)) return [start, end];
  const timeAt = (step: number): number => {
    const date = new Date(from);
    return date.setUTCMonth(date.getUTCMonth() + step * stepMonths) + step * stepMs;
  };
  // No month is shorter than this, so the guess is never too low.
  let last = Math.floor((to - from) / (stepMonths * 28 * 864e5 + stepMs));
  while (timeAt(last) > to) last--;
  const first = Math.max(0, last + 1 - MAX_STEPS);
  // Each is written as exactly as the first was, since servers compare the text.
  const write = (time: number): string => {
    const whole = new Date(time).toISOString();
    const bare = start.replace(/Z$|(?<=T.*)[-+][\d:]+$/, '');
    return whole.slice(0, bare.length) + (bare === start ? '' : 'Z');
  };
  return Array.from({ length: last + 1 - first }, (_, step) => write(timeAt(first + step)));
}

export function dimensionValues(lists: string[]): string[] {
  const ranges = lists
    .flatMap((list) => list.split(','))
    .map((range) => range.trim())
    .filter(Boolean);
  return [...new Set(ranges.slice(-MAX_STEPS).flatMap(expand))].slice(-MAX_STEPS);
}
