import { GuildMember, Role } from 'discord.js';
import { ritualsBehind } from '../../bot/dry-run/inner-spell.js';
import { covers, describeRule, keyOf, type Rule } from '../../bot/model/rule.js';
import { RULES } from '../../bot/model/setup.js';
import { namesOf, neededFor, Rights } from '../../bot/permit/rights.js';
import type { Cast } from '../../bot/run/cast.js';
import { parseAs } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, fold, shorten } from '../../spell/syntax/text.js';
import type { Call } from '../../spell/words/call.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Permission } from '../../spell/words/needs.js';
import type { GetHouse } from '../house.js';
import { MANAGERS } from '../house.js';

export const MOST_RULES = 500;
const ALLOW = { word: 'allow', aliases: [], tome: 'rules' };

type About = Pick<Rule, 'about' | 'name'>;
type Limit = Pick<Rule, 'roleId' | 'memberId' | 'channelId'>;

const allRules = ({ setup }: Cast) => setup.saved<Rule>(RULES);

export const rulesTome = (house: GetHouse) =>
  tome('rules', { description: 'Who may use which words' }, (t) => {
    const kind = t.kind<Rule>('rules', {
      id: keyOf,
      label: ({ effect, name }) => `${effect} ${name}`,
      names: ({ name }) => [name],
      wholeNames: true,
      line: (rule) =>
        `${describeRule(rule)}${rule.about === 'tome' ? ' (a tome)' : ''} · by <@${rule.authorId}>`,
      fields: { effect: (rule) => rule.effect, saved: (rule) => new Date(rule.savedAt) },
    });
    const subject = t.value('word-or-tome', {
      description: 'a word or a tome',
      parse: parseSubject,
      suggest: ({ cast: { vocabulary } }) =>
        vocabulary.definitions.flatMap(({ word, tome }) => [word, tome]),
    });
    const limit = t.value('role-member-or-channel', {
      description: 'a role, a member or a channel',
      parse: parseLimit,
      suggest: ({ guild }) => guild.roles.cache.map(({ name }) => name),
    });

    t.chapter({ ...MANAGERS, kind }, (c) => {
      const descriptions = {
        allow: 'Lets a role or member use a word or tome without its permission',
        deny: 'Withholds a word or tome from a role, a member or a channel',
      };
      for (const effect of ['allow', 'deny'] as const) {
        c.action(effect, {
          description: descriptions[effect],
          examples: [effect === 'allow' ? 'allow timeout @Helpers' : 'deny messages #general'],
          done: 'Saved a rule',
          params: {
            word: { value: subject },
            who: { value: limit, optional: true },
            where: { value: limit, optional: true },
          },
          check({ cast, args }) {
            const rule = ruleOf(cast, effect, args);
            const isNew = !allRules(cast).has(keyOf(rule));
            if (isNew && allRules(cast).size >= MOST_RULES)
              return `A server can have at most ${MOST_RULES} rules.`;
            return effect === 'allow' && cannotLend(cast, rule);
          },
          async run(_, { cast, args, note }) {
            const rule = ruleOf(cast, effect, args);
            await house().services.store.entries.set(cast.serverId, RULES, keyOf(rule), rule);
            if (effect === 'allow') note(describeLoan(cast, rule));
            return `Saved the rule ${describeRule(rule)}.`;
          },
        });
      }
      c.type('rules', {
        description: "This server's allow and deny rules",
        examples: ['rules'],
        get: ({ cast }) => [...allRules(cast).values()].sort((a, b) => a.savedAt - b.savedAt),
      });
      c.filter('denying', {
        description: 'Rules that deny',
        examples: ['rules name:ban denying delete'],
        test: (rule) => rule.effect === 'deny',
      });
      c.filter('about', {
        description: 'Rules for this role, member or channel',
        examples: ['rules about:@Helpers'],
        value: limit,
        test: (rule, { value }) =>
          Object.entries(value).every(([key, id]) => rule[key as keyof Limit] === id),
      });
      c.action('delete', {
        description: 'Deletes rules. Deleting a deny takes what allowing would',
        examples: ['rules name:timeout delete'],
        done: 'Deleted',
        repeatable: true,
        skip: (rule, { cast }) => objectionToDeleting(cast, rule),
        apply: (rule, { cast }) =>
          house().services.store.entries.delete(cast.serverId, RULES, keyOf(rule)),
      });
    });
  });

