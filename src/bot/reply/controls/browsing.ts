import type { Topics } from '../../model/answer.js';
import type { Post, PostButton } from '../../model/outlet.js';
import { inMessages } from '../cards.js';
import { paginate } from '../pages.js';
import type { Controls } from './controls.js';

type Page = Pick<Post, 'content' | 'embeds'>;

/** The first cards stand under the last of the text. */
function pagesOf({ content, embeds = [] }: Page): Page[] {
  const texts = paginate(content);
  const [first, ...others] = inMessages(embeds);
  return [
    ...texts.map((text, at) => ({ content: text, embeds: at === texts.length - 1 ? first : [] })),
    ...others.map((cards) => ({ content: '', embeds: cards })),
  ];
}

/** The first page of a post of any length, with the controls that lead to the rest. */
export function browsable(whole: Post, topics: Topics | undefined, controls: Controls): Post {
  let pages = [...pagesOf(whole), ...(topics?.more ? pagesOf({ content: topics.more }) : [])];
  if (pages.length === 1 && !topics) return whole;
  let at = 0;
  const idOf = controls.add((choice) => {
    if (choice === '<' || choice === '>') at += choice === '>' ? 1 : -1;
    else [pages, at] = [pagesOf({ content: topics?.choose(choice) ?? choice }), 0];
    at = Math.max(0, Math.min(at, pages.length - 1));
    return page();
  });
  const turning = (): PostButton[] => [
    { id: idOf('<'), label: 'Previous', disabled: at === 0 },
    { id: idOf('page'), label: `${at + 1}/${pages.length}`, disabled: true },
    { id: idOf('>'), label: 'Next', disabled: at === pages.length - 1 },
  ];
  const page = (): Post => ({
    ...whole,
    embeds: [],
    ...pages[at],
    buttons: [...(pages.length > 1 ? turning() : []), ...(whole.buttons ?? [])],
    menus: [
      ...(topics?.menus ?? []).map((menu, place) => ({ ...menu, id: idOf(String(place)) })),
      ...(whole.menus ?? []),
    ],
  });
  return page();
}
