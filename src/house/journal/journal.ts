import { type StoredVerb, verbsOf } from '../../bot/model/journal/stored-verb.js';
import type { Actor } from '../../bot/model/server-view.js';
import { eachOf } from '../../bot/model/server-view.js';
import { hasChanges } from '../../bot/model/task.js';
import { Rights } from '../../bot/permit/rights.js';
import { PlannedStates } from '../../bot/plan/planning.js';
import { planReversal } from '../../bot/plan/undo/reversal.js';
import type { Undoable } from '../../bot/plan/undo/undo.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Services } from '../../bot/run/services.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, shorten, timestamp } from '../../spell/syntax/text.js';
import type { Call, TypeCall } from '../../spell/words/call.js';
import type { CastQuery, Journal } from '../../store/journal.js';
import type { CastRow } from '../../store/schema.js';
import type { GetHouse } from '../house.js';
import { defineTranscripts } from './transcripts.js';

/** A cast as the journal lists it. */
interface Entry extends Undoable {
  readonly actions: readonly StoredVerb[];
  readonly changed: number;
  readonly undone: number;
  readonly undoable: boolean;
}

export const journalTome = (house: GetHouse) =>
  tome('journal', { description: 'What was cast, and taking it back' }, (t) => {
    const journal = () => house().services.store.journal;
    const casts = t.kind<Entry>('casts', {
      id: (entry) => String(entry.number),
      label: (entry) => `cast ${entry.number}`,
      names: (entry) => [entry.spell],
      confidential: true,
      line: lineOf,
      fields: {
        id: (entry) => entry.number,
        at: (entry) => new Date(entry.started_at),
        caster: (entry) => entry.caster_id,
        origin: (entry) => entry.origin,
        action: (entry) => entry.actions.map(({ word }) => word).join(' '),
        spell: (entry) => entry.spell,
        changed: (entry) => entry.changed,
        status: (entry) => entry.status,
      },
    });

    t.chapter({ kind: casts, permission: 'none' }, (c) => {
      c.type('casts', {
        description: "Casts that changed something. Others' casts need View Audit Log",
        examples: ['casts last:5'],
        synonyms: ['journal'],
        get: ({ cast, hints }) => history(journal(), cast, hints),
      });
      c.type('cast', {
        description: 'One cast by its number, or else the last one of yours that can be undone',
        examples: ['cast:12 undo'],
        value: { description: 'the number of a cast', keywords: ['last'], parse: parseNumber },
        default: 'last',
        pointed: true,
        get: ({ cast, value }) =>
          value === 'last' ? lastUndoable(journal(), cast) : numbered(journal(), cast, value),
      });
      c.filter('by', {
        description: 'Cast by this member',
        examples: ['casts by:@mod'],
        value: 'member',
        test: (entry, { value }) => entry.caster_id === value.id,
      });
      c.filter('on', {
        description: 'Casts that changed this member',
        examples: ['casts on:@x did:warn,ban'],
        value: 'member',
        prepare: ({ cast, value }) => journal().castsOn(cast.serverId, value.id),
        test: (entry, _, numbers) => numbers.has(entry.number),
      });
      c.filter('within', {
        description: 'Cast within this long',
        examples: ['casts within:1h'],
        value: 'duration',
        recent: true,
        test: (entry, { value, now }) => entry.started_at >= now - value,
      });
      c.filter('older', {
        description: 'Cast longer ago than this',
        examples: ['casts did:timeout older:7d undoable'],
        value: 'duration',
        test: (entry, { value, now }) => entry.started_at < now - value,
      });
      c.filter('did', {
        description: 'Casts that used this action',
        examples: ['casts did:ban'],
        value: { description: 'an action such as ban', parse: parseAction },
        test: ({ actions }, { value }) =>
          actions.some(({ word, mode }) => (mode === 'reversal' ? 'undo' : word) === value),
      });
      c.filter('undoable', {
        description: 'Casts with changes that still stand and can be undone',
        examples: ['casts undoable'],
        test: (entry, { cast }) => entry.undoable && stillStands(house().services, cast, entry),
      });
      c.filter('automatic', {
        description: 'Cast by a schedule, a ward or a timer',
        examples: ['casts automatic within:1d'],
        test: (entry) => entry.origin !== null,
      });
      c.action('undo', {
        description: 'Takes back what casts changed, and leaves what has been changed since',
        examples: ['undo', 'undo 12', 'casts by:@mod within:1h undo'],
        synonyms: ['revert'],
        implied: castNamed,
        undoes: true,
        run() {
          throw new Refusal('Only the bot keeps a journal.');
        },
      });
    });

    defineTranscripts(t, house);
  });

const NEEDS_AUDIT_LOG = "You need View Audit Log for others' casts.";

function seesAll({ server }: Cast): boolean {
  return server.caster.lacks(['ViewAuditLog']).length === 0;
}

