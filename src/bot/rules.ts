import { code } from '../spell/text.js';
import type { Actor } from './scene.js';

export const RULES = 'rules';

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
  const who = roleId ? ` for <@&${roleId}>` : memberId ? ` for <@${memberId}>` : '';
  return `${code(`${effect} ${name}`)}${who}${channelId ? ` in <#${channelId}>` : ''}`;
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
  const who = rule.memberId ? 2 : Number(Boolean(rule.roleId));
  const marks = [rule.channelId, rule.about === 'word', rule.effect === 'deny'];
  return marks.reduce<number>((sum, mark) => sum * 2 + Number(Boolean(mark)), who);
}
