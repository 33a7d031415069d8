import { randomUUID } from 'node:crypto';
import type { EventSink, Happening } from '../../bot/model/happening.js';
import { RITUALS } from '../../bot/model/setup.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { CastStarter } from '../cast-starter.js';
import { type Occurrence, WARD_EVENTS, WARDS, type Ward, type WardEvent } from './ward.js';
import { WardReports } from './ward-reports.js';
import { WardRunner } from './ward-runner.js';

/** One server's ward runners, and what they were made for. */
interface ServerWards {
  readonly version: number;
  readonly vocabulary: Vocabulary;
  /** What a ward's spell depends on besides the words. */
  readonly stamp: string;
  readonly runners: ReadonlyMap<string, WardRunner>;
  readonly byEvent: Partial<Record<WardEvent, WardRunner[]>>;
}

/** Spells that are cast when something happens, as their authors. */
export class Wards implements EventSink {
  readonly #servers = new Map<string, ServerWards>();
  readonly #reports: WardReports;

  constructor(private readonly starter: CastStarter) {
    this.#reports = new WardReports(starter);
  }

  watches(serverId: string | null | undefined, event: string): boolean {
    return Boolean(serverId && this.#wardsOf(serverId)?.byEvent[event as WardEvent]);
  }

  fire(serverId: string, event: string, happening: Happening): void {
    const kind = this.starter.services.vocabulary().kind(WARD_EVENTS[event as WardEvent]);
    if (!kind) return;
    const { subject: item, channelId, key = randomUUID() } = happening;
    const subject = { kind: kind.name, id: kind.id(item), item };
    this.notice({
      event: event as WardEvent,
      serverId,
      channelId: channelId ?? undefined,
      channel: undefined,
      key,
      subject,
    });
  }

  notice(occurrence: Occurrence): void {
    const now = this.starter.services.clock.now();
    const runners = this.#wardsOf(occurrence.serverId)?.byEvent[occurrence.event] ?? [];
    for (const runner of runners) runner.notice(occurrence, now);
  }

  /** A role or channel has gone, or the caches were refilled, so the wards are checked again. */
  forget(serverId: string): void {
    const runners = this.#servers.get(serverId)?.runners.values() ?? [];
    for (const runner of runners) runner.spell.forget();
  }

  close(): void {
    this.#reports.close();
  }

  /** It follows the store by its version, so a ward that another process saves is seen too. */
  #wardsOf(serverId: string): ServerWards | undefined {
    const { services } = this.starter;
    const { entries } = services.store;
    if (entries.section(serverId, WARDS).size === 0) return undefined;
    const old = this.#servers.get(serverId);
    const version = entries.version(serverId);
    const vocabulary = services.vocabulary();
    if (old?.version === version && old.vocabulary === vocabulary) return old;

    const rituals = JSON.stringify([...entries.section(serverId, RITUALS)]);
    const stamp = rituals + services.settings.stamp(serverId);
    if (old?.stamp !== stamp || old.vocabulary !== vocabulary) this.forget(serverId);
    const serverWards = { version, vocabulary, stamp, ...this.#runnersFor(serverId, old) };
    this.#servers.set(serverId, serverWards);
    return serverWards;
  }

  /** A runner for each ward that is not paused. An unchanged ward keeps the one that it has. */
  #runnersFor(
    serverId: string,
    old: ServerWards | undefined,
  ): Pick<ServerWards, 'runners' | 'byEvent'> {
    const wards = [...this.starter.services.store.entries.section<Ward>(serverId, WARDS).values()];
    const runners = new Map<string, WardRunner>();
    const byEvent: ServerWards['byEvent'] = {};
    for (const ward of wards.sort((a, b) => a.savedAt - b.savedAt)) {
      if (ward.paused) continue;
      const kept = old?.runners.get(ward.name);
      const runner = kept?.standsFor(ward)
        ? kept
        : new WardRunner(serverId, ward, this.starter, this.#reports);
      runners.set(ward.name, runner);
      byEvent[ward.event] = [...(byEvent[ward.event] ?? []), runner];
    }
    return { runners, byEvent };
  }
}