/** `undo`, `undo 12` or `undo #12` */
function castNamed(number: string | undefined, mentions: readonly string[]): string | undefined {
  if (mentions.length > 0 && !/^#\d+$/.test(mentions.join())) return undefined;
  return `cast:${number ?? mentions[0] ?? 'last'}`;
}

function parseNumber(text: string): number | 'last' | undefined {
  if (normalise(text) === 'last') return 'last';
  return /^#?\d{1,9}$/.test(text) ? Number(text.replace('#', '')) : undefined;
}

function parseAction(text: string, { cast }: Call): string | undefined {
  return cast.vocabulary.lookUp(normalise(text)).find(({ category }) => category === 'action')
    ?.word;
}

function mayRead(reader: Actor, row: CastRow): boolean {
  const { caster_id, channel_id } = row;
  if (caster_id === reader.id) return true;
  // A note's text is in its spell, and Discord's audit log does not show it.
  const holdsNote = verbsOf(row).some(({ word }) => word === 'note' || word === 'amend');
  if (holdsNote && reader.lacks(['ModerateMembers']).length > 0) return false;
  return reader.lacks(['ViewAuditLog']).length === 0 && reader.sees(channel_id, true);
}

/** Whether an undo would find anything to take back, going by how things are now. */
async function stillStands(
  { store, locks }: Services,
  cast: Cast,
  { number, actions }: Entry,
): Promise<boolean> {
  const changes = await store.journal.changes(cast.serverId, number);
  const rows = changes.filter(({ status, verb }) => status === 'done' && actions[verb]?.reversible);
  const botAlone = await Rights.of(cast, []);
  const planning = { host: cast, journal: store.journal, states: new PlannedStates(locks) };
  try {
    const tasks = await planReversal({ ...planning, timed: true, rightsFor: () => botAlone }, rows);
    return tasks.some(hasChanges);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

async function entriesOf(
  journal: Journal,
  { serverId, server }: Cast,
  rows: readonly CastRow[],
): Promise<Entry[]> {
  // A spell typed in a hidden channel is as hidden as the channel.
  const visible = rows.filter((row) =>
    eachOf(server.caster).every((reader) => mayRead(reader, row)),
  );
  const numbers = visible.map((row) => row.number);
  const tallies = await journal.tallies(serverId, numbers);
  return visible.map((row) => {
    const actions = verbsOf(row);
    const own = tallies.filter((tally) => tally.cast_number === row.number);
    const sum = (status: string) =>
      own.reduce((n, it) => n + (it.status === status ? Number(it.count) : 0), 0);
    const stands = own.some(
      ({ status, verb }) =>
        (status === 'done' || status === 'superseded') && actions[verb]?.reversible,
    );
    const undoable = stands && row.status !== 'undone';
    return {
      ...row,
      actions,
      changed: sum('done') + sum('undone') + sum('superseded'),
      undone: sum('undone'),
      undoable,
    };
  });
}

function history(journal: Journal, cast: Cast, hints: TypeCall['hints']): AsyncGenerator<Entry[]> {
  const idsOf = (word: string) =>
    (hints[word] as { id: string }[] | undefined)?.map(({ id }) => id);
  const [casterIds, targetIds] = [idsOf('by'), idsOf('on')];
  const spans = hints.within as number[] | undefined;
  const since = spans ? cast.now - Math.max(...spans) : 0;
  const own = [cast.server.caster.id];
  const asksForOwn = casterIds?.every((id) => own.includes(id));
  if (asksForOwn || seesAll(cast)) return pages(journal, cast, { casterIds, targetIds }, since);
  if (casterIds) throw new Refusal(NEEDS_AUDIT_LOG);
  cast.note(`These are your own casts. ${NEEDS_AUDIT_LOG}`);
  return pages(journal, cast, { casterIds: own, targetIds }, since);
}

async function* pages(
  journal: Journal,
  cast: Cast,
  query: CastQuery,
  since: number,
): AsyncGenerator<Entry[]> {
  for (let below: number | undefined; ; ) {
    const rows = await journal.casts(cast.serverId, { ...query, below });
    const oldest = rows.at(-1);
    if (!oldest) return;
    yield await entriesOf(journal, cast, rows);
    if (oldest.started_at < since) return;
    below = oldest.number;
  }
}

async function lastUndoable(journal: Journal, cast: Cast): Promise<Entry[]> {
  for await (const entries of pages(journal, cast, { casterIds: [cast.server.caster.id] }, 0)) {
    const found = entries.find((it) => it.undoable && it.origin === null && it.status !== 'passed');
    if (found) return [{ ...found, isLast: true }];
  }
  return [];
}

async function numbered(journal: Journal, cast: Cast, number: number): Promise<Entry[]> {
  const row = await journal.cast(cast.serverId, number);
  if (row && row.caster_id !== cast.server.caster.id && !seesAll(cast))
    throw new Refusal(NEEDS_AUDIT_LOG);
  const entries = await entriesOf(journal, cast, row ? [row] : []);
  if (entries.length === 0) throw new Refusal(`I find no cast ${number}.`);
  return entries;
}

function lineOf(entry: Entry): string {
  const { number, origin, changed, undone, status } = entry;
  const marks = [`${changed} changed`];
  if (undone > 0) marks.push(`${undone} undone`);
  if (!['done', 'undone', 'passed'].includes(status)) marks.push(status);
  const caster = `<@${entry.caster_id}>${origin ? ` (${origin})` : ''}`;
  const spell = code(shorten(entry.spell, 150));
  return `**${number}.** ${timestamp(entry.started_at)} by ${caster}: ${spell} · ${marks.join(', ')}`;
}
