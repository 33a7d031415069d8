import { whyItCannotRun } from '../../bot/dry-run/dry-run.js';
import { type Loan, OFFERS, originOfLoan } from '../../bot/model/offer.js';
import { type Outcome, type Request, SUBJECT_GONE } from '../../bot/model/request.js';
import type { ServerLink } from '../../bot/model/server-view.js';
import { newChain, type WardEvent } from '../../bot/model/ward/happening.js';
import { castButton } from '../../bot/reply/controls/triggers.js';
import { Cast } from '../../bot/run/cast.js';
import type { Named } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import { code, shorten } from '../../spell/syntax/text.js';
import type { Awaitable } from '../../spell/words/context.js';
import type { EntryChange } from '../../store/entries.js';
import type { CastStarter } from '../cast-starter.js';
import type { JobRunner } from '../jobs/job-runner.js';
import { checkRoom, inTurn, lastRun, pinsOf, type SavedSpell, whyUnfit } from '../saved-spell.js';
import { nextRun, type Rhythm } from './when.js';

export const SCHEDULES = 'schedules';
const COUNTERS = 'counters';
const MOST_WAITING = 10_000;
const MOST_FOR_MEMBER = 10;

export interface Schedule extends SavedSpell {
  /** As it was typed: `every day 09:00`. */
  readonly when: string;
  /** Absent for one that runs once. */
  readonly rhythm?: Rhythm | undefined;
  readonly nextAt: number;
  readonly runsLeft?: number | undefined;
  /** What `this` was when it was saved. */
  readonly subject?: Named | undefined;
  /** A ward or an offer has left it as waiting work. */
  readonly byWard?: boolean | undefined;
  readonly loan?: Loan | undefined;
  /** What had set that ward off, and the wards behind it, none of which it may set off again. */
  readonly event?: WardEvent | undefined;
  readonly chain?: readonly string[] | undefined;
}

/** Refuses one more. Wards have room of their own, so that a raid cannot use up that of members. */
export function checkRoomForSchedule(stored: ReadonlyMap<string, Schedule>, byWard: boolean): void {
  if (!byWard) checkRoom(new Map([...stored].filter(([, it]) => !it.byWard)), SCHEDULES);
  else if (stored.size >= MOST_WAITING)
    throw new Refusal(`Wards can have at most ${MOST_WAITING} spells waiting.`);
}

/** Through offers, one member must not use up the room of all. */
export function whyNoRoomForMember(
  stored: ReadonlyMap<string, Schedule>,
  memberId: string,
  more: number,
): string | undefined {
  if (more === 0) return undefined;
  const waiting = [...stored.values()].filter(({ loan }) => loan?.borrowerId === memberId);
  if (waiting.length + more <= MOST_FOR_MEMBER) return undefined;
  return `You can have at most ${MOST_FOR_MEMBER} spells waiting.`;
}

/** The stored one that does the same at the same times, if there is one. */
export function twinOf(
  stored: ReadonlyMap<string, Schedule>,
  wanted: Omit<Schedule, 'name'>,
): Schedule | undefined {
  // Each `later` names another moment.
  if (wanted.byWard || wanted.when.startsWith('later')) return undefined;
  const essenceOf = ({ spell, channelId, rhythm, subject, runsLeft }: typeof wanted) =>
    JSON.stringify([spell.replace(/\s+/g, ' '), channelId, rhythm, subject, runsLeft]);
  return [...stored.values()].find(
    (it) =>
      !it.byWard &&
      essenceOf(it) === essenceOf(wanted) &&
      (it.rhythm || it.nextAt === wanted.nextAt),
  );
}

