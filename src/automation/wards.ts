import { RITUALS } from '../bot/cast.js';
import type { Vocabulary } from '../spell/vocabulary.js';
import type { Backstage } from './backstage.js';
import { Sentry } from './sentry.js';
import { type Happening, WARDS, type Ward, type WardEvent } from './ward.js';
import { WardReports } from './ward-reports.js';

/** One server's sentries, and what they were posted for. */
interface Garrison {
  readonly version: number;
  readonly vocabulary: Vocabulary;
  /** What a ward's spell depends on besides the words. */
  readonly stamp: string;
  readonly sentries: ReadonlyMap<string, Sentry>;
  readonly byEvent: Partial<Record<WardEvent, Sentry[]>>;
}

/** Spells that are cast when something happens, as their authors. */
export class Wards {
  readonly #garrisons = new Map<string, Garrison>();
  readonly #reports: WardReports;

  constructor(private readonly backstage: Backstage) {
    this.#reports = new WardReports(backstage);
  }

  watches(serverId: string | null, event: WardEvent): boolean {
    return serverId !== null && this.#garrison(serverId)?.byEvent[event] !== undefined;
  }

  notice(happening: Happening): void {
    const now = this.backstage.services.clock.now();
    const sentries = this.#garrison(happening.serverId)?.byEvent[happening.event] ?? [];
    for (const sentry of sentries) sentry.notice(happening, now);
  }

  /** A role or channel has gone, or the caches were refilled, so the wards are checked again. */
  forget(serverId: string): void {
    const sentries = this.#garrisons.get(serverId)?.sentries.values() ?? [];
    for (const sentry of sentries) sentry.spell.forget();
  }

  close(): void {
    this.#reports.close();
  }

  /** It follows the store by its version, so a ward that another process saves is seen too. */
  #garrison(serverId: string): Garrison | undefined {
    const { services } = this.backstage;
    const { entries } = services.store;
    if (entries.section(serverId, WARDS).size === 0) return undefined;
    const old = this.#garrisons.get(serverId);
    const version = entries.version(serverId);
    const vocabulary = services.vocabulary();
    if (old?.version === version && old.vocabulary === vocabulary) return old;

    const rituals = JSON.stringify([...entries.section(serverId, RITUALS)]);
    const stamp = rituals + services.settings.stamp(serverId);
    if (old?.stamp !== stamp || old.vocabulary !== vocabulary) this.forget(serverId);
    const garrison = { version, vocabulary, stamp, ...this.#post(serverId, old) };
    this.#garrisons.set(serverId, garrison);
    return garrison;
  }

  /** A sentry for each ward that is not paused. An unchanged ward keeps the one that it has. */
  #post(serverId: string, old: Garrison | undefined): Pick<Garrison, 'sentries' | 'byEvent'> {
    const wards = [
      ...this.backstage.services.store.entries.section<Ward>(serverId, WARDS).values(),
    ];
    const sentries = new Map<string, Sentry>();
    const byEvent: Garrison['byEvent'] = {};
    for (const ward of wards.sort((a, b) => a.savedAt - b.savedAt)) {
      if (ward.paused) continue;
      const kept = old?.sentries.get(ward.name);
      const sentry = kept?.standsFor(ward)
        ? kept
        : new Sentry(serverId, ward, this.backstage, this.#reports);
      sentries.set(ward.name, sentry);
      byEvent[ward.event] = [...(byEvent[ward.event] ?? []), sentry];
    }
    return { sentries, byEvent };
  }
}
