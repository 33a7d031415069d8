import { useState } from 'preact/hooks';
import { usePage } from '../context.js';
import { IconButton } from '../icon.js';
import { Markdown } from '../message/markdown.js';
import { STEPS } from './tour-steps.js';

export function Tour({ onEnd }: { onEnd(): void }) {
  const { view, ask, input } = usePage();
  const [index, setIndex] = useState(0);
  const [tried, setTried] = useState<number>();
  const step = STEPS[index];
  if (!step) return null;
  const { title, text, spell, scenario = '', after } = step;
  const isLast = index === STEPS.length - 1;
  const isTried = tried === index;
  const trouble = view.scenarios.find(({ name }) => name === scenario);

  async function tryIt(): Promise<void> {
    if (spell) input.current?.write(view.prefix + spell);
    else await ask({ do: 'play', scenario });
    setTried(index);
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
        <Markdown
          text={isTried ? after.replace(/`(?=\w+`)/, (tick) => tick + view.prefix) : text}
        />
      </div>
      <div class="row">
        <button type="button" class={isTried ? 'button' : 'button primary'} onClick={tryIt}>
          {spell ? 'Type it for me' : `Start the ${trouble?.title.toLowerCase()}`}
        </button>
        <button
          type="button"
          class={isTried ? 'button primary' : 'button'}
          onClick={() => (isLast ? onEnd() : setIndex(index + 1))}
        >
          {isLast ? 'Finish' : 'Next'}
        </button>
      </div>
      <IconButton icon="close" label="Close the tour" onClick={onEnd} />
    </section>
  );
}
