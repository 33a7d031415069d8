import type { APIMessage } from 'discord-api-types/v10';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { MessageView } from '../../protocol.js';
import { usePage } from '../context.js';
import { Message } from './message.js';

const GROUP_MS = 7 * 60_000;
/** Within this many pixels of the end, the reader is taken to be following along. */
const NEAR_END = 40;

/** The channel's messages. It keeps to the end unless the reader has scrolled away. */
export function History() {
  const { view } = usePage();
  const { messages } = view;
  const scroller = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  const lastTop = useRef(0);
  const myLast = messages.findLast(({ payload }) => isCausedBy(payload, view.me))?.payload.id;

  function follow(): void {
    const element = scroller.current;
    if (element && follows.current) element.scrollTop = element.scrollHeight;
  }
  function noteScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = scroller.current as HTMLElement;
    if (scrollHeight - scrollTop - clientHeight < NEAR_END) follows.current = true;
    else if (scrollTop < lastTop.current) follows.current = false;
    lastTop.current = scrollTop;
  }

  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const observer = new ResizeObserver(follow);
    for (const watched of [element, ...element.children]) observer.observe(watched);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    follows.current = true;
    follow();
  }, [view.here, myLast]);

  return (
    <div class="history" ref={scroller} onScroll={noteScroll}>
      <div role="log" aria-label="Messages">
        {messages.length === 0 && <p class="empty">Nothing has been written here.</p>}
        {messages.map((message, index) => (
          <Message
            key={message.payload.id}
            message={message}
            continues={continues(messages[index - 1], message)}
          />
        ))}
      </div>
    </div>
  );
}

function isCausedBy({ author, interaction_metadata: interaction }: APIMessage, user: string) {
  return author.id === user || interaction?.user.id === user;
}

function continues(before: MessageView | undefined, { payload }: MessageView): boolean {
  if (!before || payload.interaction_metadata || payload.message_reference) return false;
  const { author, timestamp, flags } = before.payload;
  const gap = Date.parse(payload.timestamp) - Date.parse(timestamp);
  return author.id === payload.author.id && flags === payload.flags && gap < GROUP_MS;
}
