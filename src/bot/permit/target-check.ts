import type { Definition } from '../../spell/words/definition.js';
import type { Kind } from '../../spell/words/kind.js';
import type { Permission } from '../../spell/words/needs.js';
import type { Change } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import { Forbidden, neededFor, type Rights, withNeeds } from './rights.js';
import { furtherDenial, oppositesOf } from './same-effect.js';

export const ABSENT = 'not in the server';

/** Safety rules 1 and 2, for each target of one task. */
export class TargetCheck {
  readonly #word: Definition;
  readonly #needed: readonly Permission[];
  /** An undo of `ban` is an `unban`, so a rule that denies either one holds. */
  readonly #opposites: readonly Definition[];
  readonly #channels = new Map<string, string | undefined>();
  #reached = false;

  /** Throws if the action is out of the question whatever its targets. */
  constructor(
    private readonly rights: Rights,
    private readonly task: Task,
    givenDiscord: boolean,
  ) {
    const { definition, mode, kind } = task;
    this.#word = definition.spec.needs ? withNeeds(definition, task.call()) : definition;
    this.#needed = neededFor(this.#word, givenDiscord);
    this.#opposites = mode === 'reversal' ? oppositesOf(rights.facts.vocabulary, definition) : [];
    // Only now is it known what a plain word yielded, or what an undo will change.
    const isNews = mode === 'reversal' || this.#needed !== definition.permissions;
    if (!isNews) return;
    const objection =
      rights.objectionTo({ definition: this.#word, kind }, this.#needed) ?? this.#oppositeDenial();
    if (objection) throw new Forbidden(objection);
  }

  /** Why the target must be skipped. */
  objection(item: unknown, kind: Kind): string | undefined {
    const { spec } = this.task.definition;
    const forbidden = this.#inChannelOf(item, kind);
    this.#reached ||= !forbidden;
    if (forbidden || this.task.mode === 'answer') return forbidden;
    if (!spec.reachesAbsent && this.rights.facts.server.isAbsent(item)) return ABSENT;
    return spec.harmless ? undefined : this.rights.rankObjection(item, this.task.action);
  }

  /** The role that is granted, or the channel that is written to, must be in reach too. */
  objectionToOther(item: unknown, kind: Kind): string | undefined {
    const isFree = this.task.definition.spec.harmless && kind.name === 'members';
    const rank = isFree ? undefined : this.rights.rankObjection(item, this.task.action);
    return this.#inChannelOf(item, kind) ?? (rank && `${kind.singular} is ${rank}`);
  }

  /** Why a stored change must be skipped, for its target or for its second item. */
  objectionToChange({ target, other }: Change): string | undefined {
    const { kind, otherKind } = this.task;
    return this.objection(target, kind) ?? (otherKind && this.objectionToOther(other, otherKind));
  }

  /** To be called after the last target: a spell that is forbidden for all of them is refused. */
  conclude(): void {
    const [objection] = this.#channels.values();
    if (objection && !this.#reached) throw new Forbidden(objection);
  }

  #inChannelOf(item: unknown, kind: Kind): string | undefined {
    const id = kind.channel?.(item);
    if (id === undefined) return undefined;
    if (!this.#channels.has(id)) {
      const objection = this.rights.see(id, Boolean(kind.written))
        ? (this.rights.objection(this.#word, this.#needed, id) ??
          this.#oppositeDenial(id) ??
          (this.task.mode === 'reversal' ? undefined : furtherDenial(this.rights, this.task, id)))
        : 'That channel is out of sight.';
      this.#channels.set(id, objection);
    }
    return this.#channels.get(id);
  }

  #oppositeDenial(channelId?: string): string | undefined {
    return this.#opposites.map((word) => this.rights.denial(word, channelId)).find(Boolean);
  }
}
