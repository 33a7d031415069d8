import { tome } from '../../spell/declare/define-tome.js';
import type { GetHouse } from '../house.js';

export const listsTome = (_house: GetHouse) =>
  tome('lists', { description: 'Named lists for filters' }, () => {});
