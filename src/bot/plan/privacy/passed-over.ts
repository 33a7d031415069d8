import { usesIn } from '../../../spell/read/spell.js';
import { counted } from '../../../spell/syntax/text.js';
import { itemsOf } from '../../../spell/words/kind.js';
import type { WordHost } from '../../model/cast-facts.js';
import type { Task } from '../../model/task.js';
import type { Selected } from '../select.js';

/**
 * The objects of an action that passes over hidden channels, less what some reader of its answer
 * cannot see. A `yes` alone is not enough: a log would then copy channels that are made later.
 */
export function withoutHidden(
  host: WordHost,
  { definition, kind, options, named }: Task,
  { objects: [object] }: Selected['clause'],
  things: readonly unknown[],
): readonly unknown[] {
  const { server, unattended } = host;
  // Someone who points at one thing is there to be asked.
  if (!definition.spec.passesHidden || !object || (named && !unattended)) return things;
  const { event } = host.contextOf('');
  const chosen = usesIn(object)
    .filter((use) => options.yes && use.definition.word === 'in')
    .flatMap(({ values }) => values.map((place) => (place as { id?: string }).id));
  const isOpen = (from: string | undefined) =>
    !from ||
    !server.leaks(from, options.to?.id ?? server.channelId) ||
    server.lineage(from).some((id) => chosen.includes(id));
  // Who could see a channel that is gone is for the card to judge.
  const standing = new Set(kind.tellsOf && server.channelIds());
  const isAboutOpen = (id: string | null | undefined) => !id || !standing.has(id) || isOpen(id);
  const isShown = (item: unknown) =>
    isOpen(kind.channel?.(item)) &&
    isAboutOpen(kind.tellsOf?.(item)) &&
    (item !== event?.subject || (event?.reveals ?? []).every(isOpen));
  const all = itemsOf(things[0]);
  const shown = all.filter(isShown);
  if (shown.length < all.length && !unattended) {
    const passed = counted(all.length - shown.length, kind);
    host.note(
      `I passed over ${passed} that not every reader may see. \`in:\` with \`yes\` includes a channel.`,
    );
  }
  return [shown, ...things.slice(1)];
}
