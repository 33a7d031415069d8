import {
  allMembers,
  type Call,
  type Context,
  type FieldValue,
  fieldOfThis,
  inSlices,
  Refusal,
  sortBy,
  tome,
} from 'arcana-bot';
import { compares, comparison, keyOf } from './lib/comparison.js';

/** A filter has one call for all the items, so its field is looked up once. */
const readers = new WeakMap<Call, ReturnType<Call['fields']['reader']>>();

/** It waits only where the field does, so that a ward can test the others without a cast. */
function testField(item: unknown, call: Call, field: string, test: (value: FieldValue) => boolean) {
  let read = readers.get(call);
  if (!read) {
    read = call.fields.reader(call.kind, field);
    readers.set(call, read);
  }
  const value = read(item);
  return value instanceof Promise ? value.then(test) : test(value);
}

async function numbersOf(items: readonly unknown[], { kind, fields }: Call, field: string) {
  return (await fields.values(kind, field, items)).map((value) => {
    if (typeof value !== 'string' && !(value instanceof Date)) return Number(value ?? 0);
    throw new Refusal(`The field \`${field}\` is not a number.`);
  });
}

/** Without the list of members no count is given, as too low a one could get a role deleted. */
async function holderCounts(call: Context): Promise<Map<string, number> | undefined> {
  if (!call.client.options.intents.has('GuildMembers')) {
    call.note("Without the Server Members intent I cannot count a role's members.");
    return undefined;
  }
  const counts = new Map<string, number>();
  await inSlices(await allMembers(call), (members) => {
    for (const { roles } of members) {
      for (const id of roles.cache.keys()) counts.set(id, (counts.get(id) ?? 0) + 1);
    }
  });
  return counts;
}

export default tome(
  'fields',
  { description: 'Testing and adding up the fields of any set' },
  (t) => {
    t.field('members', {
      kind: 'roles',
      async open(call) {
        const counts = await holderCounts(call);
        return ({ id }) => counts && (counts.get(id) ?? 0);
      },
    });

    t.chapter({ anywhere: true }, (any) => {
      any.filter('where', {
        description:
          'Those whose field compares so, with `>`, `>=`, `<`, `<=` or `=`, or differs (`!=`), or matches a pattern (`~`)',
        examples: [
          'roles where:members<3',
          'members where:joined>30d',
          'messages where:caps>=70',
          'channels where:topic~rules',
        ],
        synonyms: ['filter'],
        value: comparison,
        test: (item, call) =>
          testField(item, call, call.value.field, (value) => compares(value, call.value, call.now)),
      });
      any.filter('same', {
        description: 'Those whose field equals that of `this`. An empty field equals nothing',
        examples: ['messages within:1h same:text delete'],
        value: 'field',
        readsThis: true,
        prepare: async (call) => keyOf(await fieldOfThis(call, call.value)),
        test: (item, call, key) =>
          key !== undefined &&
          key !== '' &&
          testField(item, call, call.value, (value) => keyOf(value) === key),
      });
      any.selector('total', {
        description: 'All of them if the sum of a field compares so, else nothing',
        examples: ['messages by:@x within:10s total:pings>5 delete'],
        synonyms: ['sum'],
        value: comparison,
        searches: false,
        async select(items, call) {
          const numbers = await numbersOf(items, call, call.value.field);
          const sum = numbers.reduce((all, each) => all + each, 0);
          return compares(sum, call.value, call.now) ? items : [];
        },
      });
      any.selector('distinct', {
        description: 'The first one for each value of a field',
        examples: ['messages everywhere by:@x within:1m distinct:channel count'],
        synonyms: ['unique'],
        value: 'field',
        searches: false,
        async select(items, { value, kind, fields }) {
          const values = await fields.values(kind, value, items);
          const firsts = new Map<unknown, unknown>();
          for (const [at, item] of items.entries()) {
            const key = keyOf(values[at]);
            if (!firsts.has(key)) firsts.set(key, item);
          }
          return [...firsts.values()];
        },
      });
      any.selector('raffle', {
        description: 'In the order of a draw, in which each has as many tickets as a field says',
        examples: ['messages within:1d raffle:reactions first:3'],
        synonyms: ['weighted', 'draw', 'lottery'],
        value: 'field',
        searches: false,
        async select(items, call) {
          const tickets = await numbersOf(items, call, call.value);
          const entrants = items.map((item, at) => ({ item, tickets: tickets[at] ?? 0 }));
          // Each waits a random time, which is shorter the more tickets it has.
          const drawn = await sortBy(
            entrants.filter((it) => it.tickets > 0),
            (it) => -Math.log(1 - Math.random()) / it.tickets,
          );
          return drawn.map(({ item }) => item);
        },
      });
    });
  },
);
