import { bodyCursorDialects } from './body-cursor';
import { countedDialects } from './counted';
import { cursorDialects } from './cursor';
import type { Dialect } from './dialect';
import { graphqlDialects } from './graphql';
import { lastItemDialects } from './last-item';
import { linkHeaderDialects } from './link-header';
import { quirkyLinkHeaderDialects } from './link-header-quirks';
import { linkListDialects } from './link-lists';
import { nextUrlDialects } from './next-url';
import { vendorNextUrlDialects } from './next-url-vendors';

export type { Dialect };
export { invented } from './invented';

/** Imitations of how public APIs page, with made-up data. */
export const dialects: Dialect[] = [
  ...linkHeaderDialects,
  ...quirkyLinkHeaderDialects,
  ...nextUrlDialects,
  ...vendorNextUrlDialects,
  ...linkListDialects,
  ...cursorDialects,
  ...lastItemDialects,
  ...bodyCursorDialects,
  ...graphqlDialects,
  ...countedDialects,
];
