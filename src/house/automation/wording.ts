import type { SavedSpell } from '../../automation/saved-spell.js';
import type { Schedule } from '../../automation/schedules/schedules.js';
import type { Ward } from '../../automation/wards/ward.js';
import { code, codeWithMentions, escapeText, shorten, timestamp } from '../../spell/syntax/text.js';
import type { ItemCard } from '../../spell/words/card.js';
import { formatDuration } from '../../time/duration.js';

export function triggerOf({ event, of, cooldown, watching }: Ward): string {
  const pace = cooldown ? `, once in ${formatDuration(cooldown)}` : '';
  return `on ${event}${of ? ` of ${code(shorten(of.typed, 60))}` : ''}${pace}${watching ? ', **watching**' : ''}`;
}

export function timingOf({ when, paused, nextAt, runsLeft }: Schedule): string {
  const next = paused ? '' : `, next ${timestamp(nextAt)}`;
  return code(when) + next + (runsLeft ? `, ${runsLeft} to go` : '');
}

export function lineOf({ name, spell, authorId, paused, last }: SavedSpell, when: string): string {
  const parts = [`**${name}** ${when}: ${code(shorten(spell, 200))}`, `by <@${authorId}>`];
  if (paused) parts.push(`**paused**: ${shorten(paused.replaceAll('\n', ' '), 200)}`);
  else if (last) parts.push(`last run ${timestamp(last.at)}: ${last.outcome}`);
  else parts.push('not run yet');
  return parts.join(' · ');
}

export function cardOf(saved: SavedSpell, when: string): ItemCard {
  const { name, spell, authorId, channelId, paused, last } = saved;
  return {
    title: escapeText(name),
    description: codeWithMentions(shorten(spell, 2000)),
    facts: {
      Paused: paused && shorten(paused.replaceAll('\n', ' '), 300),
      Runs: when,
      As: `<@${authorId}>`,
      Saved: `${timestamp(saved.savedAt)} in <#${channelId}>`,
      'Last run': last ? `${timestamp(last.at)}: ${last.outcome}` : 'not yet',
    },
  };
}
