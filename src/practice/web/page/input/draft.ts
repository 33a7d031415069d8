import type { APIMessage } from 'discord-api-types/v10';
import type { Request, View } from '../../protocol.js';
import { byId } from '../context.js';

/** The process refuses more as well, but only after it has all been sent. */
const MOST_MEGABYTES = 10;

export interface Draft {
  text: string;
  caret: number;
  files: File[];
  replyTo?: APIMessage | undefined;
  editing?: APIMessage | undefined;
}

export const EMPTY: Draft = { text: '', caret: 0, files: [] };

export function withText(draft: Draft, text: string): Draft {
  return { ...draft, text, caret: text.length };
}

export function objectionTo(files: File[]): string | undefined {
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (size <= MOST_MEGABYTES * 2 ** 20) return undefined;
  return `The files of one message have at most ${MOST_MEGABYTES} MB.`;
}

export async function requestFor({ text, files, replyTo, editing }: Draft): Promise<Request> {
  if (editing) return { do: 'edit', message: editing.id, text };
  return { do: 'say', text, replyTo: replyTo?.id, files: await Promise.all(files.map(encode)) };
}

/** A message's text with names for its mentions, as it was typed. */
export function asTyped(content: string, view: View): string {
  return content.replace(/<[@#][!&]?(\d+)>/g, (mention, id: string) => {
    const name =
      byId(view.users, id)?.username ?? byId([...view.roles, ...view.channels], id)?.name;
    return name ? mention.charAt(1) + name : mention;
  });
}

function encode(file: File): Promise<{ name: string; base64: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, base64: String(reader.result).split(',')[1] ?? '' });
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}
