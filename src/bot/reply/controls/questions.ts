import type { Clock } from '../../../time/clock.js';
import { MINUTE } from '../../../time/duration.js';
import type { Reply } from '../../model/answer.js';
import type { Post, PostButton } from '../../model/outlet.js';
import type { ServerView } from '../../model/server-view.js';
import { openingOf } from '../fit.js';
import type { ReplyWriter } from '../reply-writer.js';
import type { Controls } from './controls.js';

const TIME_TO_ANSWER = 2 * MINUTE;
/** Leaves room for the line that closes the question. */
const LONGEST_QUESTION = 1800;

const MOST_OPEN = 5;
const ENDINGS = {
  crowded: `You can have ${MOST_OPEN} questions open, so I closed this one. Nothing was changed.`,
  confirm: 'Confirmed.',
  cancel: 'Cancelled. Nothing was changed.',
  expire: 'No answer came in two minutes. Nothing was changed.',
  shutdown: 'I am restarting, so nothing was changed. Cast it again in a moment.',
};

type Ending = keyof typeof ENDINGS;

interface Question {
  readonly asked: ServerView;
  /** Ends it in words, as against by one of its buttons. */
  end(ending: Ending): void;
}

/** The buttons take the place of paging, so what does not fit is attached. */
function inOneMessage(reply: Reply): Reply {
  const { text, files = [] } = reply;
  if (text.length <= LONGEST_QUESTION) return reply;
  return {
    text: `${openingOf(text, LONGEST_QUESTION)}\nThere is more in question.txt.`,
    files: [{ name: 'question.txt', data: text }, ...files],
  };
}

/** The questions that wait for their casters. Each is answered once. */
export class Questions {
  readonly #open = new Set<Question>();

  constructor(
    private readonly clock: Clock,
    private readonly controls: Controls,
  ) {}

  /** Resolves to whether the caster confirmed. `waiting` is told when the wait begins and ends. */
  async ask(
    asked: ServerView,
    writer: ReplyWriter,
    reply: Reply,
    waiting: (is: boolean) => void,
  ): Promise<boolean> {
    const { clock, controls } = this;
    const post = await writer.toPost(inOneMessage(reply), asked.channelId, false);
    const closed = (ending: Ending): Post => ({
      content: `${post.content}\n**${ENDINGS[ending]}**`,
      embeds: post.embeds,
      private: true,
    });

    let settle = (_ending: Ending, _isShown: boolean): void => {};
    const answer = new Promise<[Ending, boolean]>((resolve) => {
      settle = (ending, isShown) => {
        if (!this.#open.delete(question)) return;
        waiting(false);
        resolve([ending, isShown]);
      };
    });
    const question: Question = { asked, end: (ending) => settle(ending, false) };
    // Each open question holds its whole set in memory.
    const theirs = [...this.#open].filter(
      (it) => it.asked.caster.id === asked.caster.id && it.asked.serverId === asked.serverId,
    );
    if (theirs.length >= MOST_OPEN) theirs[0]?.end('crowded');
    this.#open.add(question);
    const callOff = clock.after(TIME_TO_ANSWER, () => question.end('expire'));
    const idOf = controls.add((choice, userId) => {
      if (userId !== asked.caster.id) return 'Only the caster can answer this.';
      if (!this.#open.has(question)) return 'This question has been closed.';
      const ending = choice === 'confirm' ? 'confirm' : 'cancel';
      settle(ending, true);
      return closed(ending);
    });
    const buttons: PostButton[] = [
      { id: idOf('confirm'), label: 'Confirm', style: 'danger' },
      { id: idOf('cancel'), label: 'Cancel' },
    ];

    const posted = await writer.show({ ...post, buttons, private: true });
    if (!posted) settle('cancel', true);
    if (this.#open.has(question)) waiting(true);
    const [ending, isShown] = await answer;
    callOff();
    if (!isShown) await posted?.edit(closed(ending)).catch(() => {});
    return ending === 'confirm';
  }

  /** Answers the caster's newest question in this channel, and says whether there was one. */
  answer(server: ServerView, ending: 'confirm' | 'cancel'): boolean {
    const question = [...this.#open].findLast(
      ({ asked }) => asked.caster.id === server.caster.id && asked.channelId === server.channelId,
    );
    question?.end(ending);
    return question !== undefined;
  }

  closeAll(): void {
    for (const question of this.#open) question.end('shutdown');
  }
}
