const ISO_DAY = /^\d{4}-\d\d-\d\d/;
const DAY_FORMATS = ['d MMMM yyyy', 'd MMM yyyy', 'MMMM d yyyy', 'MMM d yyyy'];
const FORMATS = DAY_FORMATS.flatMap((day) => [day, `${day} H:mm`]);

/** Reads `2026-03-04`, `4 March 2026` (either with a time of day) or `<t:…>` in a time zone. */
export async function parseDate(text: string, zone: string): Promise<number | undefined> {
  const stamp = /^<t:(\d{1,12})(?::[a-z])?>$/i.exec(text);
  if (stamp) return Number(stamp[1]) * 1000;
  const { DateTime } = await import('luxon');
  const spelled = text
    .normalize('NFKC')
    .replace(/\p{Pd}/gu, '-')
    .replace(/[\s,]+/g, ' ')
    .trim();
  const readings = ISO_DAY.test(spelled)
    ? [DateTime.fromISO(spelled.replace(/ (\d):/, ' 0$1:').replace(' ', 'T'), { zone })]
    : FORMATS.map((format) => DateTime.fromFormat(spelled, format, { zone, locale: 'en' }));
  return readings.find((reading) => reading.isValid)?.toMillis();
}
