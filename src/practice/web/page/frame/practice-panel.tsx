import { useState } from 'preact/hooks';
import type { Request } from '../../protocol.js';
import { rolesOf, usePage } from '../context.js';
import { timeText } from '../message/time.js';
import { Avatar } from '../people.js';

const SPANS = ['10m', '1h', '1d', '7d'];

/** What Discord does not have: trouble on demand, a clock to move, and being somebody else. */
export function PracticePanel({ onAct, onTour }: { onAct(): void; onTour(): void }) {
  const { view, now, ask } = usePage();
  const [isBusy, setBusy] = useState(false);
  const people = view.users
    .filter(({ id, present, bot }) => id === view.me || (present && !bot))
    .sort((a, b) => a.username.localeCompare(b.username, undefined, { numeric: true }));

  async function run(request: Request): Promise<void> {
    if (isBusy) return;
    onAct();
    setBusy(true);
    await ask(request);
    setBusy(false);
  }

  return (
    <section class="practice" aria-label="Practice" aria-busy={isBusy}>
      <h2>
        Start trouble
        <button
          type="button"
          class="link"
          onClick={() => {
            onTour();
            onAct();
          }}
        >
          Tour
        </button>
      </h2>
      <div class="row">
        {view.scenarios.map(({ name, title, does }) => (
          <button
            key={name}
            type="button"
            class="button"
            title={does}
            onClick={() => run({ do: 'play', scenario: name })}
          >
            {title}
          </button>
        ))}
      </div>
      <h2>
        Clock <time>{timeText(now, 'clock', now)}</time>
      </h2>
      <div class="row">
        {SPANS.map((span) => (
          <button
            key={span}
            type="button"
            class="button"
            title={`Move the clock forward by ${span}`}
            onClick={() => run({ do: 'wait', span })}
          >
            +{span}
          </button>
        ))}
      </div>
      <label class="me">
        <Avatar id={view.me} />
        <span>
          <small>You are</small>
          <select
            value={view.me}
            onChange={({ currentTarget }) => ask({ do: 'look', as: currentTarget.value })}
          >
            {people.map((user) => {
              const role = rolesOf(view, user)[0];
              return (
                <option key={user.id} value={user.id}>
                  {role ? `${user.username} (${role.name})` : user.username}
                </option>
              );
            })}
          </select>
        </span>
      </label>
    </section>
  );
}
