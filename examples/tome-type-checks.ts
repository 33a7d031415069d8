// What the compiler must infer and refuse in a tome. Nothing here is run.
import { type Storage, tome } from 'arcana-bot';
import type { Guild, GuildMember, Message, Role } from 'discord.js';
import type { Logger } from 'pino';
import { expectTypeOf } from 'vitest';

interface Badge {
  code: string;
}

declare module 'arcana-bot' {
  interface Kinds {
    badges: Badge;
  }
  interface Values {
    badge: Badge;
  }
}

export const itemsAndValues = tome('a', (t) => {
  t.filter('plain', {
    kind: 'members',
    test(member, call) {
      expectTypeOf(member).toEqualTypeOf<GuildMember>();
      expectTypeOf(call.value).toEqualTypeOf<undefined>();
      expectTypeOf(call.guild).toEqualTypeOf<Guild>();
      expectTypeOf(call.storage).toEqualTypeOf<Storage>();
      expectTypeOf(call.logger).toEqualTypeOf<Logger>();
    },
  });
  t.filter('prepared', {
    kind: ['members', 'messages'],
    value: 'role',
    prepare: async ({ value }) => new Set([value]),
    test(item, _, prepared) {
      expectTypeOf(item).toEqualTypeOf<GuildMember | Message<true>>();
      expectTypeOf(prepared).toEqualTypeOf<Set<Role>>();
    },
  });
  t.filter('chosen', {
    kind: 'badges',
    value: ['gold', 'tin'],
    test(badge, { value }) {
      expectTypeOf(badge).toEqualTypeOf<Badge>();
      expectTypeOf(value).toEqualTypeOf<'gold' | 'tin'>();
    },
  });
  t.filter('named', {
    value: 'badge',
    test: (_, { value }) => expectTypeOf(value).toEqualTypeOf<Badge>(),
  });
  t.filter('inline', {
    value: { description: 'a word', parse: (text) => text.length || undefined },
    test: (_, { value }) => expectTypeOf(value).toEqualTypeOf<number>(),
  });
  // @ts-expect-error There is no such value type.
  t.filter('typo', { value: 'duratoin', test: () => true });
  // @ts-expect-error There is no such permission.
  t.filter('typo', { permission: 'BanMember', test: () => true });
  // @ts-expect-error A type of members yields members.
  t.type('numbers', { kind: 'members', get: () => [1] });
  // @ts-expect-error The selector promises roles.
  t.selector('same', { kind: 'members', gives: 'roles', select: (all) => all });
});

export const actions = tome('b', (t) => {
  const loud = t.refinement('loud', {});
  const times = t.refinement('times', { value: 'count' });
  t.action('pair', {
    kind: 'members',
    with: 'roles',
    refinements: [loud, times],
    read: async (member) => member.nickname,
    want(_, { options, other, auditReason }) {
      expectTypeOf(other).toEqualTypeOf<Role>();
      expectTypeOf(options.loud).toEqualTypeOf<true | undefined>();
      expectTypeOf(options.times).toEqualTypeOf<number | undefined>();
      expectTypeOf(options.for).toEqualTypeOf<number | undefined>();
      // @ts-expect-error The action does not list this refinement.
      options.quiet;
      return auditReason;
    },
    write: (_, state) => expectTypeOf(state).toEqualTypeOf<string | null>(),
  });
  t.action('mark', {
    kind: 'roles',
    remember: (role) => ({ name: role.name }),
    apply() {},
    reverse: (_, remembered) => expectTypeOf(remembered).toEqualTypeOf<{ name: string }>(),
  });
  // @ts-expect-error The journal keeps JSON, and a role is none.
  t.action('keep', { kind: 'roles', remember: (role) => role, apply() {}, reverse() {} });
  // @ts-expect-error The wanted state is not of the type that is read.
  t.action('set', { kind: 'roles', read: (role) => role.name, want: () => 1, write() {} });
  t.action('roll', {
    params: {
      sides: { value: 'count' },
      label: { value: { description: 'a word', parse: (text) => [text] }, optional: true },
    },
    answer(_, { args }) {
      expectTypeOf(args.sides).toEqualTypeOf<number>();
      expectTypeOf(args.label).toEqualTypeOf<string[] | undefined>();
    },
  });
});

export const settingsAndHooks = tome(
  'c',
  {
    settings: {
      wait: { value: 'duration', default: '10m' },
      helper: { value: 'role' },
      words: { value: 'text', many: true },
      size: { value: { description: 'a word', parse: (text) => text.length }, default: 'abc' },
    },
  },
  (t) => {
    interface Expected {
      readonly wait: number;
      readonly helper: Role | undefined;
      readonly words: readonly string[];
      readonly size: number;
    }
    t.type('waits', ({ settings }) => expectTypeOf(settings).toEqualTypeOf<Expected>());
    t.guard('No.', ({ settings }) => settings.wait > 0);
    t.on('guildMemberAdd', async ({ settings }, member) => {
      expectTypeOf(member).toEqualTypeOf<GuildMember>();
      expectTypeOf(await settings(member.guild.id)).toEqualTypeOf<Expected>();
    });
    // @ts-expect-error There is no such event.
    t.on('memberAdd', () => {});
  },
);

export const scopes = tome('d', function (t) {
  const badges = this.kind('badges', { id: (badge: Badge) => badge.code });
  t.chapter({ kind: badges }, ({ filter, chapter }) => {
    filter('inherited', (badge) => expectTypeOf(badge).toEqualTypeOf<Badge>());
    filter('own', { kind: 'roles', test: (role) => expectTypeOf(role).toEqualTypeOf<Role>() });
    chapter({ permission: 'none' }, (inner) => {
      inner.filter('nested', (badge) => expectTypeOf(badge).toEqualTypeOf<Badge>());
    });
  });
  // @ts-expect-error An example belongs inside a word.
  t.example('badges');
  t.type(
    'none',
    () => [],
    (word) => {
      word.example('none');
      // @ts-expect-error A word's block defines no words.
      word.type('some', () => []);
    },
  );
});
