import { LISTS, RITUALS, type StoredList } from '../../bot/model/setup.js';
import type { Cause, EventSink } from '../../bot/model/ward/happening.js';
import type { Happening } from '../../spell/words/event.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { CastStarter } from '../cast-starter.js';
import { eventsOf, occurrenceOf, WARDS, type Ward } from './ward.js';
import { WardReports } from './ward-reports.js';
import { WardRunner } from './ward-runner.js';

/** One server's ward runners, and what they were made for. */
interface ServerWards {
  readonly version: number;
  readonly vocabulary: Vocabulary;
  /** What a ward's spell depends on besides the words. */
  readonly stamp: string;
  readonly runners: ReadonlyMap<string, WardRunner>;
  readonly byEvent: ReadonlyMap<string, WardRunner[]>;
}

/** Spells that are cast when something happens, as their authors. */
export class Wards implements EventSink {
  readonly #servers = new Map<string, ServerWards>();
  readonly #reports: WardReports;

  constructor(private readonly starter: CastStarter) {
    this.#reports = new WardReports(starter);
  }

  watches(serverId: string | null | undefined, event: string): boolean {
    return Boolean(serverId && this.#wardsOf(serverId)?.byEvent.has(event));
  }

  fire(serverId: string, name: string, happening: Happening, cause?: Cause): boolean {
    const runners = this.#wardsOf(serverId)?.byEvent.get(name);
    if (!runners) return false;
    const { services, links } = this.starter;
    const vocabulary = services.vocabulary();
    const event = vocabulary.events.get(name);
    const kind = vocabulary.kind(event?.kind);
    // Wards that heard all that other wards do would never come to rest.
    if (!kind || (cause?.origin !== undefined && !cause.loan && !event?.chains)) return false;

    const occurrence = occurrenceOf(
      name,
      kind,
      happening,
      services.clock.now(),
      links,
      cause?.chain,
    );
    let isTakenUp = false;
    for (const runner of runners) if (runner.notice(occurrence)) isTakenUp = true;
    return isTakenUp;
  }

  /** A role or channel has gone, or the caches were refilled, so the wards are checked again. */
  forget(serverId: string): void {
    const runners = this.#servers.get(serverId)?.runners.values() ?? [];
    for (const runner of runners) runner.spell.forget();
  }

  /** Pauses at once the wards that can no longer run, so that nobody finds out during a raid. */
  review(serverId: string, userId?: string): void {
    for (const runner of this.#wardsOf(serverId)?.runners.values() ?? []) runner.review(userId);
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
    const lists = [...entries.section<StoredList>(serverId, LISTS).values()];
    const stamp = rituals + lists.map((it) => it.revision) + services.settings.stamp(serverId);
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
    const byEvent = new Map<string, WardRunner[]>();
    for (const ward of wards.sort((a, b) => a.savedAt - b.savedAt)) {
      if (ward.paused) continue;
      const kept = old?.runners.get(ward.name);
      const runner = kept?.standsFor(ward)
        ? kept
        : new WardRunner(serverId, ward, this.starter, this.#reports);
      runners.set(ward.name, runner);
      for (const event of eventsOf(ward))
        byEvent.set(event, [...(byEvent.get(event) ?? []), runner]);
    }
    return { runners, byEvent };
  }
}
