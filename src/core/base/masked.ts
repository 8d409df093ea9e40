import type { Header } from './headers';

/** Text with its secrets masked. It is for display, and the types keep it out of every request. */
export type Masked = string & { readonly masked: true };

/** Any text but `Masked`. */
export type Sendable = string & { readonly masked?: never };

export interface SendableHeader extends Header {
  value: Sendable;
}

export interface MaskedHeader extends Header {
  value: Masked;
}

/** Stands in a stored walk for a secret that no later run can know. `Connection` sends no request that holds it. */
export const LOST = '**secret-not-kept**';
