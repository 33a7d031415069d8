import type { Host } from '../../spell/read/values/bind.js';
import type { Kind } from '../../spell/words/kind.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { OutsideAction } from './journal/outside.js';
import type { Loan } from './offer.js';
import type { Actor, ServerView } from './server-view.js';
import type { ServerSetup } from './setup.js';
import type { Past } from './ward/past.js';

/** Who casts, where, and with which words. It is all that a check of rights looks at. */
export interface CastFacts {
  readonly vocabulary: Vocabulary;
  readonly server: ServerView;
  readonly setup: ServerSetup;
  /** Nobody is there to confirm. */
  readonly unattended: boolean;
}

/** What it takes to run a cast's words. It has no means to store or to post. */
export interface WordHost extends CastFacts, Host {
  readonly sourceId: string;
  readonly origin: string | undefined;
  readonly loan: Loan | undefined;
  /** Where its state is stored. Direct messages have a place for each user. */
  readonly serverId: string;
  readonly now: number;
  /** In a backtest: the server as it was then. */
  readonly past: Past | undefined;
  /** The lines that words and steps have added to the answer. */
  readonly notes: ReadonlySet<string>;
  note(text: string): void;
  /** The same words in the same place, as another would cast them. */
  as(actor: Actor): WordHost;
  readonly outside: readonly OutsideAction[];
  /** Makes a tome's settings ready for its words. Returns a promise only if they must be read. */
  loadSettings(tome: string): Promise<unknown> | undefined;
}

/** Finds items again by id. A kind's `find` may read the storage of the tome that defines it. */
export async function findItems(
  host: Host,
  kind: Kind | undefined,
  ids: readonly string[],
): Promise<readonly unknown[]> {
  if (!kind?.find || ids.length === 0) return [];
  return kind.find(ids, host.contextOf(host.vocabulary.tomeOf(kind)));
}
