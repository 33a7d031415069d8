import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import { readSettings, type Settings, SetupError } from '../app/settings/settings.js';
import { inspectQuietly } from './check.js';
import type { Invocation } from './command.js';
import { testTemplate, tomeTemplate } from './templates.js';

const NAME = /^(?=.{1,24}$)[a-z][a-z\d]*(-[a-z\d]+)*$/;

export default async function newTome({ env, operand: name }: Invocation): Promise<number> {
  if (!NAME.test(name)) {
    throw new SetupError(
      'Name the tome with up to 24 small letters, digits and hyphens, such as pet-shop.',
    );
  }
  const settings = readSettings(env);
  const pathOf = (file: string) => relative('.', join(settings.pluginsDir, file));
  const [tome, test] = [pathOf(`${name}.ts`), pathOf(`${name}.test.mjs`)];
  const holder = [tome, test].find(existsSync) ?? (await holderOf(name, settings));
  if (holder) throw new SetupError(`Choose another name: ${holder} exists already.`);

  try {
    mkdirSync(settings.pluginsDir, { recursive: true });
    writeFileSync(tome, tomeTemplate(name), { flag: 'wx' });
    writeFileSync(test, testTemplate(name), { flag: 'wx' });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`Make ${settings.pluginsDir} a folder this user can write to (${code}).`);
  }
  console.log(`Wrote ${tome} and its test.

Try it:   npx arcana practice, then !members joined:10m ${name}-tag preview
Test it:  node --test ${/\s/.test(test) ? `"${test}"` : test}`);
  return 0;
}

/** A file with a shipped tome's name would replace that tome without a word. */
async function holderOf(name: string, settings: Settings): Promise<string | undefined> {
  const { listings, vocabulary } = await inspectQuietly(settings);
  const isTaken = listings.some((listing) =>
    [listing.name, parse(listing.file ?? '').name].some((other) => other.toLowerCase() === name),
  );
  if (isTaken) return `the tome ${name}`;
  const clash = vocabulary.definitions.find(({ word }) => word.startsWith(`${name}-tag`));
  return clash && `the word ${clash.word}`;
}
