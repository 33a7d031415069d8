import { type Block, type Outline, outline, Scopes } from 'arcana-bot/dsl';

interface Zoo {
  keeper(name: string): void;
  building(name: string, block: Block<Building>): void;
}

/** A building has no `keeper` of its own: the call falls back to the zoo. */
interface Building extends Zoo {
  animal(name: string): void;
}

export function zoo(block: Block<Zoo>) {
  const scopes = new Scopes<{ zoo: Zoo; building: Building }>({
    zoo: ['keeper', 'building'],
    building: ['animal', 'building'],
  });
  const keepers: string[] = [];
  const grounds: Outline[] = [];

  const buildingIn = (site: Outline[]) => (label: string, inner: Block<Building>) => {
    const children: Outline[] = [];
    const animal = (name: string) => children.push(name);
    scopes.build('building', { animal, building: buildingIn(children) }, inner);
    site.push({ label, children });
  };

  const keeper = (name: string) => keepers.push(name);
  scopes.build('zoo', { keeper, building: buildingIn(grounds) }, block);
  return { keepers, map: outline(...grounds) };
}

export const withParameters = zoo((grounds) => {
  grounds.building('Tropical House', (house) => {
    house.building('Reptile Room', (room) => {
      room.animal('gecko');
      room.keeper('Ines');
    });
    house.animal('toucan');
  });
});

export const withThis = zoo(function () {
  this.building('Tropical House', function () {
    this.building('Reptile Room', function () {
      this.animal('gecko');
      this.keeper('Ines');
    });
    this.animal('toucan');
  });
});
