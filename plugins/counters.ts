import { parseAs, Refusal, tome, type ValueType } from 'arcana-bot';
import {
  changeScore,
  checkRoom,
  counterNames,
  deleteCounter,
  type Lapse,
  type Score,
  scoreOf,
  totalOf,
  withoutPoints,
  withPoints,
} from './lib/points.js';

const MOST_POINTS = 1_000_000_000;
const STAFF = { permission: 'ModerateMembers', botPermission: 'none' } as const;

const counter: ValueType<string> = {
  description: 'the name of a counter: up to 32 letters, digits and hyphens, a letter first',
  suggest: counterNames,
  parse: (text) =>
    /^\p{L}[\p{L}\p{M}\p{N}_-]{0,31}$/u.exec(text.normalize('NFKC').toLowerCase())?.[0],
};

const amount: ValueType<number> = {
  description: 'a whole number of points, up to a billion either way',
  keepsCommas: true,
  async parse(text, call) {
    const number = await parseAs(
      'number',
      text.replace(/^\+/, '').replace(/^[\p{Pd}−]/u, '-'),
      call,
    );
    return Number.isInteger(number) && Math.abs(number) <= MOST_POINTS ? number : undefined;
  },
};

const settings = {
  public: { value: counter, many: true, description: 'The counters that everyone may read' },
} as const;

interface Awarding {
  readonly now: number;
  readonly options: { readonly points?: number; readonly floor?: number; readonly for?: number };
}

function pointsFor(score: Score, { options: { points = 1, floor } }: Awarding): number {
  return floor === undefined ? points : Math.max(points, Math.min(0, floor - totalOf(score)));
}

function lapseOf({ now, options }: Awarding): Lapse | null {
  return options.for === undefined ? null : { until: now + options.for, span: options.for };
}

export default tome(
  'counters',
  { description: 'Points for members, such as strikes', settings },
  (t) => {
    t.field('counter', {
      kind: 'members',
      names: counterNames,
      madeBy: 'award',
      permission: ({ value, settings }) =>
        settings.public?.includes(value) ? undefined : STAFF.permission,
      open:
        (call) =>
        ({ id }) =>
          totalOf(scoreOf(call, call.value, id)),
      set: {
        ...STAFF,
        value: amount,
        alsoDoes: () => 'award',
        read: ({ id }, call) => scoreOf(call, call.value, id),
        want({ id }, points, call): Score {
          const score = scoreOf(call, call.value, id);
          const isSo = score.lasting === points && score.lots.length === 0;
          return isSo ? score : { lasting: points as number, lots: [], setBy: call.id };
        },
        write: ({ id }, score, call) => changeScore(call, call.value, id, () => score as Score),
      },
    });

    t.event('award', {
      description: "Points are added to a member's counter, or taken from it",
      kind: 'members',
      of: counter,
      permission: STAFF.permission,
      changes: true,
      chains: true,
    });

    const points = t.refinement('points', {
      description: 'How many points, if not 1. A negative number takes some away',
      examples: ['@x award:karma points:-5'],
      value: amount,
    });
    const floor = t.refinement('floor', {
      description: 'Takes no points that would bring the counter below this',
      examples: ['@x award:karma points:-5 floor:0'],
      value: amount,
    });

    t.action('award', {
      ...STAFF,
      description: "Adds a point to members' counter of this name. With `for:` it lapses",
      examples: ['@x award:strikes for:30d', '@x award:karma points:5'],
      synonyms: ['addpoints', 'xp'],
      kind: 'members',
      value: counter,
      refinements: [points, floor],
      done: 'Awarded $ to',
      state: ({ value }) => `award-${value}`,
      addsUp: true,
      endsItself: true,
      check(call) {
        const { value, kind, fields, options } = call;
        if (options.points === 0) return 'With `points:0` there is nothing to award.';
        if (fields.has(kind, value) && !counterNames(call).includes(value)) {
          return `Members have a field \`${value}\` already. Give the counter another name.`;
        }
        checkRoom(call, value);
        if (options.points !== undefined)
          call.note(`Points for each: ${options.points.toLocaleString('en')}.`);
        return undefined;
      },
      skip: ({ id }, call) =>
        pointsFor(scoreOf(call, call.value, id), call) === 0 && 'at the floor',
      remember({ id }, call) {
        const score = scoreOf(call, call.value, id);
        return {
          points: pointsFor(score, call),
          lapse: lapseOf(call),
          setBy: score.setBy,
          cast: call.id,
        };
      },
      async apply(member, call) {
        const totals = await changeScore(call, call.value, member.id, (score) =>
          withPoints(score, pointsFor(score, call), lapseOf(call)),
        );
        call.fire('award', {
          subject: member,
          actorId: call.caster.id,
          headline: `Awarded ${call.value}`,
          of: [call.value],
          ...totals,
        });
      },
      reverse: ({ id }, { points, lapse, setBy, cast }, call) =>
        changeScore(call, call.value, id, (score) => {
          if (score.setBy !== setBy && score.setBy !== cast)
            throw new Refusal('the counter has been set since');
          return withoutPoints(score, points, lapse);
        }),
    });

    const counters = t.kind<string>('counters', { id: (name) => name });
    t.type('counters', {
      ...STAFF,
      description: "This server's counters",
      examples: ['counters'],
      kind: counters,
      get: counterNames,
    });
    t.action('delete', {
      description: "Deletes counters, and everyone's points on them. It always asks first",
      examples: ['counters name:karma delete'],
      kind: counters,
      permission: 'ManageGuild',
      botPermission: 'none',
      done: 'Deleted',
      confirm: 'always',
      repeatable: true,
      apply: (name, call) => deleteCounter(call, name),
    });
  },
);
