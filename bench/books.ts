import { readdirSync } from 'node:fs';
import { parse } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { PracticeGuild } from 'arcana-bot/testing';
import { path } from './contender.js';

const PATIENCE_MS = 300_000;
const BOOKS = readdirSync(path('../books')).map((file) => parse(file).name);

const logOf = (guild: PracticeGuild) =>
  guild.channel('mod-log', { visibleTo: [guild.role('Moderator'), guild.me] });

/** Sets a server up as `!setup` does, with every book that ships, and arms them. */
export async function armBooks(guild: PracticeGuild): Promise<void> {
  const log = logOf(guild);
  const steps = [
    [`!setup log:${log} staff:${guild.role('Moderator')}`, /./],
    [`!spellbook import book:${BOOKS} yes`, /Imported/],
    ['!wards watching resume yes', /Resumed/],
  ] as const;
  for (const [spell, expected] of steps) {
    const known = log.messages.length;
    const said = () =>
      log.messages
        .slice(known + 1)
        .map(({ content }) => content)
        .join('\n');
    guild.owner.post(spell, { in: log });
    for (const start = performance.now(); !expected.test(said()); await pause(20)) {
      if (performance.now() - start > PATIENCE_MS) throw new Error(`${spell} got: ${said()}`);
    }
  }
}
