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
