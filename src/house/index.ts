import { eventsTome } from '../discord/events/tome.js';
import { discord } from '../discord/words/tome.js';
import { language } from '../spell/declare/language.js';
import { builtIn, type Tome } from '../spell/words/tome.js';
import { activityTome } from './activity/activity.js';
import { automationTome } from './automation/automation.js';
import { conditions } from './casting/conditions.js';
import { refinementsTome } from './casting/refinements.js';
import { botTome } from './config/bot.js';
import { grimoire } from './help/grimoire.js';
import type { GetHouse } from './house.js';
import { journalTome } from './journal/journal.js';
import { listsTome } from './lists/lists.js';
import { offersTome } from './offers/offers.js';
import { privacyTome } from './privacy/privacy.js';
import { casesTome } from './record/cases.js';
import { changesTome } from './record/changes.js';
import { importTome } from './record/import.js';
import { ritualsTome } from './rituals/rituals.js';
import { rulesTome } from './rules/rules.js';
import { spellbookTome } from './spellbook/spellbook.js';

/** The tomes that are part of the bot. They cannot be unloaded or disabled. */
export function houseTomes(house: GetHouse): Tome[] {
  return [
    language,
    discord,
    refinementsTome(house),
    grimoire,
    journalTome(house),
    changesTome(house),
    casesTome(house),
    importTome(house),
    activityTome(),
    privacyTome(house),
    botTome(house),
    rulesTome(house),
    ritualsTome(house),
    offersTome(house),
    automationTome(house),
    listsTome(house),
    spellbookTome(house),
    eventsTome(),
    conditions(),
  ].map(builtIn);
}
