import type { Use } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, escapeText, listed } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Permission } from '../../spell/words/needs.js';
import type { CastFacts } from '../model/cast-facts.js';
import { isModerator } from '../model/moderators.js';
import { concerns, covers, describeRule, type Rule, type Ruled, strength } from '../model/rule.js';
import type { Actor } from '../model/server-view.js';
import { eachOf } from '../model/server-view.js';
import { RULES } from '../model/setup.js';

const ADMINISTRATOR: readonly Permission[] = ['Administrator'];

/** Discord's apps show these under other names than its API does. */
const SHOWN_AS: Partial<Record<Permission, string>> = { ManageGuild: 'Manage Server' };

/** A refusal for want of a right, as against one for a bad value or an empty set. */
export class Forbidden extends Refusal {}

export function namesOf(permissions: readonly Permission[]): string {
  const names = permissions.map((it) => SHOWN_AS[it] ?? it.replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
  return listed(names, 'and');
}

/** What a word asks of the caster. An action that is silent about Discord's objects asks the most. */
export function neededFor(definition: Definition, givenDiscord: boolean): readonly Permission[] {
  const isSilent = definition.category === 'action' && definition.spec.permission === undefined;
  return isSilent && givenDiscord ? ADMINISTRATOR : definition.permissions;
}

/** The action, with the permissions that this use of it adds to those that it declares. */
export function withNeeds(action: Definition, call: unknown): Definition {
  const needs = action.spec.needs?.(call);
  if (!needs) return action;
  return Object.create(action, {
    permissions: { value: [...action.permissions, ...needs.caster] },
    botPermissions: { value: [...action.botPermissions, ...needs.bot] },
  });
}

/** What the bot and some members, all of them together, may do. */
export class Rights {
  private constructor(
    readonly facts: CastFacts,
    private readonly actors: readonly Actor[],
    /** Strongest first. */
    private readonly rules: readonly Rule[],
    private readonly authors: ReadonlyMap<string, Actor | undefined>,
  ) {}

  static async of(facts: CastFacts, joined: readonly Actor[]): Promise<Rights> {
    const actors = joined.flatMap(eachOf);
    const rules = [...facts.setup.saved<Rule>(RULES).values()]
      .filter((rule) => actors.some((actor) => concerns(rule, actor)))
      .sort((a, b) => strength(b) - strength(a));
    const authors = new Map<string, Actor | undefined>();
    for (const { effect, authorId } of rules) {
      if (effect === 'allow' && !authors.has(authorId)) {
        authors.set(authorId, await facts.server.actor(authorId));
      }
    }
    return new Rights(facts, actors, rules, authors);
  }

  /** The rule that withholds a word in a channel, as a sentence. */
  denial(ruled: Ruled, channelId = this.facts.server.channelId): string | undefined {
    if (this.rules.length === 0) return undefined;
    for (const actor of this.actors) {
      const [rule] = this.#rulesFor(ruled, actor, channelId);
      if (rule?.effect === 'deny' && actor.lacks(ADMINISTRATOR).length > 0) {
        return `${this.#name(actor)} may not use ${code(ruled.word)}, by the rule ${describeRule(rule)}.`;
      }
    }
    return undefined;
  }

  /** Why a word cannot be used on the things of a channel, or else of the whole server. */
  objection(
    definition: Definition,
    needed: readonly Permission[],
    channelId?: string,
  ): string | undefined {
    const denial = this.denial(definition, channelId);
    if (denial || needed.length + definition.botPermissions.length === 0) return denial;
    const need = (lacking: readonly Permission[]) =>
      `${namesOf(lacking)}${channelId ? ` in <#${channelId}>` : ''} for ${code(definition.word)}.`;
    for (const actor of this.actors) {
      const lacking = actor.lacks(needed, channelId);
      if (lacking.length === 0 || this.#isAllowed(definition, actor, lacking, channelId)) continue;
      const verb =
        actor.id === this.facts.server.caster.id && !this.facts.unattended ? 'need' : 'needs';
      const why = actor.timedOut ? ' Nobody holds a permission while timed out.' : '';
      return `${this.#name(actor)} ${verb} ${need(lacking)}${why}`;
    }
    const lacking = this.facts.server.bot.lacks(definition.botPermissions, channelId);
    return lacking.length > 0 ? `I need ${need(lacking)}` : undefined;
  }

  /** Why a word cannot be used at all. One that works on channels' things is asked again in each. */
  objectionTo(
    { definition, kind }: Pick<Use, 'definition' | 'kind'>,
    needed: readonly Permission[],
  ): string | undefined {
    const { server } = this.facts;
    if (!kind?.channel) {
      return this.objection(definition, needed, definition.spec.params && server.channelId);
    }
    const here = this.objection(definition, needed, server.channelId);
    if (!here || this.denial(definition)) return here;
    const elsewhere = [...server.channelIds()].some(
      (id) => !this.objection(definition, needed, id),
    );
    return elsewhere ? undefined : (this.objection(definition, needed) ?? here);
  }

  /** Whether each of them is a moderator there, or has been allowed the word by one. */
  areTrusted(definition: Definition, channelId: string): boolean {
    return this.actors.every(
      (actor) => isModerator(actor, channelId) || this.#isAllowed(definition, actor, [], channelId),
    );
  }

  see(channelId: string, history: boolean): boolean {
    return this.facts.server.bot.sees(channelId, history) && this.membersSee(channelId, history);
  }

  membersSee(channelId: string, history: boolean): boolean {
    return this.actors.every((actor) => actor.sees(channelId, history));
  }

  /** Why a member or role is out of the action's reach. */
  rankObjection(item: unknown, action?: Use): string | undefined {
    const { server } = this.facts;
    const { borrower } = server;
    const isMember = borrower !== undefined && server.isMember(item);
    if (isMember && action?.followsThis && !borrower.outranks(item))
      return `ranked at or above ${escapeText(borrower.name)}`;
    // Whoever takes up an offer consents to it. For a role, Discord asks only for the role's rank.
    const consents = isMember && server.concerns(item, borrower.id);
    if (consents && action?.definition.spec.with === 'roles') return undefined;
    if (server.isOwner(item)) return 'the server owner';
    const junior = consents ? undefined : this.actors.find((actor) => !actor.outranks(item));
    if (junior) return `ranked at or above ${this.#name(junior, 'you')}`;
    return server.bot.outranks(item) ? undefined : 'ranked at or above me';
  }

  #rulesFor(ruled: Ruled, actor: Actor, channelId: string): Rule[] {
    const lineage = this.facts.server.lineage(channelId);
    return this.rules.filter(
      (rule) =>
        covers(rule, ruled) &&
        concerns(rule, actor) &&
        (!rule.channelId || lineage.includes(rule.channelId)),
    );
  }

  #isAllowed(word: Definition, actor: Actor, lacking: Permission[], channelId?: string): boolean {
    const { server, setup } = this.facts;
    if (actor.timedOut || setup.isHouse(word.tome)) return false;
    for (const rule of this.#rulesFor(word, actor, channelId ?? server.channelId)) {
      if (rule.effect === 'deny') return false;
      if (this.authors.get(rule.authorId)?.lacks(lacking, channelId).length === 0) return true;
    }
    return false;
  }

  #name(actor: Actor, you = 'You'): string {
    const { server, unattended } = this.facts;
    if (actor === server.borrower) return escapeText(actor.name);
    if (actor.id !== server.caster.id) return `${escapeText(actor.name)} (who saved the ritual)`;
    return unattended ? escapeText(actor.name) : you;
  }
}
