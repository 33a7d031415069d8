import type { APIRole, RoleFlags } from 'discord-api-types/v10';
import type { Guild } from './guild.js';
import { compareIds } from './snowflakes.js';

export type RoleChanges = Partial<
  Pick<Role, 'name' | 'permissions' | 'position' | 'managed' | 'mentionable' | 'color' | 'hoist'>
>;

export class Role {
  permissions = 0n;
  position = 0;
  managed = false;
  mentionable = false;
  color = 0;
  hoist = false;

  constructor(
    readonly guild: Guild,
    readonly id: string,
    public name: string,
  ) {}

  get deleted(): boolean {
    return !this.guild.roles.has(this.id);
  }

  outranks(other: Role): boolean {
    return (this.position - other.position || compareIds(other.id, this.id)) > 0;
  }

  edit(changes: RoleChanges): void {
    Object.assign(this, changes);
    this.announce('GUILD_ROLE_UPDATE');
    this.guild.reviewAccess();
  }

  delete(): void {
    const { guild } = this;
    guild.roles.delete(this.id);
    for (const member of guild.members.all) {
      if (member.roles.includes(this)) member.roles = member.roles.filter((role) => role !== this);
    }
    for (const channel of guild.channels.values()) {
      if (channel.masks.has(this.id)) channel.setOverwrite(this.id, undefined);
    }
    guild.dispatch('GUILD_ROLE_DELETE', () => ({ guild_id: guild.id, role_id: this.id }));
    guild.reviewAccess();
  }

  announce(name: 'GUILD_ROLE_CREATE' | 'GUILD_ROLE_UPDATE'): void {
    this.guild.dispatch(name, () => ({ guild_id: this.guild.id, role: this.payload() }));
  }

  toString(): string {
    return `<@&${this.id}>`;
  }

  payload(): APIRole {
    return {
      id: this.id,
      name: this.name,
      permissions: String(this.permissions),
      position: this.position,
      managed: this.managed,
      mentionable: this.mentionable,
      color: this.color,
      colors: { primary_color: this.color, secondary_color: null, tertiary_color: null },
      hoist: this.hoist,
      icon: null,
      unicode_emoji: null,
      flags: 0 as RoleFlags,
    };
  }
}
