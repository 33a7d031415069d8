import type { GuildMember } from 'discord.js';
import { changeKeyOf, parseChangeKey } from '../../bot/model/journal/change.js';
import { findMembers } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import type { Call } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import type { KindSpec } from '../../spell/words/kind.js';
import type { ChangeKey } from '../../store/journal.js';
import type { ChangeRow } from '../../store/schema.js';
import { fold } from '../../text/characters.js';

import type { GetHouse } from '../house.js';
import { cardOf } from './card.js';
import { pastOfRecord } from './past.js';
import { actorField } from './people.js';
import { isActive, noteGaps, queryOf, visiblePages } from './reading.js';
import { CHANGE_FIELDS, lineOf } from './wording.js';

declare module '../../spell/words/kind.js' {
  interface Kinds {
    /** @internal */
    changes: ChangeRow;
    /** @internal */
    cases: ChangeRow;
  }
}

/** What `did:` takes besides the names of actions. */
const DEEDS = 'create edit purge prune block flag quarantine'.split(' ');

const STRUCTURE = ['roles', 'channels', 'threads', 'servers'];

export const RECORDED: Pick<
  KindSpec<ChangeRow>,
  'names' | 'line' | 'card' | 'tellsOf' | 'confidential' | 'standsFor'
> = {
  names: ({ label, reason }) => [label, reason ?? ''],
  line: lineOf,
  card: cardOf,
  tellsOf: (row) => row.channel_id,
  confidential: true,
  standsFor: {
    kind: 'members',
    of: async (row, call) => (await offendersOf([row], call))[0],
    onlyAsThis: true,
  },
};

function offendersOf(rows: readonly ChangeRow[], call: Context): Promise<GuildMember[]> {
  const onMembers = rows.filter(({ kind }) => kind === 'members' || kind === 'bots');
  return findMembers(call, [...new Set(onMembers.map((row) => row.target_id))]);
}

function parseDeed(text: string, { cast }: Call): string | undefined {
  const word = normalise(text);
  if (DEEDS.includes(word)) return word;
  return cast.vocabulary.lookUp(word).find(({ category }) => category === 'action')?.word;
}

function hasDone({ did, kind, field, reverses }: ChangeRow, deed: string): boolean {
  if (kind === 'messages' && (did === 'delete' || did === 'purge')) return deed === 'purge';
  if (deed === did || (deed === 'undo' && reverses !== null)) return true;
  if (!STRUCTURE.includes(kind) || field === null) return false;
  return deed === 'edit' || (did === 'edit' && deed === field);
}

export const changesTome = (house: GetHouse) =>
  tome(
    'changes',
    { description: 'What anyone has done to the server, and taking it back' },
    (t) => {
      t.kind<ChangeRow>('changes', {
        ...RECORDED,
        id: changeKeyOf,
        label: ({ did, label }) => `${did} ${label}`,
        fields: CHANGE_FIELDS,
        find: (ids, { cast }) =>
          cast.record.changes(
            cast.serverId,
            ids.map((id) => parseChangeKey(id) as ChangeKey),
          ),
      });

      t.field('actor', actorField('changes'));

      t.event('change', {
        description: 'Anyone changes the server: with a spell, by hand, or through another bot',
        kind: 'changes',
        permission: 'ViewAuditLog',
        changes: true,
        past: (call, since) => pastOfRecord(house, call, { since }),
      });

      t.type('changes', {
        description: 'What has been done to the server, by anyone',
        examples: ['changes within:1d', 'changes by:@mod within:1h undo'],
        synonyms: ['audit', 'auditlog', 'audit-log'],
        kind: 'changes',
        permission: 'ViewAuditLog',
        botPermission: 'none',
        async *get(call) {
          const query = queryOf(call);
          await noteGaps(house, call, query.since);
          yield* visiblePages(call, query);
        },
      });

      t.chapter({ kind: ['changes', 'cases'], permission: 'none' }, (c) => {
        c.filter('on', {
          description: 'What was done to this member',
          examples: ['cases on:@x'],
          value: 'member',
          test: (row, { value }) => row.target_id === value.id,
        });
        c.filter('by', {
          description: 'What this member did',
          examples: ['changes by:@mod within:1d'],
          value: 'member',
          test: (row, { value }) => row.actor_id === value.id,
        });
        c.filter('in', {
          description: 'What was done to this channel, or in it',
          examples: ['changes in:#general'],
          value: 'channel',
          test: (row, { value }) => row.channel_id === value.id,
        });
        c.filter('did', {
          description:
            'Of this action. `create` and `edit` count too, and deleting messages is `purge`',
          examples: ['changes did:ban,kick,delete'],
          value: { description: 'an action such as ban, or create or edit', parse: parseDeed },
          test: (row, { value }) => hasDone(row, value),
        });
        c.filter('within', {
          description: 'Done within this long',
          examples: ['cases within:30d'],
          value: 'duration',
          recent: true,
          test: (row, { value, now }) => Number(row.made_at) >= now - value,
        });
        c.filter('older', {
          description: 'Done longer ago than this',
          examples: ['cases did:warn older:1y pardon'],
          value: 'duration',
          test: (row, { value, now }) => Number(row.made_at) < now - value,
        });
        c.filter('contains', {
          description: 'Whose reason contains this text',
          examples: ['cases contains:raid'],
          value: 'text',
          test: ({ reason }, { value }) => fold(reason ?? '').includes(fold(value)),
        });
        c.filter('active', {
          description: 'Still in force: not ended, taken back or replaced',
          examples: ['cases active did:timeout,ban'],
          test: isActive,
        });
        c.filter('automatic', {
          description: 'Done by a ward, a schedule, a timer or AutoMod',
          examples: ['cases not automatic'],
          test: (row) => row.origin !== null,
        });
        c.selector('offenders', {
          description: 'The members that it was done to',
          examples: ['cases did:warn within:1d offenders'],
          gives: 'members',
          select: offendersOf,
        });
        c.selector('actors', {
          description: 'The members who did it',
          examples: ['changes did:delete within:1h actors'],
          gives: 'members',
          select: (rows, call) =>
            findMembers(call, [...new Set(rows.flatMap((row) => row.actor_id ?? []))]),
        });
        c.action('undo', {
          description:
            "Takes these back, and leaves what has been changed since. For others' it always asks",
          examples: ['changes by:@mod within:1h undo', 'case:12 undo'],
          undoes: 'changes',
          confirm: 'always',
          run() {
            throw new Refusal('Only the bot keeps a record.');
          },
        });
      });
    },
  );
