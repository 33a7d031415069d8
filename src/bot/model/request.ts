import type { Spell, Use } from '../../spell/read/spell.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import type { Loan } from './offer.js';
import type { Outlet } from './outlet.js';
import type { ServerLink, ServerView } from './server-view.js';
import type { Gathering } from './ward/gathering.js';
import type { Chain, WardEvent } from './ward/happening.js';
import type { Past } from './ward/past.js';
import type { RecentChanges } from './ward/recent-changes.js';

/** A spell that has been read and checked. */
export interface Prepared {
  readonly spell: Spell;
  readonly uses: readonly Use[];
  readonly rituals: readonly Ritual[];
}

/** The origin of the casts that end what was done `for:` a time. */
export const TIMER = 'timer';

/** What a ward keeps from one event to the next. */
export interface WardMemory {
  /** Its spell is read and checked only once. */
  readonly prepared: Prepared;
  readonly recent: RecentChanges;
  /** Another bot may be answering this ward, so this run does nothing but delete messages. */
  readonly hushed?: boolean;
  readonly gathering?: Gathering;
  /** In a backtest: the server as it was at the event. */
  readonly past?: Past;
}

/** A spell, and where it comes from. */
export interface SpellSource {
  /** The spell, without the prefix. */
  readonly text: string;
  /** The message, interaction or run. A spell that changes something acts once for each. */
  readonly sourceId: string;
  readonly server: ServerView;
  /** The schedule, ward, offer or timer that casts it. With one, nobody is there to confirm. */
  readonly origin?: string | undefined;
  /** The rituals that saved this schedule or ward. Their editors' rights still count. */
  readonly via?: readonly Ritual[] | undefined;
  /** A ritual that is about to be saved, and counts as saved already. */
  readonly supposed?: Ritual | undefined;
  readonly ward?: WardMemory | undefined;
  /** The offer through which a member casts it. The caster is then the offerer. */
  readonly loan?: Loan | undefined;
  /** What has set off the ward that casts it, or that left it for later. */
  readonly event?: WardEvent | undefined;
  readonly chain?: Chain | undefined;
  /** A ward has set it off, so nobody has chosen its channel for a report. */
  readonly discreet?: boolean | undefined;
  /** What the names in a stored spell meant when it was saved. */
  readonly pins?: Map<string, string> | undefined;
  /** A line of a spellbook reads and writes this draft of the server's entries. */
  readonly draftId?: string | undefined;
}

/** A spell to cast, with the means to answer it. */
export interface Request extends SpellSource {
  readonly server: ServerLink;
  readonly outlet: Outlet;
}

export interface Outcome {
  readonly state:
    | 'done'
    | 'nothing'
    | 'previewed'
    | 'watched'
    | 'cancelled'
    | 'refused'
    | 'failed'
    | 'repeated';
  /** What was done, or why not. */
  readonly text: string;
  /** The same, with no names of targets. */
  readonly nameless?: string;
  /** It went well, and its author wants no report of that. */
  readonly quiet?: boolean;
  /** It was refused for a reason that will hold next time too. */
  readonly lasting?: boolean;
  /** Its number in the journal, if it set out to change something. */
  readonly number?: number | undefined;
}

export const REPEATED: Outcome = { state: 'repeated', text: '' };

/** The refusal of a spell that needs its `this`, once that has been deleted. */
export const SUBJECT_GONE = 'The message that `this` points at is gone.';
