import { useState } from 'preact/hooks';
import type { View } from '../../protocol.js';
import { usePage } from '../context.js';
import { IconButton } from '../icon.js';
import { asTyped } from '../input/draft.js';
import { Markdown } from '../message/markdown.js';
import { STEPS } from './tour-steps.js';

export function Tour({ onEnd }: { onEnd(): void }) {
  const { view, ask, input } = usePage();
  const [index, setIndex] = useState(0);
  const [played, setPlayed] = useState<number>();
  const step = STEPS[index];
  if (!step) return null;
  const { title, text, spell, scenario = '', after } = step;
  const isLast = index === STEPS.length - 1;
  const typed = spell && view.prefix + spell;
  const isDone = typed ? hasSent(view, typed) : played === index;
  const told = (isDone ? after : text).replaceAll('`!', () => `\`${view.prefix}`);
  const trouble = view.scenarios.find(({ name }) => name === scenario);

  async function tryIt(): Promise<void> {
    if (typed) return input.current?.write(typed);
    await ask({ do: 'play', scenario });
    setPlayed(index);
  }

  return (
    <section class="tour" aria-label="Tour">
      <div aria-live="polite">
        <h2>
          {title}{' '}
          <small>
            {index + 1} of {STEPS.length}
          </small>
        </h2>
        <Markdown text={typed && !isDone ? `${told}\nSend \`${typed}\`` : told} />
      </div>
      <div class="row">
        <button type="button" class={isDone ? 'button' : 'button primary'} onClick={tryIt}>
          {spell ? 'Type it for me' : `Start the ${trouble?.title.toLowerCase()}`}
        </button>
        <button
          type="button"
          class={isDone ? 'button primary' : 'button'}
          onClick={() => (isLast ? onEnd() : setIndex(index + 1))}
        >
          {isLast ? 'Finish' : 'Next'}
        </button>
      </div>
      <IconButton icon="close" label="Close the tour" onClick={onEnd} />
    </section>
  );
}

function hasSent(view: View, spell: string): boolean {
  return view.messages.some(({ payload }) => asTyped(payload.content, view) === spell);
}