/** Deleting a deny takes what allowing would. */
export async function objectionToDeleting(cast: Cast, rule: Rule): Promise<string | false> {
  if (rule.effect === 'allow') return false;
  const rights = await Rights.of(cast, [cast.server.caster]);
  return rights.denial(ALLOW) ?? cannotLend(cast, rule);
}

function wordsOf({ vocabulary }: Cast, rule: Rule): Definition[] {
  return vocabulary.definitions.filter((definition) => covers(rule, definition));
}

function permissionsOf({ vocabulary, server }: Cast, words: readonly Definition[]): Permission[] {
  const servesDiscord = ({ kinds }: Definition) =>
    kinds.some((kind) => server.isDiscord(vocabulary.kind(kind), null));
  return [...new Set(words.flatMap((word) => neededFor(word, servesDiscord(word))))];
}

/** Nobody hands on a permission that they do not hold, or gets another to do so unawares. */
function cannotLend(cast: Cast, rule: Rule): string | false {
  const [ritual] = ritualsBehind(cast);
  if (ritual) {
    return `Someone else saved the ritual ${code(ritual.name)}, so it cannot allow anything in your name.`;
  }
  const lacking = cast.server.caster.lacks(
    permissionsOf(cast, wordsOf(cast, rule)),
    rule.channelId,
  );
  return lacking.length > 0 && `You need ${namesOf(lacking)} yourself to allow ${code(rule.name)}.`;
}

/** One word may serve several kinds, as `delete` does, so say all that is lent. */
function describeLoan(cast: Cast, rule: Rule): string {
  const words = wordsOf(cast, rule).filter(({ tome }) => !cast.setup.isHouse(tome));
  if (words.length === 0) {
    return 'This can lift a deny, but it lends no permission for house words or rituals.';
  }
  const lent = permissionsOf(cast, words);
  if (lent.length === 0) return `${code(rule.name)} needs no permission of its own.`;
  return `It stands in for ${namesOf(lent)}, for as long as you hold that yourself.`;
}

function ruleOf(
  cast: Cast,
  effect: Rule['effect'],
  args: { word: About; who?: Limit; where?: Limit },
): Rule {
  const { word, who, where } = args;
  if (who && where && Boolean(who.channelId) === Boolean(where.channelId)) {
    throw new Refusal('A rule names at most one role or member, and one channel.');
  }
  return { effect, ...word, ...who, ...where, authorId: cast.server.caster.id, savedAt: cast.now };
}

/** A name that is both means the word, which touches less. `tome:members` means the tome. */
function parseSubject(text: string, { cast }: Call): About {
  const { vocabulary } = cast;
  const [, marked, name = ''] = /^(tome:)?(.*?):?$/s.exec(normalise(text)) ?? [];
  const isWord =
    vocabulary.lookUp(name).length > 0 || cast.setup.ritual(name) || vocabulary.ritual(name);
  if (isWord && !marked) return { about: 'word', name };
  const named = vocabulary.tomes.find((each) => fold(each.name) === name);
  if (named) return { about: 'tome', name: named.name };
  const [near] = vocabulary.nearest(name);
  throw new Refusal(
    `${code(shorten(text, 40))} is no word or tome.${near ? ` Did you mean ${code(near)}?` : ''}`,
  );
}

async function parseLimit(text: string, call: Call): Promise<Limit> {
  if (/^<?#|^here$/i.test(text) || call.guild.channels.cache.has(text)) {
    return { channelId: (await parseAs('channel', text, call)).id };
  }
  const who = await parseAs('audience', text, call);
  if (who instanceof GuildMember) return { memberId: who.id };
  // Everyone has that role, so a rule for it must lose to a rule for any other.
  return who instanceof Role && who.id === call.guild.id
    ? { roleId: undefined }
    : { roleId: who.id };
}
