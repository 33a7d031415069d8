import { type Context, Refusal } from 'arcana-bot';

const MOST_COUNTERS = 50;
const NAMES = 'names';
/** With more lots than this, points that lapse at about the same time share one. */
const MOST_EXACT_LOTS = 100;

type Lot = readonly [until: number, points: number];

/** One member's points on one counter. Lots lapse by being left out of the sum, and need no timer. */
export type Score = {
  readonly lasting: number;
  readonly lots: readonly Lot[];
  /** The cast that last set it. What was awarded before that cannot be taken back. */
  readonly setBy: string | null;
};

/** When some points lapse, and how long they last. */
export type Lapse = { readonly until: number; readonly span: number };

const NOTHING: Score = { lasting: 0, lots: [], setBy: null };

/** By server, the last change, for which the next one waits. */
const turns = new Map<string, Promise<unknown>>();

function inTurn<T>({ guild }: Context, change: () => Promise<T>): Promise<T> {
  const turn = (turns.get(guild.id) ?? Promise.resolve()).then(change);
  turns.set(
    guild.id,
    turn.catch(() => {}),
  );
  return turn;
}

export function counterNames({ storage }: Context): readonly string[] {
  // Outside the bot there is no storage.
  return storage?.get<string[]>(NAMES) ?? [];
}

export function checkRoom(call: Context, name: string): void {
  const names = counterNames(call);
  if (names.includes(name) || names.length < MOST_COUNTERS) return;
  throw new Refusal(
    `A server can have at most ${MOST_COUNTERS} counters. \`counters\` lists them.`,
  );
}

export function scoreOf({ storage, now }: Context, name: string, memberId: string): Score {
  const score = storage.get<Score>(`${name}:${memberId}`) ?? NOTHING;
  return { ...score, lots: score.lots.filter(([until]) => until > now) };
}

export function totalOf({ lasting, lots }: Score): number {
  return lots.reduce((sum, [, points]) => sum + points, lasting);
}

/** Stores what `change` makes of a score, one change at a time. Resolves to the totals before and after. */
export function changeScore(
  call: Context,
  name: string,
  memberId: string,
  change: (score: Score) => Score,
) {
  return inTurn(call, async () => {
    const old = scoreOf(call, name, memberId);
    const score = change(old);
    checkRoom(call, name);
    const names = counterNames(call);
    if (!names.includes(name)) await call.storage.set(NAMES, [...names, name].sort());
    await call.storage.set(`${name}:${memberId}`, score);
    return { before: totalOf(old), after: totalOf(score) };
  });
}

export async function deleteCounter(call: Context, name: string): Promise<void> {
  const { storage } = call;
  for (const [key] of storage.entries(`${name}:`)) await inTurn(call, () => storage.delete(key));
  await inTurn(call, () =>
    storage.set(
      NAMES,
      counterNames(call).filter((it) => it !== name),
    ),
  );
}

/** At most a hundredth of their span later. */
function sharedEnd({ until, span }: Lapse): number {
  const step = Math.ceil(span / MOST_EXACT_LOTS);
  return Math.ceil(until / step) * step;
}

function withLot(score: Score, until: number, points: number): Score {
  const sum = points + (score.lots.find(([end]) => end === until)?.[1] ?? 0);
  const others = score.lots.filter(([end]) => end !== until);
  return { ...score, lots: sum === 0 ? others : [...others, [until, sum]] };
}

export function withPoints(score: Score, points: number, lapse: Lapse | null): Score {
  if (!lapse) return { ...score, lasting: score.lasting + points };
  return withLot(
    score,
    score.lots.length < MOST_EXACT_LOTS ? lapse.until : sharedEnd(lapse),
    points,
  );
}

export function withoutPoints(score: Score, points: number, lapse: Lapse | null): Score {
  if (!lapse) return withPoints(score, -points, null);
  const lot = [lapse.until, sharedEnd(lapse)].find((until) =>
    score.lots.some(([end]) => end === until),
  );
  if (lot === undefined) throw new Refusal('those points have lapsed');
  return withLot(score, lot, -points);
}
