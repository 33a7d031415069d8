import { isMention } from '../../syntax/scanner.js';
import type { Category } from '../../words/definition.js';
import type { Edit } from './spot.js';

const ORDER: readonly Category[] = ['type', 'selector', 'action', 'refinement'];

/** Types first, then selectors, actions and refinements. */
export const reorder: Edit = (spot) => {
  const runs = spot.with(spot.run);
  const actions = runs.filter((run) => spot.is(run, 'action'));
  if (runs.includes('then') || actions.length > 1) return [];
  if (!runs.every((run) => spot.knows(run) || isMention(run))) return [];
  // In `@x timeout in:#art`, the selector was meant to limit the action, which it would not.
  if (runs.some(isMention) && spot.is(spot.run, 'selector') && spot.follows('action')) return [];
  // In `tally per:author first:5`, it was meant to pick among the groups.
  const isGrouped = spot.before.some((run) => /^per:/i.test(run));
  if (isGrouped && spot.meaningsOf(spot.run).some(({ spec }) => spec.select)) return [];
  const rank = (run: string) =>
    isMention(run) ? 0 : ORDER.indexOf(spot.meaningsOf(run)[0]?.category ?? 'selector');
  return [runs.sort((a, b) => rank(a) - rank(b))];
};

/** `lock 10m #general` */
export const targetFirst: Edit = (spot) => {
  const [action = '', ...others] = spot.with();
  return isMention(spot.run) ? [[action, spot.run, ...others]] : [];
};

/** `members bots count members humans count` */
export const addThen: Edit = (spot) =>
  spot.follows('action') && !spot.is(spot.run, 'selector') ? [spot.with('then', spot.run)] : [];

/** `members count then` */
export const dropLastJoint: Edit = (spot) =>
  spot.after.length === 0 && spot.name === 'then' ? [spot.with()] : [];

/** `bots count`, `not bots count` */
export const addType: Edit = (spot) => {
  const selector = spot.name === 'not' ? (spot.after[0] ?? '') : spot.run;
  const hasObject = spot.follows('type') || spot.before.some(isMention);
  if (!spot.is(selector, 'selector') || hasObject) return [];
  return spot.typesFor(selector).map((type) => spot.with(type, spot.run));
};

/** `lock all` */
export const allAsType: Edit = (spot) => {
  if (!/^(all|everything)$/.test(spot.name)) return [];
  const rest = spot.is(spot.after[0] ?? '', 'type') ? spot.after.slice(1) : spot.after;
  return spot.typesFor(spot.previous).map((type) => [...spot.before, type, ...rest]);
};

/** `members @x timeout` */
export const dropType: Edit = (spot) =>
  isMention(spot.run) && spot.is(spot.previous, 'type') ? [spot.withBoth(spot.run)] : [];

/** `members has:link` is about messages. */
export const changeType: Edit = (spot) => {
  const at = spot.before.findLastIndex((run) => spot.is(run, 'type'));
  if (at < 0 || !spot.is(spot.run, 'selector')) return [];
  return spot.typesFor(spot.run).map((type) => spot.with(spot.run).with(at, type));
};

/** `messages has:invite ban` needs `authors`. */
export const convert: Edit = (spot) => {
  const wanted = spot.meaningsOf(spot.run).flatMap((definition) => definition.kinds);
  const comesFirst = spot.before.length === 0;
  return spot.vocabulary.definitions
    .filter(({ spec }) => spec.gives && wanted.includes(spec.gives))
    .map(({ word }) => (comesFirst ? [spot.run, ...spot.after, word] : spot.with(word, spot.run)));
};

/** `purge @x` */
export const addNumber: Edit = (spot) => {
  const counts = spot.meaningsOf(spot.run).some(({ spec }) => typeof spec.implied === 'function');
  return counts && spot.before.length === 0 ? [spot.with(spot.run, '10')] : [];
};

/** `messages not in:#a` */
export const widen: Edit = (spot) =>
  spot.previous === 'not' ? [spot.withBoth('everywhere', 'not', spot.run)] : [];
