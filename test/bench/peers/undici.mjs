// The least that a client can do: it copies each body out, and parses and checks nothing.
import { request } from 'undici';

let opening = '[';
for (let url = process.argv[2]; url; opening = ',') {
  const { headers, body } = await request(url);
  const bytes = Buffer.from(await body.arrayBuffer());
  bytes.write(opening);
  process.stdout.write(bytes.subarray(0, -1));
  url = /<([^>]*)>; rel="next"/.exec(headers.link)?.[1];
}
process.stdout.write(']');
