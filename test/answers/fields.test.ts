import { tome } from 'arcana-bot';
import { practice } from 'arcana-bot/testing';
import { afterAll, beforeAll, expect, it } from 'vitest';

const own = tome('own', (t) => {
  t.field('karma', { kind: 'members', read: (member) => member.user.username.length });
  t.field('flags', { kind: 'members', permission: 'ModerateMembers', read: () => 7 });
  const sales = t.kind<{ fruit: string; sold: number }>('sales', {
    id: ({ fruit, sold }) => `${sold} of ${fruit}`,
    fields: { fruit: (sale) => sale.fruit, sold: (sale) => sale.sold },
    weight: { unit: 'crates', of: (sale) => sale.sold },
  });
  t.type('sales', {
    kind: sales,
    get: () => [
      { fruit: '*fig*', sold: 2 },
      { fruit: 'pear', sold: 9 },
      { fruit: '*fig*', sold: 1 },
    ],
  });
});

let kit: Awaited<ReturnType<typeof practice>>;
beforeAll(async () => {
  kit = await practice({ tomes: [own] });
});
afterAll(() => kit.close());

it('gives any kind a plain card', async () => {
  expect((await kit.member.say('!sales first:1 show')).embeds).toMatchObject([
    { title: '2 of \\*fig\\*', description: '**Fruit:** \\*fig\\*\n**Sold:** 2' },
  ]);
});

it("shows added fields, and the staff's only in the staff's channels", async () => {
  const { mod, member, guild } = kit;
  const inPublic = await mod.say(`!${member}`);
  expect(inPublic.text).toContain('**Karma:** 6');
  expect(inPublic.text).not.toContain('Flags');
  const staff = guild.channel('staff', { visibleTo: [mod, guild.me] });
  expect((await mod.say(`!${member}`, { in: staff })).text).toContain('**Flags:** 7');
  const [row] = JSON.parse((await member.say('!me export as:json')).files[0].text);
  expect([row.karma, row.flags]).toEqual([6, undefined]);
  expect((await member.say('!members chart per:flags')).text).toContain('needs Moderate Members');
});

it('ranks things by a number of theirs, and counts by weight', async () => {
  expect((await kit.mod.say('!members humans chart per:karma')).text).toMatch(
    /by karma\n1\. member: \*\*6\*\*\n2\. owner/,
  );
  expect((await kit.mod.say('!sales chart per:fruit')).text).toBe(
    '12 crates, per fruit\n1. pear: **9**\n2. \\*fig\\*: **3**',
  );
  expect((await kit.mod.say('!sales tally per:fruit')).text).toContain('█ 9 pear');
});
