import type { ComponentChildren, RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Advice } from '../../protocol.js';
import { Markdown } from '../message/markdown.js';
import { useAdvice } from './advice.js';
import type { Draft } from './draft.js';

interface FieldProps {
  draft: Draft;
  box: RefObject<HTMLTextAreaElement | null>;
  placeholder: string;
  disabled: boolean;
  before: ComponentChildren;
  after: ComponentChildren;
  onChange(draft: Draft): void;
  onSend(): void;
  onEscape(): void;
}

/** The box that is typed in, with the choices above it and the mistake under it. */
export function Field({ draft, box, onChange, onSend, onEscape, ...props }: FieldProps) {
  const { text, caret } = draft;
  const advice = useAdvice(draft);
  const { from, mistake } = advice;
  const [active, setActive] = useState(-1);
  const [isOpen, setOpen] = useState(false);
  const choices = isOpen ? advice.choices : [];

  useLayoutEffect(() => {
    const element = box.current as HTMLTextAreaElement;
    if (element.selectionEnd !== caret) element.setSelectionRange(caret, caret);
    setActive(-1);
    if (!text) setOpen(false);
  }, [text, caret]);

  useLayoutEffect(() => {
    document.getElementById(`choice-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  function readBox(): void {
    const { value, selectionEnd } = box.current as HTMLTextAreaElement;
    onChange({ ...draft, text: value, caret: selectionEnd });
  }

  function take(token: string): void {
    const head = text.slice(0, from) + token + (/[:=<>]$/.test(token) ? '' : ' ');
    onChange({
      ...draft,
      text: head + text.slice(caret).replace(/^\S* ?/, ''),
      caret: head.length,
    });
  }

  /** Whether the key was used. Tab takes a choice only for a word that is begun, so it is no trap. */
  function press({ key, shiftKey }: KeyboardEvent): boolean {
    const chosen = choices[active] ?? (key === 'Tab' && from < caret ? choices[0] : undefined);
    if (shiftKey) return false;
    if (chosen && (key === 'Tab' || key === 'Enter')) take(chosen.token);
    else if (key === 'Enter') onSend();
    else if (key === 'Escape' && choices.length > 0) setOpen(false);
    else if (key === 'Escape') onEscape();
    else if (key === 'ArrowDown' && choices.length > 0) setActive((active + 1) % choices.length);
    else if (key === 'ArrowUp' && choices.length > 0)
      setActive((active > 0 ? active : choices.length) - 1);
    else return false;
    return true;
  }

  return (
    <>
      <div class="field">
        {choices.length > 0 && <Choices choices={choices} active={active} onTake={take} />}
        {props.before}
        <div class="box">
          <Marks text={text} mistake={mistake} />
          <textarea
            id="input"
            ref={box}
            rows={1}
            value={text}
            placeholder={props.placeholder}
            disabled={props.disabled}
            spellcheck={false}
            autocapitalize="off"
            autocomplete="off"
            enterkeyhint="send"
            aria-label="Message"
            aria-autocomplete="list"
            aria-controls="choices"
            aria-activedescendant={choices[active] && `choice-${active}`}
            aria-invalid={mistake !== undefined}
            aria-describedby="verdict"
            onInput={() => {
              setOpen(true);
              readBox();
            }}
            onKeyUp={readBox}
            onClick={readBox}
            onBlur={() => setOpen(false)}
            onKeyDown={(event) => {
              if (!event.isComposing && press(event)) event.preventDefault();
            }}
          />
        </div>
        {props.after}
      </div>
      <div id="verdict" class="mistake" aria-live="polite">
        {mistake && <Markdown text={mistake.text} />}
      </div>
    </>
  );
}

/** An unseen copy of the text behind the box. It gives the box its height, and bears the mark. */
function Marks({ text, mistake }: Pick<Advice, 'mistake'> & { text: string }) {
  const { start = 0, end = 0 } = mistake ?? {};
  return (
    <div class="marks" aria-hidden="true">
      {text.slice(0, start)}
      {end > start && <mark>{text.slice(start, end)}</mark>}
      {text.slice(Math.max(start, end))}{' '}
    </div>
  );
}

interface ChoicesProps extends Pick<Advice, 'choices'> {
  active: number;
  onTake(token: string): void;
}

function Choices({ choices, active, onTake }: ChoicesProps) {
  // The focus stays in the box, also when a choice is clicked.
  return (
    <div
      id="choices"
      role="listbox"
      aria-label="Choices"
      tabIndex={-1}
      onMouseDown={(event) => event.preventDefault()}
    >
      {choices.map(({ token, description }, index) => (
        <button
          key={token}
          id={`choice-${index}`}
          type="button"
          role="option"
          tabIndex={-1}
          aria-selected={index === active}
          onClick={() => onTake(token)}
        >
          <b>{token}</b> <span>{description?.replaceAll('`', '')}</span>
        </button>
      ))}
    </div>
  );
}
