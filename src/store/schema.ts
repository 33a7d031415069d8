/**
 * The tables, the same on SQLite and PostgreSQL. Times are milliseconds since 1970, and a column
 * marked JSON holds it as text. Every row belongs to one server.
 */
export interface Tables {
  casts: CastRow;
  changes: ChangeRow;
  records: RecordRow;
  jobs: JobRow;
  entries: EntryRow;
  transcripts: TranscriptRow;
  activity: ActivityRow;
  last_messages: LastMessageRow;
  watches: WatchRow;
  departures: DepartureRow;
}

/** Each table's primary key. Backups and erasing go by this, so neither can miss a table. */
export const KEYS: { readonly [Table in keyof Tables]: readonly (keyof Tables[Table])[] } = {
  casts: ['server_id', 'number'],
  changes: ['server_id', 'cast_number', 'position'],
  records: ['server_id'],
  jobs: ['server_id', 'name'],
  entries: ['server_id', 'section', 'key'],
  transcripts: ['server_id', 'message_id'],
  activity: ['server_id', 'hour', 'member_id', 'channel_id'],
  last_messages: ['server_id', 'member_id', 'channel_id'],
  watches: ['server_id'],
  departures: ['server_id'],
};

export const TABLES = Object.keys(KEYS) as (keyof Tables)[];

/** A cast is `opening` until all its changes are stored. Until then nothing has been changed. */
export type CastStatus =
  'opening' | 'running' | 'done' | 'cancelled' | 'partial' | 'undone' | 'passed';

/**
 * A cast that set out to change something. Keyed by server and number. What was done outside the
 * bot, such as an entry of the audit log, has a row too, and is numbered down from -1.
 */
export interface CastRow {
  server_id: string;
  number: number;
  /** The message, interaction or run that began it. Unique in the server, so it acts once. */
  source_id: string;
  caster_id: string;
  channel_id: string;
  /** The schedule or ward that cast it, if any. */
  origin: string | null;
  spell: string;
  /** JSON: each clause's action, with what it takes to perform or reverse it again. */
  verbs: string;
  status: CastStatus;
  /** The process that is performing it. */
  worker: string;
  started_at: number;
}

/** A change that is `superseded` was made, and a person has changed that state since. */
export type ChangeStatus =
  'pending' | 'started' | 'done' | 'skipped' | 'failed' | 'undone' | 'superseded';

/** One action on one target. Keyed by server, cast and position. */
export interface ChangeRow extends Description, CaseFile {
  server_id: string;
  cast_number: number;
  position: number;
  /** An index into the cast's verbs. */
  verb: number;
  /** Names the piece of state that is changed: the action's state, the target and the other. */
  facet: string;
  target_id: string;
  other_id: string | null;
  label: string;
  /** JSON. */
  before: string;
  /** JSON. */
  after: string;
  status: ChangeStatus;
  /** Orders the changes to one piece of state as they were made: a later cast can get there first. */
  turn: number;
  /** When `for:` reverses it. */
  ends_at: number | null;
  /** 1 if that time has come while its target was away. */
  waiting: number;
  /** When it was last put back on a member who had left. */
  put_back_at: number | null;
  /** The change that this one reverses, as `cast.position`, or several with spaces between. */
  reverses: string | null;
}

/** What the record says of a change, whoever made it. */
export interface Description {
  /** The action. Empty for what is no part of the record, such as saving a ward. */
  did: string;
  /** The kind of its target. */
  kind: string;
  /** The piece of state that `before` and `after` are values of, if they are. */
  field: string | null;
  /** The name of the second thing, such as the role that was granted. */
  detail: string | null;
  actor_id: string | null;
  /** What acted with nobody there: a ward, a schedule, a timer or AutoMod. */
  origin: string | null;
  /** Whoever cannot see this channel is not shown the change. */
  channel_id: string | null;
  reason: string | null;
  undoable: number;
}

/** What a change gets once it has been made. */
export interface CaseFile {
  made_at: number | null;
  case_number: number | null;
  /** 1 if it has been pardoned. */
  struck: number;
  /** JSON: who amended or pardoned it, and when. */
  corrections: string;
}

/** How far a server's record has got. Keyed by server. */
export interface RecordRow {
  server_id: string;
  last_case: number;
  /** How many casts have been numbered below zero. */
  last_outside: number;
  /** The audit log has been read up to this entry, and had no later one at `read_at`. */
  last_entry: string | null;
  read_at: number | null;
  /** The latest span whose entries Discord had dropped before they could be read. */
  gap_from: number | null;
  gap_to: number | null;
}

/** Work that is due at some time. Keyed by server and name. */
export interface JobRow {
  server_id: string;
  name: string;
  due_at: number;
  claimed_by: string | null;
}

/** Small state that is kept in memory too. Keyed by server, section and key. */
export interface EntryRow {
  server_id: string;
  section: string;
  key: string;
  /** JSON. */
  value: string;
}

/** What a deleted message said. Keyed by server and message. */
export interface TranscriptRow {
  server_id: string;
  message_id: string;
  cast_number: number;
  channel_id: string;
  author_id: string;
  author: string;
  sent_at: number;
  deleted_at: number;
  text: string;
}

/** How many messages a member wrote in one channel and hour. Keyed by all but the count. */
export interface ActivityRow {
  server_id: string;
  /** Hours since 1970. */
  hour: number;
  member_id: string;
  channel_id: string;
  messages: number;
}

/** When a member last wrote in a channel. Keyed by server, member and channel. */
export interface LastMessageRow {
  server_id: string;
  member_id: string;
  channel_id: string;
  sent_at: number;
}

/** The time for which a server's messages have been counted. Keyed by server. */
interface WatchRow {
  server_id: string;
  since: number;
  /** Every message up to this id has been counted, apart from those in the gaps. */
  last_id: string;
  /** JSON: the start and end of each time that was not watched. */
  gaps: string;
}

/** A server that the bot is no longer in. Keyed by server. */
interface DepartureRow {
  server_id: string;
  noticed_at: number;
}
