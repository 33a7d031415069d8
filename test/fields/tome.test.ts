import { tome } from 'arcana-bot';
import { expect, test } from 'vitest';
import { cast, open } from '../safety/open.js';

const PETS = [
  { name: 'Rex', sort: 'dog', legs: 4 },
  { name: 'Polly', sort: 'parrot', legs: 2 },
  { name: 'Fido', sort: 'dog', legs: 3 },
];

/** It declares a kind, a filter and an event, and says nothing of lists, places, cards or wards. */
const pets = tome('pets', (t) => {
  const kind = t.kind('pets', {
    id: (pet) => pet.name,
    fields: { sort: (pet) => pet.sort, legs: (pet) => pet.legs },
    is: (thing) => PETS.includes(thing),
  });
  t.type('pets', { kind, get: () => PETS });
  t.filter('breed', { kind, value: 'text', test: (pet, { value }) => pet.sort === value });
  t.event('bark', { kind });
  t.action('startle', {
    kind,
    permission: 'none',
    apply: (pet, call) => call.fire('bark', { subject: pet, actorId: call.caster.id }),
  });
});

test("a tome's own kind, filter and event get every mechanism", async () => {
  const { owner, general } = await open({ tomes: [pets] });
  const ask = (spell) => cast(owner, `!${spell}`);
  const names = async (words) => (await ask(`pets ${words}`)).match(/Rex|Polly|Fido/g)?.join(' ');
  await ask('add-to birds parrot, finch');
  for (const [words, expected] of [
    ['breed-in:birds', 'Polly'],
    ['not breed-in:birds', 'Rex Fido'],
    ['where:legs<3 or where:name~^f', 'Polly Fido'],
    ['breed:dog total:legs=7', 'Rex Fido'],
    ['total:legs>9', undefined],
    ['distinct:sort sort:legs', 'Polly Rex'],
    ['word:polly', 'Polly'],
  ])
    expect.soft(await names(words), words).toBe(expected);

  expect(await ask('pets first:1 show')).toMatch(/Rex.*dog.*Legs.*4/s);
  expect(await ask('pets chart per:legs')).toMatch(/Rex.*4.*Fido.*3/s);
  expect(await ask('help breed')).toContain('breed-in:LIST');
  expect(await ask('help pets')).toContain('legs');
  expect(await ask('explain unless pets breed-in:birds then pets where:legs>2')).toMatch(
    /breed-in:birds.*unless.*where:legs/s,
  );
  const offered = (spell) => owner.autocomplete('cast', { spell });
  expect(await offered('pets breed-in:b')).toContain('pets breed-in:birds');
  expect(await offered('pets where:le')).toContain('pets where:legs');

  await ask(
    'ward w on:bark if this then if pets same:sort then say:"{actor.name} woke {this.name}: {them.legs}" quiet',
  );
  await ask('pets name:rex startle');
  expect(general.messages.map(({ content }) => content)).toContain('owner woke Rex: 4, 3');
});

test("an owner's refinement named `quiet` does not silence its ward", async () => {
  const own = tome('own', (t) => {
    const quiet = t.refinement('quiet', {});
    t.action('poke', { kind: 'members', permission: 'none', refinements: [quiet], apply() {} });
  });
  const { owner, member } = await open({ tomes: [own] });
  await cast(owner, '!ward w on:message this contains:hi authors poke quiet');
  expect((await member.say('hi')).text).toContain('Ward w');
});
