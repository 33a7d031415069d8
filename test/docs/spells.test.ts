import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { afterAll, expect, it } from 'vitest';
import { inspectTomes } from '../../src/app/inspect.js';
import { faultInExample, faultInRitual } from '../../src/spell/hints/examples.js';
import { blocksOf, PAGES, proseOf, textOf, writeGuide } from './pages.js';

const folder = mkdtempSync(join(tmpdir(), 'arcana-docs-'));
afterAll(() => rmSync(folder, { recursive: true }));

const inspect = () =>
  inspectTomes({
    settings: { pluginsDir: join(folder, 'plugins') },
    logger: pino({ enabled: false }),
  });
const shipped = await inspect();
writeGuide(folder);
const { vocabulary, exampleFaults, listings } = await inspect();

const PROMPT = /^\s*(\S+ in #\S+> )?/;
const PLACEHOLDER = /(^|[\s:[!])[A-Z]{2,}\b|…|\.\.\./;

function spellsIn(text: string): string[] {
  const lines = blocksOf(text).flatMap((block) => block.split('\n'));
  const inline = [...proseOf(text).matchAll(/(`+) ?(.+?) ?\1(?!`)/g)];
  return [...lines.map((line) => line.replace(PROMPT, '')), ...inline.map((it) => it[2])]
    .filter((line) => /^![^!=\s]/.test(line) && !PLACEHOLDER.test(line.replace(/".*?"/g, '')))
    .map((line) => line.slice(1).replaceAll('\\|', '|').trim());
}

function ritualIn(text: string) {
  const [, head, spell] = /^ritual ([^=]+)=\s*(.+)/.exec(text) ?? [];
  const [name, ...params] = head?.trim().split(/\s+\$?/) ?? [];
  return name && { name, params, spell };
}

function unknownSetting(spell: string) {
  const [word, tome, setting] = spell.split(' ');
  if (word !== 'config' || !tome) return undefined;
  const settings = vocabulary.tome(tome)?.settings;
  return settings && (!setting || setting in settings) ? undefined : 'There is no such setting.';
}

async function faultsIn(text: string): Promise<string[]> {
  const spells = spellsIn(text);
  const rituals = spells.map(ritualIn).filter(Boolean);
  const saved = (name: string) => rituals.find((ritual) => ritual.name === name);
  const faults = [];
  for (const spell of spells) {
    // A word alone, as in "`!ban` asks first", is named and not cast.
    if (vocabulary.lookUp(spell).length > 0) continue;
    const ritual = ritualIn(spell);
    const fault = ritual
      ? await faultInRitual(ritual, vocabulary, saved)
      : (unknownSetting(spell) ?? (await faultInExample(spell, vocabulary, saved)));
    if (fault) faults.push(`!${spell}: ${fault}`);
  }
  return faults;
}

it('has a description and an example for every word', () => {
  const bare = shipped.vocabulary.definitions.filter((it) => !it.description || !it.examples[0]);
  expect(bare.map(({ tome, word }) => `${tome} ${word}`)).toEqual([]);
});

it("loads every tome, the guide's too, and checks every example", () => {
  expect(listings.filter(({ fault }) => fault)).toEqual([]);
  expect(exampleFaults).toEqual([]);
});

it.each(PAGES)('has only spells that check in %s', async (page) => {
  expect(await faultsIn(textOf(page))).toEqual([]);
});

it('finds a wrong spell wherever a page can hold one', async () => {
  const page = `Try \`!membrs\`, \`!members joined:soon\`, \`!config bot colour\` or \`!later DURATION SPELL\`.
\`\`\`
owner in #general> !members has:link
!later 1h members bna
!ritual fine = members bots
!fine count
!ritual odd = members pinned
\`\`\``;
  expect((await faultsIn(page)).map((fault) => fault.split(': ')[0])).toEqual([
    '!members has:link',
    '!later 1h members bna',
    '!ritual odd = members pinned',
    '!membrs',
    '!members joined:soon',
    '!config bot colour',
  ]);
});
