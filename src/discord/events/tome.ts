import { tome } from '../../spell/declare/define-tome.js';

export const eventsTome = () =>
  tome('events', { description: 'What wards can be saved on' }, () => {});
