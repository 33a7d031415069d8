import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { byId, cssColor, usePage } from '../context.js';
import { openMemberMenu } from '../people.js';

const IN_DISCORD = /^https:\/\/discord\.com\/channels\/[^/]+\/(\d+)(?:\/(\d+))?/;

export function Mention({ sign, id }: { sign: string; id: string }) {
  const page = usePage();
  const { view } = page;
  if (sign === '#') return <Jump channel={id} />;
  if (sign === '@&') {
    const role = byId(view.roles, id);
    return (
      <span class="mention" style={{ color: cssColor(role?.color) }}>
        @{role?.name.replace(/^@/, '') ?? 'unknown-role'}
      </span>
    );
  }
  const open = (event: MouseEvent) => openMemberMenu(page, event, id);
  // The member list offers the same menu, so a long list of mentions need not be tabbed through.
  return (
    <button type="button" class="mention" tabIndex={-1} onClick={open} onContextMenu={open}>
      @{byId(view.users, id)?.name ?? 'unknown-user'}
    </button>
  );
}

interface JumpProps {
  channel: string;
  message?: string | undefined;
  children?: ComponentChildren;
}

/** Leads to a channel of the practice server, or to a message in one. */
export function Jump({ channel, message, children }: JumpProps) {
  const { view, ask } = usePage();
  const name = byId(view.channels, channel)?.name;
  async function jump(): Promise<void> {
    await ask({ do: 'look', in: channel });
    requestAnimationFrame(() => document.getElementById(`message-${message}`)?.focus());
  }
  return (
    <button type="button" class={children ? 'link' : 'mention'} disabled={!name} onClick={jump}>
      {children ?? `#${name ?? 'unknown'}${message ? ' › message' : ''}`}
    </button>
  );
}

export function Link({ url, children }: { url: string | undefined; children?: ComponentChildren }) {
  const [, channel, message] = IN_DISCORD.exec(url ?? '') ?? [];
  if (channel) {
    return (
      <Jump channel={channel} message={message}>
        {children}
      </Jump>
    );
  }
  if (!url || !/^https?:\/\//i.test(url)) return <>{children ?? url}</>;
  return (
    <a href={url} title={url} target="_blank" rel="noreferrer">
      {children ?? url}
    </a>
  );
}

/** A click on a spell puts it in the input, ready to be changed or sent. */
export function Code({ text }: { text: string }) {
  const { view, input } = usePage();
  if (!text.startsWith(view.prefix) || text === view.prefix) return <code>{text}</code>;
  // A button would not wrap with its line, and help has too many spells to tab through.
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: by keyboard, the spell is typed
    <code class="spell" title="Put this in the input" onClick={() => input.current?.write(text)}>
      {text}
    </code>
  );
}

export function Spoiler({ children }: { children: ComponentChildren }) {
  const [shown, setShown] = useState(false);
  if (shown) return <span class="spoiler">{children}</span>;
  return (
    <button type="button" class="spoiler" aria-label="Spoiler" onClick={() => setShown(true)}>
      <span inert>{children}</span>
    </button>
  );
}
