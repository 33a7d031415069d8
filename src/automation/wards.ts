import { RITUALS } from '../bot/cast.js';
import type { Subject } from '../bot/scene.js';
import type { Vocabulary } from '../spell/vocabulary.js';
import type { Automaton, Backstage } from './backstage.js';
import { Digest } from './digest.js';
import { Sentry } from './sentry.js';

export const WARDS = 'wards';

/** Each event, with the kind of its subject. */
export const WARD_EVENTS = {
  message: 'messages',
  edit: 'messages',
  reaction: 'messages',
  join: 'members',
  leave: 'members',
  voice: 'members',
} as const;

export type WardEvent = keyof typeof WARD_EVENTS;

export interface Ward extends Automaton {
  readonly event: WardEvent;
}

export interface Happening {
  readonly event: WardEvent;
  readonly serverId: string;
  readonly channelId: string | undefined;
  /** The adapter's object for that channel. */
  readonly channel: unknown;
  /** The same for an event that is delivered twice. */
  readonly key: string;
  readonly subject: Subject;
}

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
  readonly #digest: Digest;

  constructor(private readonly backstage: Backstage) {
    this.#digest = new Digest(backstage);
  }

  watches(serverId: string | null, event: WardEvent): boolean {
    return serverId !== null && this.#garrison(serverId)?.byEvent[event] !== undefined;
  }

  notice(happening: Happening): void {
    const now = this.backstage.services.clock.now();
    for (const sentry of this.#garrison(happening.serverId)?.byEvent[happening.event] ?? []) {
      sentry.notice(happening, now);
    }
  }

  /** A role or channel has gone, or the caches were refilled, so the wards are checked again. */
  forget(serverId: string): void {
    for (const sentry of this.#garrisons.get(serverId)?.sentries.values() ?? []) sentry.forget();
  }

  close(): void {
    this.#digest.close();
  }

  #garrison(serverId: string): Garrison | undefined {
    const { services } = this.backstage;
    const { entries } = services.store;
    const wards = entries.section<Ward>(serverId, WARDS);
    if (wards.size === 0) return undefined;
    const old = this.#garrisons.get(serverId);
    const version = entries.version(serverId);
    const vocabulary = services.vocabulary();
    if (old?.version === version && old.vocabulary === vocabulary) return old;

    const stamp =
      JSON.stringify([...entries.section(serverId, RITUALS)]) + services.settings.stamp(serverId);
    if (old?.stamp !== stamp || old.vocabulary !== vocabulary) this.forget(serverId);
    const sentries = new Map<string, Sentry>();
    const byEvent: Garrison['byEvent'] = {};
    for (const ward of [...wards.values()].sort((a, b) => a.savedAt - b.savedAt)) {
      if (ward.paused) continue;
      const kept = old?.sentries.get(ward.name);
      const sentry = kept?.standsFor(ward)
        ? kept
        : new Sentry(serverId, ward, this.backstage, this.#digest);
      sentries.set(ward.name, sentry);
      byEvent[ward.event] = [...(byEvent[ward.event] ?? []), sentry];
    }
    const garrison = { version, vocabulary, stamp, sentries, byEvent };
    this.#garrisons.set(serverId, garrison);
    return garrison;
  }
}
