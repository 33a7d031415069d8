import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { arcana } from '../cli/built.js';
import { cast, rig } from '../faults/rig.js';
import { newFolder, tablesAt } from '../store/places.js';

const BOOK = `add-to scams free nitro
ritual raiders = members joined:10m
ward scams on:message this word-in:scams delete
ward links on:message this has:invite delete`;

/** The option that has a Node process kill itself as it is about to store the ward of this name. */
function killedAtWard(name) {
  const file = join(newFolder(), 'kill.mjs');
  const script = `import { createRequire } from 'node:module';
    const require = createRequire(${JSON.stringify(resolve('package.json'))});
    const spy = (object, method) => {
      const original = object[method];
      object[method] = function (...args) {
        const values = args.flat();
        if (values.includes('wards') && values.includes('${name}')) process.kill(process.pid, 'SIGKILL');
        const result = original.apply(this, args);
        if (method === 'prepare') spy(result, 'run');
        return result;
      };
    };
    if (process.env.DATABASE_URL) spy(require('pg').Client.prototype, 'query');
    else spy(require('libsql').prototype, 'prepare');`;
  writeFileSync(file, script);
  return `--import=${pathToFileURL(file)}`;
}

it('has none of a book after a kill halfway through storing it, and all once it is back', async () => {
  const { launch, mod, member, guild, place, told, until } = await rig();
  const first = await launch({ NODE_OPTIONS: killedAtWard('links') });
  await mod.say('!spellbook import yes', { files: { 'my.book': BOOK }, wait: false });
  expect((await first.exited).signal).toBe('SIGKILL');
  const db = await tablesAt(place);
  const stored = async () =>
    (await db.selectFrom('entries').selectAll().execute()).filter(({ section }) =>
      ['lists', 'rituals', 'wards'].includes(section),
    );
  expect(await stored()).toEqual([]);

  await launch();
  expect(await told(guild, /was interrupted/)).toContain('Imported 4 spells');
  expect(await stored()).toHaveLength(4);
  const bait = member.post('free nitro');
  await until(() => bait.deleted);
  await cast(mod, '!undo', 'for 4 spells');
  expect(await stored()).toEqual([]);
});

it('checks the grammar of a book offline, and names the line of each fault', async () => {
  const file = join(newFolder(), 'my.book');
  const sound = `${BOOK}
ward roles on:join raiders @newcomers grant then @Ann warn
#art: ward t on:thread this lock then <#rules> say:hi`;
  const faulty = [
    'ward a on:mesage this delete',
    'ward b on:join this has:link delete',
    'ritual c = members jioned:10m',
    'later 1h here lock',
    'config bot timezon UTC',
  ];
  writeFileSync(file, Buffer.from(`\uFEFF${[sound, ...faulty].join('\r\n')}`, 'utf16le'));
  const shipped = join(newFolder(), 'all.book');
  writeFileSync(
    shipped,
    readdirSync('books')
      .map((it) => readFileSync(`books/${it}`))
      .join('\n'),
  );
  const [bad, good] = await Promise.all([arcana(['check', file]), arcana(['check', shipped])]);
  expect(bad.stdout.match(/(?<=^FAULT .*my\.book:)\d+/gm)).toEqual(['7', '8', '9', '10', '11']);
  expect([bad.status, good.status], good.stdout).toEqual([1, 0]);
});
