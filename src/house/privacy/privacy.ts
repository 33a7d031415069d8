import type { Cast } from '../../bot/run/cast.js';
import { tome } from '../../spell/declare/define-tome.js';
import { code, counted } from '../../spell/syntax/text.js';
import { ACTIVITY_DAYS } from '../../store/activity/watch.js';
import { DAYS_AFTER_REMOVAL } from '../../store/erasure/erasure.js';
import { type GetHouse, MANAGERS } from '../house.js';

const DAYS = { name: 'days', singular: 'day' };

function notice({ activity, server, setup }: Cast, retentionDays: number): string {
  const kept = counted(retentionDays, DAYS);
  const counts =
    activity || !server.serverId
      ? `how many you wrote in each channel and hour, and when you last did, for ${ACTIVITY_DAYS} days. No text.`
      : 'counting is switched off here.';
  return [
    '**What I store about the members of a server**',
    `- **Messages:** ${counts}`,
    `- **Messages that I delete:** their text, author and time, for ${kept}.`,
    '- **Cases:** warnings, notes, timeouts, silences, kicks and bans, with who and why, until they are erased.',
    `- **Other changes** to you or by you, such as to roles and nicknames: for ${kept}, or for as long as they stand.`,
    "- **Points and the like,** and the server's rules, lists and saved spells that name you: until they are deleted.",
    `Someone with Manage Server can erase your data with ${code(`${setup.prefix}forget`)}. A restriction that still stands is kept, and so is what you did to others; whoever runs this bot can erase those too. All of a server's data goes ${DAYS_AFTER_REMOVAL} days after I am removed from it.`,
  ].join('\n');
}

export const privacyTome = (house: GetHouse) =>
  tome('privacy', { description: 'What is stored about members, and erasing it' }, (t) => {
    t.action('privacy', {
      description: 'Says what I store about members, for how long, and how to have it erased',
      examples: ['privacy'],
      synonyms: ['gdpr', 'mydata'],
      permission: 'none',
      anywhere: true,
      params: {},
      answer: (_, { cast }) => notice(cast, house().retentionDays),
    });

    t.action('forget', {
      ...MANAGERS,
      description:
        'Erases what is stored about a user, but for restrictions that stand and what they did to others. It always asks first',
      examples: ['forget @x'],
      kind: 'members',
      done: 'Forgot',
      confirm: 'always',
      most: 1,
      reachesAbsent: true,
      repeatable: true,
      alsoDoes: () => ['pardon'],
      asks: () =>
        'This erases their cases, points, counts of messages and transcripts. Restrictions that still stand are kept, and so is what they did to others.',
      async apply({ id }, { cast, now, note }) {
        const { activity, erasure } = house().services.store;
        const { serverId, vocabulary } = cast;
        const standing = await erasure.standing(serverId, id, now);
        // A tome may need what it has stored to end a restriction.
        const tomes = standing.flatMap(({ did }) => vocabulary.lookUp(did).map((it) => it.tome));
        await activity.of(serverId).save(now);
        await erasure.forget(serverId, id, now, tomes);
        const deeds = [...new Set(standing.map(({ did }) => did))];
        if (deeds.length > 0) note(`Kept, as it still stands: ${deeds.join(', ')}.`);
      },
    });
  });
