import { code } from '../../spell/syntax/text.js';
import type { Actor } from './server-view.js';

/** Delegates or withholds a word or a tome. It holds names, and so outlasts any reload. */
export interface Rule {
  readonly effect: 'allow' | 'deny';
  readonly about: 'word' | 'tome';
  readonly name: string;
  readonly roleId?: string | undefined;
  readonly memberId?: string | undefined;
  readonly channelId?: string | undefined;
  readonly authorId: string;
  readonly savedAt: number;
}

/** What a rule can be about: a definition, or a ritual. */
export interface Ruled {
  readonly word: string;
  readonly aliases: readonly string[];
  readonly tome: string;
}

export function keyOf({ about, name, roleId, memberId, channelId }: Rule): string {
  return [about, name, roleId ?? memberId ?? '', channelId ?? ''].join(' ');
}

export function describeRule({ effect, name, roleId, memberId, channelId }: Rule): string {
  const parts = [code(`${effect} ${name}`)];
  if (roleId) parts.push(`for <@&${roleId}>`);
  if (memberId) parts.push(`for <@${memberId}>`);
  if (channelId) parts.push(`in <#${channelId}>`);
  return parts.join(' ');
}

export function covers({ about, name }: Pick<Rule, 'about' | 'name'>, ruled: Ruled): boolean {
  if (about === 'tome') return name === ruled.tome;
  return name === ruled.word || ruled.aliases.includes(name);
}

export function concerns({ memberId, roleId }: Rule, actor: Actor): boolean {
  return memberId ? memberId === actor.id : !roleId || actor.hasRole(roleId);
}

/** Member beats role, then channel beats server, then word beats tome, and deny wins a tie. */
export function strength(rule: Rule): number {
  let strength = 0;
  if (rule.memberId) strength += 16;
  if (rule.roleId) strength += 8;
  if (rule.channelId) strength += 4;
  if (rule.about === 'word') strength += 2;
  if (rule.effect === 'deny') strength += 1;
  return strength;
}
