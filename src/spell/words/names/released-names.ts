/** The names in one tome. A selector or action that served only some kinds has them after a colon. */
interface Names {
  readonly words: string;
  readonly kinds?: string;
  readonly values?: string;
}

/**
 * Every name that release 0.1.0 had, by tome; a shipped tome's file was named after it. An owner
 * was free to use any other, so a built-in name that is not here gives way. Never add to this.
 */
const RELEASED: Readonly<Record<string, Names>> = {
  language: { words: 'them', values: 'text number count boolean duration date pattern field' },
  discord: {
    words: 'this here',
    kinds: 'members messages channels threads roles',
    values: 'member role channel message audience permission timezone',
  },
  casting: { words: 'for reason preview yes max to notify refine confirm cancel' },
  grimoire: { words: 'grimoire help explain', values: 'topic' },
  journal: {
    words: `casts cast by:casts,transcripts on:casts within:casts,transcripts older:casts
      did:casts undoable:casts automatic:casts undo:casts deleted transcripts
      from:transcripts in:transcripts contains:transcripts`,
    kinds: 'casts transcripts',
  },
  bot: { words: 'config tomes tome', values: 'tome-name' },
  rules: {
    words: 'allow deny rules denying:rules about:rules delete:rules',
    kinds: 'rules',
    values: 'word-or-tome role-member-or-channel',
  },
  rituals: { words: 'rituals ritual delete:rituals', kinds: 'rituals' },
  automation: {
    words: `later at every ward schedules wards paused:schedules,wards by:schedules,wards
      pause:schedules,wards resume:schedules,wards delete:schedules,wards`,
    kinds: 'schedules wards',
  },
  bans: {
    words: `erase ban:members unban:bans,members bans contains:bans by:bans within:bans
      older:bans softban`,
    kinds: 'bans',
  },
  channels: {
    words: `channels category:channels text:channels voice:channels forum:channels
      private:channels move:channels idle:channels,threads created:channels,threads
      slowed:channels,threads slowmode:channels,threads delete:channels,threads`,
  },
  cleanup: { words: 'with-pins delete:messages purge:messages pin:messages unpin:messages' },
  contents: {
    words: `contains:messages starts:messages ends:messages longer:messages shorter:messages
      has:messages duplicates:messages`,
  },
  emojis: { words: 'emojis:messages', kinds: 'emojis' },
  invites: {
    words: `invites invite by:invites in:invites older:invites within:invites uses:invites
      permanent:invites inviters:invites delete:invites`,
    kinds: 'invites',
  },
  locks: {
    words: 'locked:channels lock:channels unlock:channels silence:members unsilence:members',
  },
  members: {
    words: `members me bots:members humans:members role:members no-role:members
      no-avatar:members nicknamed:members joined:members joined-before:members
      joined-after:members created:members created-before:members created-after:members
      can:members timed-out:members boosting:members pending:members left:members
      in:members`,
    values: 'date-or-member',
  },
  messages: {
    words: `messages in:messages everywhere:messages by:messages bots:messages humans:messages
      role:messages left:messages mentions:messages pings:messages within:messages
      older:messages before:messages after:messages pinned:messages edited:messages
      authors:messages mentioned:messages inactive:members`,
  },
  moderation: {
    words: 'timeout:members untimeout:members kick:members rename:members unrename:members',
  },
  reactions: {
    words: `reacted:messages reactions:messages reactors:messages react:messages
      unreact:messages clear-reactions:messages`,
    values: 'emoji emoji-or-any reaction-count',
  },
  reports: { words: 'as per list count export tally' },
  roles: {
    words: `grant:members revoke:members roles empty:roles can:roles mentionable:roles
      managed:roles created:roles assignable:roles of:roles holders:roles delete:roles
      strip`,
  },
  server: { words: 'server pause-invites:servers resume-invites:servers', kinds: 'servers' },
  sets: {
    words: `first last except-first except-last random sort reverse atleast atmost id name match
      starts:members,channels,threads,roles ends:members,channels,threads,roles`,
  },
  speech: { words: 'say:channels,threads repost:messages dm:members' },
  threads: {
    words: `threads in:threads by:threads archived:threads locked:threads private:threads
      older:threads authors:threads tag:threads archive:threads unarchive:threads
      lock:threads unlock:threads add-tag:threads remove-tag:threads open-thread:messages`,
    values: 'tag',
  },
  'tree-lore': { words: 'arboria minimis:trees grandis gorgal:trees', kinds: 'trees' },
  voice: {
    words: `in-voice:members voice-muted:members deafened:members move:members
      disconnect:members voice-mute:members voice-unmute:members deafen:members
      undeafen:members`,
  },
  warnings: {
    words: `warn:members warned:members warnings on:warnings by:warnings within:warnings
      older:warnings offenders:warnings delete:warnings pardon:warnings`,
    kinds: 'warnings',
  },
};

export function isReleasedTome(name: string): boolean {
  return Object.hasOwn(RELEASED, name);
}

/** The names that no owner can have taken. Those of a shipped file that they replaced are theirs. */
export class ReservedNames {
  readonly tomes = new Set<string>();
  readonly kinds = new Set<string>();
  readonly values = new Set<string>();
  /** With the kinds that each served; none means any. */
  readonly words = new Map<string, string[]>();

  constructor(replacedFiles: readonly (string | undefined)[]) {
    for (const [tome, { words, kinds, values }] of Object.entries(RELEASED)) {
      if (replacedFiles.includes(tome)) continue;
      this.tomes.add(tome);
      for (const kind of split(kinds)) this.kinds.add(kind);
      for (const value of split(values)) this.values.add(value);
      for (const entry of split(words)) {
        const [word = '', ...served] = entry.split(/[:,]/);
        this.words.set(word, [...(this.words.get(word) ?? []), ...served]);
      }
    }
  }
}

function split(text = ''): string[] {
  return text.split(/\s+/).filter(Boolean);
}
