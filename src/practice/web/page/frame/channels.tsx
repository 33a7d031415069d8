import { useRef } from 'preact/hooks';
import type { ChannelView } from '../../protocol.js';
import { usePage } from '../context.js';
import { Icon } from '../icon.js';
import { Avatar, Name } from '../people.js';

export function Channels({ onChoose }: { onChoose(): void }) {
  const { view, ask } = usePage();
  const { channels, here } = view;
  const newest = ({ lastMessage = '0' }: ChannelView) => BigInt(lastMessage);
  // What was there when the page opened counts as read.
  const read = useRef(new Map(channels.map((one) => [one.id, newest(one)]))).current;
  for (const one of channels) if (one.id === here) read.set(here, newest(one));

  function entry(channel: ChannelView) {
    const { id, name, kind, archived } = channel;
    const isUnread = newest(channel) > (read.get(id) ?? 0n);
    if (archived && id !== here) return null;
    return (
      <li key={id}>
        <button
          type="button"
          class={isUnread ? 'unread' : undefined}
          aria-current={id === here}
          onClick={() => ask({ do: 'look', in: id }).then(onChoose)}
        >
          <Icon name={kind} />
          <span>{name}</span>
        </button>
        <ul>
          {channels.filter(({ parent }) => parent === id).map(entry)}
          {view.users
            .filter(({ voice }) => voice === id)
            .map((user) => (
              <li key={user.id} class="in-voice">
                <Avatar id={user.id} />
                <Name user={user} />
              </li>
            ))}
        </ul>
      </li>
    );
  }

  const loose = channels.filter(({ parent }) => !parent);
  const groups: [name: string, members: ChannelView[]][] = [
    ['', loose.filter(({ kind }) => kind !== 'category' && kind !== 'direct')],
    ...loose
      .filter(({ kind }) => kind === 'category')
      .map(({ id, name }): [string, ChannelView[]] => [
        name,
        channels.filter(({ parent }) => parent === id),
      ]),
    ['Direct messages', loose.filter(({ kind }) => kind === 'direct')],
  ];
  return (
    <nav aria-label="Channels">
      {groups
        .filter(([, members]) => members.length > 0)
        .map(([name, members]) => (
          <section key={name}>
            {name && <h2>{name}</h2>}
            <ul>{members.map(entry)}</ul>
          </section>
        ))}
    </nav>
  );
}
