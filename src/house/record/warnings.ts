import type { TypeCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import type { ChangeRow } from '../../store/schema.js';
import { caseCounter, queryOf } from './reading.js';

/** A case that warns. */
export interface Warning {
  readonly case: number;
  readonly memberId: string;
  readonly member: string;
  /** Unknown for some that came from another bot. */
  readonly moderatorId: string | null;
  readonly reason: string | null;
  readonly at: number;
}

/** The warnings that count, for tomes. A `warn` on members is put on the record by the bot itself. */
export const warningsOnRecord = {
  /** In pages, newest first, as the `get` of a type may give them. */
  async *pages(call: TypeCall): AsyncGenerator<Warning[]> {
    const { record, serverId } = call.cast;
    const query = { ...queryOf(call), cases: 'counting', did: 'warn' } as const;
    for await (const page of record.pages(serverId, query)) yield page.map(warningOf);
  },

  /** Gives a function that says how many a member has. */
  counter(call: Context): (memberId: string) => Promise<number> {
    return caseCounter(call, 'warn');
  },

  /** Strikes one from every count, in the caster's name. */
  async pardon(warning: Warning, call: Context): Promise<void> {
    const { cast, caster, now } = call;
    const [row] = await cast.record.cases(cast.serverId, [warning.case]);
    if (!row || row.struck) return;
    await cast.record.correct(row, { struck: 1 }, { did: 'pardon', by: caster.id, at: now });
  },

  /** The item of the kind `cases` that a warning is. */
  async caseOf(warning: Warning, call: Context): Promise<unknown> {
    const { record, serverId } = call.cast;
    return (await record.cases(serverId, [warning.case]))[0];
  },
};

function warningOf(row: ChangeRow): Warning {
  return {
    case: Number(row.case_number),
    memberId: row.target_id,
    member: row.label,
    moderatorId: row.actor_id,
    reason: row.reason,
    at: Number(row.made_at),
  };
}
