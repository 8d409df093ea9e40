import { Dice, PEOPLE, timestamp } from './dice';

export interface Order {
  id: number;
  customer: string;
  product: string;
  quantity: number;
  total: number;
  status: string;
  placed_at: string;
}

const SURNAMES = ['Alder', 'Brook', 'Castell', 'Dunmore', 'Eriksen', 'Farrow', 'Gale'];
const CITIES = ['Lisbon', 'Nairobi', 'Osaka', 'Quito', 'Tallinn', 'Wellington'];
const GOODS = ['teapot', 'lantern', 'notebook', 'blanket', 'planter', 'satchel'];
const COLOURS = ['Amber', 'Indigo', 'Moss', 'Slate', 'Coral'];
const EVENTS = [
  ['info', 'checkout', 'Order placed'],
  ['info', 'auth', 'Signed in'],
  ['info', 'mailer', 'Receipt sent'],
  ['debug', 'search', 'Index refreshed'],
  ['warning', 'stock', 'Running low'],
  ['error', 'payments', 'Card declined'],
];

function rows<Row>(kind: string, count: number, make: (dice: Dice, n: number) => Row): Row[] {
  return Array.from({ length: count }, (_, index) => make(new Dice(`${kind} ${index}`), index + 1));
}

function fullName(dice: Dice): string {
  return `${dice.pick(PEOPLE).replace(/^./, (initial) => initial.toUpperCase())} ${dice.pick(SURNAMES)}`;
}

function productName(dice: Dice): string {
  return `${dice.pick(COLOURS)} ${dice.pick(GOODS)}`;
}

export function orders(): Order[] {
  return rows('order', 240, (dice, n) => {
    const quantity = dice.between(1, 4);
    return {
      id: 5000 + n,
      customer: fullName(dice),
      product: productName(dice),
      quantity,
      total: (quantity * dice.between(900, 6500)) / 100,
      status: dice.pick(['paid', 'shipped', 'shipped', 'delivered', 'refunded']),
      placed_at: timestamp(n * 5 + dice.between(0, 240) / 60),
    };
  });
}

export function customers(): object[] {
  return rows('customer', 137, (dice, id) => {
    const name = fullName(dice);
    return {
      id,
      name,
      email: `${name.toLowerCase().replace(' ', '.')}${id}@example.com`,
      city: dice.pick(CITIES),
      newsletter: dice.chance(40),
      joined_at: timestamp(id * 11),
    };
  });
}

export function products(): object[] {
  return rows('product', 164, (dice, n) => ({
    id: 300 + n,
    name: productName(dice),
    price: dice.between(900, 6500) / 100,
    in_stock: dice.between(0, 80),
    rating: dice.between(30, 50) / 10,
  }));
}

export function logEvents(): object[] {
  return rows('event', 365, (dice, n) => {
    const [level, service, message] = dice.pick(EVENTS);
    return {
      id: `evt_${dice.hash('id').slice(0, 10)}`,
      time: timestamp(n / 6 + dice.between(0, 500) / 3600),
      level,
      service,
      message,
      duration_ms: dice.between(2, 480),
    };
  });
}
