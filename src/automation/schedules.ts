import type { Outcome } from '../bot/run.js';
import type { Scene } from '../bot/scene.js';
import type { Named } from '../spell/spell.js';
import { code, shorten } from '../spell/text.js';
import type { Agenda } from './agenda.js';
import { type Automaton, type Backstage, lastRun } from './backstage.js';
import { nextRun, type Rhythm } from './when.js';

export const SCHEDULES = 'schedules';

export interface Schedule extends Automaton {
  /** As it was typed: `every day 09:00`. */
  readonly when: string;
  /** Absent for one that runs once. */
  readonly rhythm?: Rhythm | undefined;
  readonly nextAt: number;
  readonly runsLeft?: number | undefined;
  /** What `this` was when it was saved. */
  readonly subject?: Named | undefined;
}

/** Spells that are cast at set times, as their authors. */
export class Schedules {
  constructor(
    private readonly backstage: Backstage,
    private readonly agenda: Agenda,
  ) {
    agenda.handle('schedule', (serverId, name, dueAt) => this.#run(serverId, name, dueAt));
  }

  /** The job comes first: after a crash in between, one without a schedule is just dropped. */
  async save(serverId: string, schedule: Schedule): Promise<void> {
    const { store, clock } = this.backstage.services;
    const job = `schedule:${schedule.name}`;
    if (!schedule.paused)
      await store.jobs.put(serverId, job, Math.max(schedule.nextAt, clock.now()));
    await store.entries.set(serverId, SCHEDULES, schedule.name, schedule);
    if (schedule.paused) await this.agenda.remove(serverId, job);
    else await this.agenda.put(serverId, job, schedule.nextAt);
  }

  async delete(serverId: string, name: string): Promise<void> {
    await this.backstage.services.store.entries.delete(serverId, SCHEDULES, name);
    await this.agenda.remove(serverId, `schedule:${name}`);
  }

  /** When a paused schedule would run again. One that was to run once is overdue, or still ahead. */
  async resumedAt(serverId: string, { rhythm, nextAt }: Schedule): Promise<number> {
    const { clock, settings } = this.backstage.services;
    const now = clock.now();
    if (!rhythm || nextAt > now) return Math.max(nextAt, now);
    return nextRun(rhythm, nextAt, now, settings.timezone(serverId));
  }

  /** The server's time zone has changed, so its calendars point at other moments. */
  async retime(serverId: string): Promise<void> {
    const { store, clock, settings } = this.backstage.services;
    for (const schedule of [...store.entries.section<Schedule>(serverId, SCHEDULES).values()]) {
      const { rhythm } = schedule;
      if (!rhythm || !('cron' in rhythm)) continue;
      const nextAt = await nextRun(rhythm, clock.now(), clock.now(), settings.timezone(serverId));
      await this.save(serverId, { ...schedule, nextAt });
    }
  }

  async #run(serverId: string, name: string, dueAt: number): Promise<number | undefined> {
    const { services, stage, casts } = this.backstage;
    const { store, clock, settings } = services;
    const find = () => store.entries.get<Schedule>(serverId, SCHEDULES, name);
    const schedule = find();
    if (!schedule || schedule.paused) return undefined;
    // A crash may have come after the run was stored and before the job was moved.
    if (schedule.nextAt > dueAt) return schedule.nextAt;

    const { authorId: userId, channelId, subject } = schedule;
    const scene = await stage.scene({ serverId, channelId, userId, subject });
    if (casts.closed) throw new Error('The bot is stopping.');
    const outcome = await this.#cast(scene, schedule);
    if (casts.closed && outcome.state === 'cancelled') throw new Error('The bot is stopping.');

    const current = find();
    if (current?.savedAt !== schedule.savedAt) return current?.nextAt;
    const now = Math.max(dueAt, clock.now());
    const last = lastRun(now, outcome);
    const runsLeft = current.runsLeft && current.runsLeft - 1;
    let nextAt: number | undefined;
    if (outcome.lasting) {
      await store.entries.set(serverId, SCHEDULES, name, {
        ...current,
        last,
        paused: outcome.text,
      });
    } else if (current.rhythm && runsLeft !== 0) {
      nextAt = await nextRun(current.rhythm, dueAt, now, settings.timezone(serverId));
      await store.entries.set(serverId, SCHEDULES, name, { ...current, last, runsLeft, nextAt });
    } else await store.entries.delete(serverId, SCHEDULES, name);
    await this.#complain(scene, schedule, outcome);
    return nextAt;
  }

  async #cast(scene: Scene, { name, spell, savedAt, nextAt }: Schedule): Promise<Outcome> {
    if (scene.trouble) return { state: 'refused', text: scene.trouble, lasting: true };
    const sourceId = `schedule:${name}:${savedAt}:${nextAt}`;
    const origin = `schedule ${name}`;
    return this.backstage.casts.start({
      text: spell,
      sourceId,
      scene,
      outlet: scene.outlet(),
      origin,
    });
  }

  /** A cast that got as far as the journal has reported for itself. */
  async #complain(scene: Scene, { name, spell }: Schedule, outcome: Outcome): Promise<void> {
    const { settings, logger } = this.backstage.services;
    if (outcome.number !== undefined || !['refused', 'failed'].includes(outcome.state)) return;
    const resume = code(`${settings.prefix(scene.serverId)}schedules name:${name} resume`);
    const what = `Schedule ${name} (${code(shorten(spell, 200))})`;
    const why = shorten(outcome.text, 1200);
    const content = outcome.lasting
      ? `${what} is paused. ${why}\n${resume} starts it again.`
      : `${what} did not run. ${why}`;
    const log = scene.mayPostIn(scene.channelId)
      ? undefined
      : settings.logChannelId(scene.serverId ?? '');
    await scene
      .outlet(log)
      .send({ content })
      .catch((err) =>
        logger.warn({ err, server: scene.serverId }, 'Could not report on a schedule'),
      );
  }
}
