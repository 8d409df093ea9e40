import { cursorStrategy } from './cursor';
import { customStrategy } from './custom';
import { linkHeaderStrategy } from './link-header';
import { nextUrlStrategy } from './next-url';
import { offsetStrategy } from './offset';
import { type OptionKey, type Pagination, STRATEGIES, type StrategyName, paginationOptions } from './options';
import { pageNumberStrategy } from './page-number';
import { type Strategy, end } from './strategy';

const none: Strategy = {
  label: 'None',
  follows: 'nothing',
  options: [],
  complete: () => [],
  step: () => end('single-page', 'The response is the only page.'),
  describe: () => 'None: the response is taken as the only page',
};

export const strategies: Readonly<Record<StrategyName, Strategy>> = {
  auto: { ...none, label: 'Detect', options: paginationOptions.map(({ key }) => key) },
  link_header: linkHeaderStrategy,
  next_url: nextUrlStrategy,
  cursor: cursorStrategy,
  offset: offsetStrategy,
  page: pageNumberStrategy,
  custom: customStrategy,
  none,
};

export function strategyOf(pagination: Pick<Pagination, 'strategy'> | undefined): Strategy {
  return strategies[pagination?.strategy ?? 'auto'];
}

export function describe(pagination: Pagination): string {
  return strategyOf(pagination).describe(pagination).replace(/,$/, '');
}

export function takesOption(strategy: StrategyName, key: OptionKey): boolean {
  return strategies[strategy].options.includes(key);
}

/** The strategies that an option belongs to. */
export function strategiesWith(key: OptionKey): StrategyName[] {
  return STRATEGIES.filter((name) => name !== 'auto' && takesOption(name, key));
}
