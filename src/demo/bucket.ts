import { cursorAfter, positionOf } from './cursor';
import { Dice } from './dice';
import { type DemoRequest, type DemoResponse, countParameter, failure } from './endpoint';

const OBJECTS = 212;

/** An S3-style listing of a bucket, in XML. */
export function listBucket({ url }: DemoRequest): DemoResponse {
  const start = positionOf(url.searchParams.get('continuation-token'));
  if (start === undefined) return failure(400, 'The continuation token is not valid.');
  const size = countParameter(url, 'max-keys', 1000, 1000);
  const end = Math.min(start + size, OBJECTS);
  const contents = Array.from({ length: end - start }, (_, index) => {
    const number = start + index + 1;
    const day = new Date(Date.UTC(2024, 0, number)).toISOString();
    const bytes = new Dice(`object ${number}`).between(2000, 900_000);
    return `<Contents><Key>reports/${day.slice(0, 10)}.pdf</Key><LastModified>${day}</LastModified><Size>${bytes}</Size><StorageClass>STANDARD</StorageClass></Contents>`;
  });
  const next = end < OBJECTS ? `<NextContinuationToken>${cursorAfter(end)}</NextContinuationToken>` : '';
  return {
    status: 200,
    headers: { 'content-type': 'application/xml' },
    body: `<?xml version="1.0" encoding="UTF-8"?>\n<ListBucketResult><Name>acme-reports</Name><KeyCount>${end - start}</KeyCount><MaxKeys>${size}</MaxKeys><IsTruncated>${end < OBJECTS}</IsTruncated>${next}${contents.join('')}</ListBucketResult>`,
  };
}
