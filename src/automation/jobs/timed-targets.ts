import { changeKeyOf } from '../../bot/model/journal/change.js';
import { TIMER } from '../../bot/model/request.js';
import type { Finding } from '../../bot/resume/timed-target.js';
import { inspectTimed } from '../../bot/resume/timed-target.js';
import { Cast } from '../../bot/run/cast.js';
import { unlessRefused } from '../../spell/syntax/errors.js';
import type { Journal } from '../../store/journal.js';
import type { CastRow, ChangeRow } from '../../store/schema.js';
import type { CastStarter } from '../cast-starter.js';

/** What is known of one server's timed changes. */
interface Followed {
  /** Their targets and second items. */
  readonly ids: Set<string>;
  /** The changes that have been seen in force. Until then, a state that differs may just be late. */
  readonly seen: Set<string>;
  /** The ids that have been heard of since the last look, and those of them that have joined. */
  news: { ids: Set<string>; rejoined: Set<string> } | undefined;
  looking: Promise<void>;
}

/**
 * Follows the targets of timed changes. A change that a person reverses loses its timer, one that a
 * member sheds by leaving is put back, and an end that had to wait is made when it can be.
 */
export class TimedTargets {
  readonly #servers = new Map<string, Followed>();

  constructor(private readonly starter: CastStarter) {}

  follow(serverId: string, ids: Iterable<string>): void {
    for (const id of ids) {
      this.#followed(serverId).ids.add(id);
      this.heard(serverId, id);
    }
  }

  /** Discord has told of a change to this member, channel or message. */
  heard(serverId: string, id: string, hasJoined = false): void {
    const followed = this.#servers.get(serverId);
    if (!followed?.ids.has(id)) return;
    if (!followed.news) {
      const news = { ids: new Set<string>(), rejoined: new Set<string>() };
      followed.news = news;
      this.#inTurn(followed, () => {
        followed.news = undefined;
        return this.#look(serverId, followed, news);
      });
    }
    followed.news.ids.add(id);
    if (hasJoined) followed.news.rejoined.add(id);
  }

  /** Looks at everything, in one server or in all, as events may have been missed. */
  async catchUp(serverId?: string): Promise<void> {
    const { services, serves } = this.starter;
    const rows = await services.store.journal.unended(services.clock.now(), serverId);
    const ours = rows.filter(({ server_id }) => serves(server_id));
    for (const row of ours) {
      this.#followed(row.server_id).seen.add(changeKeyOf(row));
      this.follow(row.server_id, idsOf(row));
    }
  }

  /** These changes have had their end, so their targets may be of no more interest. */
  ended(serverId: string, rows: readonly ChangeRow[]): void {
    for (const row of rows) {
      this.#servers.get(serverId)?.seen.delete(changeKeyOf(row));
      for (const id of idsOf(row)) this.heard(serverId, id);
    }
  }

  #followed(serverId: string): Followed {
    const followed = this.#servers.get(serverId) ?? {
      ids: new Set(),
      seen: new Set(),
      news: undefined,
      looking: Promise.resolve(),
    };
    this.#servers.set(serverId, followed);
    return followed;
  }

  #inTurn(followed: Followed, work: () => Promise<void>): void {
    const turn = followed.looking.then(work);
    followed.looking = turn.catch(() => {});
    this.starter.track(turn);
  }

  async #look(
    serverId: string,
    followed: Followed,
    news: NonNullable<Followed['news']>,
  ): Promise<void> {
    const { services, links, casts } = this.starter;
    const { journal } = services.store;
    if (casts.closed || !links.isAvailable(serverId)) return;
    const heardOf = (row: ChangeRow) => idsOf(row).some((id) => news.ids.has(id));
    const timed = (await journal.unended(services.clock.now(), serverId, [...news.ids])).filter(
      heardOf,
    );
    const kept = new Set(timed.flatMap(idsOf));
    for (const id of news.ids)
      if (!kept.has(id) && !followed.news?.ids.has(id)) followed.ids.delete(id);
    const actions = new Map<string, ChangeRow[]>();
    for (const row of await newestOf(journal, serverId, timed)) {
      const key = `${row.cast_number} ${row.verb}`;
      actions.set(key, [...(actions.get(key) ?? []), row]);
    }
    for (const rows of actions.values())
      await this.#settle(serverId, followed, rows, news.rejoined);
  }

  async #settle(
    serverId: string,
    { seen }: Followed,
    rows: readonly ChangeRow[],
    rejoined: ReadonlySet<string>,
  ): Promise<void> {
    const { services, links } = this.starter;
    const { journal } = services.store;
    const stored = (await journal.cast(serverId, rows[0]?.cast_number ?? 0)) as CastRow;
    const server = await links.open({
      serverId,
      channelId: stored.channel_id,
      userId: stored.caster_id,
    });
    const cast = new Cast(
      { text: stored.spell, sourceId: stored.source_id, server, origin: TIMER },
      services,
    );
    const findings = await inspectTimed(cast, services.locks, stored, rows, rejoined).catch(
      unlessRefused,
    );
    const found = (...wanted: Finding[]) =>
      rows.filter((row) => wanted.some((it) => findings?.get(row) === it));
    for (const row of found('stands')) seen.add(changeKeyOf(row));
    for (const row of found('put back')) seen.delete(changeKeyOf(row));
    const reversed = found('differs').filter((row) => seen.has(changeKeyOf(row)) || row.waiting);
    await journal.supersede(serverId, [...reversed, ...found('void')]);
    const back = found('put back', 'stands').filter(
      (row) => rejoined.has(row.target_id) || findings?.get(row) === 'put back',
    );
    await journal.update(serverId, [{ keys: back, set: { put_back_at: cast.now } }]);
    if (found('due').length > 0) await services.endAt(serverId, stored.number, cast.now);
  }
}

function idsOf({ target_id, other_id }: ChangeRow): string[] {
  return other_id === null ? [target_id] : [target_id, other_id];
}

/** Those of the changes over which no later one lies. */
async function newestOf(
  journal: Journal,
  serverId: string,
  rows: readonly ChangeRow[],
): Promise<ChangeRow[]> {
  const newest = new Map<string, string>();
  for (const row of await journal.inForce(serverId, [...new Set(rows.map(({ facet }) => facet))])) {
    if (!newest.has(row.facet)) newest.set(row.facet, changeKeyOf(row));
  }
  return rows.filter((row) => newest.get(row.facet) === changeKeyOf(row));
}
