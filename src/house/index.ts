import { discord } from '../discord/tome.js';
import { language } from '../spell/language.js';
import type { Tome } from '../spell/tome.js';
import { automationTome } from './automation.js';
import { botTome } from './bot.js';
import { grimoire } from './grimoire.js';
import type { GetHouse } from './house.js';
import { journalTome } from './journal.js';
import { refinementsTome } from './refinements.js';
import { rituals } from './rituals.js';
import { rules } from './rules.js';

/** The tomes that are part of the bot. They cannot be unloaded or disabled. */
export function houseTomes(house: GetHouse): Tome[] {
  return [
    language,
    discord,
    refinementsTome(house),
    grimoire,
    journalTome(house),
    botTome(house),
    rules,
    rituals,
    automationTome(house),
  ];
}
