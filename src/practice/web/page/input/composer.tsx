import { useEffect, useRef, useState } from 'preact/hooks';
import { byId, usePage } from '../context.js';
import { IconButton } from '../icon.js';
import { asTyped, type Draft, EMPTY, objectionTo, requestFor, withText } from './draft.js';
import { Field } from './field.js';

/** Holds the message that is being written, with its files and what it replies to. */
export function Composer() {
  const { view, ask, tell, input } = usePage();
  const [draft, setDraft] = useState(EMPTY);
  const box = useRef<HTMLTextAreaElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const { text, files, replyTo, editing } = draft;
  const here = byId(view.channels, view.here);
  const disabled = view.silenced !== undefined;

  function put(next: Draft): void {
    setDraft(next);
    // By then a drawer that covered the box has closed.
    requestAnimationFrame(() => box.current?.focus());
  }
  input.current = {
    write: (text) => put(withText(EMPTY, text)),
    append: (more) => put(withText(draft, text + (/\s$|^.?$/.test(text) ? '' : ' ') + more)),
    reply: (message) => put({ ...(editing ? EMPTY : draft), replyTo: message }),
    edit: (message) =>
      put(withText({ ...EMPTY, editing: message }, asTyped(message.content, view))),
  };

  const leaveMessage = () =>
    setDraft((old) => (old.editing ? EMPTY : { ...old, replyTo: undefined }));
  useEffect(leaveMessage, [view.here, view.me]);

  async function send(): Promise<void> {
    if (!text.trim() && files.length === 0) return;
    setDraft(EMPTY);
    const { error } = await requestFor(draft).then(ask, ({ message }: Error) => {
      tell({ text: message, isFault: true });
      return { error: message };
    });
    // What was refused is not lost, unless something new has been begun.
    if (error) setDraft((now) => (now.text ? now : draft));
  }

  function attach(event: Event): void {
    const element = event.currentTarget as HTMLInputElement;
    const all = [...files, ...(element.files ?? [])];
    element.value = '';
    const objection = objectionTo(all);
    if (objection) tell({ text: objection, isFault: true });
    else put({ ...draft, files: all });
  }

  return (
    <div class="composer">
      <div class="chips">
        {(replyTo || editing) && (
          <span>
            {editing
              ? 'Editing your message'
              : `Replying to ${byId(view.users, replyTo?.author.id)?.name}`}
            <IconButton
              icon="close"
              label={editing ? 'Stop editing' : 'Stop replying'}
              onClick={leaveMessage}
            />
          </span>
        )}
        {files.map((file) => (
          <span key={file}>
            {file.name}
            <IconButton
              icon="close"
              label={`Remove ${file.name}`}
              onClick={() => put({ ...draft, files: files.filter((other) => other !== file) })}
            />
          </span>
        ))}
      </div>
      <input ref={picker} type="file" multiple hidden onChange={attach} />
      <Field
        draft={draft}
        box={box}
        disabled={disabled}
        placeholder={
          view.silenced ??
          `Message ${here?.kind === 'direct' ? '@' : '#'}${here?.name}, or cast with ${view.prefix}`
        }
        before={
          <IconButton
            icon="plus"
            label="Attach a file"
            disabled={disabled || editing !== undefined}
            onClick={() => picker.current?.click()}
          />
        }
        after={<IconButton icon="send" label="Send" disabled={disabled} onClick={send} />}
        onChange={setDraft}
        onSend={send}
        onEscape={leaveMessage}
      />
    </div>
  );
}
