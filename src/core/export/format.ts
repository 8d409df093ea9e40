import type { WalkRecord } from '../walk/record';

export interface ExportSource {
  walk: WalkRecord;
  /** The chosen items, as the server wrote them. It can be read more than once. */
  batches(): AsyncIterable<Buffer[]>;
  indent: boolean;
  signal?: AbortSignal;
}

/** Writes a format that needs no look ahead, so that the command line can write pages as they come. */
export interface Encoder {
  add(items: readonly Buffer[]): Buffer;
  finish(): Buffer;
}

export interface Format {
  label: string;
  extension: string;
  /** The editor's language id. */
  language: string;
  /** Written first, in a file alone. */
  fileMark?: string;
  encoder?(indent: boolean): Encoder;
  write(source: ExportSource): AsyncIterable<Buffer>;
}

export function streaming(encoder: (indent: boolean) => Encoder): Pick<Format, 'encoder' | 'write'> {
  return {
    encoder,
    async *write(source) {
      const running = encoder(source.indent);
      for await (const items of source.batches()) yield running.add(items);
      yield running.finish();
    },
  };
}
