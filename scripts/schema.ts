// Writes schema/request.schema.json. Run it with: npx tsx scripts/schema.ts
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { format, resolveConfig } from 'prettier';
import { requestFile } from '../src/core/requests/file/definition';

export const schemaFile = join(__dirname, '../schema/request.schema.json');

export function requestSchema(): object {
  const { $schema, ...schema } = toJsonSchema(requestFile);
  return { $schema, title: 'Pagewalk request', ...schema };
}

async function write(): Promise<void> {
  const options = { ...(await resolveConfig(schemaFile)), parser: 'json' };
  writeFileSync(schemaFile, await format(JSON.stringify(requestSchema(), null, 2), options));
}

if (require.main === module) void write();
