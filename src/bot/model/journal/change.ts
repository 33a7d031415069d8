import type { ChangeKey } from '../../../store/journal.js';
import type { ChangeStatus } from '../../../store/schema.js';

/** One action on one target. States are JSON text, as the journal keeps them. */
export interface Change {
  readonly target: unknown;
  readonly other: unknown;
  readonly targetId: string;
  readonly otherId: string | null;
  readonly label: string;
  /** Names the piece of state that is changed, such as one member's timeout. */
  stateKey: string;
  before: string;
  after: string;
  status: ChangeStatus;
  position: number;
  endsAt: number | null;
  /** The earlier change that this one takes back. */
  readonly reverses?: ChangeKey | undefined;
  /** The later changes to the same state that go with that one. */
  readonly alsoReverses?: readonly ChangeKey[] | undefined;
  /** What the record calls it. It is known once the change is in the journal. */
  did?: string;
  /** Why it was skipped or failed. */
  reason?: string;
  /** It failed in a way that may not last. */
  passing?: boolean;
  /** What its word had to say of it, which is true only if the change is made. */
  notes?: string[];
}

export const UNPLANNED = { before: 'null', after: 'null', status: 'pending', position: 0 } as const;

export function toJson(state: unknown): string {
  return JSON.stringify(state) ?? 'null';
}

/** How the journal writes which change another one reverses. */
export function changeKeyOf({ cast_number, position }: ChangeKey): string {
  return `${cast_number}.${position}`;
}

export function parseChangeKey(text: string | null): ChangeKey | undefined {
  if (text === null) return undefined;
  const [cast_number = 0, position = 0] = text.split('.').map(Number);
  return { cast_number, position };
}

/** Whether the change has not been made, and might be if it were tried again. */
export function mayYetPass({ status, passing }: Change): boolean {
  return status === 'pending' || (status !== 'done' && Boolean(passing));
}
