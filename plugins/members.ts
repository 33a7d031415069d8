import { allMembers, parseAs, Refusal, tome } from 'arcana-bot';

export default tome('members', { description: 'Picking members' }, (t) => {
  const joining = t.value<number>('date-or-member', {
    description: 'a date, or a member for the time at which they joined',
    kind: 'members',
    keepsCommas: true,
    async parse(text, call) {
      if (/^(\d{1,4}[\s/.-]|<t:|\p{L}+ \d{1,2},? \d{4})/u.test(text))
        return parseAs('date', text, call);
      if (/^\d+(mo|[smhdwy])$/.test(text))
        throw new Refusal(
          `For a length of time, use \`joined:${text}\` or \`not joined:${text}\`.`,
        );
      const { joinedTimestamp } = await parseAs('member', text, call);
      if (joinedTimestamp === null) throw new Refusal('That user is not in the server.');
      return joinedTimestamp;
    },
  });

  t.chapter({ kind: 'members' }, (members) => {
    members.type('members', {
      description: 'Everyone in the server',
      examples: ['members count'],
      synonyms: ['users', 'user', 'people', 'everyone'],
      intent: 'GuildMembers',
      get: allMembers,
    });
    members.type('me', {
      description: 'You',
      examples: ['me'],
      pointed: true,
      get: ({ caster }) => [caster],
    });

    members.filter('bots', {
      description: 'Bots',
      examples: ['members bots'],
      test: ({ user }) => user.bot,
    });
    members.filter('humans', {
      description: 'People, not bots',
      examples: ['members humans count'],
      test: ({ user }) => !user.bot,
    });
    members.filter('role', {
      description: 'Members with this role',
      examples: ['members role:Subscriber not role:Verified'],
      synonyms: ['roles', 'has'],
      value: 'role',
      test: ({ roles }, { value }) => roles.cache.has(value.id),
    });
    members.filter('no-role', {
      description: 'Members with no role',
      examples: ['members no-role'],
      test: ({ roles }) => roles.cache.size <= 1,
    });
    members.filter('no-avatar', {
      description: 'Members with the default avatar',
      examples: ['members joined:10m no-avatar'],
      test: (member) => !member.avatar && !member.user.avatar,
    });
    members.filter('nicknamed', {
      description: 'Members with a nickname in this server',
      examples: ['members nicknamed'],
      test: (member) => member.nickname,
    });
    members.filter('joined', {
      description: 'Members who joined within this long',
      examples: ['members joined:10m', 'members not joined:48h no-role'],
      synonyms: ['within', 'new', 'since'],
      value: 'duration',
      test: ({ joinedTimestamp }, { value, now }) => (joinedTimestamp ?? 0) >= now - value,
    });
    members.filter('joined-before', {
      description: 'Members who joined before this date or member',
      examples: ['members joined-before:2026-03-04'],
      synonyms: ['before'],
      value: joining,
      test: ({ joinedTimestamp }, { value }) => joinedTimestamp !== null && joinedTimestamp < value,
    });
    members.filter('joined-after', {
      description: 'Members who joined after this date or member',
      examples: ['members joined-after:@first joined-before:@last'],
      synonyms: ['after'],
      value: joining,
      test: ({ joinedTimestamp }, { value }) => joinedTimestamp !== null && joinedTimestamp > value,
    });
    members.filter('created', {
      description: 'Members whose account is younger than this',
      examples: ['members created:1d'],
      synonyms: ['age'],
      value: 'duration',
      test: ({ user }, { value, now }) => user.createdTimestamp >= now - value,
    });
    members.filter('created-before', {
      description: 'Members whose account was made before this date',
      examples: ['members created-before:2020-01-01'],
      value: 'date',
      test: ({ user }, { value }) => user.createdTimestamp < value,
    });
    members.filter('created-after', {
      description: 'Members whose account was made after this date',
      examples: ['members created-after:"4 March 2026"'],
      value: 'date',
      test: ({ user }, { value }) => user.createdTimestamp > value,
    });
    members.filter('can', {
      description: 'Members whose roles give this permission',
      examples: ['members can:ban-members'],
      value: 'permission',
      test: ({ permissions }, { value }) => permissions.has(value),
    });
    members.filter('timed-out', {
      description: 'Members who are timed out now',
      examples: ['members timed-out'],
      synonyms: ['muted'],
      test: (member, { now }) => (member.communicationDisabledUntilTimestamp ?? 0) > now,
    });
    members.filter('boosting', {
      description: 'Members who boost the server',
      examples: ['members boosting'],
      synonyms: ['boosters'],
      test: (member) => member.premiumSinceTimestamp,
    });
    members.filter('pending', {
      description: 'Members who have not yet accepted the rules',
      examples: ['members pending not joined:7d kick'],
      test: (member) => member.pending,
    });
    members.filter('left', {
      description: 'Users who are no longer in the server',
      examples: ['messages within:1d authors left'],
      test: ({ guild, id }) => !guild.members.cache.has(id),
    });
    members.filter('in', {
      description: 'Members in this voice channel, or who can see this text channel',
      examples: ['members in:Lounge'],
      value: 'channel',
      test(member, { value: channel }) {
        if (channel.isVoiceBased())
          return member.guild.voiceStates.cache.get(member.id)?.channelId === channel.id;
        if (channel.isThread())
          throw new Refusal(`For a thread, use \`messages in:${channel} authors\`.`);
        return channel.permissionsFor(member).has('ViewChannel');
      },
    });
  });
});
