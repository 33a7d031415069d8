import { type ActionCall, counted, type FieldValue, inSlices, sortBy } from 'arcana-bot';

export type Group = readonly [label: string, amount: number];

/** What the figures of a tally or a chart are made from. */
export interface Sample {
  readonly values: readonly FieldValue[];
  /** How many things each value stands for. */
  readonly weights: readonly number[];
  /** "12 messages, per author" */
  readonly heading: string;
}

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const MOST_COLUMNS = 100;

/** Each step of time is a start of `2026-03-04 12:05`. `stride` never jumps over one. */
const STEPS = [
  { upTo: 90 * MINUTE, unit: 'minute', length: 16, stride: MINUTE },
  { upTo: DAY / 2, unit: 'hour', length: 13, stride: 30 * MINUTE },
  { upTo: MOST_COLUMNS * DAY, unit: 'day', length: 10, stride: DAY / 2 },
  { upTo: MOST_COLUMNS * 30 * DAY, unit: 'month', length: 7, stride: 27 * DAY },
  { upTo: Infinity, unit: 'year', length: 4, stride: 360 * DAY },
] as const;
const BY_DAY = STEPS[2];

export async function sampleOf(
  items: readonly unknown[],
  call: ActionCall,
  field: string,
): Promise<Sample> {
  const { kind, fields } = call;
  const { weight } = kind;
  const weights = items.map((item) => weight?.of(item) ?? 1);
  const total = weights.reduce((sum, one) => sum + one, 0);
  const unit = weight ? { name: weight.unit, singular: weight.unit.replace(/s$/, '') } : kind;
  const values = await fields.values(kind, field, items);
  return { values, weights, heading: `${counted(total, unit)}, per ${field}` };
}

function clockIn(timeZone: string, length: number): (time: Date | number) => string {
  const clock = new Intl.DateTimeFormat('sv-SE', {
    timeZone,
    dateStyle: 'short',
    timeStyle: 'short',
  });
  return (time) => clock.format(time).slice(0, length);
}

async function addUp<Key>(
  { values, weights }: Sample,
  keyOf: (value: FieldValue) => Key | undefined,
  sums = new Map<Key, number>(),
): Promise<[Key, number][]> {
  let at = 0;
  await inSlices(values, (some) => {
    for (const value of some) {
      const [key, weight = 1] = [keyOf(value), weights[at++]];
      if (key !== undefined) sums.set(key, (sums.get(key) ?? 0) + weight);
    }
  });
  return [...sums];
}

function rangeOf(numbers: readonly number[]): [least: number, most: number] {
  return [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
}

export function largestFirst(groups: readonly Group[]): Promise<Group[]> {
  return sortBy(groups, ([, amount]) => -amount);
}

/** A group for each value, the largest first. Times count by day. */
export async function byValue(sample: Sample, timezone: string): Promise<Group[]> {
  const day = clockIn(timezone, BY_DAY.length);
  const labelOf = (value: FieldValue) =>
    value instanceof Date ? day(value) : String(value ?? '') || '(none)';
  return largestFirst(await addUp(sample, labelOf));
}

/** A group for each step from the first time to the last, the empty ones too. */
export async function overTime(
  sample: Sample,
  timezone: string,
  inDays: boolean,
): Promise<{ unit: string; groups: Group[] }> {
  const [first, last] = rangeOf(sample.values.filter((it) => it instanceof Date).map(Number));
  const span = Math.max(last - first, inDays ? DAY : 0);
  const { unit, length, stride } = STEPS.find(({ upTo }) => span <= upTo) ?? BY_DAY;
  const clock = clockIn(timezone, length);
  const labelOf = (time: Date | number) => (unit === 'hour' ? `${clock(time)}:00` : clock(time));
  const sums = new Map<string, number>();
  for (let time = first; time < last; time += stride) sums.set(labelOf(time), 0);
  const keyOf = (value: FieldValue) => (value instanceof Date ? labelOf(value) : undefined);
  return { unit, groups: await addUp(sample, keyOf, sums) };
}

/** A group for each whole number from the least to the most, or for each range of them. */
export async function alongScale(sample: Sample): Promise<Group[]> {
  const [least, most] = rangeOf(sample.values.filter(Number.isFinite) as number[]);
  const width = roundUp((most - least) / 30);
  const sums = new Map<number, number>();
  for (let bin = 0; bin <= Math.floor(most / width) - Math.floor(least / width); bin++)
    sums.set(Math.floor(least / width) + bin, 0);
  const binOf = (value: FieldValue) =>
    Number.isFinite(value) ? Math.floor(Number(value) / width) : undefined;
  const labelOf = (from: number) => (width === 1 ? `${from}` : `${from}–${from + width - 1}`);
  return (await addUp(sample, binOf, sums)).map(([bin, sum]) => [labelOf(bin * width), sum]);
}

/** The least of 1, 2, 5, 10, 20… that is not below the number. */
export function roundUp(number: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, number)));
  return power * ([1, 2, 5].find((step) => step * power >= number) ?? 10);
}
