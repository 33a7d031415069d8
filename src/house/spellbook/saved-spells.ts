import { createHash } from 'node:crypto';
import { MOST_PER_SERVER, type SavedSpell } from '../../automation/saved-spell.js';
import { SCHEDULES, type Schedule } from '../../automation/schedules/schedules.js';
import { eventsOf, WARDS, type Ward } from '../../automation/wards/ward.js';
import { pointsAt } from '../../bot/read/pointers.js';
import { readAndCheck } from '../../bot/read/prepare.js';
import type { Cast } from '../../bot/run/cast.js';
import { type Clause, type Spell, type Use, usesOf } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import { quote } from '../../spell/syntax/scanner.js';
import type { ValueType } from '../../spell/words/values.js';
import { formatDuration } from '../../time/duration.js';
import { isVisible } from '../automation/unattended.js';
import type { Section, Writing } from './section.js';

const SAVED = {
  most: MOST_PER_SERVER,
  rankOf: ({ savedAt }: SavedSpell) => savedAt,
};

export const schedules: Section<Schedule> = {
  ...SAVED,
  name: SCHEDULES,
  heading: 'Schedules',
  madeBy: ['every'],
  removedBy: ['schedules', 'delete'],
  // Its number is given only when it is stored.
  idOf: ({ rhythm, subject, spell, channelId }) =>
    rhythm && !subject ? digestOf([rhythm, spell, channelId]) : undefined,
  labelOf: ({ when }) => when,
  async write(schedule, _, writing) {
    const { when, runsLeft, paused, channelId } = schedule;
    if (!isVisible(writing.cast, schedule)) return [];
    const words = [
      `every ${oneValue(when.replace(/^every /, ''))}`,
      runsLeft && `times:${runsLeft}`,
      paused && 'mode:pause',
      await innerSpellOf(schedule, writing),
    ];
    const channel = await writing.names.target(channelId);
    return [{ channel, spell: words.filter(Boolean).join(' ') }];
  },
};

export const wards: Section<Ward> = {
  ...SAVED,
  name: WARDS,
  heading: 'Wards',
  madeBy: ['ward'],
  removedBy: ['wards', 'delete'],
  labelOf: ({ name }) => `ward ${name}`,
  async write(ward, _, writing) {
    const { cast, names } = writing;
    const { name, event, cooldown, watching, paused, channelId } = ward;
    if (!isVisible(cast, ward)) return [];
    const mode = [watching && 'watch', paused && 'pause'].filter(Boolean).join(',');
    const spell = await innerSpellOf(ward, writing);
    const words = [
      `ward ${name} on:${event}`,
      ward.of && `of:${await narrowingOf(ward.of, writing)}`,
      cooldown && `cooldown:${formatDuration(cooldown)}`,
      mode && `mode:${mode}`,
      spell,
    ];
    const channel = (await needsChannel(cast, ward, spell)) && (await names.target(channelId));
    return [{ channel: channel || undefined, spell: words.filter(Boolean).join(' ') }];
  },
  // Its line names another channel, where its reports are to go.
  differs: (stored, { channelId }, { server }) =>
    channelId !== stored.channelId && channelId !== server.channelId,
};

async function innerSpellOf(saved: SavedSpell, { names }: Writing): Promise<string> {
  const spell = await names.inSpell(spellOf(saved), saved.pins);
  // Left bare, a closing `preview` would belong to the spell that saves this one.
  return /\spreview$/i.test(spell) ? `\`\`\` ${spell} \`\`\`` : spell;
}

async function narrowingOf(
  { typed, keys }: NonNullable<Ward['of']>,
  { call, cast, names }: Writing,
): Promise<string> {
  if (!keys.every((key) => call.guild.roles.cache.has(key))) return oneValue(typed);
  const role = [cast.vocabulary.valueType('role') as ValueType];
  const named = await Promise.all(keys.map((id) => names.value(role, id)));
  // Several are one text, which is split at its commas.
  const isPlain = (name: string) =>
    !name.includes(',') && (keys.length === 1 || !/^["'`«「]/.test(name));
  return named.map((name, at) => (isPlain(name) ? name : `<@&${keys[at]}>`)).join(',');
}

/** On an event that has no channel of its own, `here` is where the ward was saved. */
async function needsChannel(cast: Cast, ward: Ward, spell: string): Promise<boolean> {
  for (const name of eventsOf(ward)) {
    const kind = cast.vocabulary.kind(cast.vocabulary.events.get(name)?.kind);
    if (kind?.written || kind?.name === 'threads') continue;
    try {
      const { spell: clauses } = await readAndCheck(cast, spell, { subject: kind?.name });
      if (usesHere(clauses)) return true;
    } catch (error) {
      if (error instanceof SpellError) return true;
      throw error;
    }
  }
  return false;
}

function usesHere(spell: Spell): boolean {
  const uses = usesOf(spell);
  const has = (word: string | undefined) => uses.some((use) => use.definition.word === word);
  const looksHere = ({ definition: { spec }, argParts }: Use) =>
    (spec.scope && !spec.scope.words.some(has) && !has(spec.scope.widest)) ||
    /\b(here|messages)\b/i.test(argParts?.spell?.[0]?.text ?? '');
  const answers = ({ action: { definition } }: Clause) =>
    definition.plain || (definition.spec.answer && !definition.spec.condition);
  return (
    has('here') ||
    uses.some((use) => pointsAt(use, /^here$/i) || looksHere(use)) ||
    (spell.some(answers) && !has('to'))
  );
}

function oneValue(text: string): string {
  return /\s/.test(text) ? (quote(text) ?? text) : text;
}

function digestOf(parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);
}
