import type { TomeBuilder } from '../../spell/declare/builder.js';
import { defineMembers } from './kinds/members.js';
import { defineMessages } from './kinds/messages.js';
import { definePlaces } from './kinds/places.js';
import { defineRoles } from './kinds/roles.js';

/** The kinds that mentions point at, and that the safety rules know. */
export function defineKinds(t: TomeBuilder): void {
  defineMembers(t);
  defineMessages(t);
  definePlaces(t);
  defineRoles(t);
}
