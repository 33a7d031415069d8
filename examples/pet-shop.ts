// A tome: copy it into `plugins/` and try `!pets perform` or `!pets befriending:calm/fish`.
import { tome } from 'arcana-bot';
import { Predicates, Recipes } from 'arcana-bot/dsl';

interface Person {
  temperament: string;
  food: string;
}

interface Pet {
  name: string;
  tricks: string[];
  perform(): string[];
  befriends(person: Person): boolean;
}

/** Each pet keeps its own recipes and predicates, so no pet can do another's trick. */
function pet<Trick extends string>(
  name: string,
  tricks: Record<Trick, () => string>,
  habits: { routine(can: Record<Trick, () => string>): void; befriends(person: Person): boolean },
): Pet {
  const recipes = new Recipes(name, tricks).define('routine', habits.routine);
  const tastes = new Predicates<[Person]>(name).define('befriends', habits.befriends);
  return {
    name,
    tricks: Object.keys(tricks),
    perform: () => recipes.perform('routine'),
    befriends: (person) => tastes.test('befriends', person),
  };
}

const PETS = [
  pet(
    'Biscuit',
    { sit: () => 'sits', fetch: () => 'fetches the ball' },
    {
      routine({ sit, fetch }) {
        fetch();
        sit();
      },
      befriends: ({ temperament, food }) => temperament === 'playful' || food === 'ham',
    },
  ),
  pet(
    'Soot',
    { yawn: () => 'yawns', pounce: () => 'pounces' },
    {
      routine({ yawn, pounce }) {
        yawn();
        pounce();
        yawn();
      },
      befriends: ({ temperament, food }) => temperament === 'calm' && food === 'fish',
    },
  ),
];

export default tome('pet-shop', { description: 'Pets and their tricks' }, (t) => {
  const pets = t.kind<Pet>('pets', {
    id: ({ name }) => name,
    line: ({ name, tricks }) => `${name} can ${tricks.join(' and ')}`,
  });
  const person = t.value('person', {
    description: 'a temperament and a food, such as calm/fish',
    parse(text) {
      const [, temperament, food] = /^(\w+)\/(\w+)$/.exec(text.toLowerCase()) ?? [];
      return temperament && food ? { temperament, food } : undefined;
    },
  });

  t.chapter({ kind: pets, permission: 'none', anywhere: true }, (shop) => {
    shop.type('pets', { description: 'Every pet', examples: ['pets'], get: () => PETS });

    shop.filter('knowing', {
      description: 'Pets that know this trick',
      examples: ['pets knowing:sit'],
      value: 'text',
      test: ({ tricks }, { value }) => tricks.includes(value.toLowerCase()),
    });

    shop.filter('befriending', {
      description: 'Pets that would befriend such a person',
      examples: ['pets befriending:calm/fish'],
      value: person,
      test: (one, { value }) => one.befriends(value),
    });

    shop.action('perform', {
      description: 'Has each pet perform its routine',
      examples: ['pets knowing:pounce perform'],
      answer: (chosen) =>
        chosen.map((one) => `${one.name} ${one.perform().join(', ')}.`).join('\n') ||
        'No pet comes forward.',
    });
  });
});
