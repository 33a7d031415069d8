import { type Block, type Outline, outline, Scopes } from 'arcana-bot/dsl';

interface Farm {
  barn(block: Block<Place>): void;
  pond(block: Block<Place>): void;
}

interface Place {
  animal(name: string): void;
}

/** Returns the farm's outline. */
export function farm(name: string, block: Block<Farm>): string {
  const scopes = new Scopes<{ farm: Farm; barn: Place; pond: Place }>({
    farm: ['barn', 'pond'],
    barn: ['animal'],
    pond: ['animal'],
  });
  const places: Outline[] = [];

  const place = (label: 'barn' | 'pond') => (inner: Block<Place>) => {
    const animals: string[] = [];
    scopes.build(label, { animal: (animal) => animals.push(animal) }, inner);
    places.push({ label, children: animals });
  };

  scopes.build('farm', { barn: place('barn'), pond: place('pond') }, block);
  return outline({ label: name, children: places });
}

export const hillFarm = farm('Hill Farm', ({ barn, pond }) => {
  barn(({ animal }) => {
    animal('cow');
    animal('goat');
  });
  pond(({ animal }) => animal('duck'));
});
