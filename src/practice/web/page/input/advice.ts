import { useEffect, useState } from 'preact/hooks';
import type { Advice } from '../../protocol.js';
import { usePage } from '../context.js';
import type { Draft } from './draft.js';

const NONE: Advice = { from: 0, choices: [] };

/** Asks the bot about the draft whenever it changes, and keeps what is worth showing. */
export function useAdvice({ text, caret, replyTo, files }: Draft): Advice {
  const { view, notice, askQuietly } = usePage();
  const [known, setKnown] = useState({ text: '', advice: NONE });

  useEffect(() => {
    let isCurrent = true;
    askQuietly({ do: 'advise', text, caret, replyTo: replyTo?.id }).then(({ advice = NONE }) => {
      if (isCurrent) setKnown({ text, advice });
    });
    return () => {
      isCurrent = false;
    };
  }, [text, caret, replyTo, notice, view.me, view.here]);

  // Until the answer comes, the last one serves as far as the text has stayed the same.
  const holdsUpTo = (end: number) => text.slice(0, end) === known.text.slice(0, end);
  const { from, mistake } = known.advice;
  if (!text || from > caret || !holdsUpTo(from)) return NONE;

  const typed = text.slice(from, caret).toLowerCase();
  const fitting = known.advice.choices.filter(
    ({ token }) => text === known.text || token.toLowerCase().startsWith(typed),
  );
  const choices = fitting.filter(({ token }) => token.toLowerCase() !== typed);
  const isBeingTyped =
    mistake && choices.length > 0 && mistake.end >= from && mistake.start <= caret;
  // An attached list can stand for the target, which the check does not see.
  const isSure = mistake && !isBeingTyped && files.length === 0 && holdsUpTo(mistake.end);
  return { from, choices, mistake: isSure ? mistake : undefined };
}
