// Writes docs/words.md from the definitions, and the list of the shipped tome files.
// With --check it only fails if one of them is stale.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { inspectTomes } from '../src/app/inspect.js';
import { factsOf } from '../src/house/help/entries.js';
import { code } from '../src/spell/syntax/text.js';
import type { Definition } from '../src/spell/words/definition.js';
import type { Tome } from '../src/spell/words/tome.js';
import type { Vocabulary } from '../src/spell/words/vocabulary.js';
import { filesIn, SHIPPED_LIST } from '../src/tomes/find-files.js';

const PAGE = new URL('../docs/words.md', import.meta.url);
const PLUGINS = new URL('../plugins/', import.meta.url);
const INTRODUCTION = `# Words

Every word that ships, by tome. \`!grimoire\` shows the same in Discord, and the [cookbook](cookbook.md) puts the words to work. A word that names no kind works on any set. \`npx tsx scripts/words.ts\` writes this page from the definitions.`;

/** Loads no plugins but those that ship. */
async function shipped(): Promise<Vocabulary> {
  const pluginsDir = await mkdtemp(join(tmpdir(), 'arcana-words-'));
  try {
    const logger = pino({ level: 'error' });
    const { vocabulary, listings } = await inspectTomes({ settings: { pluginsDir }, logger });
    const broken = listings.filter(({ fault }) => fault).map(({ name }) => name);
    if (broken.length > 0) throw new Error(`These tomes do not load: ${broken.join(', ')}.`);
    return vocabulary;
  } finally {
    await rm(pluginsDir, { recursive: true });
  }
}

function rowOf(definition: Definition, vocabulary: Vocabulary): string {
  const { word, category, description, examples, spec } = definition;
  const facts = factsOf(definition, vocabulary).map(([label, text]) => `${label}: ${text}`);
  const cells = [
    `${code(spec.value ? `${word}:` : word)} (${category})`,
    [description, ...facts].filter(Boolean).join('<br>'),
    examples.map((example) => code(`!${example}`)).join('<br>'),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function sectionOf(
  { name, description, definitions, rituals }: Tome,
  vocabulary: Vocabulary,
): string {
  const table = [
    '| Word | Meaning | Examples |',
    '|---|---|---|',
    ...definitions.map((definition) => rowOf(definition, vocabulary)),
    ...rituals.map(
      (it) =>
        `| ${code(it.name)} (ritual) | ${it.description}<br>Stands for: ${code(it.spell)} | |`,
    ),
  ];
  return [`## ${name}`, `${description}.`, table.join('\n')].join('\n\n');
}

function pageOf(vocabulary: Vocabulary): string {
  const tomes = [...vocabulary.tomes].sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const contents = tomes.map(({ name }) => `[${name}](#${name})`).join(' · ');
  const sections = tomes.map((tome) => sectionOf(tome, vocabulary));
  return `${[INTRODUCTION, contents, ...sections].join('\n\n')}\n`;
}

const files = [...filesIn(fileURLToPath(PLUGINS)).values()].map((file) => basename(file));
const outputs = new Map([
  [PAGE, pageOf(await shipped())],
  [new URL(SHIPPED_LIST, PLUGINS), `${JSON.stringify(files, null, 2)}\n`],
]);
for (const [file, text] of outputs) {
  if (!process.argv.includes('--check')) {
    await writeFile(file, text);
  } else if (text !== (await readFile(file, 'utf8').catch(() => ''))) {
    console.error(`${basename(file.pathname)} is stale. Run: npx tsx scripts/words.ts`);
    process.exitCode = 1;
  }
}
