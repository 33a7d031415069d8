import { type Context, counted, escapeText, readMessage, tome } from 'arcana-bot';
import { type Destination, InviteLookup } from './lib/invite-lookup.js';
import { MESSAGE_FIELDS, PART, type Part, partsOf } from './lib/parts.js';

/** Of one message, so that a long list of real invites cannot hold up a ward either. */
const MOST_ASKED = 10;

interface Found extends Part {
  readonly key: number;
  readonly code: string;
}

type Invitation = Found & Destination;

async function lookUp(
  finding: readonly Found[] | Promise<Found[]>,
  call: Context,
): Promise<Invitation[]> {
  const found = await finding;
  const lookup = InviteLookup.of(call);
  const untold = () =>
    new Set(found.map(({ code }) => code).filter((it) => !lookup.knows(it, call)));
  await lookup.learn(
    new Set(found.filter(({ key }) => key < MOST_ASKED).map(({ code }) => code)),
    call,
  );
  if (untold().size > 0) await lookup.learnOwn(call);
  const { size } = untold();
  if (size > 0) {
    const some = counted(size, { name: 'invite codes', singular: 'invite code' });
    call.note(`I could not ask Discord about ${some}. What cannot be told counts as foreign.`);
  }
  return found.map((it) => ({ ...it, ...lookup.destination(it.code, call) }));
}

export default tome('invitations', { description: 'The invites in messages' }, (t) => {
  const invitations = t.kind<Invitation>('invitations', {
    ...PART,
    label: ({ code }) => code,
    line: ({ code, server, type, message }) =>
      `**${escapeText(code)}** · ${escapeText(server ?? type)} · ${message.url}`,
    fields: {
      code: ({ code }) => code,
      type: ({ type }) => type,
      verified: ({ verified }) => verified,
      server: ({ server }) => server,
      'server-id': ({ serverId }) => serverId,
      ...MESSAGE_FIELDS,
    },
  });

  t.selector('invitations', {
    description: 'The invites in these messages, however they are written',
    examples: ['messages within:1d invitations foreign delete'],
    kind: 'messages',
    gives: invitations,
    select(messages, call) {
      const found = partsOf(messages, (message) =>
        readMessage(message).invitations.map((code, key) => ({ message, key, code })),
      );
      // Most messages hold no invite, and a ward can pass those by without a cast.
      return Array.isArray(found) && found.length === 0 ? [] : lookUp(found, call);
    },
  });

  t.chapter({ kind: invitations }, (c) => {
    c.filter('foreign', {
      description:
        'Invitations to another server, to a group chat, or to a place that cannot be told',
      examples: ['this invitations foreign delete'],
      synonyms: ['external'],
      test: ({ serverId }, { guild }) => serverId !== guild.id,
    });
    c.filter('leads-to', {
      description: 'Invitations to the server with this id',
      examples: ['this invitations foreign not leads-to:123456789012345678 delete'],
      value: { description: "a server's id", parse: (text) => /^\d{15,20}$/.exec(text)?.[0] },
      test: ({ serverId }, { value }) => serverId === value,
    });
  });
});
