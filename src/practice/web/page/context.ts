import type { APIMessage } from 'discord-api-types/v10';
import { createContext, type RefObject } from 'preact';
import { useContext } from 'preact/hooks';
import type { Notice } from '../../session.js';
import type { Reply, Request, RoleView, UserView, View } from '../protocol.js';

/** What the rest of the page can put into the input. */
export interface Writing {
  write(text: string): void;
  append(text: string): void;
  reply(message: APIMessage): void;
  edit(message: APIMessage): void;
}

export interface MenuItem {
  label: string;
  /** Items of one group stand together, under its name if it has one. */
  group?: string;
  danger?: boolean;
  run(): unknown;
}

export interface Page {
  view: View;
  /** The practice server's time, in milliseconds. */
  now: number;
  /** The last notice. A tome that was saved may have changed what a spell means. */
  notice: Notice | undefined;
  input: RefObject<Writing | null>;
  /** Shows the reply's note or error as well. */
  ask(request: Request): Promise<Reply>;
  askQuietly(request: Request): Promise<Reply>;
  tell(notice: Notice): void;
  openMenu(event: MouseEvent, label: string, items: MenuItem[]): void;
}

export const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  return useContext(PageContext) as Page;
}

export function byId<T extends { id: string }>(all: readonly T[], id: string | undefined) {
  return all.find((one) => one.id === id);
}

/** The highest first. */
export function rolesOf(view: View, user: UserView | undefined): RoleView[] {
  return view.roles.filter(({ id }) => user?.roles.includes(id));
}

export function cssColor(color: number | null | undefined): string | undefined {
  return color ? `#${color.toString(16).padStart(6, '0')}` : undefined;
}

export function colorOf(view: View, user: UserView | undefined): string | undefined {
  return cssColor(rolesOf(view, user).find(({ color }) => color)?.color);
}
