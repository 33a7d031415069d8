import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const MARGIN = 8;

export interface Point {
  x: number;
  y: number;
}

/** Where the pointer was, or under the element if it was used by keyboard. */
export function pointOf(event: MouseEvent): Point {
  if (event.clientX || event.clientY) return { x: event.clientX, y: event.clientY };
  return pointUnder(event.currentTarget as Element);
}

export function pointUnder(element: Element): Point {
  const { left, bottom } = element.getBoundingClientRect();
  return { x: left, y: bottom + MARGIN / 2 };
}

interface PopupProps {
  label: string;
  class: string;
  /** Without it, the middle of the window. */
  at?: Point;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal dialog, for which the browser keeps the focus inside and gives it back afterwards. */
export function Popup({ label, at, onClose, children, class: name }: PopupProps) {
  const dialog = useRef<HTMLDialogElement>(null);

  useLayoutEffect(() => {
    const element = dialog.current as HTMLDialogElement;
    element.showModal();
    if (at) {
      const within = (start: number, room: number) =>
        `${Math.max(MARGIN, Math.min(start, room - MARGIN))}px`;
      element.style.left = within(at.x, innerWidth - element.offsetWidth);
      element.style.top = within(at.y, innerHeight - element.offsetHeight);
    }
    return () => element.close();
  }, [at]);

  return (
    <dialog
      ref={dialog}
      class={name}
      aria-label={label}
      onCancel={onClose}
      onClick={({ target }) => target === dialog.current && onClose()}
      onKeyDown={at && moveByArrows}
    >
      <div>{children}</div>
    </dialog>
  );
}

function moveByArrows(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const items = [...(event.currentTarget as Element).querySelectorAll('button:enabled')];
  const index = items.indexOf(document.activeElement as Element);
  (items.at((index + step) % items.length) as HTMLElement | undefined)?.focus();
}
