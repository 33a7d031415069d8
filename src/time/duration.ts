export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: readonly (readonly [spelling: RegExp, ms: number])[] = [
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|wks?|weeks?)$/, 7 * DAY],
  [/^(mos?|months?)$/, 30 * DAY],
  [/^(y|yrs?|years?)$/, 365 * DAY],
];

/** Reads `90s`, `1h30m`, `1.5h` or `2 hours` as milliseconds. A month is 30 days, a year 365. */
export function parseDuration(text: string): number | undefined {
  const spelled = text.normalize('NFKC').toLowerCase().trim();
  const piece = /(\d+(?:\.\d+)?|\.\d+)\s*([a-z]+)\s*/y;
  let total = 0;
  do {
    const [, amount, name = ''] = piece.exec(spelled) ?? [];
    const unit = UNITS.find(([spelling]) => spelling.test(name));
    if (!unit) return undefined;
    total += Number(amount) * unit[1];
  } while (piece.lastIndex < spelled.length);
  return Math.round(total);
}

/** The shortest spelling that `parseDuration` reads back, to the second. */
export function formatDuration(ms: number): string {
  let left = Math.round(ms / SECOND) * SECOND;
  let text = '';
  for (const [name, size] of Object.entries({ d: DAY, h: HOUR, m: MINUTE, s: SECOND })) {
    if (left >= size) text += `${Math.floor(left / size)}${name}`;
    left %= size;
  }
  return text || '0s';
}
