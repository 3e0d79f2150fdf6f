// What an export and a load have in common: a piece of set-up, as the values of the command that makes it.

import { hasNoEffect } from '../../cl/no-effect.js';
import type { Param, Params } from '../../cl/param.js';
import { defaultOf } from '../../cl/param.js';
import { holdsSecret } from '../../cl/types/value-type.js';
import type { Site } from '../../core/site.js';
import { withoutPasswordsInAddresses } from '../../core/text.js';

export type Values = Record<string, unknown>;

/** One object or entry, as the site has it. */
export interface Setting {
  /** As CL by keyword: what names it to the command that makes it. */
  key: Record<string, string>;
  values: Values;
  owner?: string;
  /** Among schedule entries of one name, which it is, from 1. */
  occurrence?: number;
  isHeld?: boolean;
  /** Its command has been loaded without its password. */
  lacksCommand?: boolean;
  /** What the command that changes it needs beside `key`. */
  changeKey?: Record<string, string>;
}

/** One sort of set-up. */
export interface Source {
  heading: string;
  /** Absent for what every site has, and can only change. */
  create?: string;
  change?: string;
  keywords: readonly string[];
  attributes: Params;
  all(site: Site): Setting[];
  /** `key` has the parsed values of `keywords`. */
  find(site: Site, key: Values, occurrence: number): Setting | undefined;
  giveTo?(site: Site, key: Values, owner: string): void;
}

/** Whether it is a password or a key, as against a special value such as *NONE. */
export function isSecret({ type: { shape } }: Param<unknown>, value: unknown): boolean {
  if (!holdsSecret(shape) || value === undefined || (Array.isArray(value) && value.length === 0)) return false;
  return !shape.special.includes(String(value));
}

/** A value as CL, on one line. */
export function sourceOf({ type }: Param<unknown>, value: unknown): string | undefined {
  return value === undefined
    ? undefined
    : withoutPasswordsInAddresses(type.format(value)).replace(/\s*[\r\n]\s*/g, ' ');
}

export function exportedAttributes({ attributes }: Source): [string, Param<unknown>][] {
  return Object.entries(attributes).filter(([, declared]) => !hasNoEffect(declared));
}

export const isDefault = (declared: Param<unknown>, value: unknown): boolean =>
  sourceOf(declared, value) === sourceOf(declared, defaultOf(declared));
