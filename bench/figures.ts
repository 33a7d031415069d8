export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** Each round holds one figure for every contender. Gives each contender's median. */
export function medians(rounds: readonly (readonly number[])[]): number[] {
  return (rounds[0] ?? []).map((_, at) => median(rounds.map((round) => round[at] ?? Number.NaN)));
}

/** Takes turns, so that a change in the machine's speed falls on all alike. Gives each median. */
export async function interleaved<Each>(
  all: readonly Each[],
  rounds: number,
  measure: (each: Each) => Promise<number>,
): Promise<number[]> {
  const samples = all.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, each] of all.entries()) samples[index]?.push(await measure(each));
  }
  return samples.map(median);
}

export function show(label: string, value = Number.NaN, unit = '', baseline?: number): void {
  const figure = value.toLocaleString(
    'en',
    value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
  const ratio = baseline === undefined ? '' : `${(value / baseline).toFixed(2)} ×`;
  console.log(`  ${label.padEnd(52)} ${figure.padStart(9)} ${unit.padEnd(4)} ${ratio}`.trimEnd());
}

/** Shows each contender's figure, against that of the first. */
export function compare(
  label: string,
  names: readonly string[],
  values: readonly number[],
  unit: string,
): void {
  for (const [at, name] of names.entries()) show(`${label}: ${name}`, values[at], unit, values[0]);
}