/** Spells that are cast at set times, as their authors. */
export class Schedules {
  constructor(
    private readonly starter: CastStarter,
    private readonly jobRunner: JobRunner,
  ) {
    jobRunner.handle('schedule', (serverId, name, dueAt) => this.#run(serverId, name, dueAt));
  }

  /** Resolves to its name. */
  add(serverId: string, schedule: Omit<Schedule, 'name'>): Promise<string> {
    const { services } = this.starter;
    const { entries } = services.store;
    return inTurn(services, serverId, async () => {
      const stored = entries.section<Schedule>(serverId, SCHEDULES);
      const twin = twinOf(stored, schedule);
      if (!twin) checkRoomForSchedule(stored, Boolean(schedule.byWard));
      const name = twin?.name ?? (await this.newName(serverId));
      await this.#save(serverId, { ...schedule, name });
      return name;
    });
  }

  pause(serverId: string, name: string, why: string): Promise<void> {
    return this.#amend(serverId, name, (schedule) => ({ ...schedule, paused: why }));
  }

  /** One that repeats goes on with its next run. One that runs once does so now, if it is overdue. */
  resume(serverId: string, name: string, takeover: Partial<SavedSpell>): Promise<void> {
    return this.#amend(serverId, name, async (schedule) => {
      const now = this.starter.services.clock.now();
      const next = schedule.nextAt > now ? schedule.nextAt : await this.#next(serverId, schedule);
      return { ...schedule, ...takeover, paused: undefined, nextAt: next ?? now };
    });
  }

  delete(serverId: string, name: string): Promise<void> {
    const { services } = this.starter;
    return inTurn(services, serverId, () =>
      this.store(serverId, [{ section: SCHEDULES, key: name, value: undefined }]),
    );
  }

  /**
   * Makes changes to the entries, all or none, and keeps the jobs of the schedules among them in
   * step. The jobs come first: after a crash in between, one without a schedule is just dropped.
   */
  async store(serverId: string, changes: readonly EntryChange[]): Promise<void> {
    const { jobs, entries } = this.starter.services.store;
    if (entries.isDraft(serverId)) return entries.change(serverId, changes);
    const own = changes.filter((it): it is EntryChange<Schedule> => it.section === SCHEDULES);
    const due = own.map(({ key, value }) => ({
      job: `schedule:${key}`,
      at: value?.paused ? undefined : value?.nextAt,
    }));
    for (const { job, at } of due) if (at) await jobs.put(serverId, job, at);
    await entries.change(serverId, changes);
    for (const { job, at } of due) {
      await (at ? this.jobRunner.put(serverId, job, at) : this.jobRunner.remove(serverId, job));
    }
  }

  /** A number that is never used again, so no old answer points at it. Call it in turn. */
  async newName(serverId: string): Promise<string> {
    const { entries } = this.starter.services.store;
    const number = (entries.get<number>(serverId, COUNTERS, SCHEDULES) ?? 0) + 1;
    await entries.set(serverId, COUNTERS, SCHEDULES, number);
    return String(number);
  }

  /** The server's time zone has changed, so its calendars point at other moments. */
  async retime(serverId: string): Promise<void> {
    const all = this.starter.services.store.entries.section<Schedule>(serverId, SCHEDULES);
    for (const { name, rhythm } of [...all.values()]) {
      if (!rhythm || !('cron' in rhythm)) continue;
      await this.#amend(serverId, name, async (schedule) => {
        const nextAt = await this.#next(serverId, schedule);
        return { ...schedule, nextAt: nextAt ?? schedule.nextAt };
      });
    }
  }

  #find(serverId: string, name: string): Schedule | undefined {
    return this.starter.services.store.entries.get<Schedule>(serverId, SCHEDULES, name);
  }

  #amend(serverId: string, name: string, change: (schedule: Schedule) => Awaitable<Schedule>) {
    return inTurn(this.starter.services, serverId, async () => {
      const schedule = this.#find(serverId, name);
      if (schedule) await this.#save(serverId, await change(schedule));
    });
  }

  #save(serverId: string, schedule: Schedule): Promise<void> {
    return this.store(serverId, [{ section: SCHEDULES, key: schedule.name, value: schedule }]);
  }

  /** Its first run after `since`, if it repeats. */
  #next(serverId: string, { rhythm, nextAt }: Schedule, since?: number) {
    const { clock, settings } = this.starter.services;
    return rhythm && nextRun(rhythm, nextAt, since ?? clock.now(), settings.timezone(serverId));
  }

  async #run(serverId: string, name: string, dueAt: number): Promise<number | undefined> {
    const { services, links, casts } = this.starter;
    const schedule = this.#find(serverId, name);
    if (!schedule || schedule.paused) return undefined;
    // A crash may have come after the run was stored and before the job was moved.
    if (schedule.nextAt > dueAt) return schedule.nextAt;

    const { authorId: userId, channelId, subject } = schedule;
    const borrowerId = schedule.loan?.borrowerId;
    const server = await links.open({ serverId, channelId, userId, borrowerId, subject });
    // Throwing leaves the job due for the next start.
    if (casts.closed) throw new Error('The bot is stopping.');
    const outcome = await this.#cast(server, schedule);
    if (casts.closed && outcome.state === 'cancelled') throw new Error('The bot is stopping.');

    const next = await inTurn(services, serverId, () => this.#settle(serverId, schedule, outcome));
    await this.#complain(server, schedule, outcome);
    return next;
  }

  async #cast(server: ServerLink, schedule: Schedule): Promise<Outcome> {
    const { name, savedAt, nextAt, via, byWard, loan } = schedule;
    const { services, casts } = this.starter;
    const isWithdrawn =
      loan && !services.store.entries.get(server.serverId ?? '', OFFERS, loan.offer.name);
    if (isWithdrawn) return { state: 'nothing', text: '' };
    const unfit = whyUnfit(server);
    if (unfit) return { state: 'refused', text: unfit, lasting: true };
    const sourceId = `schedule:${name}:${savedAt}:${nextAt}`;
    const origin =
      loan && server.borrower
        ? originOfLoan(loan.offer.name, server.borrower)
        : `schedule ${name}${byWard ? ' of a ward' : ''}`;
    const request: Request = {
      text: spellOf(schedule),
      event: schedule.event,
      chain: newChain(schedule.chain),
      sourceId,
      server,
      outlet: server.outlet(),
      origin,
      via,
      loan,
      discreet: byWard,
      pins: pinsOf(schedule),
    };
    const outcome = await casts.start(request);
    if (outcome.state !== 'nothing') return outcome;
    // There may have been nothing to do because it can no longer be done.
    const why = await whyItCannotRun(new Cast(request, services, { runner: 'schedule' }));
    return why ? { state: 'refused', text: why, lasting: true } : outcome;
  }

  /** Stores a run's outcome, and resolves to when the schedule is due again. */
  async #settle(serverId: string, ran: Schedule, outcome: Outcome): Promise<number | undefined> {
    const { store, clock } = this.starter.services;
    const { name } = ran;
    const stored = this.#find(serverId, name);
    if (!stored) return undefined;
    const now = Math.max(ran.nextAt, clock.now());
    const schedule = { ...stored, last: lastRun(now, outcome) };
    // Nobody will come back to resume what a ward has left.
    if (outcome.lasting && !ran.byWard) {
      await store.entries.set(serverId, SCHEDULES, name, { ...schedule, paused: outcome.text });
      return undefined;
    }
    const runsLeft = schedule.runsLeft && schedule.runsLeft - 1;
    const nextAt = runsLeft === 0 ? undefined : await this.#next(serverId, ran, now);
    if (nextAt === undefined) await store.entries.delete(serverId, SCHEDULES, name);
    else await store.entries.set(serverId, SCHEDULES, name, { ...schedule, runsLeft, nextAt });
    return nextAt;
  }

  /** A cast that got as far as the journal has reported for itself. */
  async #complain(
    server: ServerLink,
    { name, spell, byWard, loan }: Schedule,
    outcome: Outcome,
  ): Promise<void> {
    if (outcome.number !== undefined || !['refused', 'failed'].includes(outcome.state)) return;
    // Messages are deleted all the time, and with one goes the work that a ward has left on it.
    if (byWard && outcome.text.includes(SUBJECT_GONE)) return;
    const { settings, logger } = this.starter.services;
    const { serverId = '', channelId } = server;
    const resume = `schedules name:${name} resume`;
    const what = `Schedule ${name} (${code(shorten(spell, 200))})`;
    const why = shorten(outcome.text, 1200);
    const isPaused = outcome.lasting && !byWard;
    const content = isPaused
      ? `${what} is paused. ${why}\n${code(settings.prefix(serverId) + resume)} starts it again.`
      : `${what} did not run. ${why}`;
    const buttons = isPaused
      ? [castButton({ label: 'Take it over', style: 'primary' }, resume)]
      : [];
    const log =
      server.mayPostIn(channelId) && !byWard ? undefined : settings.logChannelId(serverId);
    // The reason may name what the member of an offer cannot see.
    if (loan && !log) return;
    try {
      await server.outlet(log).send({ content, buttons });
    } catch (err) {
      logger.warn({ err, server: serverId }, 'Could not report on a schedule');
    }
  }
}
