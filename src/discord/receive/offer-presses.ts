import type {
  MessageContextMenuCommandInteraction,
  UserContextMenuCommandInteraction,
} from 'discord.js';
import { WITHDRAWN } from '../../automation/offers/offer-runner.js';
import { whyClosed } from '../../bot/lend/terms.js';
import type { Form } from '../../bot/model/answer.js';
import { type Offer, offerNamed } from '../../bot/model/offer.js';
import type { Subject } from '../../bot/model/server-view.js';
import { StoredSetup } from '../../bot/settings/server-setup.js';
import { formatDuration } from '../../time/duration.js';
import { modalOf } from '../send/payload.js';
import { idOfControl, readControl } from '../words/offer-controls.js';
import { castFor, linkFor, whisper } from './interaction-cast.js';
import { type Press, RESTARTING } from './presses.js';
import type { Reception } from './reception.js';

type RightClick = MessageContextMenuCommandInteraction | UserContextMenuCommandInteraction;

/** A button or a menu that `buttons:` has made, or the form that follows one. */
export function pressOffer(reception: Reception, press: Press, reference: string): Promise<void> {
  const { name, subject } = readControl(reference);
  return takeOffer(reception, press, press.isStringSelectMenu() ? press.values[0] : name, subject);
}

export async function rightClickOffer(reception: Reception, use: RightClick): Promise<void> {
  const { guildId, commandId, commandName, channelId, targetId } = use;
  // Any other command is some tome's, which receives it by itself.
  if (!guildId || !reception.offerCommands.isOurs(guildId, commandId)) return;
  const subject = use.isMessageContextMenuCommand()
    ? { kind: 'messages', id: `${channelId}/${targetId}` }
    : { kind: 'members', id: targetId };
  await takeOffer(reception, use, commandName, subject);
}

async function takeOffer(
  reception: Reception,
  use: Press | RightClick,
  name: string | undefined,
  subject: Subject | undefined,
): Promise<void> {
  const { casts, services, offers } = reception;
  if (casts.closed) return whisper(use, RESTARTING);
  const { store, settings, isHouse } = services;
  const server = linkFor(reception, use, subject);
  const setup = new StoredSetup(server.serverId ?? '', store.entries, settings, isHouse);
  const offer = offerNamed(setup, name ?? '');
  if (!offer) return whisper(use, WITHDRAWN);
  // Asked now too, so that nobody fills in a form for nothing.
  const closed = whyClosed(offer, server);
  if (closed) return whisper(use, closed);
  if (offer.params.length > 0 && !use.isModalSubmit()) {
    await use.showModal(modalOf(idOfControl(offer.name, subject), formOf(offer)));
    return;
  }

  // The ritual may have gained a parameter while its form was open.
  const given = use.isModalSubmit()
    ? offer.params.filter((it) => use.fields.fields.has(it.name))
    : [];
  const textOf = (field: string) =>
    use.isModalSubmit() ? use.fields.getTextInputValue(field) : '';
  const taking = {
    name: offer.name,
    args: Object.fromEntries(given.map((it) => [it.name, textOf(it.name).trim()])),
    isPressed: 'message' in use && use.message !== null,
  };
  await castFor(reception, use, server, offer.name, true, (run) => offers.take(run, taking));
}

function formOf({ name, params, longest = 0 }: Offer): Form {
  const fields = params.map(({ name: label, isDuration }, at) => [
    label,
    isDuration
      ? { label: `${label} (such as 10m, up to ${formatDuration(longest)})` }
      : { label, long: at === params.length - 1 },
  ]);
  return { title: name, fields: Object.fromEntries(fields) };
}
