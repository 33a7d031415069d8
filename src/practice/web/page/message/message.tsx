import { ApplicationCommandType, MessageFlags } from 'discord-api-types/v10';
import type { MessageView } from '../../protocol.js';
import { byId, type MenuItem, type Page, usePage } from '../context.js';
import { IconButton } from '../icon.js';
import { Avatar, appsFor, copyId, Name, openMemberMenu } from '../people.js';
import { Body, hasFlag } from './body.js';
import { Embed } from './embed.js';
import { emojiText } from './emoji.js';
import { Jump } from './inline.js';
import { Markdown } from './markdown.js';
import { When } from './time.js';

const USUAL_EMOJI = ['👍', '❤️', '⭐', '🎨', '🚩'];

/** One that `continues` the message before it has no heading of its own. */
export function Message({ message, continues }: { message: MessageView; continues: boolean }) {
  const page = usePage();
  const { view, ask } = page;
  const { payload } = message;
  const { id, author, thread, poll } = payload;
  const isPrivate = hasFlag(payload, MessageFlags.Ephemeral);
  const pingsMe = payload.mention_everyone || byId(payload.mentions, view.me);
  const openMenu = (event: MouseEvent) => page.openMenu(event, 'Message', menuOf(page, message));
  const openAuthor = (event: MouseEvent) => openMemberMenu(page, event, author.id);
  const classes = ['message', continues && 'continues', isPrivate && 'private', pingsMe && 'pings'];

  return (
    <article
      id={`message-${id}`}
      class={classes.filter(Boolean).join(' ')}
      tabIndex={-1}
      onContextMenu={openMenu}
    >
      <Cause message={message} />
      {!continues && (
        <header>
          <button
            type="button"
            class="author"
            tabIndex={-1}
            onClick={openAuthor}
            onContextMenu={openAuthor}
          >
            <Avatar id={author.id} />
            <Name user={byId(view.users, author.id)} />
          </button>
          <When at={payload.timestamp} />
          {payload.pinned && <small class="muted">pinned</small>}
        </header>
      )}
      <Body fields={payload} id={id} />
      {payload.message_snapshots?.map(({ message: fields }) => (
        <blockquote key={id}>
          <em class="muted">Forwarded</em>
          <Body fields={fields} id={id} />
        </blockquote>
      ))}
      {poll && (
        <Embed
          embed={{
            title: poll.question.text,
            description: poll.answers.map(({ poll_media }) => `- ${poll_media.text}`).join('\n'),
          }}
        />
      )}
      <Reactions message={message} />
      {thread && (
        <div class="muted">
          Thread: <Jump channel={thread.id} />
        </div>
      )}
      {isPrivate && (
        <small class="muted">
          Only you can see this •{' '}
          <button type="button" class="link" onClick={() => ask({ do: 'dismiss', message: id })}>
            Dismiss message
          </button>
        </small>
      )}
      <IconButton class="more" icon="more" label="Message menu" onClick={openMenu} />
    </article>
  );
}

/** The line above a reply, or above the answer to a command. */
function Cause({ message: { payload, command } }: { message: MessageView }) {
  const { users } = usePage().view;
  const { referenced_message: replied, interaction_metadata: interaction } = payload;
  if (command && interaction) {
    return (
      <div class="cause">
        <Name user={byId(users, interaction.user.id)} /> used <span class="mention">{command}</span>
      </div>
    );
  }
  if (replied === undefined) return null;
  if (replied === null) return <div class="cause">The original message was deleted.</div>;
  return (
    <div class="cause">
      <Name user={byId(users, replied.author.id)} />
      <Markdown text={replied.content.split('\n', 1)[0] || '*(no text)*'} />
    </div>
  );
}

function Reactions({ message: { payload, reacted } }: { message: MessageView }) {
  const { ask } = usePage();
  if (!payload.reactions) return null;
  return (
    <div class="row">
      {payload.reactions.map(({ emoji, count }) => {
        const key = emoji.id ? `${emoji.name}:${emoji.id}` : String(emoji.name);
        return (
          <button
            key={key}
            type="button"
            class="reaction"
            aria-pressed={reacted.includes(key)}
            onClick={() => ask({ do: 'react', message: payload.id, emoji: key })}
          >
            {emojiText(emoji)} {count}
          </button>
        );
      })}
    </div>
  );
}

function menuOf(page: Page, { payload, mayDelete }: MessageView): MenuItem[] {
  const { view, ask, input } = page;
  const { id: message, author, content } = payload;
  const copy = { label: 'Copy text', run: () => navigator.clipboard.writeText(content) };
  if (hasFlag(payload, MessageFlags.Ephemeral)) return [copy];
  const edit = { label: 'Edit', run: () => input.current?.edit(payload) };
  const remove = { label: 'Delete', danger: true, run: () => ask({ do: 'delete', message }) };
  return [
    ...USUAL_EMOJI.map((emoji) => ({
      label: emoji,
      group: 'React',
      run: () => ask({ do: 'react', message, emoji }),
    })),
    { label: 'Reply', run: () => input.current?.reply(payload) },
    ...(author.id === view.me ? [edit] : []),
    copy,
    copyId(message),
    ...(mayDelete ? [remove] : []),
    ...appsFor(page, ApplicationCommandType.Message, message),
  ];
}
