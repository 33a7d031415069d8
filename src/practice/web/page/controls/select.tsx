import { type APISelectMenuComponent, ComponentType } from 'discord-api-types/v10';
import { useState } from 'preact/hooks';
import type { View } from '../../protocol.js';
import { usePage } from '../context.js';
import { Icon } from '../icon.js';
import { emojiText } from '../message/emoji.js';
import { type Point, Popup, pointUnder } from './popup.js';

interface Option {
  value: string;
  label: string;
  description?: string | undefined;
}

interface SelectProps {
  menu: APISelectMenuComponent;
  chosen: string[];
  onChoose(values: string[]): void;
}

/** A menu of any of Discord's five sorts. One that takes several values ends with Done. */
export function Select({ menu, chosen, onChoose }: SelectProps) {
  const [at, setAt] = useState<Point>();
  const [ticked, setTicked] = useState<string[]>([]);
  const options = optionsOf(menu, usePage().view);
  const { min_values: least = 1, max_values: most = 1, placeholder = 'Make a selection' } = menu;
  const shown = options.filter(({ value }) => chosen.includes(value)).map(({ label }) => label);
  const needsDone = most > 1 || least === 0;

  function open(event: MouseEvent): void {
    setTicked(chosen.filter((value) => options.some((option) => option.value === value)));
    setAt(pointUnder(event.currentTarget as Element));
  }
  function finish(values: string[]): void {
    setAt(undefined);
    onChoose(values);
  }
  function pick(value: string): void {
    if (!needsDone) finish([value]);
    else if (ticked.includes(value)) setTicked(ticked.filter((other) => other !== value));
    else setTicked([...ticked, value].slice(-most));
  }

  return (
    <>
      <button
        type="button"
        class="select"
        aria-haspopup="dialog"
        disabled={menu.disabled}
        onClick={open}
      >
        <span class={shown.length > 0 ? undefined : 'muted'}>
          {shown.join(', ') || placeholder}
        </span>
        <Icon name="category" />
      </button>
      {at && (
        <Popup class="menu options" label={placeholder} at={at} onClose={() => setAt(undefined)}>
          {options.map(({ value, label, description }) => (
            <button
              key={value}
              type="button"
              aria-pressed={ticked.includes(value)}
              onClick={() => pick(value)}
            >
              {label}
              {description && <small>{description}</small>}
            </button>
          ))}
          {needsDone && (
            <button
              type="button"
              class="button primary"
              disabled={ticked.length < least}
              onClick={() => finish(ticked)}
            >
              Done
            </button>
          )}
        </Popup>
      )}
    </>
  );
}

export function defaultsOf(menu: APISelectMenuComponent): string[] {
  return menu.type === ComponentType.StringSelect
    ? menu.options.filter((option) => option.default).map(({ value }) => value)
    : (menu.default_values ?? []).map(({ id }) => id);
}

function optionsOf(menu: APISelectMenuComponent, view: View): Option[] {
  const users = view.users.filter(({ present }) => present);
  const roles = view.roles.filter(({ id }) => id !== view.server.id);
  const named = (things: { id: string; name: string }[], sign: string) =>
    things.map(({ id, name }) => ({ value: id, label: sign + name }));
  switch (menu.type) {
    case ComponentType.StringSelect:
      return menu.options.map(({ value, label, description, emoji }) => ({
        value,
        description,
        label: `${emojiText(emoji)} ${label}`.trim(),
      }));
    case ComponentType.UserSelect:
      return named(users, '@');
    case ComponentType.RoleSelect:
      return named(roles, '@');
    case ComponentType.MentionableSelect:
      return named([...roles, ...users], '@');
    case ComponentType.ChannelSelect: {
      const wanted: readonly number[] = menu.channel_types ?? [];
      const fits = (type: number) => wanted.length === 0 || wanted.includes(type);
      return named(
        view.channels.filter(({ kind, type }) => kind !== 'direct' && fits(type)),
        '#',
      );
    }
  }
}
