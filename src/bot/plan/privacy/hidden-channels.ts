import { counted } from '../../../spell/syntax/text.js';
import { itemsOf } from '../../../spell/words/kind.js';
import type { CastFacts } from '../../model/cast-facts.js';
import type { Task } from '../../model/task.js';

const MOST_NAMED = 5;

/** A wide set does not change hidden channels unasked. With nobody to ask, it leaves them out. */
export function spareHiddenChannels({ server, unattended }: CastFacts, task: Task): void {
  const { kind, mode, changes, things } = task;
  const isPlace = kind.name === 'channels' || (kind.name === 'threads' && !unattended);
  if (!isPlace || task.named || task.options.yes || changes.length === 0) return;
  const isHidden = (target: unknown) => server.isHidden(kind.id(target));
  const targets = mode === 'each' ? changes.map(({ target }) => target) : itemsOf(things[0]);
  const hidden = targets.filter(isHidden);
  if (hidden.length === 0) return;
  if (!unattended) {
    const names = hidden.slice(0, MOST_NAMED).map((it) => `<#${kind.id(it)}>`);
    task.question = `This reaches ${counted(hidden.length, kind)} that not everyone can see: ${names.join(', ')}.`;
  } else if (mode === 'each' && hidden.length < targets.length) {
    for (const it of hidden)
      task.skip('hidden; `yes` includes such channels', { label: kind.label(it) });
    task.changes = changes.filter(({ target }) => !isHidden(target));
  }
}
