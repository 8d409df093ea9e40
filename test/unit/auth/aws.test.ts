import assert from 'node:assert/strict';
import { createHash, createHmac } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SignatureV4 } from '@smithy/signature-v4';
import { parseCurl } from '../../../src/core/requests/curl/parse';
import { parseHttpRequest } from '../../../src/core/requests/http-file/parse';
import { temporaryFolder } from '../../support/cleanup';
import { runCli } from '../../support/cli';
import { type Handler, linkedPages, numbered, serve } from '../../support/server';
import { walkAll } from '../../support/walks';

const credentials = {
  accessKeyId: 'AKIDEXAMPLE',
  secretAccessKey: 'a/secret+key',
  sessionToken: 'a-session-token',
};

class Sha256 {
  private readonly hash;
  constructor(secret?) {
    this.hash = secret ? createHmac('sha256', secret) : createHash('sha256');
  }
  update = (data) => void this.hash.update(data);
  digest = async () => this.hash.digest();
  reset = () => {};
}

/** Serves only requests whose signature AWS's own signer arrives at too. */
function checking(service: string): Handler {
  const signer = new SignatureV4({
    credentials,
    service,
    region: 'eu-west-1',
    sha256: Sha256,
    uriEscapePath: service !== 's3',
    applyChecksum: false,
  });
  return async (request) => {
    const { authorization = '', 'x-amz-date': date } = request.headers;
    const names = /SignedHeaders=([^,]+)/.exec(authorization)![1].split(';');
    const headers = Object.fromEntries(names.map((name) => [name, String(request.headers[name])]));
    const signingDate = new Date(String(date).replace(/(....)(..)(..)T(..)(..)/, '$1-$2-$3T$4:$5:'));
    const signed = await signer.sign(
      { ...request, protocol: 'http:', hostname: '', headers, query: Object.fromEntries(request.query) },
      { signingDate },
    );
    if (signed.headers.authorization !== authorization) return { status: 403 };
    const reply = linkedPages(numbered(6), 2)(request);
    return {
      ...reply,
      headers: { link: String(reply.headers!.link).replaceAll('?page', '?z=a%20b%2Fc%3D&page') },
    };
  };
}

describe('AWS signatures', () => {
  for (const [service, body] of [['s3'], ['execute-api'], ['dynamodb', '{"TableName":"é"}']]) {
    it(`agree with an independent signer on each page, for ${service}`, async () => {
      const { url } = await serve(checking(service));
      const walk = await walkAll({
        url: `${url}/a%20b/c?q=%C3%A9&a=`,
        method: body ? 'POST' : 'GET',
        body,
        auth: { type: 'aws', ...credentials, region: 'eu-west-1', service },
      });
      assert.deepEqual([walk.itemCount, walk.verdict.complete], [6, true], walk.verdict.message);
    });
  }

  it('take their keys from the environment', async () => {
    const cwd = temporaryFolder();
    writeFileSync(
      join(cwd, 'a.yaml'),
      `url: ${(await serve(checking('s3'))).url}\nauth: { type: aws, service: s3 }`,
    );
    const env = {
      AWS_ACCESS_KEY_ID: credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
      AWS_SESSION_TOKEN: credentials.sessionToken,
      AWS_REGION: 'eu-west-1',
    };
    assert.deepEqual(JSON.parse((await runCli(['get', 'a.yaml'], { cwd, env })).stdout), numbered(6));
  });

  it('are imported from cURL and from a .http file', () => {
    const auth = {
      type: 'aws',
      accessKeyId: 'ID',
      secretAccessKey: 'KEY',
      sessionToken: 'T',
      region: 'eu-west-1',
      service: 's3',
    };
    assert.deepEqual(
      parseCurl(
        'curl --aws-sigv4 aws:amz:eu-west-1:s3 -u ID:KEY -H "x-amz-security-token: T" https://example.com',
      ).request.auth,
      auth,
    );
    assert.deepEqual(
      parseHttpRequest(
        'GET https://example.com\nAuthorization: AWS ID KEY token:T region:eu-west-1 service:s3',
        'a.http',
        0,
      ).request.auth,
      auth,
    );
  });
});
