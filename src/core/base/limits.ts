export interface Limits {
  /** Pages that one Follow all fetches before it pauses. */
  maxPages: number;
  /** Counted after decompression. */
  maxBodyMegabytes: number;
  maxHeaderKilobytes: number;
  maxRedirects: number;
  maxJsonDepth: number;
  /** Time without a byte from the server. */
  timeoutSeconds: number;
  /** Further attempts at a page after a passing fault. */
  retries: number;
}

export const defaultLimits: Readonly<Limits> = {
  maxPages: 1000,
  maxBodyMegabytes: 256,
  maxHeaderKilobytes: 256,
  maxRedirects: 10,
  maxJsonDepth: 512,
  timeoutSeconds: 30,
  retries: 4,
};
