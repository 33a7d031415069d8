import { useEffect, useState } from 'preact/hooks';
import { byId, usePage } from '../context.js';
import { Icon, IconButton } from '../icon.js';
import { Composer } from '../input/composer.js';
import { History } from '../message/history.js';
import { Channels } from './channels.js';
import { Members } from './members.js';
import { PracticePanel } from './practice-panel.js';
import { Tour } from './tour.js';

/** Channels, chat and members. In a narrow window the outer two are drawers. */
export function Layout({ onDismissNotice }: { onDismissNotice(): void }) {
  const { view, notice } = usePage();
  const [drawer, setDrawer] = useState<'channels' | 'members'>();
  const [isTouring, setTouring] = useState(true);
  const here = byId(view.channels, view.here);
  const closeDrawer = () => setDrawer(undefined);

  useEffect(closeDrawer, [view.me, view.here]);
  useEffect(() => {
    document.title = `#${here?.name} · ${view.server.name} · Arcana practice`;
  }, [here?.name, view.server.name]);
  useEffect(() => {
    if (!drawer) return undefined;
    const opener = document.activeElement as HTMLElement;
    const closeOnEscape = ({ key }: KeyboardEvent) => {
      if (key !== 'Escape' || document.querySelector('dialog')) return;
      closeDrawer();
      opener.focus();
    };
    document.querySelector<HTMLElement>(`.${drawer} button`)?.focus();
    addEventListener('keydown', closeOnEscape);
    return () => removeEventListener('keydown', closeOnEscape);
  }, [drawer]);

  return (
    <div class="layout" data-drawer={drawer}>
      <button
        type="button"
        class="skip button primary"
        onClick={() => document.getElementById('input')?.focus()}
      >
        Skip to the input
      </button>
      <div class="channels">
        <h1>{view.server.name}</h1>
        <Channels onChoose={closeDrawer} />
        <PracticePanel onAct={closeDrawer} onTour={() => setTouring(true)} />
      </div>
      <main onFocusIn={closeDrawer}>
        <header>
          <IconButton
            class="opens-channels"
            icon="bars"
            label="Channels"
            onClick={() => setDrawer('channels')}
          />
          {here && <Icon name={here.kind} />}
          <h2>{here?.name}</h2>
          <span class="topic">{here?.topic}</span>
          <IconButton
            class="opens-members"
            icon="members"
            label="Members"
            onClick={() => setDrawer('members')}
          />
        </header>
        {isTouring && <Tour onEnd={() => setTouring(false)} />}
        <History />
        <div role="status">
          {notice && (
            <div class={notice.isFault ? 'notice fault' : 'notice'}>
              <p>{notice.text}</p>
              <IconButton icon="close" label="Dismiss" onClick={onDismissNotice} />
            </div>
          )}
        </div>
        <Composer />
      </main>
      <Members />
      {drawer && (
        <button type="button" class="shade" aria-label="Close the drawer" onClick={closeDrawer} />
      )}
    </div>
  );
}
