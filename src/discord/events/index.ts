import type { Feed } from './feed.js';
import { feedComingAndGoing, feedMemberChanges } from './members.js';
import { feedDeletions, feedMessages, feedReactions, feedThreads } from './messages.js';

/** Tells the wards what happens: each thing once, and nothing that the bot itself has done. */
export function feedWards(feed: Feed): void {
  feedMessages(feed);
  feedDeletions(feed);
  feedReactions(feed);
  feedThreads(feed);
  feedComingAndGoing(feed);
  feedMemberChanges(feed);
}
