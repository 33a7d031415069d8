import { useEffect, useRef, useState } from 'preact/hooks';
import type { Notice } from '../../session.js';
import type { View } from '../protocol.js';
import { type Connection, STOPPED } from './connection.js';
import { type Page, PageContext, type Writing } from './context.js';
import { Form } from './controls/form.js';
import { ContextMenu, type OpenMenu } from './controls/menu.js';
import { pointOf } from './controls/popup.js';
import { Layout } from './frame/layout.js';

/** How often times such as "2 minutes ago" are worked out again. */
const TICK_MS = 5000;
const NOTE_MS = 12_000;

/** Holds what the process last said, and hands it to every part of the page. */
export function App({ connection }: { connection: Connection }) {
  const [view, setView] = useState<View>();
  const [notice, setNotice] = useState<Notice>();
  const [menu, setMenu] = useState<OpenMenu>();
  const [, tick] = useState(0);
  const input = useRef<Writing>(null);

  useEffect(() => {
    const place = new URLSearchParams(location.hash.slice(1));
    const idOf = (key: string) => place.get(key)?.match(/^\d{1,20}$/)?.[0];
    connection.open(
      { do: 'look', as: idOf('as'), in: idOf('in') },
      {
        view: setView,
        notice: setNotice,
        closed: () => setNotice({ text: STOPPED, isFault: true }),
      },
    );
    setInterval(() => tick(Date.now()), TICK_MS);
  }, [connection]);

  // A reload comes back to the same member and channel.
  useEffect(() => {
    if (view) history.replaceState(null, '', `#as=${view.me}&in=${view.here}`);
  }, [view?.me, view?.here]);

  useEffect(() => {
    if (!notice || notice.isFault) return undefined;
    const timer = setTimeout(() => setNotice(undefined), NOTE_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  if (!view) return <p class="opening">{notice?.text ?? 'Opening the practice server…'}</p>;

  const page: Page = {
    view,
    notice,
    input,
    now: Date.now() + view.ahead * 1000,
    tell: setNotice,
    askQuietly: (request) => connection.send(request),
    async ask(request) {
      if (request.do === 'say') setNotice(undefined);
      const reply = await connection.send(request);
      const text = reply.error ?? reply.note;
      if (text) setNotice({ text, isFault: reply.error !== undefined });
      return reply;
    },
    openMenu(event, label, items) {
      event.preventDefault();
      event.stopPropagation();
      setMenu({ label, items, at: pointOf(event) });
    },
  };
  return (
    <PageContext.Provider value={page}>
      <Layout onDismissNotice={() => setNotice(undefined)} />
      {menu && <ContextMenu menu={menu} onClose={() => setMenu(undefined)} />}
      {view.form && <Form key={view.form.id} form={view.form} />}
    </PageContext.Provider>
  );
}
